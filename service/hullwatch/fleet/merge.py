"""Two names that are one piece of steel."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

from hullwatch.fleet.repair import Repair
from hullwatch.fleet.ship import Ship
from hullwatch.fleet.survey import Survey


@dataclass(frozen=True)
class Merge:
    kept: str
    merged: str
    """The id that goes out of use."""
    id: int | None = None


def aliases_of(filed: Ship, merges: Iterable[Merge]) -> dict[str, str]:
    """Each old id, and the id kept at the end of its chain. `merges` are oldest first.

    A later ship file may list an old id. That id is then the one kept, and if the file lists
    both they are two members again.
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
    readings = (
        replace(each, member=aliases[each.member]) if each.member in aliases else each
        for each in survey.readings
    )
    return replace(survey, readings=tuple(readings))


def renamed_repair(repair: Repair, aliases: Mapping[str, str]) -> Repair:
    renewed = {aliases.get(name, name) for name in repair.renewed}
    return replace(repair, renewed=tuple(sorted(renewed)))
