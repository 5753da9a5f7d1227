"""The three-phase model fitted to a fleet's own gaugings, as ClassNK fitted it to its ships.

docs/calibration.md describes the method. The modules, in reading order:

- `samples` turns a ship's readings into losses, by pair of exposures.
- `model` gives the distribution of loss, and fits it by maximum likelihood.
- `additions` derives corrosion additions from the fitted losses.
- `fit` runs the calibration for a fleet. Start at `calibrate_fleet`.
- `settings` holds its options, and `results` what it returns.
"""
