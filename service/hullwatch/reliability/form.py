"""The first-order reliability method (FORM), for a whole batch of problems at once."""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr

from hullwatch.arrays import Flags, Floats
from hullwatch.reliability.estimate import Estimate
from hullwatch.reliability.problem import Problem

MAX_ITERATIONS = 400
_TOLERANCE = 1e-4
"""On the design point, relative. The index's own error is of the order of its square."""
_UNDERFLOW_RADIUS = 38.0
"""No probability beyond this distance from the origin can be held in a float."""


@dataclass(frozen=True)
class DesignPoint(Estimate):
    """The FORM estimate, with the most probable point of the limit state surface.

    `beta`, `pf` and `converged` have the shape of the batch, and the other fields have the shape
    (variable, *batch). Where no variable that affects the margin has scatter, the index is infinite
    and there is no such point.
    """

    u: Floats
    """The design point in standard normal space, beta · alpha. It is NaN where there is none."""
    alpha: Floats
    """The sensitivity factors: the unit vector towards failure, so negative for a strength and
    positive for a load. Their squares are the variables' shares of the uncertainty."""
    gradient: Floats
    """The gradient of the margin with respect to u at the design point, in the margin's unit."""


def form(problem: Problem) -> DesignPoint:
    """Find the design point and the Hasofer-Lind reliability index of each problem.

    The search is the standard Rackwitz-Fiessler iteration with backtracking. It starts from the
    medians and finds one design point, even if there are several.

    Parameters
    ----------
    problem
        One problem or a batch.

    Returns
    -------
    point
        The design point and its index, which is negative where the medians already fail. A problem
        whose search fails is returned as not converged.
    """
    # A trial point may overflow, or the gradient vanish: such steps are refused, not taken.
    with np.errstate(all="ignore"):
        beta, gradient, converged = _search(problem)
        beta = np.where(converged, beta, np.nan)
        alpha = np.where(converged, -gradient / _length(gradient), np.nan)
        u = beta * alpha
        if not converged.all():
            beta = np.where(converged, beta, _index_without_scatter(problem))
    return DesignPoint(beta, np.asarray(ndtr(-beta)), ~np.isnan(beta), u, alpha, gradient)


def _search(problem: Problem) -> tuple[Floats, Floats, Flags]:
    """Step to the nearest point of the tangent plane (Rackwitz and Fiessler), with backtracking.

    A step stands if it lowers ½|u|² + penalty · |G| enough. Each problem keeps its own step length,
    and one that has converged stops, so that its answer does not depend on the rest of the batch.
    """
    u = problem.origin()
    margin, gradient = problem.margin_and_gradient(u)
    fraction = np.ones(margin.shape)
    for _ in range(MAX_ITERATIONS):
        slope = _length(gradient)
        beta = (margin - _dot(gradient, u)) / slope
        step = -beta / slope * gradient - u
        distance, radius = _length(step), _length(u)
        converged = distance < _TOLERANCE * (1 + radius)
        moving = ~converged & np.isfinite(distance) & (fraction > 1e-9)
        if not moving.any():
            break
        trial = u + fraction * np.minimum(1, (5 + radius) / distance) * step
        trial_margin, trial_gradient = problem.margin_and_gradient(trial)
        penalty = 2 * np.maximum(radius, np.abs(beta)) / slope
        gain = (radius**2 - _dot(trial, trial)) / 2 + penalty * (abs(margin) - abs(trial_margin))
        # Accepting any gain at all lets the search circle on a strongly curved limit state.
        better = moving & (gain > _dot(trial - u, step) / 4)
        u = np.where(better, trial, u)
        margin = np.where(better, trial_margin, margin)
        gradient = np.where(better, trial_gradient, gradient)
        fraction = np.where(better, np.minimum(1.5 * fraction, 1), fraction / 2)
    return beta, gradient, converged


def _index_without_scatter(problem: Problem) -> Floats:
    """±infinity where the margin is the same however far out one looks, NaN elsewhere."""
    origin = problem.origin()
    directions = np.random.default_rng(0).standard_normal((len(origin), 64))
    probes = _UNDERFLOW_RADIUS * directions / _length(directions)
    margin = problem.margin(origin)
    far = problem.margin(probes.reshape(probes.shape + (1,) * margin.ndim))
    constant = (far == margin).all(axis=0) & np.isfinite(margin)
    return np.where(constant, np.where(margin < 0, -np.inf, np.inf), np.nan)


def _dot(a: Floats, b: Floats) -> Floats:
    return np.asarray(np.einsum("i...,i...->...", a, b))


def _length(vector: Floats) -> Floats:
    return np.sqrt(_dot(vector, vector))
