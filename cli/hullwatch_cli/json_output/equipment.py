"""The JSON of a ship's equipment: as her file gives it, and as it was assessed."""

from __future__ import annotations

from typing import TYPE_CHECKING

from hullwatch_cli.json_output.values import JsonObject, band_json

if TYPE_CHECKING:
    from hullwatch.equipment.results import (
        BerthResult,
        EquipmentResults,
        FenderOption,
        MachineryResult,
        SternPanelResult,
        WeibullFit,
    )
    from hullwatch.fleet.equipment import (
        Berth,
        BerthingFactors,
        Equipment,
        FittedPart,
        HullClass,
        MeanAndStd,
        OverhaulRecord,
        Propeller,
        SternPanel,
    )


def equipment_json(equipment: Equipment) -> JsonObject:
    return {
        "propeller": _propeller(equipment.propeller) if equipment.propeller else None,
        "stern_panels": [_stern_panel(each) for each in equipment.stern_panels],
        "berths": [_berth(each) for each in equipment.berths],
        "parts": [_fitted_part(each) for each in equipment.parts],
        "overhaul_records": [_overhaul_record(each) for each in equipment.overhaul_records],
    }


def _propeller(propeller: Propeller) -> JsonObject:
    return {
        "blades": propeller.blades,
        "shaft_rpm": propeller.shaft_rpm,
        "engine_ps": propeller.engine_ps,
    }


def _stern_panel(panel: SternPanel) -> JsonObject:
    return {
        "short_side_m": panel.short_side_m,
        "long_side_m": panel.long_side_m,
        "tank_head_m": panel.tank_head_m,
        "member": panel.member,
    }


def _berth(berth: Berth) -> JsonObject:
    return {
        "rated_energy_knm": berth.rated_energy_knm,
        "traffic": berth.traffic,
        "berthings_per_year": berth.berthings_per_year,
        "life_years": _scatter(berth.life_years),
        "factors": _berthing_factors(berth.factors),
        "rated_reaction_kn": berth.rated_reaction_kn,
        "rated_strain_pct": berth.rated_strain_pct,
        "panel_area_m2": berth.panel_area_m2,
        "hulls": [_hull_class(each) for each in berth.hulls],
        "prices": berth.prices,
        "id": berth.id,
        "installed": berth.installed,
    }


def _berthing_factors(factors: BerthingFactors) -> JsonObject:
    return {
        "displacement": _scatter(factors.displacement),
        "velocity": _scatter(factors.velocity),
        "virtual_mass": _scatter(factors.virtual_mass),
        "eccentricity": _scatter(factors.eccentricity),
        "capacity": _scatter(factors.capacity),
    }


def _scatter(scatter: MeanAndStd) -> JsonObject:
    return {"mean": scatter.mean, "std": scatter.std}


def _hull_class(hull: HullClass) -> JsonObject:
    return {
        "pressure_limit_kpa": hull.pressure_limit_kpa,
        "from_deadweight_t": hull.from_deadweight_t,
        "damage_cost": hull.damage_cost,
    }


def _fitted_part(part: FittedPart) -> JsonObject:
    return {
        "id": part.id,
        "part": part.part,
        "load_group": part.load_group,
        "running_hours": part.running_hours,
        "hours_read_on": part.hours_read_on,
        "hours_per_year": part.hours_per_year,
        "next_overhaul": part.next_overhaul,
        "reliability_target": part.reliability_target,
    }


def _overhaul_record(record: OverhaulRecord) -> JsonObject:
    return {
        "part": record.part,
        "running_hours": record.running_hours,
        "status": record.status,
        "load_group": record.load_group,
        "count": record.count,
        "last_sound_hours": record.last_sound_hours,
    }


def equipment_results_json(results: EquipmentResults) -> JsonObject:
    return {
        "stern_panels": [_stern_panel_result(each) for each in results.stern_panels],
        "berths": [_berth_result(each) for each in results.berths],
        "parts": [_part_result(each) for each in results.parts],
        "notes": results.notes,
    }


def _stern_panel_result(panel: SternPanelResult) -> JsonObject:
    return {
        "member": panel.member,
        "location": panel.location,
        "original_mm": panel.original_mm,
        "gauged_mm": panel.gauged_mm,
        "gauged_on": panel.gauged_on,
        "thickness_mm": band_json(panel.thickness_mm),
        "thickness_for_frequency_mm": panel.thickness_for_frequency_mm,
        "thickness_for_fatigue_mm": panel.thickness_for_fatigue_mm,
        "required_mm": panel.required_mm,
        "dry_ratio": panel.dry_ratio,
        "wet_ratio": panel.wet_ratio,
        "below_on": panel.below_on,
        "below_earliest": panel.below_earliest,
        "below_latest": panel.below_latest,
        "outside_range": panel.outside_range,
    }


def _berth_result(berth: BerthResult) -> JsonObject:
    return {
        "id": berth.id,
        "rated_energy_knm": berth.rated_energy_knm,
        "installed": berth.installed,
        "age_years": berth.age_years,
        "fender_pf": berth.fender_pf,
        "fender_annual_pf": berth.fender_annual_pf,
        "hull_pf": berth.hull_pf,
        "hull_annual_pf": berth.hull_annual_pf,
        "replace_after_years": berth.replace_after_years,
        "replace_basis": berth.replace_basis,
        "due": berth.due,
        "best": fender_option_json(berth.best) if berth.best else None,
    }


def _part_result(part: MachineryResult) -> JsonObject:
    return {
        "id": part.id,
        "part": part.part,
        "load_group": part.load_group,
        "records": part.records,
        "exchanged": part.exchanged,
        "mtbf_hours": part.mtbf_hours,
        "weibull": weibull_json(part.weibull) if part.weibull else None,
        "running_hours": part.running_hours,
        "next_overhaul": part.next_overhaul,
        "hours_at_overhaul": part.hours_at_overhaul,
        "reliability_at_overhaul": part.reliability_at_overhaul,
        "reliability_target": part.reliability_target,
        "hours_at_target": part.hours_at_target,
        "due": part.due,
    }


def fender_option_json(option: FenderOption) -> JsonObject:
    return {
        "rated_energy_knm": option.rated_energy_knm,
        "replace_every_years": option.replace_every_years,
        "cost": option.cost,
    }


def weibull_json(fit: WeibullFit) -> JsonObject:
    return {
        "shape": fit.shape,
        "shape_low": fit.shape_low,
        "shape_high": fit.shape_high,
        "scale_hours": fit.scale_hours,
        "mean_life_hours": fit.mean_life_hours,
        "pattern": fit.pattern,
    }
