"""How a member's gaugings differ from its group's mean loss (theory, section 5).

Given the size of the group's loss, they are jointly normal. So their scatter can be learnt, and a
cell's mean found, without knowing any law, onset or campaign offset.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from hullwatch.arrays import Flags, Floats
from hullwatch.corrosion.forecast import constants as c
from hullwatch.corrosion.forecast.data import Cells, Pieces

_SCORING_STEPS = 4
_LEAST_ERROR_MM = 0.01


class Scatter(NamedTuple):
    """The standard deviations that set a member's gaugings apart from its group's mean."""

    level: float
    """Of its amplitude, as a share of its group's."""
    rolled_mm: float
    """Of its thickness when new, about nominal."""
    wander_mm: float
    """Of its random walk about its law, by the time that its group has lost 1 mm."""
    spot: float
    """Of the loss from spot to spot, as a share of the loss."""
    error_mm: float
    """Of one reading."""

    @classmethod
    def usual(cls, gauge_error_mm: float) -> "Scatter":
        """Return the prior medians."""
        return cls(
            c.MEMBER_LEVEL, c.MEMBER_ROLLED_MM, c.MEMBER_WANDER_MM, c.SPOT_SHARE, gauge_error_mm
        )

    def steel_mm2(self, one_mm: Floats, other_mm: Floats) -> Floats:
        """Return the covariance of a member's true losses, when its group's are these."""
        shared = self.wander_mm**2 * np.minimum(one_mm, other_mm) + self.rolled_mm**2
        return np.asarray(self.level**2 * one_mm * other_mm + shared)

    def reading_mm2(self, size_mm: Floats) -> Floats:
        """Return the variance of one reading about its member's true loss."""
        return np.asarray(self.error_mm**2 + (self.spot * size_mm) ** 2)

    def covariance_mm2(self, pieces: Pieces, size_mm: Floats, padding: float = 1.0) -> Floats:
        """Return the covariance of each piece's gaugings, shaped (pieces, gaugings, gaugings).

        `size_mm` is the group's loss at each gauging. Padding has that variance and no covariance.
        """
        seen = pieces.is_gauged
        covariance = self.steel_mm2(size_mm[:, :, np.newaxis], size_mm[:, np.newaxis])
        covariance *= seen[:, :, np.newaxis] & seen[:, np.newaxis]
        noise_mm2 = np.where(seen, self.reading_mm2(size_mm) / np.maximum(pieces.count, 1), padding)
        diagonal = np.arange(seen.shape[1])
        covariance[:, diagonal, diagonal] += noise_mm2
        return covariance


@dataclass(frozen=True)
class Residuals:
    """Each gauging less its cell's mean, split into what is ordinary and what is not.

    The arrays are shaped (pieces, gaugings).
    """

    ordinary_mm: Floats
    excess_mm: Floats
    """What lies beyond `OUTLIER_DEVIATIONS` from what the piece's earlier gaugings lead to."""
    fall_mm: Floats
    """The part of the ordinary that renewals are expected to explain, though they are unlikely."""
    is_new_steel: Flags
    """Whether a renewal that nobody recorded is the likelier cause of this or an earlier drop."""
    renewed: Floats
    """Per piece: the probability of such a renewal."""


def residuals_of(
    pieces: Pieces, scatter: Scatter, size_mm: Floats, mean_mm: Floats, zero_mm: Floats
) -> Residuals:
    """Take each piece's gaugings in turn, and split their differences from the cells' means.

    The last three arguments are per cell: the size of its loss, its mean as read, and what steel
    with no loss would read. Clipping bounds the pull of any one member on the others (Huber).
    """
    factor = np.linalg.cholesky(scatter.covariance_mm2(pieces, size_mm[pieces.cell]))
    raw_mm = (pieces.loss_mm - mean_mm[pieces.cell]) * pieces.is_gauged
    white, renewed = np.zeros_like(raw_mm), np.zeros_like(raw_mm)
    for k in range(raw_mm.shape[1]):
        deviation_mm, cell = factor[:, k, k], pieces.cell[:, k]
        surprise = (raw_mm[:, k] - (factor[:, k] * white).sum(axis=1)) / deviation_mm
        if k:
            # New steel has lost from nothing to as much as its group did since the last gauging.
            half_mm = (size_mm[cell] - size_mm[pieces.cell[:, k - 1]]).clip(0) / 2
            new_mm = np.sqrt(half_mm**2 + scatter.rolled_mm**2 + scatter.reading_mm2(half_mm))
            as_new = (pieces.loss_mm[:, k] - zero_mm[cell] - half_mm) / new_mm
            as_old = np.minimum(surprise**2, 2 * c.OUTLIER_DEVIATIONS * np.abs(surprise))
            odds = np.log(c.UNRECORDED_RENEWALS * deviation_mm / new_mm) + (as_old - as_new**2) / 2
            renewed[:, k] = (1 + np.tanh(odds / 2)) / 2 * (pieces.is_gauged[:, k] & (surprise < 0))
            renewed[:, k] = np.maximum(renewed[:, k], renewed[:, k - 1] * (renewed[:, k - 1] > 0.5))
        clipped = surprise.clip(-c.OUTLIER_DEVIATIONS, c.OUTLIER_DEVIATIONS)
        white[:, k] = clipped * (renewed[:, k] <= 0.5)
    ordinary_mm = (factor @ white[..., np.newaxis])[..., 0]
    fall_mm = (factor @ (white * renewed)[..., np.newaxis])[..., 0]
    is_new_steel = (renewed > 0.5) & pieces.is_gauged
    at_last = renewed[np.arange(len(renewed)), pieces.is_gauged.sum(axis=1) - 1]
    return Residuals(ordinary_mm, raw_mm - ordinary_mm, fall_mm, is_new_steel, at_last)


