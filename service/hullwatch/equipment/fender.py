"""The risk of berthing against an ageing fender, by Murata and Sato's eq. 1 to 9 and Table 2.

The paper simulates. With lognormal factors the berthing energy of each traffic class is lognormal
too, so only the fender's life is left to integrate over, and nothing here is random.

References
----------
Murata and Sato, "Optimal design of fenders by reliability-based design, and the probability of ship
damage" (in Japanese; the title is translated).
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr, ndtri

from hullwatch.arrays import Floats, Indices
from hullwatch.fleet.equipment import BerthingFactors, Fender, MeanAndStd
from hullwatch.reliability.distributions import Lognormal

# Table 2: the reaction against the strain, as a percentage of the rated reaction.
_STRAIN_PCT = np.linspace(0, 80, 33)
# fmt: off
_REACTION_PCT = np.array([
    # Level 3
    [0, 44, 57, 69, 82, 84, 86, 88, 89, 91, 94, 96, 96, 98, 100, 100, 100,
     99, 97, 99, 104, 115, 125, 135, 145, 155, 165, 175, 185, 195, 205, 215, 225],
    # Levels 4 to 5.7
    [0, 60, 60, 60, 61, 75, 83, 89, 96, 98, 100, 105, 107, 109, 111, 110, 110,
     110, 109, 109, 109, 117, 125, 135, 145, 155, 165, 175, 185, 195, 205, 215, 225],
    # Level 6
    [0, 28, 35, 42, 49, 56, 60, 64, 68, 72, 76, 80, 84, 88, 89, 90, 91,
     92, 93, 95, 101, 113, 128, 143, 158, 173, 188, 203, 218, 233, 248, 263, 278],
], dtype=float)
# fmt: on

_LEVELS_FROM_LIFE_USED = (0.5, 1.0)
_CAPACITY_LOST_IN_LIFE = 0.15
"""A fender's life ends when 85 % of its capacity is left."""

_DEADWEIGHT_EXPONENT = 0.288
"""0.957 − 2 × 0.338 + 0.022 − 0.015: eq. 3 and 5 are printed without their minus signs."""
_VELOCITY_EXPONENT = -0.338
_LARGEST_PUBLISHED_T = 90_000
"""Table 1 ends at 78,921 t, with a deviation of 2,982."""

# Age over life, in cells: one for a new fender, and one for a fender with no capacity left.
_CELL_ENDS = np.append(np.arange(0, 1 / _CAPACITY_LOST_IN_LIFE, 0.01), np.inf)
_LIFE_USED = np.append(0, (_CELL_ENDS[:-1] + _CELL_ENDS[1:]) / 2)
_CAPACITY_LEFT = np.maximum(1 - _CAPACITY_LOST_IN_LIFE * _LIFE_USED, 0)


def degradation_level(life_used: Floats) -> Indices:
    """Return which reaction curve applies to a fender that has used a share of its life.

    The paper does not tie levels to age. Level 6 absorbs 81 % of what level 3 does, so it is taken
    to start where the life ends, at 85 %. The change at half the life is an assumption.

    Parameters
    ----------
    life_used
        The fender's age divided by its life.

    Returns
    -------
    curve
        0 for level 3, 1 for levels 4 to 5.7 and 2 for level 6, in the shape of `life_used`.

    References
    ----------
    Murata and Sato, Table 2.
    """
    return np.searchsorted(_LEVELS_FROM_LIFE_USED, life_used, side="right")


def tolerable_energy_ratios(reaction_limit_pct: float, rated_strain_pct: float) -> Floats:
    """Return the energy absorbed when the reaction first passes a limit, over the capacity.

    Energy is the area under the reaction curve, and capacity is the area up to the rated strain. At
    the end of the table the fender is taken to have bottomed out.

    Parameters
    ----------
    reaction_limit_pct
        The reaction that the hull can bear, as a percentage of the rated reaction.
    rated_strain_pct
        The strain at which the fender has absorbed its capacity.

    Returns
    -------
    ratios
        One for each curve of `degradation_level`, shaped (3,).

    References
    ----------
    Murata and Sato, Table 2.
    """
    return np.array(
        [
            _area(curve, _strain_passing(curve, reaction_limit_pct))
            / _area(curve, rated_strain_pct)
            for curve in _REACTION_PCT
        ]
    )


@dataclass(frozen=True)
class Exceedance:
    """The probability that a limit is exceeded, at each age of the fender."""

    per_berthing: Floats
    """In one berthing, shaped (ages,)."""
    per_year: Floats
    """At least once in a year's berthings, shaped (ages,)."""
    yearly_by_class: Floats
    """Shaped (ages, traffic classes): `per_year` shared out among the ships that cause it."""


@dataclass(frozen=True)
class BerthingRisk:
    """The probabilities of the two ways in which a berthing can fail."""

    fender: Exceedance
    """The berthing energy exceeds the fender's capacity (eq. 6)."""
    hull: Exceedance | None
    """The reaction exceeds the hull's pressure limit (eq. 9). None if no limits are given."""


