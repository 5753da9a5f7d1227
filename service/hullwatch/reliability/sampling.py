"""The exact probability, by sampling lines parallel to the direction of the design point.

The probability along each line is known in closed form once its crossing of the limit state is
found, so a few hundred lines do the work of tens of thousands of importance samples.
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
_WIDE, _WIDE_SHARE = 1.8, 1 / 8
"""This share of the lines is spread this much more widely, to find what the curvatures miss."""
_REACH = 12.0
"""A crossing further than this from the design point's is as good as none."""
_CROSSING_TOLERANCE = 1e-4
_SECANT_STEPS, _HALVINGS = 35, 25
"""Where the margin is nearly flat the secant can creep, and halving the bracket takes over."""
_USABLE_ERROR = 0.02


@dataclass(frozen=True)
class SampledEstimate(Estimate):
    standard_error: Floats
    """Of pf."""


@dataclass(frozen=True)
class Sampling:
    """Lines are drawn until the error is met or they run out, whichever comes first."""

    relative_error: float = 0.001
    """The standard error over the smaller of pf and 1 − pf."""
    max_lines: int = 500_000
    seed: int = 0


def line_sampling(problem: Problem, point: DesignPoint, sampling: Sampling) -> SampledEstimate:
    """Each line must pass from safety to failure once at most.

    A problem whose error is still over 2 % of pf when the lines run out is not converged.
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
    """Where lines are drawn from: a normal law in the tangent plane, shaped by the curvatures."""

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

        The whole batch shares the random numbers, so that neighbouring problems err alike.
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
