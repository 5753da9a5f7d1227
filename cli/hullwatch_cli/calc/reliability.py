from __future__ import annotations

import math
from pathlib import Path
from typing import TYPE_CHECKING

import click

from hullwatch.errors import HullwatchError
from hullwatch_cli.json_output.calculations import reliability_json
from hullwatch_cli.output import json_option, print_json, print_table, say, warn

if TYPE_CHECKING:
    from hullwatch.reliability.case import ReliabilityCase
    from hullwatch.reliability.estimate import Estimate
    from hullwatch.reliability.solution import Solution


@click.command()
@click.argument("case_file", metavar="CASE.toml", type=click.Path(path_type=Path))
@json_option
def reliability(case_file: Path, as_json: bool) -> None:
    """Hull girder failure probability: FORM, SORM and exact.

    Failure is x_u Z σ_cr < x_sw M_sw + x_w x_s M_w. The case's [variables] are x_u,
    section_modulus_m3, critical_stress_mpa, x_sw, still_water_knm, x_w, x_s and wave_knm, each as

    \b
    x_u = { distribution = "normal", mean = 1.0, cov = 0.15 }

    Distributions are normal, lognormal, gumbel, uniform and exponential. Moments may be negative.
    A [storm] table with rms_knm, and peaks (default 1000), serves instead of wave_knm.
    """
    from hullwatch.intake.toml_file import read_toml
    from hullwatch.reliability.case import ReliabilityCase
    from hullwatch.reliability.sampling import Sampling
    from hullwatch.reliability.solution import solve

    case = read_toml(case_file, ReliabilityCase)
    for doubt in case.doubts():
        warn(doubt)
    solution = solve(case.problem(), Sampling())
    if not solution.form.converged:
        raise HullwatchError(
            f"{case_file}: FORM did not converge, so there is no probability to give. Usually no "
            "value that the variables can take lies on the limit state, as when the loads are "
            "zero or all scatter is bounded. Check the means and distributions."
        )
    for name, estimate in (("SORM", solution.sorm.best), ("The exact estimate", solution.exact)):
        if not estimate.converged:
            warn(
                f"{name} did not converge: the limit state is strongly curved, or has a second "
                "design point. The other methods may understate the risk."
            )
    if as_json:
        print_json(reliability_json(solution, _sensitivities(case, solution)))
    else:
        _print(case, solution)


def _sensitivities(case: ReliabilityCase, solution: Solution) -> list[tuple[str, float, float]]:
    """Name, alpha and value at the design point; none where there is no scatter."""
    point = solution.form
    if math.isinf(point.beta):
        return []
    return [
        (name, float(alpha) + 0.0, float(variable.from_standard(u)))  # + 0.0 unsigns a zero.
        for (name, variable), alpha, u in zip(
            case.distributions().items(), point.alpha, point.u, strict=True
        )
    ]


def _print(case: ReliabilityCase, solution: Solution) -> None:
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
    sensitivities = _sensitivities(case, solution)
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
