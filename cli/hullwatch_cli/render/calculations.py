"""The results of `calc`."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING

from hullwatch.text import percent
from hullwatch_cli.json_output.values import JsonObject
from hullwatch_cli.render.terminal import print_table, say, warn

if TYPE_CHECKING:
    from hullwatch.class_rules.addition_case import AdditionCase
    from hullwatch.corrosion.case import CorrosionCase
    from hullwatch.equipment.fender import BerthingRisk
    from hullwatch.equipment.fender_cost import FenderCase
    from hullwatch.equipment.machinery import Comparison, GroupStudy, PartStudy
    from hullwatch.equipment.results import FenderOption
    from hullwatch.equipment.stern import PanelCheck, SternCase
    from hullwatch.reliability.estimate import Estimate
    from hullwatch.reliability.solution import Solution
    from hullwatch.strength.ageing_study import AgeingCase, AgeingRun

_SHOWN_EVERY_YEARS = 5
_ADDITION_LABELS = {
    "t_c1_mm": "Side A, t_c1",
    "t_c2_mm": "Side B, t_c2",
    "t_c_mm": "Corrosion addition, t_c",
    "substantial_below_mm": "Substantial corrosion below",
    "renewal_mm": "Renew below",
    "pit_minimum_mm": "Least in a pit",
    "groove_minimum_mm": "Least in a groove",
    "edge_minimum_mm": "Least at an edge",
}


def print_corrosion(case: CorrosionCase, wastage_mm: float, yearly_mm: Sequence[float]) -> None:
    every_years = case.recoat_every_years
    recoating = "never recoated" if every_years is None else f"recoated every {every_years:g} years"
    say(f"{wastage_mm:.4f} mm at {case.age_years:g} years ({case.model}, {recoating})", "bold")
    print_table(
        [">Age", ">Wastage mm"], ([str(age), f"{mm:.4f}"] for age, mm in enumerate(yearly_mm))
    )


def print_addition(
    case: AdditionCase, results: Mapping[str, JsonObject], rule_names: Iterable[str]
) -> None:
    """`results` is the command's JSON, of which the table shows every figure."""
    say(f"{case.thickness_mm:g} mm {case.kind} between {case.side_a} and {case.side_b}", "bold")
    print_table(
        ["mm", *(f">{name}" for name in rule_names)],
        (
            [label, *(f"{result[key]:.2f}" for result in results.values())]
            for key, label in _ADDITION_LABELS.items()
        ),
    )
    for result in results.values():
        say(str(result["source"]))
    say("ClassNK's t_c is published; the limits drawn from it are an assumption.", "dim")


def warn_of_unconverged_methods(solution: Solution) -> None:
    for name, estimate in (("SORM", solution.sorm.best), ("The exact estimate", solution.exact)):
        if not estimate.converged:
            warn(
                f"{name} did not converge: the limit state is strongly curved, or has a second "
                "design point. The other methods may understate the risk."
            )


def print_reliability(
    solution: Solution, sensitivities: Sequence[tuple[str, float, float]]
) -> None:
    def row(method: str, estimate: Estimate, missing: str) -> list[str]:
        if not estimate.converged:
            return [method, "", missing]
        return [method, f"{estimate.beta:.4f}", f"{estimate.pf:.4e}"]

    print_table(
        ["Method", ">Index β", ">Probability"],
        [
            row("FORM", solution.form, "not converged"),
            row("SORM", solution.sorm.best, "not converged"),
            row("  Zhao-Ono, full Hessian", solution.sorm.zhao_ono, "does not apply"),
            row("  Zhao-Ono, point-fitted", solution.sorm.zhao_ono_point_fitted, "does not apply"),
            row("  Breitung", solution.sorm.breitung, "does not apply"),
            row("Exact, by line sampling", solution.exact, "not converged"),
        ],
    )
    say()
    if not sensitivities:
        say("Nothing that matters has scatter, so the outcome is certain.")
        return
    print_table(
        ["Variable", ">Sensitivity α", ">Share %", ">At design point"],
        ([name, f"{a:+.3f}", f"{100 * a**2:.1f}", f"{x:.5g}"] for name, a, x in sensitivities),
    )
    say()
    if solution.exact.converged:
        say(f"The exact probability has a standard error of {solution.exact.standard_error:.1e}.")
    say("These are nominal probabilities, given the sea that the wave moment stands for.")


