"""Work that no forecast shows: open defects, critical findings, and gaugings that are all suspect.

The plan does not price it. A strategy that renews steel as needed is taken to include it.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date

from hullwatch.assessment.assessment import Assessment
from hullwatch.assessment.spots import thin_spots
from hullwatch.fleet.defect import Defect, DefectSeverity
from hullwatch.fleet.survey import ReadingType
from hullwatch.planning.girder import MEASURES
from hullwatch.planning.problem import PlanningProblem
from hullwatch.planning.results import Breach, PlannedDefect, PlannedSpot, Reason, Strategy

_GIRDER_RULES = frozenset(rule for rule, _ in MEASURES)


@dataclass(frozen=True)
class OutstandingWork:
    """Something that an alert rule asks for."""

    rule: str
    location: str
    members: tuple[str, ...]
    by: date
    message: str

    def is_renewed_by(self, strategy: Strategy) -> bool:
        """Return whether the strategy renews all its members in time."""
        in_time = (docking for docking in strategy.dockings if docking.date <= self.by)
        renewed = {renewal.member for docking in in_time for renewal in docking.renewals}
        return bool(self.members) and renewed.issuperset(self.members)


def planned_defects(problem: PlanningProblem) -> tuple[PlannedDefect, ...]:
    """Give each open defect its docking. Those that cannot wait come first."""
    planned = (
        _planned(defect, problem.assessment.today, problem.calendar.scheduled)
        for defect in problem.assessment.history.defects
        if defect.is_open
    )
    return tuple(sorted(planned, key=lambda p: (p.docking or date.min, p.defect.due or date.min)))


def _planned(defect: Defect, today: date, scheduled: Sequence[date]) -> PlannedDefect:
    """It is the last docking by the due date, or the next one if there is no due date."""
    in_time = [day for day in scheduled if day <= defect.due] if defect.due else scheduled[:1]
    can_wait = defect.severity is not DefectSeverity.CRITICAL
    return PlannedDefect(
        defect,
        max(in_time, default=None) if can_wait else None,
        f"Defect {defect.id}, not priced. {defect.account_on(today)}",
    )


def work_of_defects(defects: Iterable[PlannedDefect], today: date) -> Iterator[OutstandingWork]:
    """Yield the work that each defect needs, by its docking or else today."""
    for each in defects:
        members = (each.defect.member,) if each.defect.member else ()
        by = each.docking or today
        yield OutstandingWork("defect", each.defect.location, members, by, each.message)


def planned_spots(assessment: Assessment, plan: Strategy) -> tuple[PlannedSpot, ...]:
    """List every reading that the `local_corrosion` alerts rest on, with what to do there."""
    today = (docking for docking in plan.dockings if docking.date == assessment.today)
    # A renewal on a forecast may be dropped after gauging, and the pit would then be left.
    renewed = {r.member for docking in today for r in docking.renewals if r.reason is Reason.GAUGED}
    spots = []
    for spot in thin_spots(assessment):
        part = assessment.ship.parts[spot.part_index]
        action = "gauge first" if spot.type is ReadingType.GENERAL else "repair"
        spots.append(
            PlannedSpot(
                member=part.member.id,
                part=part.part,
                compartment=assessment.ship.location_of(part.member),
                place=spot.place,
                type=spot.type,
                date=spot.date,
                gauged_mm=spot.gauged_mm,
                minimum_mm=spot.minimum_mm,
                action="renewed with the member" if part.member.id in renewed else action,
            )
        )
    return tuple(sorted(spots, key=lambda each: (each.compartment, each.member, each.gauged_mm)))


def all_suspect(assessment: Assessment) -> bool:
    """Return whether a suspicion stands, and no gauging of her present steel is trusted."""
    screening = assessment.screening
    suspect = {(each.gauging.part_index, each.gauging.date) for each in screening.suspicions}
    return bool(screening.standing) and all(
        (gauging.part_index, gauging.date) in suspect for gauging in screening.latest.values()
    )


def cannot_wait(work: Iterable[OutstandingWork], plan: Strategy) -> Iterator[str]:
    """Yield the sentences of the critical findings that the plan does not list in its own words.

    It lists the steel that it renews today. Recoating waits for a docking.
    """
    for each in work:
        if each.rule != "coating" and not (each.rule == "renewal" and each.is_renewed_by(plan)):
            yield each.message


def left_by(what_if: Strategy, work: Iterable[OutstandingWork]) -> Iterator[OutstandingWork]:
    """Yield the work that a what-if leaves undone. Its own forecast judges the hull girder."""
    recoated = {each.compartment for docking in what_if.dockings for each in docking.recoatings}
    for each in work:
        is_recoated = each.rule == "coating" and each.location in recoated
        if not (each.rule in _GIRDER_RULES or is_recoated or each.is_renewed_by(what_if)):
            yield each


def leaving_undone(strategy: Strategy, work: Iterable[OutstandingWork]) -> Strategy:
    """Return the strategy with a breach for each piece of this work."""
    known = {(each.rule, each.location): each.by for each in strategy.breaches}
    added = (
        Breach(each.rule, each.location, each.by, each.message)
        for each in work
        if each.by < known.get((each.rule, each.location), date.max)
    )
    breaches = tuple(sorted((*strategy.breaches, *added), key=lambda breach: breach.by))
    return replace(strategy, holds=not breaches, breaches=breaches)
