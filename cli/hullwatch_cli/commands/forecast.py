from typing import TYPE_CHECKING

import click

from hullwatch.assessment.results import PartResult
from hullwatch.errors import HullwatchError, near_match
from hullwatch.fleet.member import Part
from hullwatch.quantities import Band
from hullwatch_cli.alert_output import warn_if_stale
from hullwatch_cli.context import open_service
from hullwatch_cli.forecast_output import later_means, limit_years
from hullwatch_cli.json_output.assessments import forecast_json
from hullwatch_cli.output import band_text, json_option, print_json, print_table, say

if TYPE_CHECKING:
    from hullwatch.monitoring.forecasts import Forecast

_ROWS_SHOWN = 20


@click.command()
@click.argument("ship")
@click.option("--age", type=float, metavar="YEARS", help="Since delivery. Default: today.")
@click.option("--compartment", help="Only the members of this compartment.")
@click.option("--all", "show_all", is_flag=True, help="List every member, not just the worst.")
@json_option
def forecast(
    ship: str, age: float | None, compartment: str | None, show_all: bool, as_json: bool
) -> None:
    """Show each member's loss at an age, and when it reaches its limit."""
    from hullwatch.monitoring.forecasts import forecast_at

    result = forecast_at(open_service(), ship, age)
    warn_if_stale(result.status)
    detail = result.detail
    rows = list(zip(detail.parts, result.wastage_mm, strict=True))
    if compartment:
        known = [each.id for each in detail.compartments]
        if compartment.casefold() not in map(str.casefold, known):
            hint = near_match(compartment, known)
            raise HullwatchError(f"She has no compartment '{compartment}'.{hint}")
        rows = [row for row in rows if row[0].compartment.casefold() == compartment.casefold()]
    if as_json:
        print_json(forecast_json(result, rows))
    else:
        _print(result, rows, len(rows) if show_all else _ROWS_SHOWN)


def _print(result: "Forecast", rows: list[tuple[PartResult, Band]], most: int) -> None:
    say(f"{result.status.ship.name} at age {result.age:.1f}, nearest the limit first\n", "bold")
    rows = sorted(rows, key=lambda row: row[0].allowable_mm - row[1].p50)
    print_table(
        ["Member", "Space", ">Loss, mm", ">Allowed", ">Own", "Limit reached"],
        (
            [
                part.id + " flange" * (part.part is Part.FLANGE),
                part.compartment,
                band_text(loss),
                f"{part.allowable_mm:.1f}" + ("*" if part.limit_is_default else " "),
                f"{100 * part.own_data_share:.0f} %",
                limit_years(result.status, part.limit_age),
            ]
            for part, loss in rows[:most]
        ),
    )
    if len(rows) > most:
        say(f"{len(rows) - most} more: add --all.")
    laws = ", ".join(f"{law} {100 * w:.0f} %" for law, w in result.detail.law_weights.items())
    say(
        "\nMedian (5-95 %). * A rule default, not from her own documents. Own: how much rests on "
        f"her own readings. {later_means(result.status)}\n"
        f"Prior: {result.detail.prior}.\nLaws: {laws}.",
        "dim",
    )
    for note in result.detail.notes:
        say(f"Note: {note}", "dim")
