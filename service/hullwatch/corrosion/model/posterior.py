"""From a ship's records to everything that drawing her possible worlds needs."""

from dataclasses import dataclass, replace

import numpy as np

from hullwatch.arrays import Floats
from hullwatch.corrosion.fleet_prior import FleetPrior
from hullwatch.corrosion.model.expectation import expect
from hullwatch.corrosion.model.families import with_family_offsets
from hullwatch.corrosion.model.grid import GRID_SHAPE
from hullwatch.corrosion.model.hierarchy import Evidence, Tree, group_evidence, group_samples
from hullwatch.corrosion.model.learning import learn_compartments, learn_members, pilot_pieces
from hullwatch.corrosion.model.likelihood import (
    CurveFits,
    Pieces,
    allow_for_erratic,
    fit_curves,
    pieces_of,
)
from hullwatch.corrosion.model.readings import Gaugings, pool_readings
from hullwatch.corrosion.model.recoatings import settle_lives
from hullwatch.corrosion.model.scatter import Scatter
from hullwatch.corrosion.model.structure import Structure, structure_of
from hullwatch.corrosion.model.upkeep import Grades, Upkeep, coating_grades, onset_log_evidence
from hullwatch.corrosion.settings import CorrosionSettings
from hullwatch.fleet.history import History


@dataclass(frozen=True)
class Posterior:
    tree: Tree
    upkeep: Upkeep
    gaugings: Gaugings
    pieces: Pieces
    table_amplitude_mm: Floats
    """Per part, before the offset of its family."""
    scatter: Scatter
    fits: CurveFits
    groups: Evidence
    surge_mm_per_year: Floats
    """Per piece."""

    @property
    def structure(self) -> Structure:
        return self.tree.structure


def infer(history: History, settings: CorrosionSettings, prior: FleetPrior | None) -> Posterior:
    structure = structure_of(history.ship, settings, prior)
    gaugings, grades = pool_readings(history, settings.gauge_error_mm), coating_grades(history)
    upkeep = Upkeep(history.ship, settings.recoating_life_years).after(history.repairs)
    pieces = pieces_of(gaugings, structure, upkeep)
    upkeep = settle_lives(upkeep, structure, pieces, grades)
    tables = expect(structure, prior)
    tree = Tree(structure, tables, _graded(structure, upkeep, grades))
    curves = pieces.curves(structure, upkeep)
    pieces, surge = allow_for_erratic(pieces, curves)
    scatter = Scatter()
    if len(pieces):
        tree = replace(tree, expectation=with_family_offsets(tables, structure, pieces, curves))
        pilot = pieces.take(pilot_pieces(pieces))
        pilot_mm = _at_level_zero_mm(tree, pilot, pilot.curves(structure, upkeep))
        scatter = learn_members(tree, pilot, pilot_mm, gaugings.least_noise)
    fits = fit_curves(pieces, _at_level_zero_mm(tree, pieces, curves), scatter)
    groups = group_evidence(group_samples(pieces, fits), scatter)
    scatter = learn_compartments(tree, groups, scatter)
    return Posterior(
        tree, upkeep, gaugings, pieces, tables.amplitude_mm, scatter, fits, groups, surge
    )


def _at_level_zero_mm(tree: Tree, pieces: Pieces, curves: Floats) -> Floats:
    amplitude_mm = tree.expectation.amplitude_mm[pieces.part[pieces.piece_of]]
    return curves * amplitude_mm.astype(np.float32)[:, np.newaxis]


def _graded(structure: Structure, upkeep: Upkeep, grades: dict[str, Grades]) -> Evidence:
    """A grade given to bare steel, or to a later coating, says nothing about the first onset."""
    evidence = {}
    for node, name in enumerate(structure.locations):
        recoated = min((each.age for each in upkeep.recoatings.get(name, ())), default=np.inf)
        first_coat = [(age, grade) for age, grade in grades.get(name, []) if age <= recoated]
        if first_coat and structure.ship.compartment_by_id[name].coated:
            evidence[node] = np.broadcast_to(onset_log_evidence(first_coat), GRID_SHAPE)
    return evidence
