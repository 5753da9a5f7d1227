"""Whether a repair fits the steel and the readings on record."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date

from hullwatch.class_rules.wastage_limits import Limit, below
from hullwatch.errors import Fault, InputError
from hullwatch.fleet.history import History
from hullwatch.fleet.member import MemberPart, Part
from hullwatch.fleet.place import Place, place_of
from hullwatch.fleet.repair import LocalRepair, LocalWork, NewThickness, Repair
from hullwatch.fleet.survey import Reading, ReadingType
from hullwatch.text import mm, some_of

_THICKEST_TIMES_AS_BUILT = 3
"""Anything thicker is taken for a slip of the decimal point."""


def fitted_repair(
    repair: Repair, history: History, limits: Sequence[Limit]
) -> tuple[Repair, list[str]]:
    """The repair with the parts and positions that go without saying, and warnings about it.

    A repair clears findings, so one that may mean more than one place is refused.
    """
    faults: list[Fault] = []
    warnings = list(_later_equipment(repair, history))
    found = _readings_until(repair.date, history, {each.member for each in repair.local_repairs})
    local_repairs = []
    for work in repair.local_repairs:
        parts = [_part(history, work.member, each, "--part", faults) for each in work.parts]
        flanges = {each is Part.FLANGE for each in work.parts or Part}
        readings = [r for r in found[work.member] if (r.part is Part.FLANGE) in flanges]
        work = replace(work, parts=tuple(part.part for part in parts if part))
        local_repairs.append(placed := _placed(work, readings, faults))
        warnings += _untouched(placed, readings)
    thicknesses = [_thickness(each, history, limits, faults) for each in repair.new_thicknesses]
    if faults:
        raise InputError(dict.fromkeys(faults))
    fitted = replace(
        repair,
        local_repairs=tuple(sorted(set(local_repairs))),
        new_thicknesses=tuple(sorted(set(thicknesses))),
    )
    return fitted, warnings


def _readings_until(day: date, history: History, members: set[str]) -> dict[str, list[Reading]]:
    found = defaultdict(list)
    for survey in history.surveys if members else ():
        for reading in survey.readings if survey.date <= day else ():
            if reading.member in members:
                found[reading.member].append(reading)
    return found


def _part(
    history: History, member_id: str, part: Part, option: str, faults: list[Fault]
) -> MemberPart | None:
    ship = history.ship
    if part is Part.FLANGE and ship.member_by_id[member_id].flange_thickness_mm is None:
        faults.append(Fault(option, "", f"{member_id} has no flange. Record it by itself."))
        return None
    return ship.parts[ship.part_index(member_id, part)]


def _placed(work: LocalRepair, readings: Sequence[Reading], faults: list[Fault]) -> LocalRepair:
    if work.work is LocalWork.WELD:
        readings = [r for r in readings if r.type is not ReadingType.GENERAL] or readings
    places = {place_of(each) for each in readings}
    if places and not work.frame and all(place.frame for place in places):
        problem = f"say where on {work.member} the work was done. {_gauged_at(places)}"
        faults.append(Fault("--frame", "", problem))
        return work
    there = {place for place in places if _is_at_frames(work, place)}
    positions = {place.position for place in there}
    if work.position or "" in positions or not positions:
        return work
    if len(positions) > 1:
        problem = f"say where on {work} the work was done; it may be repeated. {_gauged_at(there)}"
        faults.append(Fault("--position", "", problem))
    return replace(work, position=min(positions))


def _untouched(work: LocalRepair, readings: Sequence[Reading]) -> Iterator[str]:
    there = [each for each in readings if work.place.takes_in(place_of(each))]
    if readings and not there:
        yield (
            f"No earlier reading lies at the {work.work} in {work}, so it clears no finding. "
            f"{_gauged_at({place_of(each) for each in readings})} If it was at one of those "
            "places, withdraw the repair and name the place in the same way."
        )
    elif (
        there and work.work is LocalWork.WELD and all(r.type is ReadingType.GENERAL for r in there)
    ):
        yield f"No pit, groove or edge is on record in {work}. Welding clears no general wastage."
    frames = (place for place in map(place_of, readings) if _is_at_frames(work, place))
    if there and not work.position and (others := {place for place in frames if place.position}):
        yield (
            f"The {work.work} in {work} covers only the readings that have no position. "
            f"{_gauged_at(others)} If the work reached those too, record it with --position."
        )


def _is_at_frames(work: LocalRepair, place: Place) -> bool:
    return Place(work.frame, place.position).takes_in(place)


def _gauged_at(places: set[Place]) -> str:
    names = [f'"{place}"' if place.is_named else "no stated place" for place in sorted(places)]
    return f"It has readings at {some_of(names)}."


def _thickness(
    new: NewThickness, history: History, limits: Sequence[Limit], faults: list[Fault]
) -> NewThickness:
    option = "--flange-thickness" if new.part is Part.FLANGE else "--thickness"
    part = _part(history, new.member, new.part, option, faults)
    if part is None:
        return new
    renewal_mm = limits[history.ship.part_index(new.member, new.part)].renewal_mm
    if not 0 < new.thickness_mm <= _THICKEST_TIMES_AS_BUILT * part.original_mm:
        problem = (
            f"{new.thickness_mm:g} mm cannot be right for {part.name}, which was built "
            f"{mm(part.original_mm)} thick. Give the new steel's thickness in mm."
        )
        faults.append(Fault(option, "", problem))
    elif below(new.thickness_mm, renewal_mm):
        problem = (
            f"{mm(new.thickness_mm)} is below the renewal thickness of {part.name}, "
            f"{mm(renewal_mm)}. If class approved new scantlings, put them in the ship file."
        )
        faults.append(Fault(option, "", problem))
    return replace(new, part=part.part)


def _later_equipment(repair: Repair, history: History) -> Iterator[str]:
    equipment = history.ship.equipment
    known = {part.id: part.hours_read_on for part in equipment.parts}
    known |= {berth.id: berth.installed for berth in equipment.berths}
    for new in repair.replacements:
        if known[new.id] > repair.date:
            yield (
                f"What is on record for {new.id} is of {known[new.id]}, later than this work, and "
                "so it still holds."
            )
