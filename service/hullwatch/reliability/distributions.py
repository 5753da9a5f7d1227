"""Random variables, each as a map from a standard normal one.

Parameters may be arrays: a batch of problems is one set of variables. Mean and standard deviation
are those of the variable itself, and a deviation of zero gives a constant.
"""

from dataclasses import dataclass
from typing import Protocol, TypeAlias

import numpy as np
from scipy.special import log_ndtr, ndtr

from hullwatch.arrays import Floats

Parameter: TypeAlias = float | Floats


class Distribution(Protocol):
    def from_standard(self, u: Floats) -> Floats:
        """The value that is exceeded as often as a standard normal variable exceeds `u`."""


@dataclass(frozen=True)
class Normal:
    mean: Parameter
    std: Parameter

    def from_standard(self, u: Floats) -> Floats:
        return self.mean + self.std * u


@dataclass(frozen=True)
class Lognormal:
    mean: Parameter
    std: Parameter

    def from_standard(self, u: Floats) -> Floats:
        log_variance = np.log1p((self.std / self.mean) ** 2)
        return np.asarray(self.mean * np.exp(np.sqrt(log_variance) * u - log_variance / 2))


@dataclass(frozen=True)
class Gumbel:
    """Of largest values."""

    mean: Parameter
    std: Parameter

    def from_standard(self, u: Floats) -> Floats:
        scale = self.std * np.sqrt(6) / np.pi
        # Beyond u = 37, −ln Φ(u) underflows; it equals Φ(−u) long before that.
        reduced = -np.log(-log_ndtr(np.minimum(u, 30)))
        if (far := u > 30).any():
            reduced = np.where(far, -log_ndtr(-u), reduced)
        return np.asarray(self.mean + scale * (reduced - np.euler_gamma))


@dataclass(frozen=True)
class Uniform:
    mean: Parameter
    std: Parameter

    def from_standard(self, u: Floats) -> Floats:
        return np.asarray(self.mean + self.std * np.sqrt(12) * (ndtr(u) - 0.5))


@dataclass(frozen=True)
class Exponential:
    """Starts at mean − std."""

    mean: Parameter
    std: Parameter

    def from_standard(self, u: Floats) -> Floats:
        return np.asarray(self.mean - self.std * (1 + log_ndtr(-u)))
