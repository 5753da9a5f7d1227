"""Distributions and the solvers that turn a limit state into a probability."""
