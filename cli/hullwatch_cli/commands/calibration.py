"""`calibrate` and `backtest`: fit the prior to the fleet's own surveys, and check the forecasts."""

from __future__ import annotations

from typing import TYPE_CHECKING

import click

from hullwatch.app import priors
from hullwatch.app.history import ship_history
from hullwatch.app.ships import find_ship, list_ships
from hullwatch.corrosion.calibration.settings import CalibrationSettings
from hullwatch_cli.context import open_service
from hullwatch_cli.json_output.calibration import (
    adoption_json,
    backtest_json,
    calibration_json,
    prior_versions_json,
)
from hullwatch_cli.json_output.values import JsonObject
from hullwatch_cli.options import author_option, json_option, wait_option
from hullwatch_cli.reassessment import reassess_pending
from hullwatch_cli.render.calibration import (
    print_adoption,
    print_backtest,
    print_calibration,
    print_how_to_adopt,
    print_readings_used,
    print_versions,
    warn_of_recoating,
    warn_of_ships_without_prior,
)
from hullwatch_cli.render.terminal import print_json, progress

if TYPE_CHECKING:
    from hullwatch.app.service import Service

_LEAST = CalibrationSettings()
_COUNT = click.IntRange(min=1)


@click.command(context_settings={"show_default": True})
@click.option("--curves", is_flag=True, help="Also print each pair's curves, every five years.")
@click.option("--adopt", is_flag=True, help="Make the result the fleet's prior, and reassess.")
@click.option("--versions", is_flag=True, help="Only list the priors adopted so far.")
@click.option("--use-published", is_flag=True, help="Only go back to the published tables.")
@click.option("--min-ships", type=_COUNT, default=_LEAST.min_ships, help="To fit a pair.")
@click.option("--min-readings", type=_COUNT, default=_LEAST.min_readings, help="To fit a pair.")
@author_option
@wait_option
@json_option
def calibrate(
    curves: bool,
    adopt: bool,
    versions: bool,
    use_published: bool,
    min_ships: int,
    min_readings: int,
    wait: bool,
    as_json: bool,
) -> None:
    """Fit wastage curves and corrosion additions to the fleet's own gaugings.

    Nothing is stored without --adopt. An adopted prior changes forecasts, never the limits.

    \b
    Example: hullwatch calibrate --curves
    """
    if (adopt or curves) + versions + use_published > 1:
        raise click.UsageError(
            "--versions and --use-published go neither together nor with --adopt or --curves."
        )
    service = open_service()
    if versions and as_json:
        print_json(prior_versions_json(priors.prior_versions(service)))
    elif versions:
        print_versions(priors.prior_versions(service))
    elif use_published:
        _conclude(service, priors.adopt(service, None), {}, wait, as_json)
    else:
        settings = CalibrationSettings(min_ships, min_readings)
        _calibrate(service, settings, curves, adopt, wait, as_json)


def _calibrate(
    service: Service,
    settings: CalibrationSettings,
    curves: bool,
    adopt: bool,
    wait: bool,
    as_json: bool,
) -> None:
    from hullwatch.app.calibration import fleet_readings
    from hullwatch.corrosion.calibration.fit import calibrate_fleet

    # One ship at a time, so that memory does not grow with the fleet.
    fleet = progress(list_ships(service, archived_too=True), "Reading surveys")
    readings = fleet_readings(service, (ship_history(service, entry.imo) for entry in fleet))
    found = calibrate_fleet(readings.samples, settings, lambda pairs: progress(pairs, "Fitting"))
    result = calibration_json(readings, found)
    if not as_json:
        print_readings_used(len(readings.samples), readings.count, readings.left_out)
        print_calibration(found, curves)
    warn_of_recoating(readings.count, readings.left_out)
    if adopt:
        adoption = priors.adopt(service, found.priors)
        warn_of_ships_without_prior(found.priors)
        _conclude(service, adoption, result, wait, as_json)
    elif as_json:
        print_json(result)
    elif found.priors.pairs:
        print_how_to_adopt()


def _conclude(
    service: Service,
    adoption: priors.Adoption,
    result: JsonObject,
    wait: bool,
    as_json: bool,
) -> None:
    if not as_json:
        print_adoption(adoption)
    reassess_pending(service, adoption.pending, wait)
    if as_json:
        print_json(result | adoption_json(adoption))


@click.command()
@click.argument("ship", required=False)
@json_option
def backtest(ship: str | None, as_json: bool) -> None:
    """Check the forecasts on your own surveys.

    Hides each ship's latest survey, forecasts it from the earlier ones, and compares the errors
    with those of the straight line and of the fleet table alone. Nothing is stored.

    \b
    Example: hullwatch backtest "Demo Gannet"
    """
    from hullwatch.app.studies import backtest_ship
    from hullwatch.assessment.backtest import Backtest, pooled

    service = open_service()
    entries = [find_ship(service, ship, only_to_read=True)] if ship else list_ships(service)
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
    else:
        print_backtest(fleet, tested, skipped)
