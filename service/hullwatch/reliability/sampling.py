"""The failure probability by line sampling, which is exact except for its sampling error.

Line sampling is a standard Monte Carlo method. It draws lines in standard normal space that are
parallel to the direction of the design point. The probability along each line is known in closed
form once its crossing of the limit state is found, so a few hundred lines do the work of tens of
thousands of importance samples.

To use it, pass a `Sampling` to `hullwatch.reliability.solution.solve`.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import log_ndtr, ndtr, ndtri_exp

from hullwatch.arrays import Floats
from hullwatch.reliability.estimate import Estimate, normal_hazard
from hullwatch.reliability.form import DesignPoint
from hullwatch.reliability.problem import Problem
from hullwatch.reliability.sorm import principal_curvatures, scaled_hessian

_ROUND = 256
"""Lines drawn at a time, for every problem of the batch."""
_MAX_SPREAD = 2.5
"""The greatest standard deviation that the curvatures may give to the lines' positions."""
_WIDE, _WIDE_SHARE = 1.8, 1 / 8
"""This share of the lines is spread this much more widely, to find what the curvatures miss."""
_REACH = 12.0
"""The search for a crossing ends this far beyond the origin and the design point."""
_CROSSING_TOLERANCE = 1e-4
_SECANT_STEPS, _HALVINGS = 35, 25
"""Where the margin is nearly flat the secant method can be slow, and bisection takes over."""
_USABLE_ERROR = 0.02
"""The greatest standard error, as a fraction of pf, of a result that counts as converged."""


@dataclass(frozen=True)
class SampledEstimate(Estimate):
    """An estimate from line sampling. Every field has the shape of the batch."""

    standard_error: Floats
    """The standard error of pf, as a probability. It is NaN where not converged."""


@dataclass(frozen=True)
class Sampling:
    """The settings of line sampling.

    Lines are drawn until the error is met or they run out, whichever comes first. To run out is not
    a fault: the result is converged if its standard error is at most 2 % of pf.

    Parameters
    ----------
    relative_error
        The target for the standard error, as a fraction of the smaller of pf and 1 − pf. A target
        above 0.02 acts as 0.02. With 0, sampling goes on to `max_lines` unless the error vanishes.
    max_lines
        The most lines for each problem. Lines are drawn 256 at a time, so this is rounded down to a
        multiple of 256, and is never less than 256.
    seed
        The seed of the random numbers. The same problem and settings give the same result. All the
        problems of a batch share the random numbers, so similar problems have similar errors.

    Examples
    --------
    A quick estimate, to about 1 %:

    >>> Sampling(relative_error=0.01)
    Sampling(relative_error=0.01, max_lines=500000, seed=0)
    """

    relative_error: float = 0.001
    max_lines: int = 500_000
    seed: int = 0


def line_sampling(problem: Problem, point: DesignPoint, sampling: Sampling) -> SampledEstimate:
    """Estimate the failure probability of each problem by line sampling.

    Each line must pass from safety to failure once at most. Some lines are spread widely to find a
    failure region far from the design point, but they may miss it.

    Parameters
    ----------
    problem
        One problem or a batch.
    point
        The result of `form` for that problem, which gives the lines their direction.
    sampling
        When to stop, and the seed.

    Returns
    -------
    estimate
        Arrays in the shape of the batch. A problem is not converged if FORM did not converge, or if
        its standard error is still over 2 % of pf when the lines run out.
    """
    with np.errstate(all="ignore"):
        lines = _Lines.around(problem, point)
        ratio, error = _average(lines, sampling)
        log_tail = log_ndtr(-np.abs(point.beta)) + np.log(ratio)
        tail_over_pf = np.where(lines.side > 0, 1, 1 / np.expm1(-log_tail))
        usable = (error * tail_over_pf <= _USABLE_ERROR) & (log_tail < 0)
        log_tail = np.where(usable, log_tail, np.nan)
        certain = np.isinf(point.beta)
        beta = np.where(certain, point.beta, -lines.side * ndtri_exp(log_tail))
        standard_error = np.where(certain, 0, error * np.exp(log_tail))
    return SampledEstimate(beta, np.asarray(ndtr(-beta)), ~np.isnan(beta), standard_error)


