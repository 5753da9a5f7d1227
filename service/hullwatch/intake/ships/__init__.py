"""The parts of a ship file: particulars, members, and the shorthands for a section."""
