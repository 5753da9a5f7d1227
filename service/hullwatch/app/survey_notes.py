"""What a user should hear about a survey that has just been stored, beside its alerts."""

from collections.abc import Collection, Iterator
from datetime import date

from hullwatch.class_rules.wastage_limits import looser_allowance_notes, wastage_limits
from hullwatch.fleet.campaign import may_be_revised, reports_of, revisions
from hullwatch.fleet.history import History
from hullwatch.fleet.member import Part
from hullwatch.fleet.merge import renamed_survey
from hullwatch.fleet.place import place_of
from hullwatch.fleet.survey import ReadingType, Survey
from hullwatch.settings import LimitSettings
from hullwatch.text import some_of


def may_have_notes(added: Collection[Survey], reports: Collection[tuple[date, str]]) -> bool:
    """False if `notes_on_added` can find nothing. `reports` are all of hers, by date and key."""
    days = {survey.date for survey in added}
    return any(r.allowable_mm is not None for survey in added for r in survey.readings) or any(
        may_be_revised(new, other) for new in reports if new[0] in days for other in reports
    )


def notes_on_added(
    history: History, survey_ids: Collection[int], settings: LimitSettings
) -> Iterator[tuple[int, str]]:
    """Each note with the id of the survey that it is about."""
    yield from _overlaps(history, survey_ids)
    for survey_id, note in looser_allowance_notes(history, wastage_limits(history, settings)):
        if survey_id and survey_id in survey_ids:
            yield survey_id, note


def _overlaps(history: History, survey_ids: Collection[int]) -> Iterator[tuple[int, str]]:
    ship = history.ship
    for revision in revisions(history, reports_of(history)):
        old, new = sorted(revision.reports, key=lambda each: (each.survey_id, each.file_name))
        if new.survey_id and new.survey_id in survey_ids:
            differ = f", and differs for {some_of(ship.member_ids(revision.parts))}"
            withdraw = f"hullwatch survey withdraw {ship.imo} {old.survey_id}"
            remedy = f"If it replaces all of that survey: {withdraw}"
            if new.survey_id == old.survey_id:
                remedy = f"Add the right file alone, with --replaces {old.survey_id}."
            yield (
                new.survey_id,
                f"{new.file_name} looks like a revision of {old}{differ * bool(revision.parts)}. "
                f"Both count, and the thinner readings govern. {remedy}",
            )


def notes_on_replaced(
    history: History, old: Survey, corrected: Collection[Survey]
) -> Iterator[str]:
    """What a replacement takes away unasked, and what it leaves. `history` is without `old`."""
    imo = history.ship.imo
    kept = {name for each in corrected for name in _covered(each, history)}
    if lacking := [name for name in _covered(old, history) if name not in kept]:
        yield (
            f"The corrected report lacks what survey {old.id} had for {some_of(lacking)}. That no "
            "longer counts, and nor do its findings. If it was right, add it again."
        )
    files = set(old.files.values())
    days = {each.date for each in corrected}
    of_file = [each for each in history.surveys if files & set(each.files.values())]
    if others := [str(each.id) for each in of_file if each.date not in days]:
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
