"""The annual failure probability of the hull girder, by numerical integration.

When all moments are divided by the sum of the two loads, the probability depends only on the
capacity and on the still water moment's share of that sum. So one curve of reliability index
against capacity is computed and cached for each share, and every draw is interpolated on it.
"""

from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr, ndtri

from hullwatch.arrays import Floats
from hullwatch.reliability.estimate import Estimate, from_index, normal_hazard
from hullwatch.settings import AnnualModel

_MAX_INDEX = 12.0
"""Indices are held within this of zero: a probability under 1.8e-33 is given as that."""

_REACH = _MAX_INDEX + 1
"""How many standard deviations of each variable the integration covers."""
_STEPS = (0.6, 0.45, 0.3, 0.18, 0.1)
"""Node spacings in standard deviations, tried in turn until two give the same curve."""
_TOLERANCE = 2e-3
"""On the probability, relative."""

# The curve's axis is ln(capacity + offset), which reaches from no capacity to 100 times the loads.
_OFFSET = 0.1
_AXIS = np.linspace(np.log(_OFFSET), np.log(100), 90)
_FINE_AXIS = np.linspace(_AXIS[0], _AXIS[-1], 4096)


def annual_failure(
    capacity_knm: ArrayLike, still_water_knm: ArrayLike, wave_knm: ArrayLike, model: AnnualModel
) -> Estimate:
    """Return the probability of failure in one direction within a year, averaged over draws.

    The limit state is G = x_u · yield factor · capacity − still water moment − x_w · x_s · the
    year's largest wave moment. Its distributions are assumptions. The signs of the three moments
    are ignored.

    Parameters
    ----------
    capacity_knm
        Draws of the bending capacity at nominal yield stress, in kNm, shape (..., draws).
    still_water_knm
        The permissible still water moment in kNm, which broadcasts against (...).
    wave_knm
        The rule wave moment in kNm, which broadcasts against (...).
    model
        The distributions of the factors and the loads.

    Returns
    -------
    estimate
        The mean of the draws' probabilities and its index, shape (...). The index is held between
        −12 and 12. It is not converged where the integration of any draw is not accurate enough.
    """
    beta = index_of_draws(capacity_knm, still_water_knm, wave_knm, model)
    pf = ndtr(-beta).mean(axis=-1)
    mean_beta = np.array(-ndtri(pf))
    likely = pf > 0.5
    mean_beta[likely] = ndtri(ndtr(beta[likely]).mean(axis=-1))
    return from_index(mean_beta)


def index_of_draws(
    capacity_knm: ArrayLike, still_water_knm: ArrayLike, wave_knm: ArrayLike, model: AnnualModel
) -> Floats:
    """Return the reliability index of each draw that `annual_failure` averages: (..., draws)."""
    load = np.abs(still_water_knm) + np.abs(wave_knm)
    with np.errstate(divide="ignore", invalid="ignore"):
        share = np.abs(still_water_knm) / load
        position = np.log(np.abs(capacity_knm) / load[..., None] + _OFFSET)
    beta = np.full(position.shape, np.nan)
    for each in np.unique(share[np.isfinite(share)]):
        rows = np.broadcast_to(share == each, beta.shape[:-1])
        beta[rows] = np.interp(position[rows], _FINE_AXIS, _index_curve(float(each), model))
    return beta


@lru_cache(maxsize=256)
def _index_curve(share: float, model: AnnualModel) -> Floats:
    """The index along the fine axis. It is NaN where pf cannot be found to within 1 %."""
    beta = _integrate(share, model, _STEPS[0])
    for step in _STEPS[1:]:
        coarser, beta = beta, _integrate(share, model, step)
        converged = _pf_error(beta, beta - coarser) < _TOLERANCE
        if converged.all():
            break
    # A cubic's error is about 3/128 of the fourth difference.
    converged &= _pf_error(beta, np.pad(np.diff(beta, 4), 2, mode="edge") * 3 / 128) < 0.01
    curve = _refine(np.where(converged, beta, np.nan)).clip(-_MAX_INDEX, _MAX_INDEX)
    return np.where(np.isnan(curve), np.nan, np.fmax.accumulate(curve))


