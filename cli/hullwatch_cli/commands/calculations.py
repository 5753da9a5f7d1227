"""`calc`: one published method on a case file."""

from __future__ import annotations

import math
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from hullwatch.errors import HullwatchError
from hullwatch.intake.options import DecimalMark, ReadOptions
from hullwatch_cli.json_output.calculations import (
    addition_json,
    ageing_json,
    corrosion_json,
    fender_json,
    machinery_json,
    reliability_json,
    stern_json,
)
from hullwatch_cli.options import json_option
from hullwatch_cli.read_options import sheet_options
from hullwatch_cli.render.calculations import (
    print_addition,
    print_ageing,
    print_corrosion,
    print_fender,
    print_machinery,
    print_reliability,
    print_stern,
    warn_of_ageing_faults,
    warn_of_unconverged_methods,
)
from hullwatch_cli.render.terminal import print_json, progress, warn

if TYPE_CHECKING:
    from hullwatch.reliability.solution import Solution
    from hullwatch.strength.limit_state import ReliabilityCase

_case_argument = click.argument("case_file", metavar="CASE.toml", type=click.Path(path_type=Path))


class _InOrderAdded(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)


@click.group(cls=_InOrderAdded)
def calc() -> None:
    """Run one published method on a case file, with no database.

    \b
    Example: hullwatch calc corrosion docs/cases/corrosion.toml
    """


@calc.command()
@_case_argument
@json_option
def corrosion(case_file: Path, as_json: bool) -> None:
    """Wastage against age under one published law.

    The case gives model, age_years, optionally recoat_every_years, and a [parameters] table:

    \b
    three-phase             a, b, t0_years, tr_years
    qin-cui                 d_inf_mm, beta, eta_years, t_st_years
    guedes-soares-garbatov  d_inf_mm, eta_years, t_st_years
    paik                    c1, c2, t_cl_years
    linear                  rate_mm_per_year, t_cl_years (default 0)

    \b
    Example: hullwatch calc corrosion docs/cases/corrosion.toml
    """
    import numpy as np

    from hullwatch.corrosion.case import CorrosionCase
    from hullwatch.intake.toml_file import read_toml

    case = read_toml(case_file, CorrosionCase)
    wastage_mm = float(case.wastage_mm(np.array(case.age_years)))
    yearly_mm = case.wastage_mm(case.whole_years).tolist()
    if as_json:
        print_json(corrosion_json(case, wastage_mm, yearly_mm))
    else:
        print_corrosion(case, wastage_mm, yearly_mm)


@calc.command()
@_case_argument
@json_option
def addition(case_file: Path, as_json: bool) -> None:
    """One member's corrosion addition and limits, under CSR and ClassNK.

    \b
    ship_type = "bulk_carrier"
    length_m = 238
    kind = "deck"
    side_a = "ballast"    # a kind of compartment, "sea" or "air"
    side_b = "air"
    thickness_mm = 28
    zone = "tank_top"     # optional; or waterline, lower, suction, elsewhere
    owner_extra_mm = 0    # optional

    \b
    Example: hullwatch calc addition docs/cases/addition.toml
    """
    from hullwatch.class_rules.addition_case import AdditionCase
    from hullwatch.class_rules.corrosion_additions import RULE_NAMES
    from hullwatch.intake.toml_file import read_toml

    case = read_toml(case_file, AdditionCase)
    results = addition_json(case, RULE_NAMES)
    if as_json:
        print_json(results)
    else:
        print_addition(case, results, RULE_NAMES.values())


@calc.command()
@_case_argument
@json_option
def reliability(case_file: Path, as_json: bool) -> None:
    """Hull girder failure probability: FORM, SORM and exact.

    Failure is x_u Z σ_cr < x_sw M_sw + x_w x_s M_w. The case's [variables] are x_u,
    section_modulus_m3, critical_stress_mpa, x_sw, still_water_knm, x_w, x_s and wave_knm, each as

    \b
    x_u = { distribution = "normal", mean = 1.0, cov = 0.15 }

    Distributions are normal, lognormal, gumbel, uniform and exponential. Moments may be negative.
    A [storm] table with rms_knm, and peaks (default 1000), serves instead of wave_knm.

    \b
    Example: hullwatch calc reliability docs/cases/reliability.toml
    """
    from hullwatch.intake.toml_file import read_toml
    from hullwatch.reliability.sampling import Sampling
    from hullwatch.reliability.solution import solve
    from hullwatch.strength.limit_state import ReliabilityCase

    case = read_toml(case_file, ReliabilityCase)
    for warning in case.warnings():
        warn(warning)
    solution = solve(case.problem(), Sampling())
    if not solution.form.converged:
        raise HullwatchError(
            f"{case_file}: FORM did not converge, so there is no probability to give. Usually no "
            "value that the variables can take lies on the limit state, as when the loads are "
            "zero or all scatter is bounded. Check the means and distributions."
        )
    warn_of_unconverged_methods(solution)
    sensitivities = _sensitivities(case, solution)
    if as_json:
        print_json(reliability_json(solution, sensitivities))
    else:
        print_reliability(solution, sensitivities)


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


