from __future__ import annotations

import math
from pathlib import Path
from typing import TYPE_CHECKING

import click

from hullwatch_cli.json_output.calculations import ageing_json
from hullwatch_cli.output import json_option, print_json, print_table, progress, say, warn

if TYPE_CHECKING:
    from hullwatch.girder.ageing_study import AgeingCase, AgeingRun


@click.command()
@click.argument("case_file", metavar="CASE.toml", type=click.Path(path_type=Path))
@json_option
def ageing(case_file: Path, as_json: bool) -> None:
    """Failure probability against age, by law, mode and recoating.

    The case is that of `calc reliability`, with:

    \b
    age_years = 25
    effective_thickness_mm = 23   # the modulus falls by wastage over this
    recoat_every_years = [3, 5]   # never recoating is always run too
    [modes]
    yield = { section_modulus_m3 = 42.357, critical_stress_mpa = 353.16 }
    [[laws]]                      # as in `calc corrosion`; one table for each
    model = "linear"
    parameters = { rate_mm_per_year = 0.07 }

    --json gives FORM, SORM and the exact value for every year.
    """
    from hullwatch.girder.ageing_study import AgeingCase, laws_made_worse_by_recoating, run_ageing
    from hullwatch.intake.toml_file import read_toml

    case = read_toml(case_file, AgeingCase)
    for doubt in case.doubts():
        warn(doubt)
    runs = [run_ageing(case, curve) for curve in progress(case.curves(), "Solving")]
    solved = (run.solution.exact.converged & run.solution.sorm.best.converged for run in runs)
    if missing := sum(int((~flags).sum()) for flags in solved):
        warn(f"{missing} points did not converge by every method; those values are left empty.")
    for model in laws_made_worse_by_recoating(runs):
        warn(
            f"Under {model}, recoating adds to the loss, because it restarts the law's fastest "
            "phase. That is a fault of the law, not a reason against recoating."
        )
    if as_json:
        print_json(ageing_json(case, runs))
        return
    for index, name in enumerate(case.modes):
        _print_mode(case, runs, index, name)
    say(
        f"Exact probabilities, given the sea that the wave moment stands for. Loss and rise are at "
        f"age {case.age_years}. Assumed: the section thins evenly from an effective "
        f"{case.effective_thickness_mm:g} mm."
    )


def _print_mode(case: AgeingCase, runs: list[AgeingRun], mode: int, name: str) -> None:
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
