"""Survey reports that allow more loss than the limit in force, and accepting their figures."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from hullwatch.app.changes import log_change
from hullwatch.app.history import load_history
from hullwatch.app.service import Service
from hullwatch.class_rules.wastage_limits import (
    Limit,
    LooserAllowance,
    looser_allowances,
    wastage_limits,
)
from hullwatch.errors import Fault, HullwatchError, InputError
from hullwatch.fleet.history import History
from hullwatch.fleet.member import MemberPart
from hullwatch.fleet.survey import Acceptance
from hullwatch.intake.repair import known_members
from hullwatch.store import changes, jobs, records, ships
from hullwatch.text import some_of


@dataclass(frozen=True)
class LimitChange:
    part: MemberPart
    before: Limit
    after: Limit


@dataclass(frozen=True)
class Allowances:
    looser: list[tuple[MemberPart, LooserAllowance]]
    accepted: list[tuple[Acceptance, str | None]]
    """Each with its author. Those of withdrawn surveys are left out."""


def accept_allowances(
    service: Service, imo: str, asked: Acceptance
) -> tuple[Acceptance, list[LimitChange]]:
    """The stored acceptance and the limits that it changes. A repeat is stored once."""
    with service.database.write() as connection:
        ships.lock_ship(connection, imo)
        _, history = load_history(connection, imo)
        acceptance = _checked(asked, history)
        for stored in history.acceptances:
            if (stored.survey, stored.members) == (acceptance.survey, acceptance.members):
                return stored, []
        new_id = records.append_acceptance(connection, imo, acceptance, service.now())
        note = f"Survey {acceptance.survey}: {acceptance.reason}"
        log_change(service, connection, imo, "allowance", "accepted", new_id, note)
        jobs.request(connection, imo, service.now())
    after = replace(history, acceptances=(*history.acceptances, acceptance))
    return replace(acceptance, id=new_id), list(_changes(service, history, after))


def list_allowances(service: Service, imo: str) -> Allowances:
    with service.database.read() as connection:
        _, history = load_history(connection, imo)
        authors = changes.authors(connection, imo, "allowance", "accepted")
    counting = {survey.id for survey in history.surveys}
    return Allowances(
        list(looser_allowances(history, wastage_limits(history, service.config.limits))),
        [(a, authors.get(a.id or 0)) for a in history.acceptances if a.survey in counting],
    )


def _checked(asked: Acceptance, history: History) -> Acceptance:
    imo = history.ship.imo
    if not asked.reason.strip():
        raise HullwatchError("Give --reason: on whose word the report's allowances are accepted.")
    survey = next((each for each in history.surveys if each.id == asked.survey), None)
    if survey is None:
        raise HullwatchError(
            f"Ship {imo} has no survey {asked.survey} that counts. "
            f"`hullwatch allowance list {imo}` shows the surveys that allow more loss."
        )
    faults: list[Fault] = []
    given = known_members(asked.members, history.ship, history.aliases, "--member", faults)
    members = sorted({history.aliases.get(name, name) for name in given})
    if faults:
        raise InputError(faults)
    stating = {each.member for each in survey.readings if each.allowable_mm is not None}
    named = [name for name in members if name in stating]
    if not (named if members else stating):
        raise HullwatchError(
            f"Survey {survey.id} states no allowance{f' for {some_of(members)}' * bool(members)}. "
            "To change a limit without a report, give allowable_mm in the ship's members table."
        )
    return replace(asked, members=tuple(named))


def _changes(service: Service, before: History, after: History) -> Iterator[LimitChange]:
    old, new = (wastage_limits(each, service.config.limits) for each in (before, after))
    for change in map(LimitChange, before.ship.parts, old, new):
        if change.before.renewal_mm != change.after.renewal_mm:
            yield change
