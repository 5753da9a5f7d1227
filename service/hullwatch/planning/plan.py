"""A ship's plan, beside its alternatives."""

from collections.abc import Sequence
from itertools import count, takewhile

from hullwatch.condition.outlook import Outlook
from hullwatch.condition.survey_cycle import add_months
from hullwatch.errors import HullwatchError
from hullwatch.fleet.survey import Repair
from hullwatch.planning import advice
from hullwatch.planning.gauging import gauge_by, gauging_targets
from hullwatch.planning.girder_limits import GirderLimits
from hullwatch.planning.optimiser import recommend, with_renewals
from hullwatch.planning.prices import placeholder_prices
from hullwatch.planning.problem import Problem
from hullwatch.planning.results import Plan, Reason, Strategy
from hullwatch.planning.settings import PlanSettings
from hullwatch.planning.strategy import appraise
from hullwatch.planning.targets import Targets
from hullwatch.planning.work import Given, stops_of

PERIODS_YEARS = (3, 5)
"""Those compared by Yang, Liu and Hsieh (2006)."""


def plan_repairs(
    outlook: Outlook,
    settings: PlanSettings,
    targets: Targets,
    crossed: Sequence[str] = (),
    what_if: Sequence[Repair] = (),
) -> Plan:
    """`crossed` says, in sentences, which limits the alerts find crossed now."""
    problem = Problem(outlook, settings)
    asked = _asked(problem, what_if)
    limits = GirderLimits.of(problem, targets)
    renew_only = with_renewals(limits, "renew_only", "Renew only", ())
    plan = recommend(limits, renew_only)
    usual = (
        appraise(limits, "do_nothing", "Do nothing", stops_of(problem, (), ())),
        renew_only,
        *(_periodic(limits, years) for years in PERIODS_YEARS),
    )
    tried, completed = None, []
    if asked:
        tried = appraise(limits, "what_if", "What-if alone", stops_of(problem, asked, ()))
        completed = [with_renewals(limits, "what_if_with_renewals", "What-if + steel", asked)]
    urgent = (*crossed, *advice.cannot_wait(problem, plan))
    survey_day = gauge_by(problem)
    return Plan(
        imo=outlook.ship.imo,
        name=outlook.ship.name,
        today=outlook.today,
        end_of_service=problem.calendar.end,
        confidence=settings.confidence,
        discount_rate=settings.discount_rate,
        currency=settings.currency,
        verdict=advice.verdict(problem, plan, bool(urgent)),
        cannot_wait=urgent,
        recommended=plan,
        alternatives=(*usual, *completed),
        what_if=tried,
        gauge_by=survey_day,
        gauge_next=gauging_targets(limits, survey_day),
        placeholders=placeholder_prices(outlook.ship, settings),
        notes=tuple(advice.notes(problem, plan, usual)),
    )


def _periodic(limits: GirderLimits, years: int) -> Strategy:
    """Every coated compartment, from the next docking on, whether or not she is in dock then."""
    calendar, ship = limits.problem.calendar, limits.problem.ship
    first = min(calendar.dockings, default=calendar.end)
    days = takewhile(
        lambda day: day < calendar.end, (add_months(first, 12 * years * n) for n in count())
    )
    coated = tuple(compartment.id for compartment in ship.compartments if compartment.coated)
    given = [Given(Repair(day, coated), Reason.PERIODIC, f"Every {years} years.") for day in days]
    return with_renewals(limits, f"recoat_every_{years}_years", f"Recoat every {years} y", given)


def _asked(problem: Problem, what_if: Sequence[Repair]) -> list[Given]:
    today, end = problem.outlook.today, problem.calendar.end
    for repair in what_if:
        if repair.date < today:
            raise HullwatchError(
                f"{repair.date} is in the past. `hullwatch repair add` records work that was done."
            )
        if repair.date >= end:
            raise HullwatchError(
                f"{repair.date} is not before the end of her service, {end}. Give an earlier date, "
                "or a later end_of_service in her ship file."
            )
    return [Given(repair, Reason.ASKED, "Named in the what-if.") for repair in what_if]
