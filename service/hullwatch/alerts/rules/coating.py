"""The rules `coating` and `recoating_due`."""

from collections.abc import Iterator

from hullwatch.alerts.finding import Finding, Rule, Severity
from hullwatch.alerts.rules.wording import limit_source
from hullwatch.assessment.assessment import Assessment
from hullwatch.fleet.survey import CoatingGrade, CoatingObservation
from hullwatch.planning.problem import Calendar, PlanningProblem
from hullwatch.planning.recoatings import due_recoatings
from hullwatch.text import counted, mm, percent


def coating(assessment: Assessment) -> Iterator[Finding]:
    """Yield a finding for each compartment whose coating is less than GOOD or is missing.

    - Critical: the latest grade is POOR. It has no due date.
    - Warning: the latest grade is FAIR. It is due at the next scheduled docking, or at the end of
      service if none is left.
    - Info: a ballast tank is on annual examination because it has no coating. It is due when the
      window of its next annual survey closes.

    References
    ----------
    IACS UR Z7 1.2.10 for the grades, and UR Z7 and Z10 for annual examination.
    """
    calendar = Calendar.of(assessment)
    docking = min(calendar.scheduled, default=calendar.end)
    for compartment in assessment.ship.compartments:
        location = compartment.id
        latest = assessment.coatings.get(location)
        annual = ""
        if assessment.examination_reason(location, coating_only=True):
            due = assessment.next_examination(location).due
            when = f"next by {due}" if due >= assessment.today else f"overdue since {due}"
            annual = f" Until then class calls for annual examination, {when}."
        if latest and latest.seen and latest.grade is not CoatingGrade.GOOD:
            is_poor = latest.grade is CoatingGrade.POOR
            recoat = (
                f"Recoat {location} at the first opportunity."
                if is_poor
                else f"Touch up or recoat {location} by {docking}."
            )
            if better := latest.outweighed:
                recoat += (
                    f" The {better.grade} of {better.date} does not count against that. If the "
                    "tank was recoated, record the repair."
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
                assessment.next_examination(location).due,
            )


def recoating_due(assessment: Assessment) -> Iterator[Finding]:
    """Yield a warning for each compartment where recoating costs less than the steel it saves.

    It is due at the last docking at which recoating still avoids the renewal, and fires when that
    docking is within the horizon. It is an economic rule with no class clause: `due_recoatings`
    decides it.
    """
    problem = PlanningProblem(assessment)
    confidence = percent(100 * problem.settings.confidence)
    for due in due_recoatings(problem):
        location = assessment.ship.compartments[due.compartment].id
        docking = problem.calendar.dockings[due.docking]
        members = tuple(sorted(problem.member_ids(due.saved)))
        loss_mm = problem.unrepaired_loss_mm
        worst = max(
            problem.governing_parts[due.saved].tolist(),
            key=lambda part: loss_mm[part] - assessment.allowable_mm[part],
        )
        limit = assessment.limits[worst]
        ungauged = " It has not been gauged." * (worst not in assessment.screening.latest)
        yield Finding(
            Rule.RECOATING_DUE,
            location,
            Severity.WARNING,
            f"Recoating saves renewing {counted(len(members))}, "
            f"{problem.prices.member_tonnes[due.saved].sum():.1f} t, before "
            f"{problem.calendar.end}. Worst if left: {assessment.ship.parts[worst].name}, up to "
            f"{loss_mm[worst]:.1f} mm lost ({confidence} confidence) of "
            f"{mm(limit.allowable_mm)} allowed ({limit_source(limit)}).{ungauged}",
            f"Recoat {location} by the docking of {docking}, the last at which that still avoids "
            "the renewal. `hullwatch plan` gives the costs.",
            docking,
            members,
        )


def _seen(seen: CoatingObservation) -> str:
    shares = {
        "breakdown": seen.breakdown_pct,
        "hard scale": seen.hard_scale_pct,
        "edges": seen.edge_pct,
    }
    given = [f"{name} {percent(pct)}" for name, pct in shares.items() if pct is not None]
    return f" ({', '.join(given)})" if given else ""
