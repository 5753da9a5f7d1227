"""Benchmark problems, with the definitions and probabilities listed in otbenchmark 0.2.1.

Each also has a probability recomputed by closed form, quadrature or simulation (CoV under 1 %).
"""

from math import pi, sqrt

import numpy as np
import pytest

from hullwatch.reliability.distributions import Exponential, Gumbel, Lognormal, Normal, Uniform
from hullwatch.reliability.problem import Problem
from hullwatch.reliability.sampling import Sampling
from hullwatch.reliability.solution import solve


def rp8(x1, x2, x3, x4, x5, x6):
    return x1 + 2 * x2 + 2 * x3 + x4 - 5 * x5 - 5 * x6


def rp14(x1, x2, x3, x4, x5):
    return x1 - 32 / (pi * x2**3) * np.sqrt(x3**2 * x4**2 / 16 + x5**2)


def rp22(x1, x2):
    return 2.5 - (x1 + x2) / sqrt(2) + 0.1 * (x1 - x2) ** 2


def rp38(x1, x2, x3, x4, x5, x6, x7):
    above = x4**2 - 4 * x5 * x6 * x7**2 + x4 * (x6 + 4 * x5 + 2 * x6 * x7)
    below = x4 * x5 * (x4 + x6 + 2 * x6 * x7)
    return 15.59e4 - x1 * x2**3 / (2 * x3**3) * above / below


STANDARD = Normal(0, 1)
RP8 = (*[Lognormal(120, 12)] * 4, Lognormal(50, 10), Lognormal(40, 8))
RP14 = (
    Uniform(75, 10 / sqrt(12)),  # From 70 to 80.
    Normal(39, 0.1),
    Gumbel(1500, 350),
    Normal(400, 0.1),
    Normal(250_000, 35_000),
)
RP38 = tuple(Normal(mean, mean / 10) for mean in (350, 50.8, 3.81, 173, 9.38, 33.1, 0.036))

# The problem, its published probability and its recomputed one.
PROBLEMS = {
    "RP8": (Problem(RP8, rp8), 7.897937e-4, 7.951e-4),
    "RP14": (Problem(RP14, rp14), 7.7285e-4, 7.693e-4),
    "RP22": (Problem((STANDARD,) * 2, rp22), 4.207306e-3, 4.20731e-3),
    "RP38": (Problem(RP38, rp38), 8.1e-3, 8.06325e-3),
    "RP54": (Problem((Exponential(1, 1),) * 20, lambda *x: sum(x) - 8.951), 9.98e-4, 9.90603e-4),
    "RP107": (Problem((STANDARD,) * 10, lambda *x: 5 * sqrt(10) - sum(x)), 2.92e-7, 2.86652e-7),
    "R-S": (Problem((Normal(4, 1), Normal(2, 1)), lambda r, s: r - s), 0.0786496, 0.0786496),
    "Axial stressed beam": (
        Problem((Lognormal(300, 30), Normal(75_000, 5000)), lambda r, f: r - f / (100 * pi)),
        0.0291982,
        0.0291982,
    ),
}


@pytest.mark.parametrize("name", PROBLEMS)
def test_the_sampling_estimate(name):
    problem, published, recomputed = PROBLEMS[name]
    pf = solve(problem, Sampling()).exact.pf
    assert pf == pytest.approx(published, rel=0.05)
    assert pf == pytest.approx(recomputed, rel=0.02)