@calc.command()
@_case_argument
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

    \b
    Example: hullwatch calc ageing docs/cases/ageing.toml
    """
    from hullwatch.intake.toml_file import read_toml
    from hullwatch.strength.ageing_study import AgeingCase, laws_made_worse_by_recoating, run_ageing

    case = read_toml(case_file, AgeingCase)
    for warning in case.warnings():
        warn(warning)
    runs = [run_ageing(case, curve) for curve in progress(case.curves(), "Solving")]
    warn_of_ageing_faults(runs, laws_made_worse_by_recoating(runs))
    if as_json:
        print_json(ageing_json(case, runs))
    else:
        print_ageing(case, runs)


@calc.command()
@_case_argument
@json_option
def stern(case_file: Path, as_json: bool) -> None:
    """A shell panel near the propeller, against vibration cracks.

    Tagashira's two required thicknesses, of which either is enough. The case gives:

    \b
    short_side_m, long_side_m   between frames and stringers
    thickness_mm
    blades, shaft_rpm
    engine_ps                   metric horsepower: kW × 1.36
    tank_head_m                 of the water inside; 0 for a dry space
    length_m                    of the ship; optional, for the range check

    \b
    Example: hullwatch calc stern docs/cases/stern.toml
    """
    from hullwatch.equipment.stern import SternCase, check_panel, outside_range, range_caution
    from hullwatch.intake.toml_file import read_toml

    case = read_toml(case_file, SternCase)
    check = check_panel(panel=case, propeller=case, thickness_mm=case.thickness_mm)
    if unlike := outside_range(case, case.length_m):
        warn(range_caution(unlike))
    if as_json:
        print_json(stern_json(case, check, unlike))
    else:
        print_stern(case, check)


@calc.command()
@_case_argument
@json_option
def fender(case_file: Path, as_json: bool) -> None:
    """An ageing fender's risk, and the rating and interval of least cost.

    After Murata and Sato. Only the first two keys are required:

    \b
    rated_energy_knm = 300
    traffic = [[17000, 300, 0.7], [50000, 900, 0.3]]  # DWT, deviation, share
    berthings_per_year = 12              # default 1
    rated_reaction_kn = 650              # these three give hull damage
    panel_area_m2 = 4.0
    hulls = [{ pressure_limit_kpa = 200, damage_cost = 2e6 }]
    prices = [[300, 90e3], [400, 120e3]] # kNm, price; default: the paper's

    --json gives every year of age.

    \b
    Example: hullwatch calc fender docs/cases/fender.toml
    """
    import numpy as np

    from hullwatch.equipment import fender_cost
    from hullwatch.equipment.fender import BerthingModel, median_life_years, traffic_warnings
    from hullwatch.intake.toml_file import read_toml

    case = read_toml(case_file, fender_cost.FenderCase)
    ages = np.arange(fender_cost.SERVICE_YEARS + 1, dtype=float)
    risk = BerthingModel(case, ages).risk(case.rated_energy_knm)
    prices = case.prices or fender_cost.PUBLISHED_PRICES_YEN
    options = fender_cost.cheapest_options(case, prices, case.discount_rate)
    best, life_years = fender_cost.cheapest(options), median_life_years(case.life_years)
    for warning in traffic_warnings(case) + fender_cost.cost_warnings(options, prices):
        warn(warning)
    if as_json:
        print_json(fender_json(case, life_years, risk, options, best))
    else:
        print_fender(case, life_years, risk, options, best, left_out=len(prices) - len(options))


@calc.command()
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

    \b
    Example: hullwatch calc machinery docs/cases/overhauls.csv
    """
    from hullwatch.equipment.machinery import record_warnings, study_parts
    from hullwatch.intake.ships.overhaul_records import read_machinery_case

    case, warnings = read_machinery_case(case_file, ReadOptions(**settled))
    for warning in (*warnings, *record_warnings(case.overhaul_records)):
        warn(warning)
    studies = study_parts(case.overhaul_records, case.reliability_target)
    if as_json:
        print_json(machinery_json(case.reliability_target, studies))
    else:
        print_machinery(case.reliability_target, studies)
