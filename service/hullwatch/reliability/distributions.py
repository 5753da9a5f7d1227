"""Random variables for a reliability `Problem`.

Every distribution is given by the mean and the standard deviation of the variable itself, both in
the variable's own unit. A standard deviation of zero gives a constant. Either parameter may be an
array: the parameters of all the variables broadcast together, and each element is one problem of a
batch. The parameters are not checked.

The solvers work in standard normal space. So each distribution is defined by the standard
transformation x = F⁻¹(Φ(u)), where F is its distribution function and Φ is the standard normal one.

Examples
--------
>>> import numpy as np
>>> Normal(mean=10.0, std=2.0).from_standard(np.array([-1.0, 0.0, 1.0]))
array([ 8., 10., 12.])
"""

from dataclasses import dataclass
from typing import Protocol, TypeAlias

import numpy as np
from scipy.special import log_ndtr, ndtr

from hullwatch.arrays import Floats

Parameter: TypeAlias = float | Floats
"""One value, or an array with one value for each problem of a batch."""


class Distribution(Protocol):
    """The interface of a random variable. Any object with this method can be used in a problem."""

    def from_standard(self, u: Floats) -> Floats:
        """Transform standard normal values to values of this variable, x = F⁻¹(Φ(u)).

        Parameters
        ----------
        u
            Values of a standard normal variable. They broadcast against the parameters.

        Returns
        -------
        x
            The values that are exceeded with the same probability as `u`, in the variable's unit
            and the broadcast shape. The value for u = 0 is the median.
        """


@dataclass(frozen=True)
class Normal:
    """A normal variable.

    Parameters
    ----------
    mean
        The mean, in the variable's unit.
    std
        The standard deviation in the same unit, zero or more.
    """

    mean: Parameter
    std: Parameter

    def from_standard(self, u: Floats) -> Floats:
        """Return x = mean + std · u for standard normal values `u`, in the broadcast shape."""
        return self.mean + self.std * u


@dataclass(frozen=True)
class Lognormal:
    """A variable whose logarithm is normal, as is usual for a strength.

    Parameters
    ----------
    mean
        The mean of the variable itself, not of its logarithm. It is above zero.
    std
        The standard deviation of the variable itself, in the same unit, zero or more.
    """

    mean: Parameter
    std: Parameter

    def from_standard(self, u: Floats) -> Floats:
        """Return the variable's values for standard normal values `u`, in the broadcast shape.

        x = mean · exp(ζ u − ζ²/2), where ζ² = ln(1 + (std/mean)²) is the variance of ln x.
        """
        log_variance = np.log1p((self.std / self.mean) ** 2)
        return np.asarray(self.mean * np.exp(np.sqrt(log_variance) * u - log_variance / 2))


@dataclass(frozen=True)
class Gumbel:
    """A Gumbel (extreme value type I) variable of largest values, as is usual for a peak load.

    Parameters
    ----------
    mean
        The mean, in the variable's unit. It is not the mode, which is mean − γ · scale, where γ =
        0.5772 is Euler's constant.
    std
        The standard deviation in the same unit, zero or more. The scale is std · √6/π.
    """

    mean: Parameter
    std: Parameter

    def from_standard(self, u: Floats) -> Floats:
        """Return the variable's values for standard normal values `u`, in the broadcast shape.

        x = mode − scale · ln(−ln Φ(u)).
        """
        scale = self.std * np.sqrt(6) / np.pi
        # Beyond u = 37, −ln Φ(u) underflows; it equals Φ(−u) long before that.
        reduced = -np.log(-log_ndtr(np.minimum(u, 30)))
        if (far := u > 30).any():
            reduced = np.where(far, -log_ndtr(-u), reduced)
        return np.asarray(self.mean + scale * (reduced - np.euler_gamma))


@dataclass(frozen=True)
class Uniform:
    """A uniform variable between mean − √3 · std and mean + √3 · std.

    Parameters
    ----------
    mean
        The middle of the range, in the variable's unit.
    std
        The standard deviation in the same unit, zero or more. It is the width of the range over
        √12.
    """

    mean: Parameter
    std: Parameter

    def from_standard(self, u: Floats) -> Floats:
        """Return the variable's values for standard normal values `u`, in the broadcast shape.

        x = mean + √12 · std · (Φ(u) − ½).
        """
        return np.asarray(self.mean + self.std * np.sqrt(12) * (ndtr(u) - 0.5))


@dataclass(frozen=True)
class Exponential:
    """A shifted exponential variable, whose least value is mean − std.

    Parameters
    ----------
    mean
        The mean, in the variable's unit.
    std
        The standard deviation in the same unit, zero or more. It is the reciprocal of the rate. Set
        it equal to the mean for a variable that starts at zero.
    """

    mean: Parameter
    std: Parameter

    def from_standard(self, u: Floats) -> Floats:
        """Return the variable's values for standard normal values `u`, in the broadcast shape.

        x = mean − std − std · ln Φ(−u).
        """
        return np.asarray(self.mean - self.std * (1 + log_ndtr(-u)))
