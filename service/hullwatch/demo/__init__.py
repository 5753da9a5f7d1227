"""A simulated fleet to try Hullwatch on."""
