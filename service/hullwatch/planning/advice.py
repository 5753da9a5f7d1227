"""What a plan says in words: its verdict, what cannot wait, and where it departs from an alert."""

from collections.abc import Iterator, Sequence

import numpy as np

from hullwatch.condition.survey_cycle import special_surveys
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
        past = problem.members_of(problem.over_limit(calendar.ages[:1], ())[0])
        already = (past & problem.members_named(renewal.member for renewal in worn)).sum()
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
                f"'{other.title}' costs less, but the plan recoats only at dockings, and does the "
                "recoating that the alerts call for."
            )
    if problem.ship.members and not problem.outlook.screening.latest:
        yield "No steel is gauged, so this rests on the fleet prior. Gauge before ordering."
    if problem.ship.members and not problem.ship.section_names:
        yield "She has no section on file, so strength and failure cost are left out."
    yield from problem.calendar.notes


def _departures(problem: Problem, plan: Strategy) -> Iterator[str]:
    """From what the alerts `coating` and `substantial_corrosion` ask for."""
    outlook, ship = problem.outlook, problem.ship
    docking = min(problem.calendar.dockings, default=outlook.today)
    special = next(special_surveys(ship, outlook.today))
    for grade, by in ((CoatingGrade.POOR, docking), (CoatingGrade.FAIR, special)):
        recoated = {
            r.compartment for stop in plan.stops if stop.date <= by for r in stop.recoatings
        }
        graded = {name for name, coating in outlook.coatings.items() if coating.grade is grade}
        if left := sorted(graded - recoated):
            why = "it does not repay its cost by then"
            if not problem.calendar.dockings:
                why = "she has no docking left"
            yield (
                f"The `coating` alert asks to recoat {listed(left)} ({grade}). The plan does not, "
                f"as {why}; class may still require it."
            )
    early = [stop for stop in plan.stops if stop.date <= docking]
    coated = [problem.compartment_places[r.compartment] for s in early for r in s.recoatings]
    treated = problem.members_named(r.member for stop in early for r in stop.renewals)
    treated |= np.isin(problem.faces, coated).any(axis=0)
    found = outlook.conditions
    substantial = problem.members_of([p for p in found if found[p] is Condition.SUBSTANTIAL])
    if left := list(problem.member_ids(substantial & ~treated)):
        yield (
            f"Substantially corroded, but forecast to last, so neither renewed nor coated at the "
            f"next docking: {listed(left)}. Class will want annual gaugings there."
        )
