"""The rule `coating`."""

from collections.abc import Iterator

from hullwatch.assessment.finding import Finding, Rule, Severity
from hullwatch.assessment.rules.annual_examination import coating_reason, next_examination
from hullwatch.condition.outlook import Outlook
from hullwatch.fleet.survey import CoatingGrade, CoatingObservation
from hullwatch.planning.calendar import Calendar
from hullwatch.planning.settings import PlanSettings


def coating(outlook: Outlook, plan: PlanSettings) -> Iterator[Finding]:
    calendar = Calendar.of(outlook, plan)
    docking = min(calendar.dockings, default=calendar.end)
    for compartment in outlook.ship.compartments:
        location = compartment.id
        latest = outlook.coatings.get(location)
        annual = ""
        if coating_reason(outlook, location):
            due = next_examination(outlook, location).due
            annual = f" Until then class calls for annual examination, next by {due}."
        if latest and latest.seen and latest.grade is not CoatingGrade.GOOD:
            is_poor = latest.grade is CoatingGrade.POOR
            recoat = (
                f"Recoat {location} at the first opportunity."
                if is_poor
                else f"Touch up or recoat {location} by {docking}."
            )
            yield Finding(
                Rule.COATING,
                location,
                Severity.CRITICAL if is_poor else Severity.WARNING,
                f"Coating was {latest.grade} on {latest.date}{_seen(latest.seen)}; "
                "it should be GOOD (IACS UR Z7 1.2.10).",
                recoat + annual,
                None if is_poor else docking,
            )
        elif annual:
            yield Finding(
                Rule.COATING,
                location,
                Severity.INFO,
                "This ballast tank has no hard coating (IACS UR Z7, Z10).",
                f"Consider coating {location}.{annual}",
                next_examination(outlook, location).due,
            )


def _seen(seen: CoatingObservation) -> str:
    shares = {
        "breakdown": seen.breakdown_pct,
        "hard scale": seen.hard_scale_pct,
        "edges": seen.edge_pct,
    }
    given = [f"{name} {pct:g} %" for name, pct in shares.items() if pct is not None]
    return f" ({', '.join(given)})" if given else ""
