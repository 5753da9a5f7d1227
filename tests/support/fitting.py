"""Small ships and their gaugings, stated as losses, for the tests of the corrosion fit."""

from datetime import date

import numpy as np

from hullwatch.corrosion.forecast.fit import fit_corrosion
from hullwatch.fleet.compartment import Compartment, CompartmentKind
from hullwatch.fleet.history import assemble_history
from hullwatch.fleet.member import Member, MemberKind
from hullwatch.fleet.repair import Repair
from hullwatch.fleet.survey import Reading, ReadingType, Survey
from hullwatch.settings import CorrosionSettings
from tests.support.sections import ship_of


def tanks(year=1992, each=10, coated=True, outside=None, thickness_mm=20.0, names="AB"):
    """Two ballast tanks, A and B, of 20 mm bulkhead plates named A0, A1 and so on."""
    spaces = tuple(Compartment(name, CompartmentKind.BALLAST, coated) for name in names)
    members = [
        Member(f"{space.id}{n}", MemberKind.BULKHEAD, space.id, outside or space.id, thickness_mm)
        for space in spaces
        for n in range(each)
    ]
    return ship_of(members, delivered=date(year, 1, 1), compartments=spaces)


def uneven_tanks(year=1992):
    """Eight tanks, and each plate's loss a year. The tanks differ threefold."""
    ship = tanks(year, each=12, names="ABCDEFGH")
    own = np.random.default_rng(0).lognormal(0, 0.15, len(ship.members))
    return ship, np.geomspace(0.04, 0.12, 8).repeat(12) * own


def survey(ship, age, losses_mm, type=ReadingType.GENERAL):
    """A number stands for three readings around it; a list is the readings themselves."""
    readings = [
        Reading(name, m.main_part, m.thickness_mm - mm, m.thickness_mm, m.kind, m.side_a, type=type)
        for name, loss in losses_mm.items()
        for m in [ship.member_by_id[name]]
        for mm in (loss if isinstance(loss, list) else [loss - 0.1, loss, loss + 0.1])
    ]
    return Survey(ship.date_at(age), tuple(readings))


def about(loss_mm, tank="A", numbers=range(10)):
    """Plates that differ by up to a tenth."""
    return {f"{tank}{n}": loss_mm * (1 + 0.05 * (n % 5 - 2)) for n in numbers}


def repair(ship, age, **work):
    return Repair(ship.date_at(age), **work)


def fitted(ship, surveys=(), repairs=(), prior=None, others=None, **settings):
    history = assemble_history(ship, surveys, repairs)
    return fit_corrosion(history, CorrosionSettings(**settings), prior, others)


def band_mm(fit, member_id, age, planned=(), levels=(0.05, 0.5, 0.95)):
    ship = fit.model.structure.ship
    part = ship.part_index(member_id, ship.member_by_id[member_id].main_part)
    draws_mm = fit.loss_draws_mm([ship.age_on(ship.date_at(age))], planned, np.array([part]))
    return np.quantile(draws_mm, levels)


def median_mm(fit, member_id, age, planned=()):
    return band_mm(fit, member_id, age, planned)[1]
