"""The model of docs/theory.md in NumPyro, for coated steel that was never repaired.

NUTS samples the states, the families' levels and the members' five deviations. The law and the kind
of firm are summed out, and every normal term that adds to a reading is integrated out.

Two choices go beyond the page. An onset before delivery counts as zero. The size m is the loss by
the group's law, and at least LEAST_SIZE_MM, for which section 6 is the fit's approximation.
"""

from typing import NamedTuple

import jax.numpy as jnp
import numpy as np
import numpyro
import numpyro.distributions as dist
from jax.scipy.special import logsumexp

from hullwatch.corrosion.forecast import constants as c

numpyro.enable_x64()

_REFERENCE_YEARS, _ONSET_SCALE_YEARS = 15.0, 3.0
_UNGAUGED_MM2 = 1e6
LAW_WEIGHTS = np.array([law.weight for law in c.LAWS]) / sum(law.weight for law in c.LAWS)


class Inputs(NamedTuple):
    """One ship. The gaugings are shaped (surveys, groups, members of a group)."""

    ages: np.ndarray
    mean_mm: np.ndarray
    squares_mm2: np.ndarray
    readings: np.ndarray
    """How many each gauging has, which is zero for a member that was left out."""
    ancestors: np.ndarray
    """Shaped (groups, nodes): 1 for each group's kind of space, its compartment and itself."""
    steps: np.ndarray
    """Shaped (2, nodes): the deviations of the steps in level and in onset."""
    families: np.ndarray
    """Shaped (groups, families): the deviation of each group's family, and otherwise zero."""
    amplitude_mm: np.ndarray
    fastest_mm_per_year: np.ndarray
    ship: tuple
    """The product's `ShipPrior`, of which only the fields are read."""
    gauge_error_mm: float
    size_mm: np.ndarray | None = None
    """If given, as with the next, it replaces the unknown. That serves to explain a miss."""
    scatter: np.ndarray | None = None


def model(given: Inputs) -> None:
    """Sections 2 to 5."""
    ship, tail = given.ship, c.TAIL_SHARE
    unusual = (ship.unusual_share, jnp.log(ship.unusual_factor), ship.unusual_level)
    level = _mixture("ship_level", ship.level, *unusual)
    onset = _mixture("ship_onset", c.SHIP_ONSET, tail, 0.0, np.hypot(c.SHIP_ONSET, c.TAIL))
    steps = _mixture("steps", given.steps, tail, 0.0, jnp.hypot(given.steps, c.TAIL))
    level += given.ancestors @ steps[0] + given.families @ _normal("phi", given.families.shape[1])
    onset += given.ancestors @ steps[1] + jnp.log1p(ship.onset_years / _ONSET_SCALE_YEARS)
    zeta = c.LEVEL_STEP / 2 * _normal("zeta", len(level))
    usual = [c.MEMBER_LEVEL, c.MEMBER_ROLLED_MM, c.MEMBER_WANDER_MM, c.SPOT_SHARE]
    scatter = given.scatter
    if scatter is None:
        doubt = jnp.exp(c.SCATTER_DOUBT * _normal("doubt", 5))
        scatter = jnp.array([*usual, given.gauge_error_mm]) * doubt
    state = (
        numpyro.deterministic("amplitude_mm", given.amplitude_mm * jnp.exp(level) * (1 + zeta)),
        numpyro.deterministic("onset_years", _ONSET_SCALE_YEARS * jnp.expm1(onset).clip(0)),
        numpyro.deterministic("scatter", scatter),
    )
    prior = np.outer(LAW_WEIGHTS, firms(len(given.ages))[0])
    logs = _log_likelihood(given, *state) + np.log(prior)
    numpyro.factor("readings", logsumexp(numpyro.deterministic("logs", logs)))


def firms(surveys):
    """Return the weights of the cases of section 4, and their deviations: (cases, surveys)."""
    weights = [c.CAREFUL_FIRMS, 1 - c.CAREFUL_FIRMS - c.ONE_CARELESS_FIRM]
    weights += [c.ONE_CARELESS_FIRM / surveys] * surveys
    careless = [(), range(surveys), *([each] for each in range(surveys))]
    deviations_mm = np.full((len(careless), surveys), c.CAREFUL_OFFSET_MM)
    for row, own in zip(deviations_mm, careless, strict=True):
        row[list(own)] = c.OFFSET_MM
    return np.array(weights), deviations_mm


def curves(ages, onset_years):
    """Return f of section 1, shaped (ages, groups, laws)."""

    def power(base, exponent):  # The inner `where` keeps the gradient finite before the onset.
        return jnp.where(base > 0, jnp.exp(exponent * jnp.log(jnp.where(base > 0, base, 1))), 0)

    exponent = np.array([law.exponent for law in c.LAWS])
    scale_years = np.array([law.scale_years or 1.0 for law in c.LAWS])
    is_power = np.array([law.scale_years is None for law in c.LAWS])
    is_bimodal = np.array([law.name == "bimodal" for law in c.LAWS])

    def law(years):
        ratio = years / scale_years
        raised = power(ratio - is_bimodal, exponent)
        levelling = jnp.where(is_bimodal, raised - jnp.expm1(-2 * ratio), -jnp.expm1(-raised))
        return jnp.where(is_power, raised, levelling)

    return law((ages[:, None] - onset_years).clip(0)[..., None]) / law(_REFERENCE_YEARS)