class BerthingModel:
    """One berth at given fender ages, from which the risk of any rating follows.

    Parameters
    ----------
    fender
        The fender and its traffic, which must have at least one class.
    ages_years
        The ages of the fender, shaped (ages,).
    """

    def __init__(self, fender: Fender, ages_years: Floats) -> None:
        deadweight_t, deviation_t, calls = np.array(fender.traffic, dtype=float).T
        self._shares = calls / calls.sum()
        self._berthings = fender.berthings_per_year
        self._log_median, self._log_std = _log_demand(fender, Lognormal(deadweight_t, deviation_t))
        self._weights = _life_used_weights(fender.life_years, ages_years)
        self._hull_ratios = _hull_energy_ratios(fender)

    def risk(self, rated_energy_knm: float) -> BerthingRisk:
        """Return the probabilities of fender failure and hull damage at each age.

        Parameters
        ----------
        rated_energy_knm
            The energy that the fender absorbs when new. A rating other than its own is taken to
            come with a panel that keeps the same rated pressure.

        Returns
        -------
        risk
            The probabilities per berthing and per year.

        References
        ----------
        Murata and Sato, eq. 6 to 9.
        """
        capacity_knm = rated_energy_knm * _CAPACITY_LEFT[:, np.newaxis]
        ratios = self._hull_ratios
        hull = None if ratios is None else self._exceeding(capacity_knm * ratios)
        return BerthingRisk(self._exceeding(capacity_knm), hull)

    def _exceeding(self, limit_knm: Floats) -> Exceedance:
        """A year's berthings all meet the same fender, so they compound before life is averaged."""
        with np.errstate(divide="ignore"):
            by_class = self._shares * ndtr((self._log_median - np.log(limit_knm)) / self._log_std)
            once = np.minimum(by_class.sum(axis=1), 1)
            yearly = -np.expm1(self._berthings * np.log1p(-once))
        growth = np.divide(yearly, once, out=np.zeros_like(once), where=once > 0)
        return Exceedance(
            per_berthing=np.minimum(self._weights @ once, 1),
            per_year=np.minimum(self._weights @ yearly, 1),
            yearly_by_class=self._weights @ (by_class * growth[:, np.newaxis]),
        )


def median_life_years(life: MeanAndStd) -> float:
    """Return the median of a fender's life, given its mean and standard deviation in years.

    The life is normal (Murata and Sato, eq. 7), and is taken as truncated at zero.
    """
    return float(life.mean - life.std * ndtri(ndtr(life.mean / life.std) / 2))


def hull_class_of_traffic(fender: Fender) -> Indices:
    """Return the index in `fender.hulls` of each traffic class, by its mean deadweight."""
    starts_t = [hull.from_deadweight_t for hull in fender.hulls]
    return np.searchsorted(starts_t, [row[0] for row in fender.traffic], side="right") - 1


def traffic_warnings(fender: Fender) -> list[str]:
    """Return warnings for shares that do not add up to 1, and for ships beyond the paper's."""
    warnings = []
    total = sum(share for *_, share in fender.traffic)
    if abs(total - 1) > 0.02:
        warnings.append(f"The shares in traffic add up to {total:g}, and were scaled to 1.")
    largest_t = max(deadweight_t for deadweight_t, *_ in fender.traffic)
    if largest_t > _LARGEST_PUBLISHED_T and fender.factors.velocity == BerthingFactors().velocity:
        speed = fender.factors.velocity.mean * largest_t**_VELOCITY_EXPONENT
        warnings.append(
            f"Ships of {largest_t:,.0f} t are larger than those at Murata and Sato's berth, and "
            f"are taken to berth at {speed:.3f} m/s on average. Check that, and set "
            "factors.velocity if they come in faster."
        )
    return warnings


def _strain_passing(curve: Floats, reaction_pct: float) -> float:
    if reaction_pct >= curve.max():
        return float(_STRAIN_PCT[-1])
    after = int(np.argmax(curve > reaction_pct))
    step = slice(after - 1, after + 1)
    return float(np.interp(reaction_pct, curve[step], _STRAIN_PCT[step]))


def _area(curve: Floats, strain_pct: float) -> float:
    strains = np.minimum(_STRAIN_PCT, strain_pct)
    return float(np.trapezoid(np.interp(strains, _STRAIN_PCT, curve), strains))


def _log_demand(fender: Fender, deadweight_t: Lognormal) -> tuple[Floats, Floats]:
    """By traffic class, the mean and deviation of ln(berthing energy in kNm / Z)."""
    factors = fender.factors
    powers = [(deadweight_t, _DEADWEIGHT_EXPONENT)] + [
        (Lognormal(scatter.mean, scatter.std), power)
        for scatter, power in (
            (factors.displacement, 1.0),
            (factors.velocity, 2.0),
            (factors.virtual_mass, 1.0),
            (factors.eccentricity, 1.0),
            (factors.capacity, -1.0),
        )
    ]
    mean, variance = np.log(0.5), np.zeros(1)
    for variable, power in powers:
        median, above = power * np.log(variable.from_standard(np.array([[0.0], [1.0]])))
        mean, variance = mean + median, variance + (above - median) ** 2
    return mean, np.sqrt(variance)


def _life_used_weights(life: MeanAndStd, ages_years: Floats) -> Floats:
    """Shaped (ages, cells): the probability that age over life falls in each cell (eq. 7, 8)."""
    least_life = ages_years[:, np.newaxis] / _CELL_ENDS[1:]
    within = ndtr((life.mean - least_life) / life.std) / ndtr(life.mean / life.std)
    is_new = ages_years[:, np.newaxis] == 0
    return np.diff(np.hstack([is_new, within]), axis=1, prepend=0)


def _hull_energy_ratios(fender: Fender) -> Floats | None:
    """Shaped (cells, traffic classes): the energy that damages the hull, over the capacity."""
    if fender.rated_reaction_kn is None or fender.panel_area_m2 is None:
        return None
    rated_kpa = fender.rated_reaction_kn / fender.panel_area_m2
    by_hull = np.array(
        [
            tolerable_energy_ratios(
                100 * hull.pressure_limit_kpa / rated_kpa, fender.rated_strain_pct
            )
            for hull in fender.hulls
        ]
    )
    return by_hull[hull_class_of_traffic(fender)].T[degradation_level(_LIFE_USED)]
