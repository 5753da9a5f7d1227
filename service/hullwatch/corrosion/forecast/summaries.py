"""The first stage of the fit, which reduces the members to their cells (theory, section 7)."""

import math
from dataclasses import dataclass, replace

import numpy as np

from hullwatch.arrays import Floats, Indices
from hullwatch.corrosion.forecast import constants as c
from hullwatch.corrosion.forecast.campaigns import (
    MEAN_OFFSET_MM2,
)
from hullwatch.corrosion.forecast.curves import RecoatingLives
from hullwatch.corrosion.forecast.data import Pieces
from hullwatch.corrosion.forecast.families import Families, fit_families
from hullwatch.corrosion.forecast.likelihood import GroupLikelihood, cell_curves, group_wander_mm2
from hullwatch.corrosion.forecast.members import (
    Residuals,
    Scatter,
    cell_means,
    learn_scatter,
    ordinary_pieces,
    residuals_of,
)
from hullwatch.corrosion.forecast.model import Model

_LIFE_SHARES = np.array([1, 0.75, 0.5, 0.3, 0.15, 0])
_GROUPS_ASKED = 4
_SCATTER_ROUNDS = 2


@dataclass(frozen=True)
class Summaries:
    """What the members' gaugings come to, which is all that the tree needs of them."""

    scatter: Scatter
    families: Families
    size_mm: Floats
    """Per cell: the size of its loss, by which variances are scaled."""
    mean_mm: Floats
    error_mm2: Floats
    """This and `mean_mm` are those of `GroupLikelihood`."""
    wander_scale: Floats
    """Per gauged group: above 1 where no law explains it."""
    lives_years: Floats
    """Per recoating, as in `Model.recoatings`: how long it held. NaN if it was not gauged."""


def summarise(model: Model) -> Summaries:
    """Fit the families and the members' scatter, find the cells' means, and settle recoatings."""
    pieces, cells, median_mm = model.data.pieces, model.data.cells, model.medians_mm
    scatter = usual = Scatter.usual(model.gauge_error_mm)
    deviations, unsettled = model.prior.family_deviations, np.full(len(model.recoatings), np.nan)
    if not len(cells):
        none, families = np.zeros((0, 1, 1)), Families(0 * deviations, deviations)
        return Summaries(usual, families, none.ravel(), none[:, 0], none, none.ravel(), unsettled)
    families, size_mm = fit_families(
        model.structure, cells, deviations, median_mm, model.expected_mm, model.doubt
    )

    def residuals(some: Pieces) -> Residuals:
        return residuals_of(some, scatter, size_mm, median_mm, 0 * size_mm)

    # An even sample, regardless of loss. What is ordinary and how much it scatters settle together.
    pilot = pieces.take(np.unique(np.linspace(0, len(pieces.part) - 1, c.PILOT_PIECES, dtype=int)))
    for _ in range(_SCATTER_ROUNDS):
        ordinary = ordinary_pieces(pilot, residuals(pilot))
        scatter = learn_scatter(ordinary, cells, size_mm, median_mm, scatter, usual)
    of_all = residuals(pieces)
    ordinary = ordinary_pieces(pieces, of_all)
    unrenewed = replace(ordinary, loss_mm=ordinary.loss_mm - of_all.fall_mm)
    mean_mm, error_mm2 = cell_means(unrenewed, cells, scatter, size_mm)

    # Members that were picked for being thin may be any amount worse than the rest.
    picked_mm2 = model.doubt * size_mm * np.maximum(median_mm, size_mm)
    # An offset that is not fitted is shared by the campaign's cells, and must not average out.
    unfitted_mm2 = MEAN_OFFSET_MM2 * np.bincount(cells.campaign)[cells.campaign]
    extra_mm2 = cells.by_row(
        c.CELL_ERROR_MM**2 + picked_mm2 + unfitted_mm2 * ~model.design.any(axis=1)
    )
    error_mm2 += extra_mm2[..., np.newaxis] * np.eye(extra_mm2.shape[1])

    ones = np.ones(len(mean_mm))
    summaries = Summaries(scatter, families, size_mm, mean_mm, error_mm2, ones, unsettled)
    summaries = replace(summaries, lives_years=_lives_years(model, summaries))
    misfit = likelihood_of(model, summaries).misfit(MEAN_OFFSET_MM2) / np.bincount(cells.row)
    return replace(summaries, wander_scale=np.maximum(misfit / c.ERRATIC_MISFIT, 1) ** 2)


def likelihood_of(
    model: Model, summaries: Summaries, only: Indices | None = None
) -> GroupLikelihood:
    """Return the likelihood of the gauged groups. With `only`, other cells have no curves."""
    structure, cells = model.structure, model.data.cells
    repairs = model.repairs
    for (space, age), life in zip(model.recoatings, summaries.lives_years.tolist(), strict=True):
        if not math.isnan(life):
            repairs = repairs.with_lives(space, RecoatingLives(age, (life,)))
    curves = cell_curves(structure, repairs, cells, only)
    scale = summaries.wander_scale[:, np.newaxis, np.newaxis]
    amplitude_mm = amplitudes_mm(model, summaries)[cells.group, np.newaxis, np.newaxis]
    return GroupLikelihood(
        summaries.mean_mm,
        summaries.error_mm2,
        scale * group_wander_mm2(cells, summaries.size_mm),
        cells.by_row(curves * amplitude_mm),
        cells.by_row(model.design),
    )


def amplitudes_mm(model: Model, summaries: Summaries) -> Floats:
    """Return each group's amplitude at level zero, with its family's level."""
    levels = summaries.families.level[model.structure.family_of]
    return np.asarray(model.prior.amplitude_mm * np.exp(levels))


def _lives_years(model: Model, summaries: Summaries) -> Floats:
    """Give each recoating its usual life, or the longest shorter one that the gaugings allow."""
    cells, lives_years = model.data.cells, summaries.lives_years.copy()
    summaries = replace(summaries, lives_years=lives_years)
    for number, (space, age) in enumerate(model.recoatings):
        since = model.cells_since(space, age)
        gauged = np.bincount(cells.row[since], cells.pieces[since])
        rows = np.argsort(-gauged, kind="stable")[: min(np.count_nonzero(gauged), _GROUPS_ASKED)]
        if len(rows):
            trials = model.repairs.life_years * _LIFE_SHARES
            asked, misfits = np.flatnonzero(np.isin(cells.row, rows)), []
            for lives_years[number] in trials:
                likelihood = likelihood_of(model, summaries, asked).take(rows)
                misfits.append(likelihood.misfit(MEAN_OFFSET_MM2 / 2).sum())
            allowed = np.less(misfits, min(misfits) + c.OUTLIER_DEVIATIONS)
            lives_years[number] = trials[np.argmax(allowed)]
    return lives_years
