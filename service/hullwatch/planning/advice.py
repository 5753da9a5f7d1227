"""What a plan says in words: its verdict, what cannot wait, and where it departs from an alert."""

from collections.abc import Iterator, Sequence

import numpy as np

from hullwatch.corrosion.limits import Condition
from hullwatch.fleet.survey import CoatingGrade
from hullwatch.planning.problem import Problem
from hullwatch.planning.results import Reason, Renewal, Strategy
from hullwatch.planning.wording import counted, listed


def verdict(problem: Problem, plan: Strategy, is_urgent: bool) -> str:
    ship, end = problem.ship, problem.calendar.end
    sure = f"at {100 * problem.settings.confidence:g} % confidence"
    if not ship.members:
        return "No steel is on record, so nothing is known of her limits. Add gaugings or members."
    if not plan.holds:
        return (
            f"No recoating and renewal at these dockings holds every limit {sure}. "
            f"{plan.breaches[0].message}"
        )
    limits = "every limit" if ship.section_names else "the wastage limits"
    if is_urgent:
        return f"Some work cannot wait. With it done, this plan holds {limits} until {end} {sure}."
    if not any(stop.cost for stop in plan.stops):
        return f"No work is needed: she holds {limits} until {end} {sure}."
    return f"This plan holds {limits} until {end} {sure}."


def cannot_wait(problem: Problem, plan: Strategy) -> Iterator[str]:
    """Of the steel that the plan renews today."""
    today, calendar = problem.outlook.today, problem.calendar
    renewals = [r for stop in plan.stops if stop.date == today for r in stop.renewals]
    gauged, worn, for_girder = (
        [renewal for renewal in renewals if renewal.reason is reason]
        for reason in (Reason.GAUGED, Reason.WASTAGE, Reason.GIRDER)
    )
    if gauged:
        yield f"Renew {_located(gauged)} now: gauged below the renewal thickness."
    if calendar.first_docking == 0:
        return
    before = f"the docking of {calendar.dockings[0]}" if calendar.dockings else str(calendar.end)
    if worn:
        parts = problem.governing_parts[problem.members_named(r.member for r in worn)]
        today_mm = problem.loss_mm(calendar.ages[:1], (), parts)[0, 0]
        already = (today_mm > problem.allowable_mm[parts]).sum()
        yield (
            f"{_located(worn)} may pass the renewal thickness before {before}"
            + (f", and {already} may have already" if already else "")
            + f". {_remedy(worn)}"
        )
    if for_girder:
        yield f"The hull girder needs {_located(for_girder)} before {before}. {_remedy(for_girder)}"


def _located(renewals: Sequence[Renewal]) -> str:
    return f"{counted(len(renewals))} in {listed(renewal.compartment for renewal in renewals)}"


def _remedy(renewals: Sequence[Renewal]) -> str:
    ungauged = sum(not renewal.gauged for renewal in renewals)
    doubt = f" ({ungauged} ungauged)" if ungauged else ""
    return f"Gauge now{doubt}, then renew or dock early."


def notes(problem: Problem, plan: Strategy, alternatives: Sequence[Strategy]) -> Iterator[str]:
    yield from _departures(problem, plan)
    for other in alternatives:
        if other.holds and other.costs.total < plan.costs.total * (1 - 1e-6):
            yield (
                f"'{other.title}' costs less, but skips recoating that an alert asks for, or "
                "recoats between dockings."
            )
    if doubted := len(problem.outlook.screening.standing):
        yield f"In doubt: {counted(doubted, 'gauging')}. See the `suspect_survey` alert first."
    if problem.ship.members and not problem.outlook.screening.latest:
        yield "No steel is gauged, so this rests on the fleet prior. Gauge before ordering."
    if problem.ship.members and not problem.ship.section_names:
        yield "She has no section on file, so strength and failure cost are left out."
    yield from problem.calendar.notes


def _departures(problem: Problem, plan: Strategy) -> Iterator[str]:
    """From what the alerts `coating` and `substantial_corrosion` ask of the next docking."""
    outlook, dockings = problem.outlook, problem.calendar.dockings
    early = [stop for stop in plan.stops if stop.date <= min(dockings, default=outlook.today)]
    recoated = [recoating.compartment for stop in early for recoating in stop.recoatings]
    if left := [
        f"{name} ({coating.grade})"
        for name, coating in sorted(outlook.coatings.items(), key=lambda item: -item[1].grade.rank)
        if coating.grade is not CoatingGrade.GOOD and name not in recoated
    ]:
        why = "that does not repay its cost" if dockings else "she has none left"
        yield (
            f"The `coating` alert asks for work in {listed(left)}. The plan does not recoat there "
            f"at the next docking, as {why}; class may still require it."
        )
    treated = problem.members_named(renewal.member for stop in early for renewal in stop.renewals)
    treated |= np.isin(problem.faces, [problem.compartment_places[n] for n in recoated]).any(axis=0)
    found = outlook.conditions
    substantial = problem.members_of([p for p in found if found[p] is Condition.SUBSTANTIAL])
    if lasting := problem.member_ids(substantial & ~treated):
        yield (
            "Substantially corroded, but forecast to last, so neither renewed nor coated at the "
            f"next docking: {listed(lasting)}. Gauge there every year."
        )
