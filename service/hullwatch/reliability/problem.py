"""A batch of reliability problems: independent variables and one vectorised limit state."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from hullwatch.arrays import Floats
from hullwatch.reliability.distributions import Distribution

_GRADIENT_STEP = 1e-5
_HESSIAN_STEP = 1e-2


@dataclass(frozen=True)
class Problem:
    """Failure is `limit_state(*values) < 0`, which must work element by element.

    The batch is whatever shape the variables' parameters broadcast to. A point `u` of standard
    normal space has the shape (variable, ..., *batch).
    """

    variables: tuple[Distribution, ...]
    limit_state: Callable[..., Floats]

    def origin(self) -> Floats:
        """The point where every variable is at its median."""
        return np.zeros((len(self.variables), *self.margin(np.zeros(len(self.variables))).shape))

    def values(self, u: Floats) -> list[Floats]:
        return [each.from_standard(row) for each, row in zip(self.variables, u, strict=True)]

    def margin(self, u: Floats) -> Floats:
        return np.asarray(self.limit_state(*self.values(u)))

    def margin_and_gradient(self, u: Floats) -> tuple[Floats, Floats]:
        """By forward differences, with two values of each variable and one call for them all."""
        count = len(u)
        pairs = np.array(self.values(np.stack([u, u + _GRADIENT_STEP], axis=1)))
        points = np.repeat(pairs[:, :1], count + 1, axis=1)
        points[np.arange(count), np.arange(count)] = pairs[:, 1]
        margins = self.limit_state(*points)
        return margins[-1], (margins[:-1] - margins[-1]) / _GRADIENT_STEP

    def hessian(self, u: Floats) -> Floats:
        """Shape (*batch, variable, variable), from second differences along each pair of axes."""
        count = len(u)
        rows, columns = np.triu_indices(count)
        axes = np.eye(count)
        offsets = _HESSIAN_STEP * (axes[:, rows] + axes[:, columns])
        offsets = offsets.reshape(offsets.shape + (1,) * (u.ndim - 1))
        ahead, behind = self.margin(u[:, None] + offsets), self.margin(u[:, None] - offsets)
        # Along e_i + e_j the second derivative is H_ii + 2 H_ij + H_jj.
        along = np.moveaxis(ahead - 2 * self.margin(u) + behind, 0, -1) / _HESSIAN_STEP**2
        diagonal = along[..., rows == columns] / 4
        hessian = np.empty((*u.shape[1:], count, count))
        hessian[..., rows, columns] = hessian[..., columns, rows] = (
            along - diagonal[..., rows] - diagonal[..., columns]
        ) / 2
        return hessian