def warn_of_ageing_faults(runs: Iterable[AgeingRun], worse_by_recoating: Iterable[str]) -> None:
    solved = (run.solution.exact.converged & run.solution.sorm.best.converged for run in runs)
    if missing := sum(int((~flags).sum()) for flags in solved):
        warn(f"{missing} points did not converge by every method; those values are left empty.")
    for model in worse_by_recoating:
        warn(
            f"Under {model}, recoating adds to the loss, because it restarts the law's fastest "
            "phase. That is a fault of the law, not a reason against recoating."
        )


def print_ageing(case: AgeingCase, runs: list[AgeingRun]) -> None:
    for index, name in enumerate(case.modes):
        _print_ageing_mode(case, runs, index, name)
    say(
        f"Exact probabilities, given the sea that the wave moment stands for. Loss and rise are at "
        f"age {case.age_years}. Assumed: the section thins evenly from an effective "
        f"{case.effective_thickness_mm:g} mm."
    )


def _print_ageing_mode(case: AgeingCase, runs: list[AgeingRun], mode: int, name: str) -> None:
    ages = sorted({math.ceil(case.age_years * third / 3) for third in (1, 2, 3)})

    def text(pf: float) -> str:
        return "no result" if math.isnan(pf) else f"{pf:.2e}"

    def row(run: AgeingRun) -> list[str]:
        pf, every = run.solution.exact.pf[mode].tolist(), run.curve.recoat_every_years
        return [
            run.curve.model,
            "never" if every is None else f"{every:g} y",
            f"{run.wastage_mm[-1]:.2f}",
            *(text(pf[age]) for age in ages),
            f"×{pf[-1] / pf[0]:.3g}" if pf[0] > 0 and pf[-1] > 0 else "",
        ]

    say(f"{name}: {text(runs[0].solution.exact.pf[mode, 0])} as built", "bold")
    headers = ["Law", ">Recoat", ">Loss mm", *(f">Age {age}" for age in ages), ">Rise"]
    print_table(headers, map(row, runs))
    say()


def print_stern(case: SternCase, check: PanelCheck) -> None:
    from hullwatch.equipment.stern import LEAST_DRY_RATIO, LEAST_WET_RATIO

    verdict = "is enough" if check.sufficient else "is too thin"
    say(f"{case.thickness_mm:g} mm {verdict}: {check.required_mm:.2f} mm is required", "bold")
    say(
        f"Either will do: {check.thickness_for_frequency_mm:.2f} mm for frequency, or "
        f"{check.thickness_for_fatigue_mm:.2f} mm for fatigue. Blade rate is "
        f"{check.blade_rate_hz:.1f} Hz."
    )
    print_table(
        ["Panel", ">Frequency Hz", ">× blade rate", ">Most cracks under"],
        [
            [
                "Dry",
                f"{check.dry_frequency_hz:.1f}",
                f"{check.dry_ratio:.2f}",
                f"{LEAST_DRY_RATIO}",
            ],
            [
                "Wet",
                f"{check.wet_frequency_hz:.1f}",
                f"{check.wet_ratio:.2f}",
                f"{LEAST_WET_RATIO}",
            ],
        ],
    )
    if case.length_m is None:
        say("The criteria come from ships of up to 150 m. Give length_m to have that checked.")


def print_fender(
    case: FenderCase,
    life_years: float,
    risk: BerthingRisk,
    options: Sequence[FenderOption],
    best: FenderOption | None,
    left_out: int,
) -> None:
    say(f"{case.rated_energy_knm:g} kNm, with a median life of {life_years:.1f} years", "bold")
    _print_fender_years(case, risk)
    if best:
        _print_fender_options(case, options, best, left_out)


