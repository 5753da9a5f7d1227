"""The JSON of `plan`."""

from __future__ import annotations

from collections.abc import Iterable
from datetime import date
from typing import TYPE_CHECKING

from hullwatch_cli.json_output.defects import defect_json
from hullwatch_cli.json_output.values import JsonObject, band_json

if TYPE_CHECKING:
    from hullwatch.planning.results import (
        Breach,
        BudgetYear,
        Costs,
        Docking,
        GaugingTarget,
        Plan,
        PlannedDefect,
        PlannedSection,
        PlannedSpot,
        Recoating,
        Renewal,
        SectionState,
        ShipBudget,
        Strategy,
    )


def plan_json(plan: Plan) -> JsonObject:
    return {
        "imo": plan.imo,
        "name": plan.name,
        "today": plan.today,
        "end_of_service": plan.end_of_service,
        "confidence": plan.confidence,
        "discount_rate": plan.discount_rate,
        "currency": plan.currency,
        "verdict": plan.verdict,
        "cannot_wait": plan.cannot_wait,
        "recommended": _strategy(plan.recommended),
        "alternatives": [_strategy(each) for each in plan.alternatives],
        "what_if": _strategy(plan.what_if) if plan.what_if else None,
        "gauge_by": plan.gauge_by,
        "gauge_next": [_gauging_target(each) for each in plan.gauge_next],
        "placeholders": plan.placeholders,
        "notes": plan.notes,
        "defects": [_defect(each, plan.today) for each in plan.defects],
        "local_repairs": [_spot(each) for each in plan.spots],
        "condition_known": plan.is_condition_known,
        "gauging_overdue_since": plan.gauging_overdue_since,
    }


def _defect(planned: PlannedDefect, today: date) -> JsonObject:
    return {
        "defect": defect_json(planned.defect, today),
        "docking": planned.docking,
        "priced": False,
        "message": planned.message,
    }


def _spot(spot: PlannedSpot) -> JsonObject:
    return {
        "member": spot.member,
        "part": spot.part,
        "compartment": spot.compartment,
        "frame": spot.place.frame or None,
        "position": spot.place.position or None,
        "type": spot.type,
        "date": spot.date,
        "gauged_mm": spot.gauged_mm,
        "minimum_mm": spot.minimum_mm,
        "action": spot.action,
    }


def _strategy(strategy: Strategy) -> JsonObject:
    return {
        "name": strategy.name,
        "title": strategy.title,
        "holds": strategy.holds,
        "breaches": [_breach(each) for each in strategy.breaches],
        "costs": _costs(strategy.costs),
        "lowest_modulus_pct": strategy.lowest_modulus_pct,
        "highest_annual_pf": strategy.highest_annual_pf,
        "highest_annual_pf_at_median": strategy.highest_pf_at_median,
        "to_gauge": strategy.to_gauge,
        "stops": [_docking(each) for each in strategy.dockings],
        "sections": [_section(each) for each in strategy.sections],
    }


def _breach(breach: Breach) -> JsonObject:
    return {
        "rule": breach.rule,
        "location": breach.location,
        "by": breach.by,
        "message": breach.message,
    }


def _costs(costs: Costs) -> JsonObject:
    return {
        "coating": costs.coating,
        "steel": costs.steel,
        "failure": costs.failure,
        "total": costs.total,
    }


def _docking(docking: Docking) -> JsonObject:
    return {
        "date": docking.date,
        "age": docking.age,
        "docking": docking.scheduled,
        "recoatings": [_recoating(each) for each in docking.recoatings],
        "renewals": [_renewal(each) for each in docking.renewals],
        "area_recoated_m2": docking.area_recoated_m2,
        "tonnes_renewed": docking.tonnes_renewed,
        "cost": docking.cost,
    }


def _recoating(recoating: Recoating) -> JsonObject:
    return {
        "compartment": recoating.compartment,
        "area_m2": recoating.area_m2,
        "cost": recoating.cost,
        "estimated": recoating.estimated,
        "reason": recoating.reason,
        "why": recoating.why,
    }


def _renewal(renewal: Renewal) -> JsonObject:
    return {
        "member": renewal.member,
        "compartment": renewal.compartment,
        "area_m2": renewal.area_m2,
        "tonnes": renewal.tonnes,
        "cost": renewal.cost,
        "estimated": renewal.estimated,
        "gauged": renewal.gauged,
        "reason": renewal.reason,
        "why": renewal.why,
        "thickness_mm": renewal.thickness_mm,
        "flange_thickness_mm": renewal.flange_thickness_mm,
    }


def _section(section: PlannedSection) -> JsonObject:
    return {
        "name": section.name,
        "least_z_deck_m3": section.least_z_deck_m3,
        "least_z_bottom_m3": section.least_z_bottom_m3,
        "pf_limit": section.pf_limit,
        "states": [_section_state(each) for each in section.states],
    }


def _section_state(state: SectionState) -> JsonObject:
    return {
        "age": state.age,
        "z_deck_m3": band_json(state.z_deck_m3),
        "z_bottom_m3": band_json(state.z_bottom_m3),
        "annual_pf": state.annual_pf,
        "annual_pf_at_median": state.annual_pf_at_median,
    }


def _gauging_target(target: GaugingTarget) -> JsonObject:
    return {
        "member": target.member,
        "compartment": target.compartment,
        "chance_near_limit": target.probability_near_limit,
        "strength_share": target.strength_share,
        "last_gauged": target.last_gauged,
        "why": target.why,
    }


def budget_json(
    currency: str, years: Iterable[BudgetYear], ships: Iterable[ShipBudget]
) -> JsonObject:
    return {
        "currency": currency,
        "years": [_budget_year(each) for each in years],
        "ships": [_ship_budget(each) for each in ships],
    }


def _ship_budget(ship: ShipBudget) -> JsonObject:
    return {
        "imo": ship.imo,
        "name": ship.name,
        "holds": ship.holds,
        "cannot_wait": ship.cannot_wait,
        "placeholders": ship.placeholders,
        "years": [_budget_year(each) for each in ship.years],
        "open_defects": ship.open_defects,
    }


def _budget_year(year: BudgetYear) -> JsonObject:
    return {"year": year.year, "coating": year.coating, "steel": year.steel, "total": year.total}
