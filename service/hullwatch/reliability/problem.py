"""A structural reliability problem: independent random variables and a limit state function.

One `Problem` can stand for a batch of problems that differ only in their parameters. The solvers
work on the whole batch at once, which is much faster than a loop. Pass it to
`hullwatch.reliability.solution.solve`.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from hullwatch.arrays import Floats
from hullwatch.reliability.distributions import Distribution

_GRADIENT_STEP = 1e-5
_HESSIAN_STEP = 1e-2


@dataclass(frozen=True)
class Problem:
    """One reliability problem, or a batch of them, in which failure is a margin below zero.

    Parameters
    ----------
    variables
        The random variables, which are independent. See `hullwatch.reliability.distributions`.
    limit_state
        The function G that gives the safety margin, in any unit. It takes one array for each
        variable, in the order of `variables`. It must work element by element and broadcast as
        NumPy does, because the solvers add leading axes to evaluate many points in one call.

    Notes
    -----
    The shape of the batch is the shape that the variables' parameters broadcast to, together with
    any arrays that `limit_state` itself holds. It is () for a single problem. Points `u` of
    standard normal space have the shape (variable, ..., *batch).

    Examples
    --------
    A resistance against a load, for three mean resistances:

    >>> import numpy as np
    >>> from hullwatch.reliability.distributions import Normal
    >>> resistance, load = Normal(np.array([4.0, 5.0, 6.0]), 0.8), Normal(2.0, 0.6)
    >>> problem = Problem((resistance, load), lambda r, s: r - s)
    >>> problem.margin(problem.origin())
    array([2., 3., 4.])
    """

    variables: tuple[Distribution, ...]
    limit_state: Callable[..., Floats]

    def origin(self) -> Floats:
        """Return u = 0, where every variable is at its median, in the shape (variable, *batch)."""
        return np.zeros((len(self.variables), *self.margin(np.zeros(len(self.variables))).shape))

    def values(self, u: Floats) -> list[Floats]:
        """Transform points of standard normal space to the values of the variables.

        Parameters
        ----------
        u
            The points, shape (variable, ..., *batch).

        Returns
        -------
        values
            One array for each variable, in that variable's unit, shape (..., *batch).
        """
        return [each.from_standard(row) for each, row in zip(self.variables, u, strict=True)]

    def margin(self, u: Floats) -> Floats:
        """Evaluate the limit state function at points of standard normal space.

        Parameters
        ----------
        u
            The points, shape (variable, ..., *batch).

        Returns
        -------
        margin
            G in its own unit, shape (..., *batch). It is negative where the structure fails.
        """
        return np.asarray(self.limit_state(*self.values(u)))

    def margin_and_gradient(self, u: Floats) -> tuple[Floats, Floats]:
        """Evaluate the margin and its gradient in standard normal space, by forward differences.

        This needs two values of each variable, and one call of the limit state function.

        Parameters
        ----------
        u
            One point for each problem, shape (variable, *batch).

        Returns
        -------
        margin
            G in its own unit, in the shape of the batch.
        gradient
            ∂G/∂u in the same unit, shape (variable, *batch).
        """
        count = len(u)
        pairs = np.array(self.values(np.stack([u, u + _GRADIENT_STEP], axis=1)))
        points = np.repeat(pairs[:, :1], count + 1, axis=1)
        points[np.arange(count), np.arange(count)] = pairs[:, 1]
        margins = self.limit_state(*points)
        return margins[-1], (margins[:-1] - margins[-1]) / _GRADIENT_STEP

    def hessian(self, u: Floats) -> Floats:
        """Evaluate the second derivatives of the margin in standard normal space.

        They come from central second differences along each pair of axes.

        Parameters
        ----------
        u
            One point for each problem, shape (variable, *batch).

        Returns
        -------
        hessian
            ∂²G/∂u_i∂u_j in the unit of G, shape (*batch, variable, variable).
        """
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
