"""The Bayesian forecast of one ship's wastage. docs/forecast.md describes the model."""
