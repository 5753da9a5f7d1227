from pathlib import Path

import click

from hullwatch_cli.json_output.calculations import addition_json
from hullwatch_cli.output import json_option, print_json, print_table, say

_LABELS = {
    "t_c1_mm": "Side A, t_c1",
    "t_c2_mm": "Side B, t_c2",
    "t_c_mm": "Corrosion addition, t_c",
    "substantial_below_mm": "Substantial corrosion below",
    "renewal_mm": "Renew below",
    "pit_minimum_mm": "Least in a pit",
    "groove_minimum_mm": "Least in a groove",
    "edge_minimum_mm": "Least at an edge",
}


@click.command()
@click.argument("case_file", metavar="CASE.toml", type=click.Path(path_type=Path))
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
    """
    from hullwatch.corrosion.addition_case import AdditionCase
    from hullwatch.corrosion.additions import RULE_NAMES
    from hullwatch.intake.toml_file import read_toml

    case = read_toml(case_file, AdditionCase)
    results = addition_json(case, RULE_NAMES)
    if as_json:
        print_json(results)
        return
    say(f"{case.thickness_mm:g} mm {case.kind} between {case.side_a} and {case.side_b}", "bold")
    print_table(
        ["mm", *(f">{name}" for name in RULE_NAMES.values())],
        (
            [label, *(f"{result[key]:.2f}" for result in results.values())]
            for key, label in _LABELS.items()
        ),
    )
    for result in results.values():
        say(str(result["source"]))
    say("ClassNK's t_c is published; the limits drawn from it are an assumption.", "dim")
