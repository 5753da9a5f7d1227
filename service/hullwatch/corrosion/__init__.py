"""Corrosion laws, fleet priors, the per-ship fit, calibration and wastage limits."""
