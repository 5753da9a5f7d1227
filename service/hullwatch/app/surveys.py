"""Adding, listing and withdrawing surveys, and finding those that another ship has too."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING

from sqlalchemy import Connection

from hullwatch.app.changes import log_change
from hullwatch.app.history import load_history
from hullwatch.app.members import MergedNames
from hullwatch.app.service import Service
from hullwatch.app.survey_notes import may_have_notes, notes_on_added, notes_on_replaced
from hullwatch.assessment.copies import Copy, copied_members
from hullwatch.errors import Fault, HullwatchError, InputError
from hullwatch.fleet.history import History
from hullwatch.fleet.merge import renamed_survey
from hullwatch.fleet.repeats import repeated_survey
from hullwatch.fleet.survey import SourceFile, Survey
from hullwatch.intake.options import ReadOptions, firm_of
from hullwatch.store import jobs, records, ships, surveys
from hullwatch.store.records import RecordKind
from hullwatch.store.surveys import SurveyEntry
from hullwatch.text import counted, some_of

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
        counts = f"{counted(self.readings, 'reading')}, {counted(self.coatings, 'coating grade')}"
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


def add_surveys(
    service: Service, imo: str, files: Sequence[SurveyFile], replaces: Collection[int] = ()
) -> list[AddedSurvey]:
    """Store one survey per date, withdraw those replaced, and request a reassessment, at once."""
    by_date: dict[date, list[tuple[SourceFile, Survey]]] = defaultdict(list)
    with service.database.write() as connection:
        ships.lock_ship(connection, imo)
        named = _entries(connection, imo, replaces)
        names = MergedNames(connection, imo)
        for file in files:
            for survey in file.surveys:
                to_store = names.to_store(file.name, survey)
                by_date[survey.date].append((SourceFile(file.name, file.sha256), to_store))
        added = [
            _add_day(service, connection, imo, by_date[day], names.aliases, replaces)
            for day in sorted(by_date)
        ]
        new_ids = [survey.id for survey in added if not survey.duplicate]
        if new_ids:
            _refuse_withdrawn(imo, named)
        replaced = [entry.id for entry in named if not entry.withdrawn_at]
        if not (new_ids or replaced):
            return added
        reason = f"Replaced by survey {some_of(str(survey.id) for survey in added)}."
        for survey_id in replaced:
            _withdraw(service, connection, "survey", imo, survey_id, reason)
        request_with_copies(service, connection, imo, [*new_ids, *replaced])
        corrected = [survey for file in files for survey in file.surveys]
        return _with_notes(service, connection, imo, added, corrected, replaced)


def check_replaced(service: Service, imo: str, replaces: Collection[int]) -> None:
    """For a dry run."""
    with service.database.read() as connection:
        _refuse_withdrawn(imo, _entries(connection, imo, replaces))


def _entries(connection: Connection, imo: str, survey_ids: Collection[int]) -> list[SurveyEntry]:
    if not survey_ids:
        return []
    entries = [each for each in surveys.list_surveys(connection, imo) if each.id in survey_ids]
    if unknown := set(survey_ids) - {each.id for each in entries}:
        raise HullwatchError(
            f"--replaces: ship {imo} has no survey {min(unknown)}, so nothing was stored. "
            f"`hullwatch survey list {imo}` shows the ids."
        )
    return entries


def _refuse_withdrawn(imo: str, entries: Iterable[SurveyEntry]) -> None:
    """The report that took its place would go on counting."""
    for entry in entries:
        if entry.withdrawn_at:
            why = f" ({entry.withdrawn_reason})" * bool(entry.withdrawn_reason)
            raise HullwatchError(
                f"--replaces: survey {entry.id} is already withdrawn{why}, so nothing was stored. "
                f"Give an id from `hullwatch survey list {imo}`, or leave the option out."
            )


def _add_day(
    service: Service,
    connection: Connection,
    imo: str,
    contents: Sequence[tuple[SourceFile, Survey]],
    aliases: Mapping[str, str],
    replaces: Collection[int],
) -> AddedSurvey:
    day = contents[0][1].date
    stored = surveys.load_surveys(connection, imo, on=day)
    known = [renamed_survey(each, aliases) for each in stored if each.id not in replaces]
    fresh, warnings, survey_id = [], [], 0
    for file, as_named in contents:
        survey = renamed_survey(as_named, aliases)
        if repeated := repeated_survey(survey, known):
            survey_id = repeated.id or 0
            warnings.append(f"{file.name}: all that it holds for {day} is on record already.")
        else:
            known.append(survey)
            fresh.append((file, as_named))
    if fresh:
        survey_id = surveys.append_survey(connection, imo, fresh, service.now())
        file_names = ", ".join(file.name for file, _ in fresh)
        log_change(service, connection, imo, "survey", "added", survey_id, file_names)
    held = [survey for _, survey in fresh or contents]
    return AddedSurvey(
        id=survey_id,
        date=day,
        readings=sum(len(survey.readings) for survey in held),
        coatings=sum(len(survey.coatings) for survey in held),
        duplicate=not fresh,
        warnings=tuple(warnings) if fresh else (),
    )


def _with_notes(
    service: Service,
    connection: Connection,
    imo: str,
    added: Sequence[AddedSurvey],
    corrected: Sequence[Survey],
    replaced: Sequence[int],
) -> list[AddedSurvey]:
    if not (replaced or may_have_notes(corrected, surveys.report_days(connection, imo))):
        return list(added)  # Her whole history is slow to load.
    _, history = load_history(connection, imo)
    notes = defaultdict(list)
    new_ids = [survey.id for survey in added if not survey.duplicate]
    for survey_id, note in notes_on_added(history, new_ids, service.config.limits):
        notes[survey_id].append(note)
    for survey_id in replaced:
        old = surveys.load_survey(connection, survey_id)
        notes[added[0].id] += notes_on_replaced(history, old, corrected)
    return [replace(each, warnings=(*each.warnings, *notes[each.id])) for each in added]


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
        is_new = _withdraw(service, connection, kind, imo, record_id, reason)
        if is_new:
            request_with_copies(service, connection, imo, [record_id] if kind == "survey" else [])
    return is_new


def _withdraw(
    service: Service,
    connection: Connection,
    kind: RecordKind,
    imo: str,
    record_id: int,
    reason: str | None,
) -> bool:
    if is_new := records.withdraw(connection, kind, imo, record_id, reason, service.now()):
        log_change(service, connection, imo, kind, "withdrawn", record_id, reason)
    return is_new
