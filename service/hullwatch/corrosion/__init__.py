"""The published corrosion laws and fleet tables, their calibration, and the forecast."""
