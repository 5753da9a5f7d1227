"""Choosing two of a ship's surveys, and comparing them. Nothing is stored."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from hullwatch.app.assessments import load_assessment
from hullwatch.app.service import Service
from hullwatch.app.ships import find_ship
from hullwatch.app.surveys import list_surveys
from hullwatch.assessment.comparison import SurveyComparison, compare_surveys
from hullwatch.assessment.survey_groups import SurveyGroup, survey_groups
from hullwatch.errors import HullwatchError
from hullwatch.fleet.ship import Ship


@dataclass(frozen=True)
class ComparedSurveys:
    comparison: SurveyComparison
    notes: tuple[str, ...]


def compare(service: Service, ship: str, ids: Sequence[int] = ()) -> ComparedSurveys:
    """Each of two ids stands for its whole campaign. Without them, the last two are taken."""
    entry = find_ship(service, ship, only_to_read=True)
    _require_in_use(service, entry.imo, ids)
    assessment, _ = load_assessment(service, entry.imo)
    groups = survey_groups(assessment.history.surveys)
    earlier, later = _named(groups, ids) if ids else _last_two(assessment.ship, groups)
    notes = _notes(entry.imo, groups, earlier, later)
    return ComparedSurveys(compare_surveys(assessment, earlier, later), tuple(notes))


def _require_in_use(service: Service, imo: str, ids: Sequence[int]) -> None:
    entries = {entry.id: entry for entry in list_surveys(service, imo)}
    remedy = f"`hullwatch survey list {imo}` shows the ids."
    for survey_id in ids:
        if survey_id not in entries:
            raise HullwatchError(f"Ship {imo} has no survey {survey_id}. {remedy}")
        if entries[survey_id].withdrawn_at:
            raise HullwatchError(
                f"Survey {survey_id} is withdrawn, so it is not compared. {remedy}"
            )
    if len(set(ids)) < len(ids):
        raise HullwatchError(f"Give two different surveys. {remedy}")


def _last_two(ship: Ship, groups: Sequence[SurveyGroup]) -> Sequence[SurveyGroup]:
    if groups[1:]:
        return groups[-2:]
    if groups and groups[0].ids[1:]:
        first, *_, last = groups[0].ids
        raise HullwatchError(
            f"{ship.name} has only one campaign on record: {groups[0]}. To compare two of its "
            f"records: hullwatch survey compare {ship.imo} {first} {last}"
        )
    has = f"only {groups[0]}" if groups else "no survey"
    raise HullwatchError(f"{ship.name} has {has} on record. Add more with `hullwatch survey add`.")


def _named(groups: Sequence[SurveyGroup], ids: Sequence[int]) -> Sequence[SurveyGroup]:
    named = [group for group in groups if set(ids).intersection(group.ids)]
    if named[1:]:
        return named
    return [SurveyGroup((each,)) for each in named[0].surveys if each.id in ids]


def _notes(
    imo: str, groups: Sequence[SurveyGroup], earlier: SurveyGroup, later: SurveyGroup
) -> Iterator[str]:
    if earlier not in groups:
        yield (
            "Both are of one campaign, so only these two records are compared. Where one file "
            "gauges a place on several days, their mean stands under the last."
        )
        return
    if bare := [str(each) for each in (earlier, later) if not each.has_readings]:
        yield f"There are only coating grades in {' and '.join(bare)}."
    if not _members(earlier) & _members(later):
        gauged = [group for group in groups[: groups.index(later) + 1] if group.has_readings]
        alike = (g for g in reversed(gauged[:-1]) if _members(g) & _members(gauged[-1]))
        if other := next(alike, None):
            ids = f"{other.ids[0]} {gauged[-1].ids[0]}"
            yield f"For two that gauge the same members: hullwatch survey compare {imo} {ids}"


def _members(group: SurveyGroup) -> set[str]:
    return {reading.member for survey in group.surveys for reading in survey.readings}
