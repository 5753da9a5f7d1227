"""What some work does for the ship: the limits that it holds, her strength, and the cost."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date

import numpy as np

from hullwatch.arrays import Flags, Floats
from hullwatch.condition.outlook import JUST_AFTER_YEARS
from hullwatch.fleet.survey import Repair
from hullwatch.girder.trend import bands
from hullwatch.planning.girder_limits import MEASURES, MODULI, PF, GirderLimits
from hullwatch.planning.life_cycle import present_value
from hullwatch.planning.problem import Problem
from hullwatch.planning.results import Breach, Costs, SectionCourse, SectionState, Stop, Strategy
from hullwatch.planning.wording import counted, listed
from hullwatch.planning.work import repair_of

_LEAST_STEPS = 7
_RISK_STEPS = 600


def appraise(limits: GirderLimits, name: str, title: str, stops: tuple[Stop, ...]) -> Strategy:
    """Everything here comes from the forecast's own draws under that work."""
    problem = limits.problem
    repairs = [repair_of(stop) for stop in stops if stop.cost]
    ages = _ages(problem, repairs)
    over, sizes, pf = _forecast(limits, ages, repairs)
    # The first age may lie just before today's work, which it is there to show.
    ahead = ages >= problem.outlook.age
    values = limits.design_values(sizes, pf)[ahead]
    breaches = [
        *_wastage_breaches(problem, repairs, ages[ahead], over[ahead]),
        *_girder_breaches(limits, ages[ahead], values),
    ]
    failure = lowest_pct = highest_pf = None
    if limits.girders:
        failure = _known(_failure_cost(problem, ages[ahead], pf[ahead].sum(axis=-1)))
        lowest_pct = float(100 * (values[..., MODULI] / limits.required_m3).min())
        highest_pf = _known(float(pf[ahead].max()))
    discount = problem.discount([stop.date for stop in stops])
    coating = float(discount @ [sum(r.cost for r in stop.recoatings) for stop in stops])
    steel = float(discount @ [sum(r.cost for r in stop.renewals) for stop in stops])
    return Strategy(
        name=name,
        title=title,
        holds=not breaches,
        breaches=tuple(sorted(breaches, key=lambda breach: breach.by)),
        costs=Costs(coating, steel, failure, coating + steel + (failure or 0.0)),
        lowest_modulus_pct=lowest_pct,
        highest_annual_pf=highest_pf,
        stops=stops,
        sections=tuple(_courses(limits, ages, sizes, pf)),
    )


def _known(value: float) -> float | None:
    return None if math.isnan(value) else float(value)


def _ages(problem: Problem, repairs: Sequence[Repair]) -> Floats:
    """Each stop, both sides of each renewal, the end, and enough between to draw a curve."""
    corners = problem.calendar.ages
    steps = np.ceil(np.diff(corners) / np.ptp(corners) * _LEAST_STEPS).astype(int)
    between = map(np.linspace, corners[:-1], corners[1:], steps + 1)
    renewals = np.array([problem.ship.age_on(repair.date) for repair in repairs if repair.renewed])
    return np.unique(np.concatenate([*between, renewals, renewals + JUST_AFTER_YEARS]))


def _forecast(
    limits: GirderLimits, ages: Floats, repairs: Sequence[Repair]
) -> tuple[Flags, Floats, Floats]:
    """The parts over their limit at each age, and `limits.by_draw`, from one pass."""
    problem = limits.problem
    over = np.zeros((len(ages), len(problem.ship.parts)), bool)
    others = np.setdiff1d(np.arange(over.shape[1]), limits.parts)
    for parts, draws_mm in problem.draws_mm(ages, repairs, others):
        over[:, parts] = problem.over_limit(parts, draws_mm)
    draws_mm = problem.outlook.fit.loss_draws_mm(ages.tolist(), repairs, limits.parts)
    over[:, limits.parts] = problem.over_limit(limits.parts, draws_mm)
    return over, *limits.by_draw(draws_mm)


def _courses(
    limits: GirderLimits, ages: Floats, sizes: Floats, pf: Floats
) -> Iterator[SectionCourse]:
    for index, girder in enumerate(limits.girders):
        deck, bottom = (bands(draws) for draws in sizes[:, index, MODULI].swapaxes(0, 1))
        states = map(SectionState, ages.tolist(), deck, bottom, map(_known, pf[:, index]))
        least_deck_m3, least_bottom_m3 = limits.limits[index, MODULI].tolist()
        pf_limit = float(limits.limits[index, PF])
        yield SectionCourse(
            girder.section.name, least_deck_m3, least_bottom_m3, pf_limit, tuple(states)
        )


def _failure_cost(problem: Problem, ages: Floats, pf: Floats) -> float:
    """Murata and Sato, eq. 10, in short steps; the probability is log-linear between ages."""
    step_years = (ages[-1] - ages[0]) / _RISK_STEPS
    years_ahead = step_years * (np.arange(_RISK_STEPS) + 0.5)
    yearly = np.exp(np.interp(ages[0] + years_ahead, ages, np.log(pf))).clip(max=1)
    settings = problem.settings
    cost = settings.failure_cost * yearly * step_years
    return float(present_value(cost, years_ahead, settings.discount_rate))


def _wastage_breaches(
    problem: Problem, repairs: Sequence[Repair], ages: Floats, parts_over: Flags
) -> Iterator[Breach]:
    """One per compartment, dated by its first member to pass."""
    ship, today = problem.ship, problem.outlook.today
    over = np.array([problem.members_of(parts) for parts in parts_over])
    renewed_today = [name for repair in repairs if repair.date == today for name in repair.renewed]
    over[0] |= problem.gauged_below_limit & ~problem.members_named(renewed_today)
    days, by_location = [ship.date_at(age) for age in ages], defaultdict(list)
    for place in np.flatnonzero(over.any(axis=0)):
        member = ship.members[place]
        by_location[ship.location_of(member)].append((days[over[:, place].argmax()], member.id))
    for location, passed in by_location.items():
        passed.sort()
        message = (
            f"{counted(len(passed))} in {location} may pass the renewal thickness, the first "
            f"{_when(problem, passed[0][0])}: {listed(name for _, name in passed)}."
        )
        yield Breach("renewal", location, passed[0][0], message)


def _girder_breaches(limits: GirderLimits, ages: Floats, values: Floats) -> Iterator[Breach]:
    problem = limits.problem
    passed = (limits.decline(values) > limits.room) | np.isnan(values)
    for section, measure in np.argwhere(passed.any(axis=0)).tolist():
        (rule, what), name = MEASURES[measure], limits.girders[section].section.name
        day = problem.ship.date_at(ages[passed[:, section, measure].argmax()])
        if np.isnan(values[:, section, measure]).any():
            found = "did not converge, so it was not held against its limit"
        elif limits.room[section, measure] < 0:
            found = "is past its limit even as built, which only reinforcement can mend"
        else:
            found = f"may be past its limit {_when(problem, day)}"
        yield Breach(rule, name, day, f"The {what} of {name} {found}.")


def _when(problem: Problem, day: date) -> str:
    return "already" if day <= problem.outlook.today else f"by {day}"
