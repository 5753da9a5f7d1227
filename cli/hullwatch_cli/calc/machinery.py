from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from hullwatch.intake.options import DecimalMark, ReadOptions
from hullwatch_cli.json_output.calculations import machinery_json
from hullwatch_cli.output import json_option, print_json, print_table, say, warn
from hullwatch_cli.read_options import sheet_options

if TYPE_CHECKING:
    from hullwatch.equipment.machinery import Comparison, GroupStudy


@click.command()
@click.argument("case_file", metavar="FILE", type=click.Path(path_type=Path))
@click.option("--encoding", help="Of a text table, such as shift_jis or big5.")
@click.option(
    "--decimal",
    type=click.Choice(DecimalMark, case_sensitive=False),
    help="The table's decimal mark, where 12,500 could be either.",
)
@sheet_options
@json_option
def machinery(case_file: Path, as_json: bool, **settled: Any) -> None:
    """Survival, failure rate, MTBF and a Weibull fit from overhaul records.

    FILE is a table (CSV or workbook) with a row for each part that was exchanged or still runs.
    The last three columns are optional; last_sound_hours is for a part found worn at an overhaul:

    \b
    part,running_hours,status,load_group,count,last_sound_hours
    exhaust valve,6200,exchanged,B,2,4100
    exhaust valve,6200,in service,B,10,

    Or it is a CASE.toml that names such a table:

    \b
    overhaul_records = "overhauls.csv"
    reliability_target = 0.95           # default 0.9
    """
    from hullwatch.equipment.machinery import record_doubts, study_parts
    from hullwatch.intake.overhaul_records import read_machinery_case

    case, warnings = read_machinery_case(case_file, ReadOptions(**settled))
    for warning in (*warnings, *record_doubts(case.overhaul_records)):
        warn(warning)
    studies = study_parts(case.overhaul_records, case.reliability_target)
    if as_json:
        print_json(machinery_json(case.reliability_target, studies))
        return
    for study in studies:
        for group in study.groups:
            _print_group(study.part, group, case.reliability_target)
        for comparison in study.comparisons:
            say(f"{study.part}: {_comparison_text(comparison)}")
        if study.comparisons:
            say()
    say("Brackets are 90 % confidence intervals. MTBF takes the failure rate as constant.")


def _print_group(part: str, group: GroupStudy, target: float) -> None:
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
