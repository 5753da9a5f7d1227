"""The rule `defect`."""

from collections.abc import Iterator
from datetime import date

from hullwatch.alerts.finding import Finding, Rule, Severity
from hullwatch.assessment.assessment import Assessment
from hullwatch.fleet.defect import Defect, DefectKind, DefectSeverity
from hullwatch.fleet.defect_locations import counts_under
from hullwatch.fleet.defect_repairs import repairs_at
from hullwatch.fleet.history import History
from hullwatch.planning.problem import Calendar

_SEVERITIES = {
    DefectSeverity.MINOR: Severity.INFO,
    DefectSeverity.MAJOR: Severity.WARNING,
    DefectSeverity.CRITICAL: Severity.CRITICAL,
}


def defect(assessment: Assessment) -> Iterator[Finding]:
    """Yield one finding for each open defect.

    Its location holds the defect's id, such as "WBT4P, defect 7". So each defect has an alert of
    its own, and to acknowledge one says nothing about the next in that compartment.
    """
    history, today = assessment.history, assessment.today
    for each in history.defects:
        if not each.is_open:
            continue
        name = f"{each.space}, defect {each.id}"
        due = each.due or _undated(assessment, each)
        yield Finding(
            rule=Rule.DEFECT,
            location=each.location,
            severity=_SEVERITIES[each.severity_on(today)],
            observation=" ".join([each.account_on(today), *each.recurrences]),
            action=_action(each, due, today) + _how_to_close(history, each),
            due=due,
            members=(each.member,) if each.member else (),
            location_name=name if name != each.location else "",
            compartment=counts_under(each, history.ship),
        )


def _undated(assessment: Assessment, each: Defect) -> date | None:
    """A defect that has no due date is due at her next docking, unless it is critical."""
    if each.severity is DefectSeverity.CRITICAL:
        return None
    return min(Calendar.of(assessment).scheduled, default=None)


def _action(each: Defect, due: date | None, today: date) -> str:
    """It names the defect, because it is also read without the observation."""
    is_condition = each.kind is DefectKind.CONDITION_OF_CLASS
    task = f"{'Have class lift' if is_condition else 'Repair'} defect {each.id}"
    task += f" ({each.title[0].lower()}{each.title[1:]})"
    if each.is_overdue(today):
        risk = " Her class may be suspended." if is_condition else ""
        return f"{task} now: it is overdue since {due}.{risk}"
    if due is None:
        return f"{task} now, or agree a due date with class."
    if each.severity is DefectSeverity.CRITICAL:
        return f"{task} now, and by {due} at the latest."
    return f"{task} by {due}." if each.due else f"{task} at the next docking, {due}."


def _how_to_close(history: History, each: Defect) -> str:
    repairs = repairs_at(history, each) if each.member else []
    if not repairs:
        return ""
    last = repairs[-1]
    return (
        f" Repair {last.id} of {last.date} worked on {each.member}. If that mended it, run "
        f"`hullwatch defect close {history.ship.imo} {each.id} --repair {last.id}`."
    )
