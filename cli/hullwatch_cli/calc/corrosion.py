from pathlib import Path

import click

from hullwatch_cli.json_output.calculations import corrosion_json
from hullwatch_cli.output import json_option, print_json, print_table, say


@click.command()
@click.argument("case_file", metavar="CASE.toml", type=click.Path(path_type=Path))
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
    """
    import numpy as np

    from hullwatch.corrosion.case import CorrosionCase
    from hullwatch.intake.toml_file import read_toml

    case = read_toml(case_file, CorrosionCase)
    wastage_mm = float(case.wastage_mm(np.array(case.age_years)))
    yearly_mm = case.wastage_mm(case.whole_years).tolist()
    if as_json:
        print_json(corrosion_json(case, wastage_mm, yearly_mm))
        return
    every_years = case.recoat_every_years
    recoating = "never recoated" if every_years is None else f"recoated every {every_years:g} years"
    say(f"{wastage_mm:.4f} mm at {case.age_years:g} years ({case.model}, {recoating})", "bold")
    print_table(
        [">Age", ">Wastage mm"], ([str(age), f"{mm:.4f}"] for age, mm in enumerate(yearly_mm))
    )
