"""A repair as the user names it, checked against the ship."""

import fnmatch
import glob
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from itertools import product

from hullwatch.errors import Fault, HullwatchError, InputError, near_match
from hullwatch.fleet.equipment import Equipment
from hullwatch.fleet.member import Part
from hullwatch.fleet.place import Place
from hullwatch.fleet.repair import LocalRepair, LocalWork, NewThickness, Repair, Replacement
from hullwatch.fleet.ship import Ship
from hullwatch.text import spelt

_MOST_LOCAL_REPAIRS = 20_000
_LONGEST_PLACE = 200


@dataclass(frozen=True)
class WorkOrder:
    """The options of `repair add`. A name may be a pattern."""

    recoat: tuple[str, ...] = ()
    renew: tuple[str, ...] = ()
    insert: tuple[str, ...] = ()
    weld: tuple[str, ...] = ()
    frame: tuple[str, ...] = ()
    position: tuple[str, ...] = ()
    part: Part | None = None
    thickness_mm: float | None = None
    flange_thickness_mm: float | None = None
    replace: tuple[str, ...] = ()
    next_overhaul: date | None = None

    def on(self, day: date) -> Repair:
        """A renewal at a place is an insert, since the rest of the member is as old as before."""
        is_placed = bool(self.frame or self.position or self.part)
        if problem := next(self._problems(is_placed), None):
            raise HullwatchError(problem)
        renewed, inserted = (
            ((), self.renew + self.insert) if is_placed else (self.renew, self.insert)
        )
        places = [
            Place.written(*each) for each in product(self.frame or [""], self.position or [""])
        ]
        parts = (self.part,) if self.part else ()
        local_repairs = (
            LocalRepair(name, work, *place, parts)
            for work, names in ((LocalWork.INSERT, inserted), (LocalWork.WELD, self.weld))
            for name, place in product(names, places)
        )
        stated = (
            (self.part or Part.PLATE, self.thickness_mm),
            (Part.FLANGE, self.flange_thickness_mm),
        )
        return Repair(
            day,
            self.recoat,
            renewed,
            local_repairs=tuple(local_repairs),
            new_thicknesses=tuple(
                NewThickness(name, part, thickness_mm)
                for name, (part, thickness_mm) in product(renewed + inserted, stated)
                if thickness_mm is not None
            ),
            replacements=tuple(Replacement(name, self.next_overhaul) for name in self.replace),
        )

    def _problems(self, is_placed: bool) -> Iterator[str]:
        is_local, is_new = bool(self.insert or self.weld), bool(self.renew or self.insert)
        if not (self.recoat or is_new or self.weld or self.replace):
            yield "Name the work with --recoat, --renew, --insert, --weld or --replace."
        if is_placed and not (is_local or self.renew):
            yield "--frame, --position and --part go with --insert or --weld. Name the member."
        if is_placed and is_local and self.renew:
            yield (
                "It is not clear whether --renew is of whole members or only of that place. Record "
                "whole renewals in a command of their own, and the rest with --insert."
            )
        if not all(0 < len(text.strip()) <= _LONGEST_PLACE for text in self.frame + self.position):
            yield f"--frame and --position take 1 to {_LONGEST_PLACE} characters."
        if (self.thickness_mm, self.flange_thickness_mm) != (None, None) and not is_new:
            yield "A thickness is that of new steel. Give --renew or --insert too."
        if self.flange_thickness_mm is not None and self.part:
            yield "With --part, give that part's thickness with --thickness."
        if self.next_overhaul and not self.replace:
            yield "--next-overhaul is of a new machinery part. Give --replace too."


def checked_repair(
    asked: Repair, ship: Ship, latest: date, former_ids: Collection[str] = ()
) -> Repair:
    """The same repair with the ship's own spelling of each id, sorted and once each.

    `former_ids` are those that a merge put out of use. They are taken, and left as they are.
    """
    faults = []
    if asked.date < ship.delivered:
        faults.append(
            Fault("--date", "", f"{asked.date} is before her delivery, {ship.delivered}.")
        )
    if asked.date > latest:
        problem = f"{asked.date} is in the future. `hullwatch plan` tries out work not yet done."
        faults.append(Fault("--date", "", problem))

    def members(name: str, option: str) -> tuple[str, ...]:
        return known_members([name], ship, former_ids, option, faults)

    equipment = [each.id for each in ship.equipment.berths] + [p.id for p in ship.equipment.parts]
    repair = Repair(
        asked.date,
        _known(asked.recoated, ship.compartment_by_id, "--recoat", "compartment", faults),
        known_members(asked.renewed, ship, former_ids, "--renew", faults),
        local_repairs=tuple(
            sorted(
                {
                    replace(each, member=name)
                    for each in asked.local_repairs
                    for name in members(each.member, f"--{each.work}")
                }
            )
        ),
        new_thicknesses=tuple(
            sorted(
                {
                    replace(each, member=name)
                    for each in asked.new_thicknesses
                    for name in known_members([each.member], ship, former_ids, "", [])
                }
            )
        ),
        replacements=tuple(
            {
                name: replace(each, id=name)
                for each in asked.replacements
                for name in _known([each.id], equipment, "--replace", "berth or part", faults)
            }.values()
        ),
    )
    if len(repair.local_repairs) > _MOST_LOCAL_REPAIRS:
        problem = f"one repair takes {_MOST_LOCAL_REPAIRS:,} places at most. Give a range: 58-62."
        faults.append(Fault("--frame", "", problem))
    faults += _overhaul_faults(repair, ship.equipment)
    if faults:
        raise InputError(dict.fromkeys(faults))
    return repair


def known_members(
    names: Iterable[str], ship: Ship, former_ids: Collection[str], option: str, faults: list[Fault]
) -> tuple[str, ...]:
    """The ids that these names or patterns stand for. A pattern fits no former id."""
    given = {name: spelt(name, former_ids) for name in names}
    others = [name for name, old in given.items() if not old]
    found = _known(others, ship.member_by_id, option, "member", faults)
    return tuple(sorted({*found, *filter(None, given.values())}))


def _overhaul_faults(repair: Repair, equipment: Equipment) -> Iterator[Fault]:
    parts = {part.id: part for part in equipment.parts}
    for new in repair.replacements:
        if part := parts.get(new.id):
            if (overhaul := new.next_overhaul or part.next_overhaul) <= repair.date:
                problem = (
                    f"the overhaul of {new.id} on {overhaul} is not after this work. Give the date "
                    "of the new part's first overhaul."
                )
                yield Fault("--next-overhaul", "", problem)
        elif new.next_overhaul:
            problem = f"{new.id} is a berth, which has no overhauls. Record it without this option."
            yield Fault("--next-overhaul", "", problem)


def _known(
    names: Sequence[str], known: Collection[str], option: str, what: str, faults: list[Fault]
) -> tuple[str, ...]:
    by_folded = {name.casefold(): name for name in known}
    found = set()
    for name in names:
        folded = name.strip().casefold()
        if match := name if name in known else by_folded.get(folded):
            found.add(match)
        elif matches := fnmatch.filter(by_folded, "*".join(map(glob.escape, folded.split("*")))):
            found.update(by_folded[each] for each in matches)
        else:
            faults.append(
                Fault(option, "", f"she has no {what} '{name}'.{near_match(name, known)}")
            )
    return tuple(sorted(found))
