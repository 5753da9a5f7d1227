"""Merging two names of one member, undoing that, and storing surveys so that it can be undone."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date, datetime
from shlex import quote

from sqlalchemy import Connection

from hullwatch.app.changes import log_change
from hullwatch.app.history import load_aliases, load_history
from hullwatch.app.service import Service
from hullwatch.errors import Fault, HullwatchError, InputError, near_match
from hullwatch.fleet.compartment import UNASSIGNED
from hullwatch.fleet.history import History
from hullwatch.fleet.locations import in_location
from hullwatch.fleet.member import MemberKind, Part
from hullwatch.fleet.merge import Merge
from hullwatch.fleet.ship import Ship
from hullwatch.fleet.survey import Position, Reading, Survey
from hullwatch.store import jobs, records, ships, surveys
from hullwatch.text import some_of, spelt


@dataclass(frozen=True)
class MergeChange:
    merge: Merge
    warnings: tuple[str, ...]


@dataclass(frozen=True)
class MergeEntry:
    id: int | None
    kept: str
    merged: str
    added_at: datetime
    member: str | None
    """The id that both have now; None where the ship file has since listed them apart."""


def merge_members(service: Service, imo: str, first: str, second: str) -> MergeChange:
    with service.database.write() as connection:
        ships.lock_ship(connection, imo)
        _, filed = ships.latest_revision(connection, imo)
        _, before = load_history(connection, imo)
        merge = _checked(before, filed, first, second)
        merge = replace(merge, id=records.append_merge(connection, imo, merge, service.now()))
        log_change(service, connection, imo, "merge", "added", merge.id, str(merge))
        _, after = load_history(connection, imo)
        jobs.request(connection, imo, service.now())
    warnings = [*_differences(before, after, merge, filed), *_cleared(service, before, after)]
    undo = f" If they are different steel: hullwatch member unmerge {imo} {quote(merge.merged)}"
    return MergeChange(merge, (*warnings[:-1], *(last + undo for last in warnings[-1:])))


def unmerge_member(service: Service, imo: str, name: str) -> MergeChange:
    with service.database.write() as connection:
        ships.lock_ship(connection, imo)
        _, before = load_history(connection, imo)
        merge = _merge_of(before, name)
        records.withdraw(connection, "merge", imo, merge.id or 0, None, service.now())
        log_change(service, connection, imo, "merge", "withdrawn", merge.id, str(merge))
        _, after = load_history(connection, imo)
        warnings = [*_added_meanwhile(connection, after, merge)]
        jobs.request(connection, imo, service.now())
    return MergeChange(merge, (*warnings, *_cleared(service, before, after)))


def list_merges(service: Service, imo: str) -> list[MergeEntry]:
    with service.database.read() as connection:
        aliases = load_aliases(connection, imo)
        entries = []
        for merge in records.load_merges(connection, imo):
            now, other = (aliases.get(name, name) for name in (merge.kept, merge.merged))
            at = records.merged_at(connection, merge)
            entries.append(
                MergeEntry(merge.id, merge.kept, merge.merged, at, now if now == other else None)
            )
    return entries


def _checked(history: History, filed: Ship, *written: str) -> Merge:
    """The ship file's member is kept, or else the one that was gauged first."""
    first, second = (_member_id(history, name) for name in written)
    if first == second:
        raise HullwatchError(
            f"'{written[0]}' and '{written[1]}' are already one member, {first}. "
            "Give the ids of two members."
        )
    if first in filed.member_by_id and second in filed.member_by_id:
        raise HullwatchError(
            f"The ship file lists both {first} and {second}. If they are one piece of steel, take "
            "one out of the file, run `hullwatch ship add` on it, and merge again."
        )
    days = {name: {day for day, _ in _readings(history, name)} for name in (first, second)}
    if both := days[first] & days[second]:
        raise HullwatchError(
            f"{first} and {second} were both gauged on {some_of(map(str, sorted(both)))}, so they "
            "look like different steel, and their mean could hide a thin one. If one report "
            f"repeats the other, withdraw it first: hullwatch survey withdraw {filed.imo} ID"
        )
    kept, merged = sorted(
        days, key=lambda name: date.min if name in filed.member_by_id else min(days[name])
    )
    return Merge(kept, merged)


