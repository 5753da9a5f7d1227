"""What a user should hear about a survey that has just been stored, beside its alerts."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator

from hullwatch.class_rules.wastage_limits import looser_allowance_notes, wastage_limits
from hullwatch.fleet.campaign import Report, reports_of, revisions
from hullwatch.fleet.gaugings import general_gaugings
from hullwatch.fleet.history import History
from hullwatch.fleet.member import Part
from hullwatch.fleet.merge import renamed_survey
from hullwatch.fleet.place import place_of
from hullwatch.fleet.survey import ReadingType, Survey
from hullwatch.settings import LimitSettings
from hullwatch.text import some_of


def notes_on_added(
    history: History, survey_ids: Collection[int], settings: LimitSettings
) -> Iterator[tuple[int, str]]:
    """Each note with the id of the survey that it is about."""
    yield from _overlaps(history, survey_ids)
    limits = wastage_limits(history, settings)
    for survey_id in survey_ids:
        for note in looser_allowance_notes(history.ship, limits, [survey_id]):
            yield survey_id, note


def _overlaps(history: History, survey_ids: Collection[int]) -> Iterator[tuple[int, str]]:
    ship, reports = history.ship, reports_of(history)
    if len({report.key for report in reports}) < 2:
        return
    parts: dict[frozenset[Report], set[int]] = defaultdict(set)
    for revision in revisions(history, reports):
        parts[frozenset(revision.reports)] |= revision.parts
    for gauging in general_gaugings(history):
        for rival in (each for each in gauging.rivals if each.mean_mm != gauging.mean_mm):
            parts[frozenset((gauging.reports[-1], rival.reports[-1]))].add(gauging.part_index)
    for pair, indices in parts.items():
        old, *others = sorted(pair, key=lambda report: (report.survey_id, report.file_name))
        for new in others:
            if new.survey_id and new.survey_id in survey_ids and new.key != old.key:
                differ = f", and differs for {some_of(ship.member_ids(indices))}" * bool(indices)
                remedy = f"hullwatch survey withdraw {ship.imo} {old.survey_id}"
                if new.survey_id == old.survey_id:
                    remedy = f"add the right file alone, with --replaces {old.survey_id}."
                yield (
                    new.survey_id,
                    f"{new.file_name} gauges steel that {old} has too{differ}. Both count, and "
                    f"the thinner governs. If it is a correction: {remedy}",
                )


def notes_on_replaced(history: History, old: Survey, corrected: Iterable[Survey]) -> Iterator[str]:
    """What a replacement takes away unasked, and what it leaves. `history` is without `old`."""
    imo = history.ship.imo
    kept = {name for each in corrected for name in _covered(each, history)}
    if lacking := [name for name in _covered(old, history) if name not in kept]:
        yield (
            f"The corrected report lacks what survey {old.id} had for {some_of(lacking)}. That no "
            "longer counts, and nor do its findings. If it was right, add it again."
        )
    files = set(old.files.values())
    if others := [str(each.id) for each in history.surveys if files & set(each.files.values())]:
        yield (
            f"Other days of the file of survey {old.id} still count: survey {some_of(others)}. If "
            f"one is wrong too: hullwatch survey withdraw {imo} ID"
        )


def _covered(survey: Survey, history: History) -> list[str]:
    names = (
        ("" if each.type is ReadingType.GENERAL else f"the {each.type} in ")
        + each.member
        + " flange" * (each.part is Part.FLANGE)
        + place_of(each).at
        for each in renamed_survey(survey, history.aliases).readings
    )
    grades = (f"the coating of {each.compartment}" for each in survey.coatings)
    return list(dict.fromkeys((*names, *grades)))
