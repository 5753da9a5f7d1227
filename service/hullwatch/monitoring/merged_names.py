"""Storing a new survey of merged members so that the merge can still be undone."""

from dataclasses import replace
from shlex import quote

from sqlalchemy import Connection

from hullwatch.errors import Fault, InputError
from hullwatch.fleet.member import Part
from hullwatch.fleet.survey import Reading, Survey
from hullwatch.monitoring.histories import load_aliases
from hullwatch.store import ships, surveys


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
