from pathlib import Path

import click

from hullwatch_cli.json_output.calculations import stern_json
from hullwatch_cli.output import json_option, print_json, print_table, say, warn


@click.command()
@click.argument("case_file", metavar="CASE.toml", type=click.Path(path_type=Path))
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
    """
    from hullwatch.equipment.stern import (
        LEAST_DRY_RATIO,
        LEAST_WET_RATIO,
        SternCase,
        check_panel,
        outside_range,
        range_caution,
    )
    from hullwatch.intake.toml_file import read_toml

    case = read_toml(case_file, SternCase)
    check = check_panel(panel=case, propeller=case, thickness_mm=case.thickness_mm)
    if unlike := outside_range(case, case.length_m):
        warn(range_caution(unlike))
    if as_json:
        print_json(stern_json(case, check, unlike))
        return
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
