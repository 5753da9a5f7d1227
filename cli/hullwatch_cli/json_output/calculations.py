"""The JSON of `calc`."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from hullwatch_cli.json_output.equipment import fender_option_json, weibull_json
from hullwatch_cli.json_output.values import JsonObject

if TYPE_CHECKING:
    from hullwatch.class_rules.addition_case import AdditionCase
    from hullwatch.corrosion.case import CorrosionCase
    from hullwatch.equipment.fender import BerthingRisk
    from hullwatch.equipment.fender_cost import FenderCase
    from hullwatch.equipment.machinery import Comparison, GroupStudy, Interval, PartStudy
    from hullwatch.equipment.results import FenderOption
    from hullwatch.equipment.stern import PanelCheck, SternCase
    from hullwatch.fleet.ship import RuleSet
    from hullwatch.reliability.estimate import Estimate
    from hullwatch.reliability.solution import Solution
    from hullwatch.strength.ageing_study import AgeingCase, AgeingRun


def corrosion_json(
    case: CorrosionCase, wastage_mm: float, yearly_mm: Sequence[float]
) -> JsonObject:
    return {
        "model": case.model,
        "age_years": case.age_years,
        "recoat_every_years": case.recoat_every_years,
        "wastage_mm": wastage_mm,
        "years": [{"age": age, "wastage_mm": mm} for age, mm in enumerate(yearly_mm)],
    }


def addition_json(case: AdditionCase, rule_sets: Iterable[RuleSet]) -> dict[str, JsonObject]:
    return {rules.value: _addition(case, rules) for rules in rule_sets}


def _addition(case: AdditionCase, rules: RuleSet) -> JsonObject:
    addition, limit = case.under(rules)
    return {
        "t_c1_mm": addition.side_a_mm,
        "t_c2_mm": addition.side_b_mm,
        "t_c_mm": addition.total_mm,
        "substantial_below_mm": round(case.thickness_mm - limit.substantial_mm, 6),
        "renewal_mm": limit.renewal_mm,
        "pit_minimum_mm": limit.pit_minimum_mm,
        "groove_minimum_mm": limit.groove_minimum_mm,
        "edge_minimum_mm": limit.edge_minimum_mm,
        "source": limit.source,
    }


def reliability_json(
    solution: Solution, sensitivities: Iterable[tuple[str, float, float]]
) -> JsonObject:
    return {
        "form": _estimate(solution.form),
        "sorm": _estimate(solution.sorm.best),
        "exact": {
            **_estimate(solution.exact),
            "standard_error": float(solution.exact.standard_error),
        },
        "sorm_variants": {
            "zhao_ono": _estimate(solution.sorm.zhao_ono),
            "zhao_ono_point_fitted": _estimate(solution.sorm.zhao_ono_point_fitted),
            "breitung": _estimate(solution.sorm.breitung),
        },
        "sensitivities": [
            {"variable": name, "alpha": alpha, "design_value": value}
            for name, alpha, value in sensitivities
        ],
    }


def _estimate(estimate: Estimate) -> JsonObject:
    return {
        "beta": float(estimate.beta),
        "pf": float(estimate.pf),
        "converged": bool(estimate.converged),
    }


def ageing_json(case: AgeingCase, runs: Iterable[AgeingRun]) -> JsonObject:
    return {
        "effective_thickness_mm": case.effective_thickness_mm,
        "curves": [curve for run in runs for curve in _ageing_curves(case, run)],
    }


def _ageing_curves(case: AgeingCase, run: AgeingRun) -> list[JsonObject]:
    form, sorm, exact = run.solution.form, run.solution.sorm.best, run.solution.exact

    def year(mode: int, age: int) -> JsonObject:
        return {
            "age": age,
            "wastage_mm": run.wastage_mm[age],
            "form": {"beta": form.beta[mode, age], "pf": form.pf[mode, age]},
            "sorm": {"beta": sorm.beta[mode, age], "pf": sorm.pf[mode, age]},
            "exact": {
                "beta": exact.beta[mode, age],
                "pf": exact.pf[mode, age],
                "standard_error": exact.standard_error[mode, age],
            },
        }

    return [
        {
            "model": run.curve.model,
            "parameters": run.curve.parameters,
            "recoat_every_years": run.curve.recoat_every_years,
            "mode": name,
            "years": [year(mode, age) for age in range(case.age_years + 1)],
        }
        for mode, name in enumerate(case.modes)
    ]


def stern_json(case: SternCase, check: PanelCheck, outside_range: Sequence[str]) -> JsonObject:
    return {
        "thickness_mm": case.thickness_mm,
        "blade_rate_hz": check.blade_rate_hz,
        "dry_frequency_hz": check.dry_frequency_hz,
        "wet_frequency_hz": check.wet_frequency_hz,
        "dry_ratio": check.dry_ratio,
        "wet_ratio": check.wet_ratio,
        "thickness_for_frequency_mm": check.thickness_for_frequency_mm,
        "thickness_for_fatigue_mm": check.thickness_for_fatigue_mm,
        "required_mm": check.required_mm,
        "sufficient": check.sufficient,
        "outside_range": outside_range,
    }


def fender_json(
    case: FenderCase,
    median_life_years: float,
    risk: BerthingRisk,
    options: Iterable[FenderOption],
    best: FenderOption | None,
) -> JsonObject:
    return {
        "rated_energy_knm": case.rated_energy_knm,
        "berthings_per_year": case.berthings_per_year,
        "median_life_years": median_life_years,
        "years": [_fender_year(risk, age) for age in range(len(risk.fender.per_year))],
        "prices": "case" if case.prices else "published",
        "options": [fender_option_json(each) for each in options],
        "best": fender_option_json(best) if best else None,
    }


def _fender_year(risk: BerthingRisk, age: int) -> JsonObject:
    return {
        "age": age,
        "fender_pf": risk.fender.per_berthing[age],
        "fender_annual_pf": risk.fender.per_year[age],
        "hull_pf": risk.hull.per_berthing[age] if risk.hull else None,
        "hull_annual_pf": risk.hull.per_year[age] if risk.hull else None,
    }


def machinery_json(reliability_target: float, studies: Iterable[PartStudy]) -> JsonObject:
    return {
        "reliability_target": reliability_target,
        "parts": [_part_study(each) for each in studies],
    }


def _part_study(study: PartStudy) -> JsonObject:
    return {
        "part": study.part,
        "groups": [_load_group(each) for each in study.groups],
        "comparisons": [_comparison(each) for each in study.comparisons],
    }


def _load_group(group: GroupStudy) -> JsonObject:
    return {
        "load_group": group.load_group,
        "records": group.records,
        "exchanged": group.exchanged,
        "total_hours": group.total_hours,
        "mtbf_hours": group.mtbf_hours,
        "mtbf_low_hours": group.mtbf_low_hours,
        "mtbf_high_hours": group.mtbf_high_hours,
        "weibull": weibull_json(group.weibull) if group.weibull else None,
        "hours_at_target": group.hours_at_target,
        "intervals": [_interval(each) for each in group.intervals],
    }


def _interval(interval: Interval) -> JsonObject:
    return {
        "from_hours": interval.from_hours,
        "to_hours": interval.to_hours,
        "at_risk": interval.at_risk,
        "exchanged": interval.exchanged,
        "failure_rate_per_1000_hours": interval.failure_rate_per_1000_hours,
        "survival": interval.survival,
    }


def _comparison(comparison: Comparison) -> JsonObject:
    return {
        "first": comparison.first,
        "second": comparison.second,
        "rate_ratio": comparison.rate_ratio,
        "p_value": comparison.p_value,
        "differs": comparison.differs,
    }
