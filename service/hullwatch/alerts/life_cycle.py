"""How findings open, change and resolve alerts."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum

from hullwatch.alerts.finding import Finding, Rule, Severity

_FORECAST_RULES = frozenset(
    {
        Rule.WASTAGE_FORECAST,
        Rule.RECOATING_DUE,
        Rule.FLANGE_AREA,
        Rule.SECTION_MODULUS,
        Rule.RELIABILITY,
        Rule.STERN_PLATING,
    }
)
"""Their figures move with evidence from anywhere in the ship, so their alerts resolve only with
evidence from their own location."""


class Change(StrEnum):
    """What can happen to an alert, as its history records it."""

    OPENED = "opened"
    CHANGED = "changed"
    """Its severity changed, or a critical alert took in more members or places."""
    RESOLVED = "resolved"
    UPDATED = "updated"
    """New records changed the figures and nothing else. Kept in the history, not sent."""
    ACKNOWLEDGED = "acknowledged"


@dataclass(frozen=True)
class Alert:
    """A finding that is on record, with when it was opened, acknowledged and resolved."""

    id: int
    imo: str
    finding: Finding
    facts: frozenset[str]
    """The names of the records, such as surveys and repairs, when the finding was last made."""
    opened_at: datetime
    acknowledged_at: datetime | None = None
    acknowledged_by: str | None = None
    resolved_at: datetime | None = None


@dataclass(frozen=True)
class Transition:
    """A finding to store, and the change that it makes to its alert."""

    finding: Finding
    change: Change | None
    """None when only time has moved the figures, or when new records left them as they were."""
    needs_acknowledging: bool = False
    """True when the alert is new or worse, which undoes any earlier acknowledgement."""


def reconcile(
    unresolved: Sequence[Alert],
    findings: Sequence[Finding],
    facts: Mapping[str, frozenset[str]],
    restated: Callable[[Finding], Finding],
) -> Iterator[Transition]:
    """Work out what must be stored so that a ship's alerts follow her findings.

    An alert that rests on a forecast resolves only after a new record of its location, or after one
    of its facts is withdrawn. Until then it stays open, with today's figures.

    Parameters
    ----------
    unresolved
        The ship's open alerts, acknowledged or not.
    findings
        What the rules find now.
    facts
        The name of each thing on record, with the locations of which it gives trusted evidence.
    restated
        Gives today's form of a finding that the rules no longer make.

    Yields
    ------
    transition
        One for each alert that opens, changes or resolves, or whose figures or facts are new.
    """
    found = {(finding.rule, finding.location): finding for finding in findings}
    for alert in unresolved:
        before = alert.finding
        now = found.pop((before.rule, before.location), None)
        if now is None and not _may_resolve(alert, facts):
            now = restated(before)
        if now is None:
            yield Transition(before, Change.RESOLVED)
        elif is_worse(now, before):
            yield Transition(now, Change.CHANGED, needs_acknowledging=True)
        elif now.severity is not before.severity:
            yield Transition(now, Change.CHANGED)
        elif alert.facts != facts.keys():
            yield Transition(now, Change.UPDATED if now != before else None)
        elif now != before:
            yield Transition(now, None)
    for finding in found.values():
        yield Transition(finding, Change.OPENED, needs_acknowledging=True)


def is_worse(now: Finding, before: Finding) -> bool:
    """Return whether a finding is more severe than before, or is critical and has spread."""
    # A finding that an earlier release stored has no places.
    new_places = before.places and set(now.places) - set(before.places)
    has_spread = bool(new_places or set(now.members) - set(before.members))
    is_critical = now.severity is Severity.CRITICAL
    return (has_spread and is_critical) or now.severity.rank > before.severity.rank


def _may_resolve(alert: Alert, facts: Mapping[str, frozenset[str]]) -> bool:
    """Whether the facts let the alert resolve.

    A forecast alert never does so by time alone, nor by a survey that looked elsewhere or is itself
    suspect.
    """
    if alert.finding.rule not in _FORECAST_RULES:
        return True
    one_was_withdrawn = not alert.facts <= facts.keys()
    return one_was_withdrawn or any(
        alert.finding.location in locations
        for fact, locations in facts.items()
        if fact not in alert.facts
    )
