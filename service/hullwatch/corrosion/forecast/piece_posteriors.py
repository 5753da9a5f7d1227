"""Each piece's loss and rate, given its group's draws and its own gaugings (theory, section 10)."""

from dataclasses import dataclass

import numpy as np

from hullwatch.arrays import Floats
from hullwatch.corrosion.forecast.campaigns import MEAN_OFFSET_MM2
from hullwatch.corrosion.forecast.group_draws import LEAST_INTERVAL_YEARS, GroupDraws
from hullwatch.corrosion.forecast.members import ordinary_pieces, residuals_of
from hullwatch.corrosion.forecast.model import Model
from hullwatch.corrosion.forecast.summaries import Summaries


@dataclass(frozen=True)
class PiecePosteriors:
    """The normal posterior of each gauged piece's two departures from its group.

    They are that of its loss in mm, at the latest cell of its steel, and that of its level.
    """

    mean: Floats
    """Shaped (pieces, 2)."""
    factor: Floats
    """The Cholesky factor of their covariance, shaped (pieces, 2, 2)."""
    gain: Floats
    """How they move with each of its residuals, shaped (pieces, 2, gaugings)."""
    cell_errors_mm: Floats
    """Each draw of what a cell should read, less the mean of those draws: (cells, draws)."""
    excess_mm_per_year: Floats
    """Shaped (pieces, 2): the lower and higher rate at which a loss beyond the ordinary goes on."""
    refuted_mm: Floats
    """The greatest excess of an earlier gauging that its last one does not show."""
    renewed: Floats
    """The probability that it was renewed with no record."""
    new_mm: Floats
    """Its loss at its last gauging, if it was."""


def piece_posteriors(model: Model, summaries: Summaries, groups: GroupDraws) -> PiecePosteriors:
    """Condition each piece on its gaugings. A loss beyond the ordinary is believed in full."""
    pieces, cells, scatter = model.data.pieces, model.data.cells, summaries.scatter
    offset_mm = model.design @ groups.offsets_mm
    read_mm = groups.cell_mm + offset_mm
    mean_mm, zero_mm = read_mm.mean(axis=1), offset_mm.mean(axis=1)
    residuals = residuals_of(pieces, scatter, summaries.size_mm, mean_mm, zero_mm)
    ordinary = ordinary_pieces(pieces, residuals)

    seen, size_mm = ordinary.is_gauged, summaries.size_mm[pieces.cell]
    # Of the old steel, where later gaugings read like new.
    piece, last = np.arange(len(seen)), seen.sum(axis=1) - 1
    excess_mm, age = residuals.excess_mm.clip(0) * seen, cells.age[pieces.cell]
    latest = cells.last[pieces.cell[:, 0]]
    now_mm, level2 = summaries.size_mm[latest], scatter.level**2
    covariance = scatter.covariance_mm2(ordinary, size_mm)
    unfitted_mm2 = MEAN_OFFSET_MM2 * (1 - model.design.sum(axis=1))[pieces.cell]
    # Steel does not grow back, so an excess that its last gauging does not show was an error.
    refuted_mm = (excess_mm - excess_mm[piece, last, np.newaxis]).clip(0)
    covariance += (unfitted_mm2 + refuted_mm**2)[..., np.newaxis] * np.eye(seen.shape[1])
    cross = np.stack([scatter.steel_mm2(now_mm[:, np.newaxis], size_mm), level2 * size_mm], axis=1)
    cross *= seen[:, np.newaxis]
    gain = cross @ np.linalg.inv(covariance)
    prior = np.empty((len(seen), 2, 2))
    prior[:, 0, 0], prior[:, 1, 1] = scatter.steel_mm2(now_mm, now_mm), level2
    prior[:, 0, 1] = prior[:, 1, 0] = level2 * now_mm
    left = prior - gain @ cross.swapaxes(1, 2)
    mean = (gain @ residuals.ordinary_mm[..., np.newaxis])[..., 0]

    before = np.maximum(last - 1, 0)
    over_life = excess_mm[piece, last] / np.maximum(
        age[piece, last] - pieces.born, LEAST_INTERVAL_YEARS
    )
    lately = (excess_mm[piece, last] - excess_mm[piece, before]).clip(0)
    # The group hardly sees a follow-up. So the piece itself goes on gaining on its group, from
    # nothing to twice as fast as it was seen to.
    ahead_mm = residuals.ordinary_mm + zero_mm[pieces.cell]
    gained_mm = (ahead_mm[piece, last] - ahead_mm[piece, before]).clip(0)
    lately += 2 * gained_mm * np.minimum(model.doubt[pieces.cell[piece, last]], 1)
    lately /= np.maximum(age[piece, last] - age[piece, before], LEAST_INTERVAL_YEARS)
    lately = np.where(last > 0, lately, 2 * over_life)
    rates = np.sort(np.stack([over_life, lately], axis=1))
    # Since its own last gauging it has grown with its group, and with time at the least.
    steady_mm = over_life * (cells.age[latest] - age[piece, last])
    grown_mm = excess_mm[piece, last] * (now_mm / size_mm[piece, last] - 1)
    mean[:, 0] += excess_mm[piece, last] + grown_mm.clip(steady_mm, 2 * steady_mm)
    left[:, 0, 0] += (scatter.spot * excess_mm[piece, last]) ** 2 / pieces.count[piece, last]
    newest = piece, pieces.is_gauged.sum(axis=1) - 1
    return PiecePosteriors(
        mean=mean.astype(np.float32),
        factor=np.linalg.cholesky(left + 1e-10 * np.eye(2)).astype(np.float32),
        gain=gain.astype(np.float32),
        cell_errors_mm=(read_mm - mean_mm[:, np.newaxis]).astype(np.float32),
        excess_mm_per_year=rates.astype(np.float32),
        refuted_mm=refuted_mm.max(axis=1),
        renewed=residuals.renewed,
        new_mm=pieces.loss_mm[newest] - zero_mm[pieces.cell[newest]],
    )
