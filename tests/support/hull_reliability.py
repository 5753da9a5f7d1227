"""The bulk carrier of Yang, Liu and Hsieh (2006), and her probability by plain quadrature."""

import re
import tomllib
from pathlib import Path

import numpy as np
from scipy.special import log_ndtr, ndtr

from hullwatch.intake.toml_file import structure
from hullwatch.strength.limit_state import ReliabilityCase

CASES = Path(__file__).parents[2] / "docs" / "cases"

MODES = {
    "Fully plastic": (47.720, 353.16),
    "First yield": (42.357, 353.16),
    "Stiffener flexural": (40.491, 317.574),
    "Stiffener torsional": (40.491, 176.08),
    "Girder instability": (42.357, 244.866),
}
"""Their Table 2: the mean modulus in m³ and critical stress in MPa."""


def hull_case(**changes):
    """The example case, with the given keys of the given variables changed."""
    data = tomllib.loads((CASES / "reliability.toml").read_text(encoding="utf-8"))
    for name, keys in changes.items():
        data["variables"][name] |= keys
    return structure(data, ReliabilityCase, "case")


def write_changed(example, folder, *replacements):
    """Copy a case file into the folder, with each (pattern, replacement) applied."""
    text = example.read_text(encoding="utf-8")
    for pattern, replacement in replacements:
        text, count = re.subn(pattern, replacement, text)
        assert count, pattern
    path = folder / "case.toml"
    path.write_text(text, encoding="utf-8")
    return path


def normal_grid(*counts):
    """Gauss-Hermite nodes of independent standard normal variables, and their joint weights."""
    rules = [np.polynomial.hermite_e.hermegauss(count) for count in counts]
    weights = np.prod(np.meshgrid(*(w / w.sum() for _, w in rules)), axis=0)
    return np.meshgrid(*(nodes for nodes, _ in rules), sparse=True), weights


def pf_by_quadrature(modulus_m3, stress_mpa):
    """With the variables of their Table 3. Shares no code with the solvers.

    Z σ_cr is one lognormal variable, and given the others G is normal in x_u and M_sw.
    """
    (u_strength, u_sw, u_w, u_s, u_wave), weights = normal_grid(8, 4, 10, 4, 20)
    log_variance = np.log((1 + 0.04**2) * (1 + 0.07**2))
    strength = modulus_m3 * stress_mpa * np.exp(log_variance**0.5 * u_strength - log_variance / 2)
    still_water = 2340 * (1 + 0.05 * u_sw)
    reduced = -np.log(-log_ndtr(u_wave)) - np.euler_gamma
    wave = 6916 * (1 + 0.089 * np.sqrt(6) / np.pi * reduced)
    mean = strength - still_water - 0.9 * (1 + 0.15 * u_w) * 1.15 * (1 + 0.03 * u_s) * wave
    return (weights * ndtr(-mean / np.hypot(0.15 * strength, 0.4 * still_water))).sum()