def _member_id(history: History, written: str) -> str:
    members = history.ship.member_by_id
    known = [*members, *(old for old, kept in history.aliases.items() if kept in members)]
    if name := spelt(written, known):
        return history.aliases.get(name, name)
    raise HullwatchError(
        f"{history.ship.name} has no member '{written}'.{near_match(written, known)} "
        f"Give an id from `hullwatch forecast {history.ship.imo}`."
    )


def _merge_of(history: History, written: str) -> Merge:
    """The merge that put this id out of use, or else the only one that kept it."""
    imo = history.ship.imo
    known = [name for merge in history.merges for name in (merge.kept, merge.merged)]
    name = spelt(written, known)
    found = [merge for merge in history.merges if merge.merged == name][-1:]
    match found or [merge for merge in history.merges if merge.kept == name]:
        case [merge]:
            return merge
        case []:
            raise HullwatchError(
                f"'{written}' is in no merge.{near_match(written, known)} "
                f"Give an id from `hullwatch member merges {imo}`."
            )
        case several:
            raise HullwatchError(
                f"Several ids were merged into {name}. Give the one to take out: "
                f"{some_of(merge.merged for merge in several)}."
            )


def _readings(history: History, member_id: str) -> list[tuple[date, Reading]]:
    return [(s.date, r) for s in history.surveys for r in s.readings if r.member == member_id]


def _differences(before: History, after: History, merge: Merge, filed: Ship) -> Iterator[str]:
    names, both = (merge.kept, merge.merged), f"{merge.kept} and {merge.merged}"
    members, now = [before.ship.member_by_id[n] for n in names], after.ship.member_by_id[merge.kept]
    sides = [_sides(before, name) for name in names]
    if all(sides) and sides[0] != sides[1]:
        yield f"{both} are on different sides of the ship."
    places = [before.ship.location_of(member) for member in members]
    if UNASSIGNED not in places and places[1] not in (members[0].side_a, members[0].side_b):
        one, other = (in_location(before.ship, p, [n]) for p, n in zip(places, names, strict=True))
        yield f"{both} are {one} and {other}. It now counts {one}."
    kinds = [member.kind for member in members]
    if MemberKind.OTHER not in kinds and kinds[0] != kinds[1]:
        yield f"{both} are of kind {kinds[0]} and {kinds[1]}. It now counts as {now.kind}."
    for part in (part for part in after.ship.parts if part.member is now):
        is_flange = part.part is Part.FLANGE
        stated_mm = {m.flange_thickness_mm if is_flange else m.thickness_mm for m in members}
        if others_mm := sorted(mm for mm in stated_mm if mm and mm != part.original_mm):
            why = "the ship file's" if merge.kept in filed.member_by_id else "the greatest stated"
            yield (
                f"{both} differ in the as-built thickness of the {part.part}. Its limit now rests "
                f"on {part.original_mm:g} mm, {why}, and not on {others_mm[0]:g} mm."
            )


def _sides(history: History, member_id: str) -> set[str]:
    """P or S, by the id's ending, the reports' columns or the place in the section."""
    positions = (Position.parse(reading.position) for _, reading in _readings(history, member_id))
    sides = {position.side for position in positions if position and position.side}
    if member_id.upper().endswith(("-P", "-S")):
        sides.add(member_id[-1].upper())
    if (strip := history.ship.member_by_id[member_id].strip) and strip.y1_m + strip.y2_m:
        sides.add("P" if strip.y1_m + strip.y2_m > 0 else "S")
    return sides


