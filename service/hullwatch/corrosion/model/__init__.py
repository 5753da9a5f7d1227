"""The Bayesian model behind `corrosion.fit`. docs/forecast.md describes it."""
