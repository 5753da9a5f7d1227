"""A small simulated fleet, run through the real pipeline."""
