"""The vocabulary: ship, compartment, member, survey and repair."""
