"""The rules `survey_due` and `suspect_survey`."""

from collections import defaultdict
from collections.abc import Iterator

from hullwatch.alerts.finding import WHOLE_SHIP, Finding, Rule, Severity
from hullwatch.alerts.rules.wording import named
from hullwatch.assessment.assessment import Assessment
from hullwatch.assessment.screening import SuspectReason, Suspicion
from hullwatch.class_rules.survey_calendar import SurveyWindow, next_gauging_survey
from hullwatch.fleet.dates import add_months
from hullwatch.text import counted, mm, some_of

_REASONS = {
    SuspectReason.GREW: "has grown with no renewal on record",
    SuspectReason.ABOVE_AS_BUILT: "is thicker than mill tolerance explains",
    SuspectReason.COPIES_DRAWINGS: "repeats the drawings exactly, like nearly all of that survey",
    SuspectReason.COPIES_LAST_SURVEY: (
        "repeats the last report exactly, like nearly all of that survey"
    ),
    SuspectReason.NO_LOSS: "shows next to no loss at that age, like the whole of that survey",
    SuspectReason.NARROW_SPREAD: (
        "is within the same narrow spread of loss as every compartment that was gauged, "
        "which looks made up"
    ),
    SuspectReason.COPIES_OTHER_SHIP: (
        "repeats another ship's report, like nearly all of that survey"
    ),
}


def survey_due(assessment: Assessment) -> Iterator[Finding]:
    """Yield a finding for gaugings and annual examinations that are coming due or are overdue.

    For gaugings it is of the whole ship, and fires `survey_notice_months` before the special or
    intermediate survey is due. For a tank on annual examination it fires when the window of the
    annual survey opens.

    It is due on the day the survey's window closes, even if that has passed. It is info up to that
    day, and a warning after it.

    References
    ----------
    IACS UR Z7 and Z10, as applied by `hullwatch.class_rules.survey_calendar`.
    """
    ship = assessment.ship
    last = assessment.history.last_gauged
    window = next_gauging_survey(ship, last or ship.delivered)
    # Of several that were missed, the latest is the one to make good.
    while (following := next_gauging_survey(ship, window.opens)).due < assessment.today:
        window = following
    notice_months = assessment.settings.thresholds.survey_notice_months
    if assessment.today >= add_months(window.due, -notice_months):
        on_record = f"The last gaugings on record are of {last}" if last else "None are on record"
        yield _finding(
            assessment,
            WHOLE_SHIP,
            window,
            f"Gaugings are needed for the {window.name} due by {window.due} (IACS UR Z7, Z10). "
            f"{on_record}.",
            "Have her gauged",
        )
    for compartment in ship.compartments:
        if reason := assessment.examination_reason(compartment.id):
            window = assessment.next_examination(compartment.id)
            if assessment.today >= window.opens:
                yield _finding(
                    assessment,
                    compartment.id,
                    window,
                    f"The tank is on annual examination because {reason} (IACS UR Z7, Z10), and "
                    f"none is on record for the survey due by {window.due}.",
                    f"Have {compartment.id} examined",
                )


def suspect_survey(assessment: Assessment) -> Iterator[Finding]:
    """Yield a warning for each compartment with a suspect gauging that nothing has settled.

    It has no due date. It has no class clause: the checks of `hullwatch.assessment.screening` are
    assumptions.
    """
    ship = assessment.ship
    by_location: dict[str, list[Suspicion]] = defaultdict(list)
    for suspicion in assessment.screening.standing:
        member = ship.parts[suspicion.gauging.part_index].member
        by_location[ship.location_of(member)].append(suspicion)

    def gain_mm(suspicion: Suspicion) -> float:
        now, earlier = suspicion.gauging, suspicion.earlier
        return now.mean_mm - (
            earlier.mean_mm if earlier else ship.parts[now.part_index].original_mm
        )

    for location, suspicions in by_location.items():
        worst = max(suspicions, key=gain_mm)
        now, earlier = worst.gauging, worst.earlier
        part = ship.parts[now.part_index]
        members = assessment.ship.member_ids(
            suspicion.gauging.part_index for suspicion in suspicions
        )
        before = f"{mm(earlier.mean_mm)} on {earlier.date}, " if earlier else ""
        others = dict.fromkeys(
            f"survey {copy.other_survey} of {copy.other_name} (IMO {copy.other_imo}, "
            f"{copy.other_date})"
            for suspicion in suspicions
            for copy in suspicion.copies
        )
        copied = f" The same readings are in {some_of(others, 3)}; either may be the copy."
        is_copy = worst.reason is SuspectReason.COPIES_OTHER_SHIP
        how = "with readings that may not be hers" if is_copy else "implausibly well"
        yield Finding(
            Rule.SUSPECT_SURVEY,
            location,
            Severity.WARNING,
            f"{counted(len(members))} gauged {how}. {part.name} "
            f"{_REASONS[worst.reason]}: {mm(now.mean_mm)} on {now.date} ({before}as built "
            f"{mm(part.original_mm)}).{copied * bool(others)} These readings clear no alert.",
            f"Check {named(members, location)} now: record any renewal, withdraw the survey "
            "that is wrong, or gauge again.",
            None,
            members,
        )


def _finding(
    assessment: Assessment, location: str, window: SurveyWindow, observation: str, action: str
) -> Finding:
    overdue = assessment.today > window.due
    return Finding(
        Rule.SURVEY_DUE,
        location,
        Severity.WARNING if overdue else Severity.INFO,
        observation,
        f"{action} {'now' if overdue else f'by {window.due}'}, or add the report if there is one.",
        window.due,
    )