def ordinary_pieces(pieces: Pieces, residuals: Residuals) -> Pieces:
    """Return the pieces with their excess taken off, and without the gaugings of new steel."""
    return replace(
        pieces,
        loss_mm=pieces.loss_mm - residuals.excess_mm,
        count=pieces.count * ~residuals.is_new_steel,
    )


def cell_medians_mm(pieces: Pieces, cells: Cells) -> Floats:
    """Return the median loss of each cell."""
    cell, loss_mm = pieces.cell[pieces.is_gauged], pieces.loss_mm[pieces.is_gauged]
    ordered, first = loss_mm[np.lexsort((loss_mm, cell))], np.cumsum(cells.pieces) - cells.pieces
    middle = ordered[first + cells.pieces // 2] + ordered[first + (cells.pieces - 1) // 2]
    return np.asarray(middle / 2)


def cell_means(
    pieces: Pieces, cells: Cells, scatter: Scatter, size_mm: Floats
) -> tuple[Floats, Floats]:
    """Find the cells' mean losses by generalised least squares.

    Returns
    -------
    mean_mm, covariance_mm2
        Shaped (rows, slots) and (rows, slots, slots). A slot with no gauging has a huge variance.
    """
    seen = pieces.is_gauged
    weight = np.linalg.inv(scatter.covariance_mm2(pieces, size_mm[pieces.cell]))
    weight *= seen[:, :, np.newaxis]
    rows, slots = cells.by_row(cells.age).shape
    slot = cells.slot[pieces.cell]
    place = cells.row[pieces.cell] * slots + slot
    pairs = place[:, :, np.newaxis] * slots + slot[:, np.newaxis]
    precision = np.bincount(pairs.ravel(), weight.ravel(), rows * slots**2)
    weighted = (weight @ pieces.loss_mm[..., np.newaxis]).ravel()
    total = np.bincount(place.ravel(), weighted, rows * slots).reshape(rows, slots, 1)
    covariance_mm2 = np.linalg.inv(precision.reshape(rows, slots, slots) + 1e-4 * np.eye(slots))
    return (covariance_mm2 @ total)[..., 0], covariance_mm2


def learn_scatter(
    pieces: Pieces, cells: Cells, size_mm: Floats, mean_mm: Floats, start: Scatter, usual: Scatter
) -> Scatter:
    """Move the scatter from `start` towards its posterior mode, by Fisher scoring.

    Each deviation has a lognormal prior about `usual`, and no upper bound. The evidence is each
    piece's residuals about its cells' means, and the scatter of the readings within each gauging.
    """
    degrees = np.maximum(pieces.count - 1, 0).ravel()
    of_readings = np.array([unit.reading_mm2(size_mm[pieces.cell].ravel()) for unit in _UNITS])
    squares_mm2 = pieces.squares_mm2.ravel() * (degrees > 0)

    # A cell's own mean takes one degree of freedom, and leaves none to a piece that is alone.
    peers = cells.pieces[pieces.cell]
    pieces = replace(pieces, count=pieces.count * (peers > 1))
    residual_mm = (pieces.loss_mm - mean_mm[pieces.cell]) * pieces.is_gauged
    residual_mm *= np.sqrt(peers / np.maximum(peers - 1, 1))
    bases = np.array([unit.covariance_mm2(pieces, size_mm[pieces.cell], 0.0) for unit in _UNITS])
    padding = np.eye(peers.shape[1]) * ~pieces.is_gauged[:, np.newaxis]

    logs, centre, prior = 2 * np.log(start), 2 * np.log(usual), (2 * c.SCATTER_DOUBT) ** -2
    for _ in range(_SCORING_STEPS):
        variances = np.exp(logs)
        weight = np.linalg.inv(np.tensordot(variances, bases, 1) + padding)
        weighted = (weight @ residual_mm[..., np.newaxis])[..., 0]
        misfit = weighted[:, :, np.newaxis] * weighted[:, np.newaxis] - weight
        products = weight @ bases
        score = np.tensordot(bases, misfit, 3)
        information = np.tensordot(products, products.swapaxes(2, 3), ([1, 2, 3], [1, 2, 3]))
        reading_mm2 = variances @ of_readings
        ratio = np.minimum(squares_mm2 / reading_mm2, degrees - 1 + c.OUTLIER_DEVIATIONS**2)
        shares = of_readings / reading_mm2
        score = variances * (score + shares @ (ratio - degrees)) / 2 - prior * (logs - centre)
        information += (shares * degrees) @ shares.T
        information = np.outer(variances, variances) * information / 2 + prior * np.eye(len(logs))
        step = np.linalg.solve(information, score)
        logs += step / max(np.abs(step).max() / 1.5, 1)
    learnt = Scatter(*np.exp(logs / 2).tolist())
    return learnt._replace(error_mm=max(learnt.error_mm, min(_LEAST_ERROR_MM, usual.error_mm)))


_UNITS = [Scatter(*row) for row in np.eye(len(Scatter._fields)).tolist()]
