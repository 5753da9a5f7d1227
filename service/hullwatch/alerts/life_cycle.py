"""How findings open, change and resolve alerts."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum

from hullwatch.alerts.finding import Finding, Rule, Severity

FORECAST_RULES = frozenset(
    {
        Rule.WASTAGE_FORECAST,
        Rule.RECOATING_DUE,
        Rule.FLANGE_AREA,
        Rule.SECTION_MODULUS,
        Rule.RELIABILITY,
        Rule.STERN_PLATING,
    }
)
"""These move with evidence from anywhere in the ship, so easing them takes evidence on the spot."""


class Change(StrEnum):
    OPENED = "opened"
    CHANGED = "changed"
    """In severity, or a critical alert took in more members."""
    RESOLVED = "resolved"
    UPDATED = "updated"
    """New records changed the figures and nothing else. Kept in the history, not sent."""
    ACKNOWLEDGED = "acknowledged"


@dataclass(frozen=True)
class Alert:
    id: int
    imo: str
    finding: Finding
    facts: frozenset[str]
    """The facts on record when the finding was last made."""
    opened_at: datetime
    acknowledged_at: datetime | None = None
    acknowledged_by: str | None = None
    resolved_at: datetime | None = None


@dataclass(frozen=True)
class Transition:
    finding: Finding
    change: Change | None
    """None when only time has moved the figures."""
    needs_acknowledging: bool = False


def reconcile(
    unresolved: Sequence[Alert], findings: Sequence[Finding], facts: Mapping[str, frozenset[str]]
) -> Iterator[Transition]:
    """What must be stored so that the alerts follow the findings.

    `facts` names each thing on record, with the locations that it gives trusted evidence of.
    """
    found = {(finding.rule, finding.location): finding for finding in findings}
    for alert in unresolved:
        before = alert.finding
        now = found.pop((before.rule, before.location), None)
        eased = now is None or now.severity.rank < before.severity.rank
        if eased and not _may_ease(alert, facts):
            continue
        if now is None:
            yield Transition(before, Change.RESOLVED)
        elif _worse(now, before):
            yield Transition(now, Change.CHANGED, needs_acknowledging=True)
        elif eased:
            yield Transition(now, Change.CHANGED)
        elif alert.facts != facts.keys():
            yield Transition(now, Change.UPDATED if now != before else None)
        elif now != before:
            yield Transition(now, None)
    for finding in found.values():
        yield Transition(finding, Change.OPENED, needs_acknowledging=True)


def _worse(now: Finding, before: Finding) -> bool:
    spread = now.severity is Severity.CRITICAL and not set(now.members) <= set(before.members)
    return spread or now.severity.rank > before.severity.rank


def _may_ease(alert: Alert, facts: Mapping[str, frozenset[str]]) -> bool:
    """Never by time alone, nor by a survey that looked elsewhere or is itself suspect."""
    if alert.finding.rule not in FORECAST_RULES:
        return True
    one_was_withdrawn = not alert.facts <= facts.keys()
    return one_was_withdrawn or any(
        alert.finding.location in locations
        for fact, locations in facts.items()
        if fact not in alert.facts
    )