def law_and_size_mm(given, amplitude_mm, onset_years):
    """Return A f and m, each shaped (surveys, groups, laws)."""
    law_mm = amplitude_mm[:, None] * curves(given.ages, onset_years)
    if given.size_mm is None:
        return law_mm, law_mm.clip(c.LEAST_SIZE_MM)
    return law_mm, jnp.broadcast_to(given.size_mm[..., None], law_mm.shape)


def _log_likelihood(given, amplitude_mm, onset_years, scatter):
    """Shaped (laws, cases of firms). Members are pooled into cells, and cells into shifts."""
    level, rolled_mm, wander_mm, spot, error_mm = scatter
    law_mm, size_mm = law_and_size_mm(given, amplitude_mm, onset_years)
    eye = np.eye(len(given.ages))[..., None, None]
    walked_mm = jnp.minimum(size_mm[:, None], size_mm)
    steel_mm2 = level**2 * size_mm[:, None] * size_mm + rolled_mm**2 + wander_mm**2 * walked_mm
    reading_mm2 = error_mm**2 + (spot * size_mm) ** 2
    degrees = (given.readings - 1).clip(0).sum(axis=2)[..., None]
    within = degrees * jnp.log(reading_mm2) + given.squares_mm2.sum(axis=2)[..., None] / reading_mm2

    readings, mean_mm = (x.swapaxes(1, 2)[..., None] for x in (given.readings, given.mean_mm))
    noise_mm2 = jnp.where(readings > 0, reading_mm2[:, None] / readings.clip(1), _UNGAUGED_MM2)
    cell_mm, cell_mm2, of_members = _pool(
        mean_mm, steel_mm2[:, :, None] + eye[..., None] * noise_mm2
    )
    cell_mm2 += c.GROUP_WANDER_MM**2 * walked_mm + c.CELL_ERROR_MM**2 * eye
    shift_mm, shift_mm2, of_cells = _pool(cell_mm - law_mm, cell_mm2)
    firms_mm = firms(len(given.ages))[1].T[:, None]
    off_mm = shift_mm[..., None] + c.READS_THICK * firms_mm
    weight, log_det = _invert(shift_mm2[..., None] + eye * firms_mm**2 + c.SHIP_ROLLED_MM**2)
    of_shifts = log_det + (off_mm * (weight * off_mm).sum(axis=1)).sum(axis=0)
    return -((within.sum(axis=(0, 1)) + of_members.sum(axis=0) + of_cells)[:, None] + of_shifts) / 2


def _pool(values, covariance):
    """Pool normal vectors with one mean, shaped (surveys, vectors, ...).

    Return the estimate of the mean, its covariance, and the deviance that it leaves.
    """
    weight, log_det = _invert(covariance)
    pooled, log_precision = _invert(weight.sum(axis=2))
    mean = (pooled * (weight * values).sum(axis=(1, 2))).sum(axis=1)
    off = values - mean[:, None]
    squares = (off * (weight * off).sum(axis=1)).sum(axis=0)
    return mean, pooled, (log_det + squares).sum(axis=0) + log_precision


def _invert(matrix):
    """Return the inverse and log determinant over the first two axes, by the sweep operator.

    On matrices this small it is much faster than a call to LAPACK for each.
    """
    size, determinant = len(matrix), 1.0
    rows = [[matrix[i, j] for j in range(size)] for i in range(size)]
    for k in range(size):
        pivot, line = rows[k][k], list(rows[k])
        determinant *= pivot
        for i in range(size):
            for j in range(i + 1):
                if k not in (i, j):
                    value = rows[i][j] - line[i] * line[j] / pivot
                else:
                    value = (-1 if i == j else line[i + j - k]) / pivot
                rows[i][j] = rows[j][i] = value
    return -jnp.array(rows), jnp.log(determinant)


def _normal(name, count):
    return numpyro.sample(name, dist.Normal().expand([count]))


def _mixture(name, deviation, share, other_mean, other_deviation):
    """Sample N(0, deviation²), of which `share` is replaced by another normal."""
    unit = numpyro.sample(name, dist.Normal().expand(jnp.shape(deviation)).mask(False))
    value = jnp.sinh(unit) * deviation  # NUTS then reaches the heavy tails in a few steps.
    usual = jnp.log1p(-share) + dist.Normal(0, deviation).log_prob(value)
    other = jnp.log(share) + dist.Normal(other_mean, other_deviation).log_prob(value)
    numpyro.factor(f"{name}_prior", (jnp.logaddexp(usual, other) + jnp.log(jnp.cosh(unit))).sum())
    return value
