"""The second-order reliability method (SORM).

It corrects FORM for the curvature of the limit state surface at the design point. Zhao and Ono's
formula (1999) is taken as Yang et al. quote it. Breitung's (1984) is the standard asymptotic one.

References
----------
Yang, J. M., Liu, J. L. and Hsieh, C. L. (2006). Reliability analysis of a double hull bulk carrier
with corrosion effects. National Cheng Kung University. In Chinese.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import log_ndtr, ndtri_exp

from hullwatch.arrays import Floats
from hullwatch.reliability.estimate import Estimate, from_index, normal_hazard
from hullwatch.reliability.form import DesignPoint
from hullwatch.reliability.problem import Problem

_BREITUNG_FROM_INDEX = 3.0
"""The |β| from which Breitung's formula is preferred. It is this project's own choice."""


@dataclass(frozen=True)
class SecondOrder:
    """The estimate of each second-order formula, which is not converged where it does not apply."""

    best: Estimate
    """Zhao-Ono with the full Hessian while FORM's |β| is under 3, and from there Breitung, which
    is exact in the limit of large β. Where the one does not apply, the other."""
    zhao_ono: Estimate
    """Zhao and Ono's empirical formula, with the curvatures of the full Hessian."""
    zhao_ono_point_fitted: Estimate
    """The same with only the Hessian's diagonal, as a quadratic fitted along the axes gives."""
    breitung: Estimate
    """pf = Φ(−β) Π (1 + β κ)^−½, over the principal curvatures κ."""


def sorm(problem: Problem, point: DesignPoint) -> SecondOrder:
    """Correct the FORM estimate of each problem by every second-order formula.

    Parameters
    ----------
    problem
        One problem or a batch.
    point
        The result of `form` for that problem.

    Returns
    -------
    estimates
        One estimate for each formula, in the shape of the batch.

    References
    ----------
    Yang et al. (2006), eq. 8-12 for point fitting, and eq. 14, whose misprints are corrected here.
    """
    with np.errstate(all="ignore"):
        alpha = np.moveaxis(point.alpha, 0, -1)
        b = scaled_hessian(problem, point)
        curvatures, _ = principal_curvatures(b, alpha)
        # Yang, Liu and Hsieh (2006), eq. 8-11: a fit along the axes sees only the diagonal.
        fitted_sum = (np.diagonal(b, axis1=-2, axis2=-1) * (1 - alpha**2)).sum(axis=-1)
        # A variable without effect adds a dimension but no curvature, and must not be counted.
        count = ((alpha != 0) | (np.abs(b) > 1e-6).any(axis=-1)).sum(axis=-1)

        # The formulas are for a rare event: where the medians fail, that is survival.
        side, size = np.where(point.beta < 0, -1, 1), np.abs(point.beta)
        full = _zhao_ono(size, side * curvatures.sum(axis=-1), count)
        fitted = _zhao_ono(size, side * fitted_sum, count)
        asymptotic = _breitung(size, side[..., None] * curvatures)
    use_breitung = np.where(size < _BREITUNG_FROM_INDEX, np.isnan(full), ~np.isnan(asymptotic))
    best = np.where(use_breitung, asymptotic, full)
    return SecondOrder(
        *(
            from_index(np.where(np.isinf(size), point.beta, side * index))
            for index in (best, full, fitted, asymptotic)
        )
    )


def scaled_hessian(problem: Problem, point: DesignPoint) -> Floats:
    """Return B = Hessian/|∇G| at the design point, in standard normal space.

    Parameters
    ----------
    problem
        One problem or a batch.
    point
        The result of `form` for that problem.

    Returns
    -------
    b
        The dimensionless matrix B, shape (*batch, variable, variable).

    References
    ----------
    Yang et al. (2006), eq. 7.
    """
    slope = np.linalg.norm(point.gradient, axis=0)
    return np.asarray(problem.hessian(point.u) / slope[..., None, None])


def principal_curvatures(b: Floats, alpha: Floats) -> tuple[Floats, Floats]:
    """Return the principal curvatures of the limit state surface, and their directions.

    They are the eigenvalues and eigenvectors of B in the tangent plane.

    Parameters
    ----------
    b
        The result of `scaled_hessian` for n variables, shape (*batch, n, n).
    alpha
        The unit vector towards failure, shape (*batch, n).

    Returns
    -------
    curvatures
        In rising order, shape (*batch, n − 1). A positive curvature makes the failure region
        smaller. They are NaN where the arguments are not finite.
    directions
        Unit vectors as columns, shape (*batch, n, n − 1).
    """
    count = alpha.shape[-1]
    # The reflection that takes the first axis to ∓alpha takes the others into the tangent plane.
    mirror = alpha + np.copysign(np.eye(count)[0], alpha[..., :1])
    outer = mirror[..., :, None] * mirror[..., None, :]
    tangents = (np.eye(count) - 2 * outer / (mirror**2).sum(axis=-1)[..., None, None])[..., 1:]
    in_plane = tangents.mT @ b @ tangents
    known = np.isfinite(in_plane).all(axis=(-2, -1))
    curvatures, rotation = np.linalg.eigh(np.where(known[..., None, None], in_plane, 0))
    return np.where(known[..., None], curvatures, np.nan), tangents @ rotation


def _breitung(beta: Floats, curvatures: Floats) -> Floats:
    """pf = Φ(−β) Π (1 + β κ)^−½, which needs every β κ above −1."""
    log_factor = -np.log1p(beta[..., None] * curvatures).sum(axis=-1) / 2
    index = -ndtri_exp(log_ndtr(-beta) + log_factor)
    return np.where(np.isfinite(index), index, np.nan)


def _zhao_ono(beta: Floats, curvature_sum: Floats, count: Floats) -> Floats:
    """Zhao and Ono's empirical index: Yang et al. (2006), eq. 14, with its misprints corrected."""
    ks, radius = curvature_sum, (count - 1) / curvature_sum

    exponent = (count - 1) / 2 * (1 + 2 * ks / (10 * (1 + 2 * beta)))
    convex = -ndtri_exp(log_ndtr(-beta) - exponent * np.log1p(normal_hazard(beta) / radius))

    base = 2 * count - 5 * radius
    denominator = base + 25 * (23 - 5 * beta) / radius**2
    concave = (1 + 2.5 * ks / denominator) * beta + ks / 2 * (1 + ks / 40)
    # Above β = 4.6 the denominator can reach zero. Stop well short of that pole.
    concave = np.where(denominator > base / 2, concave, np.nan)

    flat = (count == 1) | (np.abs(ks) < 1e-12)
    return np.where(flat, beta, np.where(ks > 0, convex, concave))
