"""A strategy's work as the yard sees it: by date, with quantities, costs and reasons."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np

from hullwatch.corrosion.limits import Condition
from hullwatch.fleet.member import Part
from hullwatch.fleet.survey import Repair
from hullwatch.planning.girder_limits import MEASURES
from hullwatch.planning.problem import Problem
from hullwatch.planning.renewals import Needed
from hullwatch.planning.results import Reason, Recoating, Renewal, Stop
from hullwatch.planning.wording import listed


@dataclass(frozen=True)
class Given:
    """Work that a strategy starts from, and its reason."""

    repair: Repair
    reason: Reason
    why: str


def stops_of(
    problem: Problem, given: Sequence[Given], needed: Sequence[Needed]
) -> tuple[Stop, ...]:
    recoatings: dict[date, list[Recoating]] = defaultdict(list)
    renewals: dict[date, list[Renewal]] = defaultdict(list)
    for each in given:
        repair, reason = each.repair, (each.reason, each.why)
        recoatings[repair.date] += [_recoating(problem, name, *reason) for name in repair.recoated]
        renewals[repair.date] += [
            _renewal(problem, problem.member_places[name], *reason) for name in repair.renewed
        ]
    for at_stop in needed:
        renewals[at_stop.day] += _needed(problem, at_stop)
    with_work = {day for work in (recoatings, renewals) for day, items in work.items() if items}
    return tuple(
        Stop(
            date=day,
            age=problem.ship.age_on(day),
            docking=day in problem.calendar.dockings,
            recoatings=tuple(recoatings[day]),
            renewals=tuple(renewals[day]),
            area_recoated_m2=sum(recoating.area_m2 for recoating in recoatings[day]),
            tonnes_renewed=sum(renewal.tonnes for renewal in renewals[day]),
            cost=sum(r.cost for r in recoatings[day]) + sum(r.cost for r in renewals[day]),
        )
        for day in sorted(with_work.union(problem.calendar.dockings))
    )


def repair_of(stop: Stop) -> Repair:
    recoated = tuple(recoating.compartment for recoating in stop.recoatings)
    return Repair(stop.date, recoated, tuple(renewal.member for renewal in stop.renewals))


def _recoating(problem: Problem, compartment: str, reason: Reason, why: str) -> Recoating:
    prices, place = problem.prices, problem.compartment_places[compartment]
    return Recoating(
        compartment=compartment,
        area_m2=float(prices.coating_area_m2[place]),
        cost=float(prices.recoating_cost[place]),
        estimated=bool(prices.coating_estimated[place]),
        reason=reason,
        why=why,
    )


def _renewal(problem: Problem, place: int, reason: Reason, why: str) -> Renewal:
    prices, member = problem.prices, problem.ship.members[place]
    return Renewal(
        member=member.id,
        compartment=problem.ship.location_of(member),
        area_m2=float(prices.member_area_m2[place]),
        tonnes=float(prices.member_tonnes[place]),
        cost=float(prices.renewal_cost[place]),
        estimated=bool(prices.member_estimated[place]),
        gauged=any(part in problem.outlook.screening.latest for part in _parts(problem, place)),
        reason=reason,
        why=why,
    )


def _needed(problem: Problem, needed: Needed) -> Iterator[Renewal]:
    for place in np.flatnonzero(needed.for_wastage).tolist():
        yield _renewal(problem, place, *_wastage_reason(problem, needed, place))
    why = "Keeps the hull girder's strength up, and its risk down."
    if at_stake := np.argwhere(needed.at_stake).tolist():
        sections = problem.ship.section_names
        limits = (f"the {MEASURES[measure][1]} of {sections[place]}" for place, measure in at_stake)
        why = f"Holds {listed(limits)} until {needed.until}."
    for place in np.flatnonzero(needed.for_girder).tolist():
        yield _renewal(problem, place, Reason.GIRDER, why)


def _wastage_reason(problem: Problem, needed: Needed, place: int) -> tuple[Reason, str]:
    outlook, parts = problem.outlook, _parts(problem, place)
    for part in parts if needed.day == outlook.today else ():
        if outlook.conditions.get(part) is Condition.RENEWAL:
            gauging = outlook.screening.latest[part]
            return Reason.GAUGED, (
                f"{_name(problem, part)} gauged {gauging.mean_mm:.2f} mm on {gauging.date}; "
                f"renewal at {outlook.limits[part].renewal_mm:.2f} mm."
            )
    part = max(parts, key=lambda part: needed.loss_mm[part] - outlook.allowable_mm[part])
    return Reason.WASTAGE, (
        f"{_name(problem, part)} may have lost {needed.loss_mm[part]:.2f} mm by {needed.until}; "
        f"{outlook.allowable_mm[part]:.2f} mm is allowed."
    )


def _parts(problem: Problem, place: int) -> range:
    member = problem.ship.members[place]
    first = problem.ship.part_index(member.id, Part.WEB)
    return range(first, first + 1 + (member.flange_thickness_mm is not None))


def _name(problem: Problem, part: int) -> str:
    return problem.ship.parts[part].part.capitalize()
