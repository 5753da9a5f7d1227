"""Adding, listing and withdrawing surveys, and finding those that another ship has too."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Collection, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING

from sqlalchemy import Connection

from hullwatch.app.members import MergedNames
from hullwatch.app.service import Service
from hullwatch.assessment.copies import Copy, copied_members
from hullwatch.errors import Fault, InputError
from hullwatch.fleet.history import History
from hullwatch.fleet.member import Part
from hullwatch.fleet.merge import renamed_survey
from hullwatch.fleet.survey import ReadingType, SourceFile, Survey
from hullwatch.intake.options import ReadOptions, firm_of
from hullwatch.store import jobs, records, ships, surveys
from hullwatch.store.records import RecordKind
from hullwatch.store.surveys import SurveyEntry
from hullwatch.text import some_of

if TYPE_CHECKING:
    from hullwatch.intake.surveys.survey_file import SurveyFile

_MOST_COMPARED = 8
"""With each survey, so that the cost does not grow with the fleet."""


@dataclass(frozen=True)
class AddedSurvey:
    id: int
    date: date
    readings: int
    coatings: int
    duplicate: bool
    """All of it was on record already, under this id, and nothing was stored."""
    warnings: tuple[str, ...]

    def __str__(self) -> str:
        outcome = "is already on record" if self.duplicate else "added"
        counts = f"{self.readings} readings, {self.coatings} coating grades"
        return f"Survey {self.id} of {self.date} {outcome}: {counts}."


def read_survey_files(
    service: Service, history: History, paths: Sequence[Path], options: ReadOptions
) -> list[SurveyFile]:
    """Read every file, or raise the faults of all. Each may name steel that an earlier one adds."""
    # The readers are slow to import, and a reassessment or a listing needs none of them.
    from hullwatch.intake.surveys.survey_file import read_survey_file

    with service.database.read() as connection:
        # The history's ship also has the steel of her surveys, which a report may restate.
        _, as_filed = ships.latest_revision(connection, history.ship.imo)
    files: list[SurveyFile] = []
    faults: list[Fault] = []
    for path in paths:
        earlier = [*history.surveys, *(survey for file in files for survey in file.surveys)]
        firm = firm_of(path.name, service.config.firms, options.firm)
        own = options.with_firm(firm, service.config.firms[firm]) if firm else options
        try:
            files.append(
                read_survey_file(path, as_filed, service.today(), own, earlier, history.aliases)
            )
        except InputError as error:
            faults += error.faults
    if faults:
        raise InputError(faults)
    return files


def add_surveys(service: Service, imo: str, files: Sequence[SurveyFile]) -> list[AddedSurvey]:
    """Store one survey per date, and request a reassessment, in one transaction."""
    by_date: dict[date, list[tuple[SourceFile, Survey]]] = defaultdict(list)
    with service.database.write() as connection:
        ships.lock_ship(connection, imo)
        names = MergedNames(connection, imo)
        for file in files:
            for survey in file.surveys:
                to_store = names.to_store(file.name, survey)
                by_date[survey.date].append((SourceFile(file.name, file.sha256), to_store))
        added = [
            _add_day(service, connection, imo, by_date[day], names.aliases)
            for day in sorted(by_date)
        ]
        if new_ids := [survey.id for survey in added if not survey.duplicate]:
            request_with_copies(service, connection, imo, new_ids)
    return added


def _add_day(
    service: Service,
    connection: Connection,
    imo: str,
    contents: Sequence[tuple[SourceFile, Survey]],
    aliases: Mapping[str, str],
) -> AddedSurvey:
    """A file is a repeat by what it says, whatever its name, order or encoding."""
    day = contents[0][1].date
    of_day = [renamed_survey(s, aliases) for s in surveys.load_surveys(connection, imo, on=day)]
    stored = {s.id or 0: _facts(s) for s in of_day}
    known: Counter[Hashable] = sum(stored.values(), Counter())
    others = [(f"survey {s.id}", s, f"hullwatch survey withdraw {imo} {s.id}") for s in of_day]
    fresh, warnings, repeated_id = [], [], 0
    for file, as_named in contents:
        survey = renamed_survey(as_named, aliases)
        facts = _facts(survey)
        shared_id = max(stored, key=lambda i: (facts & stored[i]).total(), default=0)
        shared = (facts & known).total()
        if shared == facts.total():
            repeated_id = shared_id
            warnings.append(f"{file.name}: all that it holds for {day} is on record already.")
            continue
        if stored and 2 * shared > facts.total():
            warnings.append(
                f"{file.name} repeats {shared} rows of survey {shared_id}, and both now count. "
                f"If it replaces that one: hullwatch survey withdraw {imo} {shared_id}"
            )
        else:
            warnings += _pooling_warnings(file.name, survey, others)
        others.append((file.name, survey, "withdraw this survey, and add the right file alone."))
        known += facts
        fresh.append((file, as_named))
    counted = [survey for _, survey in fresh or contents]
    return AddedSurvey(
        id=surveys.append_survey(connection, imo, fresh, service.now()) if fresh else repeated_id,
        date=day,
        readings=sum(len(survey.readings) for survey in counted),
        coatings=sum(len(survey.coatings) for survey in counted),
        duplicate=not fresh,
        warnings=tuple(warnings) if fresh else (),
    )


def _pooling_warnings(
    file_name: str, survey: Survey, others: Iterable[tuple[str, Survey, str]]
) -> Iterator[str]:
    """A corrected report would be averaged with the wrong one. `others` have name and remedy."""
    for name, other, remedy in others:
        if both := sorted({member for member, _ in _gauged(survey) & _gauged(other)}):
            yield (
                f"{file_name} gauges steel that {name} has for the same day: {some_of(both)}. The "
                f"readings of both are averaged, which can hide a thin one. If it is a correction: "
                f"{remedy}"
            )


def _gauged(survey: Survey) -> set[tuple[str, bool]]:
    general = (r for r in survey.readings if r.type is ReadingType.GENERAL)
    return {(reading.member, reading.part is Part.FLANGE) for reading in general}


def _facts(survey: Survey) -> Counter[Hashable]:
    gauged = ((r.member, r.part is Part.FLANGE, r.type, r.gauged_mm) for r in survey.readings)
    return Counter((*gauged, *survey.coatings))


def list_surveys(service: Service, imo: str) -> list[SurveyEntry]:
    with service.database.read() as connection:
        return surveys.list_surveys(connection, imo)


def find_copies(
    service: Service,
    connection: Connection,
    imo: str,
    survey_ids: Collection[int],
    aliases: Mapping[str, str],
) -> list[Copy]:
    @lru_cache(maxsize=2)
    def load(survey_id: int) -> Survey:
        return surveys.load_survey(connection, survey_id)

    copies = []
    compared: Counter[int] = Counter()
    for like in surveys.similar_surveys(connection, imo):
        if like.survey in survey_ids and compared[like.survey] < _MOST_COMPARED:
            compared[like.survey] += 1
            ours, theirs = load(like.survey), load(like.other_survey)
            if stored_ids := copied_members(ours, theirs, service.config.screening):
                members = frozenset(aliases.get(name, name) for name in stored_ids)
                other = (like.other_imo, like.other_name, like.other_survey, theirs.date)
                copies.append(Copy(ours.date, members, *other))
    return copies


def request_with_copies(
    service: Service, connection: Connection, imo: str, survey_ids: Collection[int]
) -> None:
    """Request a reassessment of the ship, and of each that has a copy of these surveys of hers."""
    copies = find_copies(service, connection, imo, survey_ids, {})
    # In one order, or two such requests could deadlock.
    for each in sorted({imo, *(copy.other_imo for copy in copies)}):
        jobs.request(connection, each, service.now())


def withdraw(
    service: Service, kind: RecordKind, imo: str, record_id: int, reason: str | None = None
) -> bool:
    """False if it had been withdrawn before."""
    with service.database.write() as connection:
        ships.lock_ship(connection, imo)
        is_new = records.withdraw(connection, kind, imo, record_id, reason, service.now())
        if is_new:
            request_with_copies(service, connection, imo, [record_id] if kind == "survey" else [])
    return is_new
