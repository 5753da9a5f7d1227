from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import click

from hullwatch_cli.json_output.calculations import fender_json
from hullwatch_cli.output import json_option, print_json, print_table, say, warn

if TYPE_CHECKING:
    from hullwatch.equipment.fender import BerthingRisk
    from hullwatch.equipment.fender_cost import FenderCase
    from hullwatch.equipment.results import FenderOption

_SHOWN_EVERY_YEARS = 5


@click.command()
@click.argument("case_file", metavar="CASE.toml", type=click.Path(path_type=Path))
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
    """
    import numpy as np

    from hullwatch.equipment import fender_cost
    from hullwatch.equipment.fender import BerthingModel, median_life_years, traffic_doubts
    from hullwatch.intake.toml_file import read_toml

    case = read_toml(case_file, fender_cost.FenderCase)
    ages = np.arange(fender_cost.SERVICE_YEARS + 1, dtype=float)
    risk = BerthingModel(case, ages).risk(case.rated_energy_knm)
    prices = case.prices or fender_cost.PUBLISHED_PRICES_YEN
    options = fender_cost.cheapest_options(case, prices, case.discount_rate)
    best, life_years = fender_cost.cheapest(options), median_life_years(case.life_years)
    for doubt in traffic_doubts(case) + fender_cost.cost_doubts(options, prices):
        warn(doubt)
    if as_json:
        print_json(fender_json(case, life_years, risk, options, best))
        return
    say(f"{case.rated_energy_knm:g} kNm, with a median life of {life_years:.1f} years", "bold")
    _print_years(case, risk)
    if best:
        _print_options(case, options, best, left_out=len(prices) - len(options))


def _print_years(case: FenderCase, risk: BerthingRisk) -> None:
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


def _print_options(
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
        f"Present value over 50 years at {100 * case.discount_rate:g} %, with {prices}."
        f"{hull}{too_small}"
    )