def _average(lines: "_Lines", sampling: Sampling) -> tuple[Floats, Floats]:
    """The lines' weighted mean and its relative standard error, by the delta method."""
    random = np.random.default_rng(sampling.seed)
    done = ~np.isfinite(lines.point.beta)
    sums = np.zeros((5, *done.shape))
    for _ in range(max(sampling.max_lines // _ROUND, 1)):
        weights, ratios = lines.draw(random)
        terms = (
            weights.sum(),
            ratios @ weights,
            weights @ weights,
            ratios @ weights**2,
            ratios**2 @ weights**2,
        )
        sums += np.where(done, 0, np.broadcast_arrays(*terms))
        total, weighted, w2, w2_ratio, w2_ratio2 = sums
        mean = weighted / total
        error = np.sqrt(np.abs(w2_ratio2 - 2 * mean * w2_ratio + mean**2 * w2)) / weighted
        done = done | ~(error > min(sampling.relative_error, _USABLE_ERROR))
        if done.all():
            break
    return mean, error


@dataclass(frozen=True)
class _Lines:
    """The sampling density of the lines: normal in the tangent plane, shaped by the curvatures."""

    problem: Problem
    point: DesignPoint
    side: Floats
    """1 where failure is the rare event, −1 where survival is."""
    curvatures: Floats
    spreads: Floats
    axes: Floats
    """Shape (*batch, variable, tangent): the principal directions times the spreads."""

    @classmethod
    def around(cls, problem: Problem, point: DesignPoint) -> "_Lines":
        alpha = np.moveaxis(point.alpha, 0, -1)
        curvatures, directions = principal_curvatures(scaled_hessian(problem, point), alpha)
        side = np.where(point.beta < 0, -1.0, 1.0)
        precision = 1 + (side * normal_hazard(np.abs(point.beta)))[..., None] * curvatures
        spreads = np.maximum(precision, _MAX_SPREAD**-2) ** -0.5
        return cls(problem, point, side, curvatures, spreads, directions * spreads[..., None, :])

    def draw(self, random: np.random.Generator) -> tuple[Floats, Floats]:
        """Weights (line) and estimates (*batch, line) of the rare event's probability over FORM's.

        The whole batch shares the random numbers, so similar problems have similar errors.
        """
        tangents = self.spreads.shape[-1]
        z = random.standard_normal((tangents, _ROUND))
        z[:, : int(_WIDE_SHARE * _ROUND)] *= _WIDE
        wide_density = np.exp((z**2).sum(axis=0) * (1 - _WIDE**-2) / 2) / _WIDE**tangents
        weights = 1 / (1 - _WIDE_SHARE + _WIDE_SHARE * wide_density)

        feet = np.ascontiguousarray(np.moveaxis(self.axes @ z, (-2, -1), (0, 1)))
        bend = (self.curvatures * self.spreads**2) @ z**2 / 2
        crossing = self._crossing(feet, self.point.beta + np.moveaxis(bend, -1, 0))
        along = log_ndtr(-self.side * crossing) - log_ndtr(-np.abs(self.point.beta))
        across = np.log(self.spreads).sum(axis=-1)[..., None] + (1 - self.spreads**2) @ z**2 / 2
        return weights, np.exp(np.moveaxis(along, 0, -1) + across)

    def _crossing(self, feet: Floats, guess: Floats) -> Floats:
        """Where each line passes into failure: secant steps, kept inside a shrinking bracket."""
        beta, alpha = self.point.beta, self.point.alpha[:, None]
        safe = np.broadcast_to(np.minimum(beta, 0) - _REACH, guess.shape)
        failed = np.broadcast_to(np.maximum(beta, 0) + _REACH, guess.shape)
        at = np.clip(guess, safe, failed)
        margin = self.problem.margin(feet + at * alpha)
        slope = -np.linalg.norm(self.point.gradient, axis=0)
        for attempt in range(_SECANT_STEPS + _HALVINGS):
            safe, failed = np.where(margin < 0, safe, at), np.where(margin < 0, at, failed)
            secant = at - margin / slope
            inside = (safe <= secant) & (secant <= failed) & (attempt < _SECANT_STEPS)
            step = np.where(inside, secant, (safe + failed) / 2) - at
            moving = (np.abs(step) > _CROSSING_TOLERANCE) & ~np.isnan(margin)
            if not moving.any():
                break
            at = np.where(moving, at + step, at)
            before, margin = margin, self.problem.margin(feet + at * alpha)
            slope = np.where(moving, (margin - before) / step, slope)
        return np.where(moving | np.isnan(margin), np.nan, at + step)
