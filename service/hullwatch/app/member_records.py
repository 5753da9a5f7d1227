"""Looking up one member. Its figures are of her records as they stand, and nothing is stored."""

import re
from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass, replace
from difflib import get_close_matches

from hullwatch.alerts.life_cycle import Alert
from hullwatch.app.assessments import load_assessment
from hullwatch.app.service import Service
from hullwatch.app.status import ShipStatus, status_alone
from hullwatch.assessment.measurements import Measurement, withdrawn_measurements
from hullwatch.assessment.member_record import MemberRecord, member_record
from hullwatch.errors import HullwatchError
from hullwatch.fleet.history import History, assemble_history
from hullwatch.fleet.merge import renamed_survey
from hullwatch.intake.surveys.identity.keys import spelling
from hullwatch.store import surveys
from hullwatch.text import some_of

_NEAR_NAMES = 5
_PART_WORD = re.compile(r"\s+(web|flange)\s*$", re.IGNORECASE)


@dataclass(frozen=True)
class ShownMember:
    status: ShipStatus
    record: MemberRecord
    alerts: tuple[Alert, ...]
    """The unresolved ones that name it, as they were stored."""
    alerts_nearby: tuple[Alert, ...]
    """The others of its compartment."""


def show_member(service: Service, ship: str, written: str) -> ShownMember:
    status = status_alone(service, ship)
    assessment, _ = load_assessment(service, status.ship.imo)
    member_id = find_member(assessment.history, written)
    withdrawn = list(_withdrawn(service, assessment.history, member_id))
    record = member_record(assessment, member_id, withdrawn)
    names = {member_id, *record.other_names}
    own = tuple(alert for alert in status.alerts if names.intersection(alert.finding.members))
    nearby = (a for a in status.alerts if a.finding.counts_under == record.location)
    return ShownMember(status, record, own, tuple(alert for alert in nearby if alert not in own))


def find_member(history: History, written: str) -> str:
    """The kept id. Case, spaces and punctuation matter only where they tell two members apart."""
    ship = history.ship
    kept = {name: name for name in ship.member_by_id}
    kept |= {old: new for old, new in history.aliases.items() if new in kept}
    ways: tuple[Callable[[str], Hashable], ...] = (str, lambda s: s.strip().casefold(), spelling)
    for asked in (written, _PART_WORD.sub("", written)):
        for way in ways:
            found = sorted({kept[name] for name in kept if way(asked) and way(name) == way(asked)})
            if found[1:]:
                raise HullwatchError(
                    f"'{written}' could be several members of {ship.name}. Give one of "
                    f"{some_of(found)}."
                )
            if found:
                return found[0]
    by_folded, folded = {name.casefold(): name for name in kept}, written.strip().casefold()
    holding = sorted((name for name in by_folded if folded and folded in name), key=len)
    near = dict.fromkeys([*holding, *get_close_matches(folded, by_folded, _NEAR_NAMES)])
    hint = f" Near names: {some_of((by_folded[n] for n in near), _NEAR_NAMES)}." * bool(near)
    raise HullwatchError(
        f"{ship.name} has no member '{written}'.{hint} "
        f"`hullwatch forecast {ship.imo} --all` lists her members."
    )


def _withdrawn(service: Service, history: History, member_id: str) -> Iterator[Measurement]:
    with service.database.read() as connection:
        entries = surveys.list_surveys(connection, history.ship.imo)
        for entry in (each for each in entries if each.withdrawn_at):
            survey = renamed_survey(surveys.load_survey(connection, entry.id), history.aliases)
            if readings := tuple(each for each in survey.readings if each.member == member_id):
                alone = assemble_history(history.ship, [replace(survey, readings=readings)])
                yield from withdrawn_measurements(alone)
