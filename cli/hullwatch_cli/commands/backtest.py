from typing import TYPE_CHECKING

import click

from hullwatch_cli.context import open_service
from hullwatch_cli.json_output.calibration import backtest_json
from hullwatch_cli.output import json_option, print_json, print_table, progress, say

if TYPE_CHECKING:
    from hullwatch.condition.backtest import Backtest, Score, Scores
    from hullwatch.store.ships import ShipEntry


@click.command()
@click.argument("ship", required=False)
@json_option
def backtest(ship: str | None, as_json: bool) -> None:
    """Check the forecasts on your own surveys.

    Hides each ship's latest survey, forecasts it from the earlier ones, and compares the errors
    with those of the straight line and of the fleet table alone. Nothing is stored.
    """
    from hullwatch.condition.backtest import Backtest, pooled
    from hullwatch.monitoring.backtesting import backtest_ship
    from hullwatch.monitoring.ships import find_ship, list_ships

    service = open_service()
    entries = [find_ship(service, ship)] if ship else list_ships(service)
    tested, skipped = [], []
    for entry in progress(entries, "Backtesting"):
        result = backtest_ship(service, entry.imo)
        if isinstance(result, Backtest):
            tested.append((entry, result))
        else:
            skipped.append((entry, result.reason))
    fleet = pooled([result.scores for _, result in tested]) if tested else None
    if as_json:
        print_json(backtest_json(fleet, tested, skipped))
        return
    if fleet:
        _print(fleet, tested)
    else:
        say("Nothing to backtest: it takes a ship with two surveys of the same steel.")
    for entry, reason in skipped:
        say(f"Skipped {entry.name}: {reason}.")


def _print(fleet: "Scores", tested: list[tuple["ShipEntry", "Backtest"]]) -> None:
    say(
        f"The latest survey, hidden and forecast: {fleet.parts:,} plates, webs and flanges\n",
        "bold",
    )
    print_table(
        ["Method", ">Mean error mm", ">Bias mm", ">In band", ">Above band"],
        [
            _method_row("Forecast", fleet.forecast),
            _method_row("Straight line", fleet.straight_line),
            _method_row("Fleet table", fleet.fleet_table),
        ],
    )
    say()
    print_table(
        ["Ship", "Hidden", ">Years", ">Parts", ">Forecast", ">Line", ">Table", ">In band"],
        (_ship_row(*each) for each in tested),
    )
    say(
        "\nErrors are against the gauged loss, so they include gauge error. A bias below zero is "
        "unsafe. Over many ships about 90 % should be in the band; one ship's parts err together.",
        "dim",
    )
    if left_out := sum(result.not_compared for _, result in tested):
        say(f"Not compared, being doubted or gauged for the first time: {left_out:,} parts.", "dim")


def _method_row(name: str, score: "Score") -> list[str]:
    errors = [f"{score.mean_absolute_error_mm:.2f}", f"{score.bias_mm:+.2f}"]
    return [name, *errors, _percent(score.coverage), _percent(score.above)]


def _ship_row(entry: "ShipEntry", result: "Backtest") -> list[str]:
    scores = result.scores
    methods = (scores.forecast, scores.straight_line, scores.fleet_table)
    return [
        *(entry.name, str(result.hidden_date), f"{result.years_ahead:.1f}", str(scores.parts)),
        *(f"{score.mean_absolute_error_mm:.2f}" for score in methods),
        _percent(scores.forecast.coverage),
    ]


def _percent(share: float | None) -> str:
    return "-" if share is None else f"{100 * share:.0f} %"