def _print_fender_years(case: FenderCase, risk: BerthingRisk) -> None:
    columns = [(">Fender, a berthing", risk.fender.per_berthing), (">A year", risk.fender.per_year)]
    if risk.hull:
        columns += [(">Hull, a berthing", risk.hull.per_berthing), (">A year", risk.hull.per_year)]
    print_table(
        [">Age", *(header for header, _ in columns)],
        (
            [str(age), *(f"{by_age[age]:.2e}" for _, by_age in columns)]
            for age in range(0, len(risk.fender.per_year), _SHOWN_EVERY_YEARS)
        ),
    )
    hull = "and of hull damage" if case.hulls else "(hull damage needs `hulls`)"
    say(
        f"Probabilities of exceeding the fender's capacity {hull}, with berthings_per_year = "
        f"{case.berthings_per_year:g}."
    )


def _print_fender_options(
    case: FenderCase, options: Sequence[FenderOption], best: FenderOption, left_out: int
) -> None:
    say()
    say(
        f"Least cost: {best.rated_energy_knm:g} kNm, replaced every {best.replace_every_years} "
        "years",
        "bold",
    )
    print_table(
        [">Rating kNm", ">Best interval, years", ">Cost"],
        (
            [f"{each.rated_energy_knm:g}", str(each.replace_every_years), f"{each.cost:,.0f}"]
            for each in options
        ),
    )
    prices = "the case's prices" if case.prices else "the paper's prices in yen"
    hull = "" if case.prices and case.hulls else " Hull damage is not costed."
    too_small = f" Ratings left out as likely to fail within a year: {left_out}." * bool(left_out)
    say(
        f"Present value over 50 years at {percent(100 * case.discount_rate)}, with {prices}."
        f"{hull}{too_small}"
    )


def print_machinery(reliability_target: float, studies: Iterable[PartStudy]) -> None:
    for study in studies:
        for group in study.groups:
            _print_load_group(study.part, group, reliability_target)
        for comparison in study.comparisons:
            say(f"{study.part}: {_comparison_text(comparison)}")
        if study.comparisons:
            say()
    say("Brackets are 90 % confidence intervals. MTBF takes the failure rate as constant.")


def _print_load_group(part: str, group: GroupStudy, target: float) -> None:
    name = f"{part}, load group {group.load_group}" if group.load_group else part
    say(f"{name}: {group.exchanged} of {group.records} exchanged", "bold")
    if group.mtbf_hours is None:
        say(f"MTBF over {group.mtbf_low_hours:,.0f} h, with 95 % confidence.")
    else:
        limits = f"{group.mtbf_low_hours:,.0f} to {group.mtbf_high_hours:,.0f}"
        say(f"MTBF {group.mtbf_hours:,.0f} h ({limits}).")
    if fit := group.weibull:
        say(
            f"{fit.pattern.label.capitalize()} failure: Weibull shape {fit.shape:.2f} "
            f"({fit.shape_low:.2f} to {fit.shape_high:.2f}), scale {fit.scale_hours:,.0f} h."
        )
    else:
        say("No Weibull fit: it takes three exchanges or more, spread over different hours.")
    if group.hours_at_target is None:
        say(f"Reliability stays at {target:g} or more as far as the records go.")
    else:
        say(f"Reliability falls under {target:g} at {group.hours_at_target:,.0f} h.")
    print_table(
        [">Up to hours", ">At risk", ">Exchanged", ">Rate per 1,000 h", ">Survival"],
        (
            [
                f"{row.to_hours:,.0f}",
                str(row.at_risk),
                str(row.exchanged),
                f"{row.failure_rate_per_1000_hours:.4f}",
                f"{row.survival:.3f}",
            ]
            for row in group.intervals
        ),
    )
    say()


def _comparison_text(comparison: Comparison) -> str:
    pair = f"group {comparison.second} against {comparison.first}"
    if comparison.p_value is None:
        return f"{pair}: the records allow no comparison."
    ratio = f"{comparison.rate_ratio:.2f} times the failure rate, " if comparison.rate_ratio else ""
    verdict = "they differ" if comparison.differs else "no clear difference"
    return f"{pair}: {ratio}{verdict} (log-rank p = {comparison.p_value:.2g})."
