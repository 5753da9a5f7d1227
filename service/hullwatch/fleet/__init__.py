"""The records: ship, compartment, member, survey and repair."""
