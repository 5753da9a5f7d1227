"""Merges: two member ids that name the same steel."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import TypeVar

from hullwatch.fleet.repair import LocalRepair, NewThickness, Repair
from hullwatch.fleet.ship import Ship
from hullwatch.fleet.survey import Survey

Work = TypeVar("Work", LocalRepair, NewThickness)


@dataclass(frozen=True)
class Merge:
    """A record that the member `merged` is the same steel as the member `kept`."""

    kept: str
    merged: str
    """The id that goes out of use."""
    id: int | None = None
    """Given by the store."""

    def __str__(self) -> str:
        return f"{self.merged} is {self.kept}"


def aliases_of(filed: Ship, merges: Iterable[Merge]) -> dict[str, str]:
    """Map each id that is out of use to the id kept at the end of its chain of merges.

    A later ship file may list an old id. That id is then the one kept, and if the file lists both
    they are two members again.

    Parameters
    ----------
    filed
        The ship as her file describes her, without the members that only surveys name.
    merges
        Her merges, oldest first.

    Returns
    -------
    aliases
        The kept id, by old id.
    """
    aliases: dict[str, str] = {}
    for merge in merges:
        kept, merged = (aliases.get(name, name) for name in (merge.kept, merge.merged))
        if merged in filed.member_by_id:
            kept, merged = merged, kept
        if merged != kept and merged not in filed.member_by_id:
            aliases = {old: kept if new == merged else new for old, new in aliases.items()}
            aliases[merged] = kept
    return aliases


def renamed_survey(survey: Survey, aliases: Mapping[str, str]) -> Survey:
    """Return the survey with each old member id replaced by its kept id in `aliases`."""
    readings = (
        replace(each, member=aliases[each.member]) if each.member in aliases else each
        for each in survey.readings
    )
    return replace(survey, readings=tuple(readings))


def renamed_repair(repair: Repair, aliases: Mapping[str, str]) -> Repair:
    """Return the repair with its members under their kept ids, sorted and each once."""

    def renamed(work: Iterable[Work]) -> tuple[Work, ...]:
        return tuple(sorted({replace(w, member=aliases.get(w.member, w.member)) for w in work}))

    return replace(
        repair,
        renewed=tuple(sorted({aliases.get(name, name) for name in repair.renewed})),
        local_repairs=renamed(repair.local_repairs),
        new_thicknesses=renamed(repair.new_thicknesses),
    )