def _pf_error(beta: Floats, beta_error: Floats) -> Floats:
    """The relative error of pf that goes with an error of the index."""
    return np.where(beta - abs(beta_error) > _MAX_INDEX, 0, normal_hazard(beta) * abs(beta_error))


def _integrate(share: float, model: AnnualModel, step: float) -> Floats:
    """The index along the axis.

    Given the yield stress and the wave moment, G is normal in x_u and the still water moment. The
    two integrals left are over smooth densities, where the trapezoid rule converges exponentially.
    """
    u, yield_weights = _normal_nodes(step)
    log_variance = np.log1p(model.yield_cov**2)
    yield_factor = model.yield_mean * np.exp(np.sqrt(log_variance) * u - log_variance / 2)
    wave, wave_weights = _wave_nodes(model, step)
    mean_load = share * model.still_water_mean + (1 - share) * wave
    capacity = np.maximum(np.exp(_AXIS) - _OFFSET, 1e-9)

    failure, survival = np.zeros((2, capacity.size))
    for factor, weight in zip(yield_factor, yield_weights, strict=True):
        strength = factor * capacity[:, None]
        std = np.hypot(model.x_u_std * strength, model.still_water_std * share)
        margin = (model.x_u_mean * strength - mean_load) / std
        tail = ndtr(-np.abs(margin))
        failure += weight * (np.where(margin > 0, tail, 1 - tail) @ wave_weights)
        survival += weight * (np.where(margin > 0, 1 - tail, tail) @ wave_weights)
    size = -ndtri(np.clip(np.minimum(failure, survival), 1e-300, None))
    return np.asarray(np.where(failure < survival, size, -size))


@lru_cache(maxsize=16)
def _wave_nodes(model: AnnualModel, step: float) -> tuple[Floats, Floats]:
    """Values and probabilities of x_w · x_s · the year's largest wave, in rule moments."""
    u, weights = _normal_nodes(step)
    x_w = np.maximum(model.x_w_mean + model.x_w_std * u, 1e-3)
    x_s = np.maximum(model.x_s_mean + model.x_s_std * u, 1e-3)
    smallest = 0.02 * model.wave_mode * model.x_w_mean * model.x_s_mean
    largest = (model.wave_mode + model.wave_scale * _REACH**2 / 2) * x_w[-1] * x_s[-1]
    log_step = 0.12 * step
    wave = np.exp(np.arange(np.log(smallest), np.log(largest), log_step))

    probability, below_first_node = np.zeros(wave.size), 0.0
    for factor, weight in zip(x_w, weights, strict=True):
        scaled = wave[:, None] / (factor * x_s * model.wave_scale)
        reduced = np.clip(scaled - model.wave_mode / model.wave_scale, -6, 600)
        exceedances = np.exp(-reduced)
        below = np.exp(-exceedances)
        probability += weight * log_step * ((scaled * exceedances * below) @ weights)
        below_first_node += weight * (below[0] @ weights)
    # The first node also stands for everything below it.
    probability[0] = probability[0] / 2 + below_first_node
    return wave, probability


def _normal_nodes(step: float) -> tuple[Floats, Floats]:
    count = np.ceil(_REACH / step)
    u = step * np.arange(-count, count + 1)
    return u, step * np.exp(-(u**2) / 2) / np.sqrt(2 * np.pi)


def _refine(values: Floats) -> Floats:
    """From the axis to the fine axis, by the cubic through the four nearest points."""
    at = (_FINE_AXIS - _AXIS[0]) / (_AXIS[1] - _AXIS[0])
    first = np.clip(at.astype(int) - 1, 0, _AXIS.size - 4)
    a, b, c, d = (at - first - node for node in range(4))
    weights = np.stack([-b * c * d, 3 * a * c * d, -3 * a * b * d, a * b * c]) / 6
    return np.asarray((weights * values[first + np.arange(4)[:, None]]).sum(axis=0))
