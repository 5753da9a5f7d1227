"""The repairs that may have mended a defect. None of them closes it until a user says so."""

from hullwatch.fleet.defect import Defect
from hullwatch.fleet.history import History
from hullwatch.fleet.place import Place
from hullwatch.fleet.repair import Repair


def repairs_at(history: History, defect: Defect) -> list[Repair]:
    """Return the repairs of the defect's steel since it was found, oldest first.

    For a defect that names no member, that is any steel of its compartment or of the whole ship.
    An insert or a weld counts only if it may be at the defect's place.
    """
    steel = {defect.member} if defect.member else _members_in(history, defect.compartment)
    return [
        repair
        for repair in history.repairs
        if repair.date >= defect.found and not steel.isdisjoint(_worked_on(repair, defect.place))
    ]


def _worked_on(repair: Repair, place: Place) -> set[str]:
    there = (each.member for each in repair.local_repairs if each.place.may_be(place))
    return {*repair.renewed, *there}


def _members_in(history: History, compartment: str | None) -> set[str]:
    return {m.id for m in history.ship.members if compartment in (None, m.side_a, m.side_b)}