def _cleared(service: Service, before: History, after: History) -> Iterator[str]:
    """Member by member, since an alert that lists others too would stay open and tell nothing."""
    from hullwatch.alerts.evaluation import MEASURED_RULES, findings_of
    from hullwatch.assessment.assessment import assess

    def found(history: History) -> set[tuple[str, str]]:
        findings = findings_of(assess(history, service.today(), service.config), MEASURED_RULES)
        return {(str(finding.rule), name) for finding in findings for name in finding.members}

    def steel(name: str) -> str:
        """Its id on the side of the change where the two are one."""
        return max(before.aliases, after.aliases, key=len).get(name, name)

    standing = {(rule, steel(name)) for rule, name in found(after)}
    for rule, name in sorted(found(before)):
        worse = "renewal" if rule == "substantial_corrosion" else rule
        if not {(rule, steel(name)), (worse, steel(name))} & standing:
            yield (
                f"This resolves the {rule} finding of {name}, because other readings, repairs or "
                "limits now count for it."
            )


def _added_meanwhile(connection: Connection, after: History, merge: Merge) -> Iterator[str]:
    imo, kept = after.ship.imo, after.aliases.get(merge.kept, merge.kept)
    since = records.merged_at(connection, merge)
    later = {entry.id for entry in surveys.list_surveys(connection, imo) if entry.added_at >= since}
    if ids := [
        str(survey.id)
        for survey in after.surveys
        if survey.id in later and any(reading.member == kept for reading in survey.readings)
    ]:
        yield (
            f"Readings added since the merge stay with {kept}: survey {some_of(ids)}. If they are "
            f"of {merge.merged}, add the file again after `hullwatch survey withdraw {imo} ID`."
        )


class MergedNames:
    def __init__(self, connection: Connection, imo: str) -> None:
        self.aliases = load_aliases(connection, imo)
        self._imo = imo
        self._listed: set[str] = set()
        self._last: dict[tuple[str, str | None, bool], Reading] = {}
        if self.aliases:
            self._listed = set(ships.latest_revision(connection, imo)[1].member_by_id)
            self._last = {
                self._steel(reading): reading
                for survey in surveys.load_surveys(connection, imo)
                for reading in survey.readings
                if reading.position
            }

    def to_store(self, file_name: str, survey: Survey) -> Survey:
        """As it would be stored without the merges, so that undoing one gives each its readings."""
        if not self.aliases:
            return survey
        restored = replace(survey, readings=tuple(map(self._under_former_id, survey.readings)))
        self._refuse_both_names(file_name, restored)
        return restored

    def _kept(self, reading: Reading) -> str:
        return self.aliases.get(reading.member, reading.member)

    def _steel(self, reading: Reading) -> tuple[str, str | None, bool]:
        return self._kept(reading), reading.position, reading.part is Part.FLANGE

    def _under_former_id(self, new: Reading) -> Reading:
        old = self._last.get(self._steel(new))
        if old is None or old.member not in self.aliases:
            return new
        # For a listed member, the reader puts the ship file's as-built in place of the report's.
        if not (self._kept(new) in self._listed and _is_same_limit(old, new)):
            old = replace(old, original_mm=new.original_mm, allowable_mm=new.allowable_mm)
        return replace(old, gauged_mm=new.gauged_mm, type=new.type, place=new.place)

    def _refuse_both_names(self, file_name: str, survey: Survey) -> None:
        seen: dict[str, str] = {}
        for reading in survey.readings:
            other = seen.setdefault(self._kept(reading), reading.member)
            if other != reading.member:
                old = reading.member if reading.member in self.aliases else other
                problem = (
                    f"gauges both {other} and {reading.member} on {survey.date}, but they are "
                    "merged, and their mean could hide a thin one. Part them first: "
                    f"hullwatch member unmerge {self._imo} {quote(old)}"
                )
                raise InputError([Fault(file_name, reading.place, problem)])


def _is_same_limit(old: Reading, new: Reading) -> bool:
    """As a permitted loss, or as a renewal thickness."""
    if old.allowable_mm is None or new.allowable_mm is None:
        return old.allowable_mm == new.allowable_mm
    apart_mm = round(old.allowable_mm - new.allowable_mm, 2)
    return apart_mm in (0, round(old.original_mm - new.original_mm, 2))
