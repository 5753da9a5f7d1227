"""A hold-out test of the forecast: hide the latest survey, and forecast what it gauged."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta

import numpy as np

from hullwatch.arrays import Floats
from hullwatch.assessment.assessment import fit_trusted
from hullwatch.assessment.screening import screen
from hullwatch.bands import loss_bands_mm
from hullwatch.corrosion.fleet_prior import FleetPrior
from hullwatch.corrosion.forecast.data import losses_of
from hullwatch.corrosion.forecast.fit import CorrosionFit, fit_corrosion
from hullwatch.corrosion.forecast.other_ships import OtherShips
from hullwatch.fleet.gaugings import Gauging
from hullwatch.fleet.history import History
from hullwatch.fleet.ship import Ship
from hullwatch.settings import CorrosionSettings, ScreeningSettings

_CAMPAIGN = timedelta(days=180)
"""Gaugings this close to the last are hidden with it, because one survey can take months."""


@dataclass(frozen=True)
class Score:
    """The errors of one method of forecasting, against the hidden gaugings."""

    mean_absolute_error_mm: float
    bias_mm: float
    """The mean of the forecast loss less the gauged loss. Below zero is the unsafe side."""
    coverage: float | None = None
    """The share of gaugings within the 5-95 % band, once the errors of gauging are added."""
    above: float | None = None
    """The share of gauged losses above that band. Both shares are None for a method with no band.
    """


@dataclass(frozen=True)
class Scores:
    """The scores of three methods of forecasting, on the same parts."""

    parts: int
    """The number of parts compared."""
    forecast: Score
    """The corrosion forecast, fitted to the earlier surveys."""
    straight_line: Score
    """The line from new steel through each part's previous gauging."""
    fleet_table: Score
    """The corrosion forecast from the fleet prior alone, with none of the ship's surveys."""


@dataclass(frozen=True)
class Backtest:
    """The result of one ship's backtest."""

    hidden_date: date
    """The day of the last hidden gauging."""
    years_ahead: float
    """The mean time from a part's previous gauging to its hidden one."""
    scores: Scores
    not_compared: int
    """Parts of the hidden survey that were suspect, or whose steel had not been gauged before."""


@dataclass(frozen=True)
class NoBacktest:
    """Why a ship cannot be backtested, as a phrase for the user."""

    reason: str


def backtest(
    history: History,
    screening: ScreeningSettings,
    settings: CorrosionSettings,
    prior: FleetPrior | None,
    others: OtherShips | None = None,
) -> Backtest | NoBacktest:
    """Hide the ship's latest survey, forecast it in three ways, and score each way.

    All three are scored on the same parts: those that the straight line can forecast.

    Parameters
    ----------
    history
        The ship with her surveys and repairs.
    screening
        The settings that say which gaugings are suspect. Those are not compared.
    settings
        The settings of the corrosion forecast.
    prior
        The fleet's calibration, if one is adopted.
    others
        The evidence of her sisters and of the owner's other ships.

    Returns
    -------
    result
        The scores, or the reason why her surveys allow none.
    """
    whole = screen(history, screening)
    if not whole.gaugings:
        return NoBacktest("no gaugings")
    last_day = whole.gaugings[-1].date
    cut = last_day - _CAMPAIGN
    repairs = tuple(repair for repair in history.repairs if repair.date < last_day)
    earlier = tuple(survey for survey in history.surveys if survey.date < cut)
    known = screen(History(history.ship, earlier, repairs), screening)
    if not known.gaugings:
        return NoBacktest("only one survey with gaugings")
    # The forecast is of the loss from as-built, so steel of another thickness is not compared.
    latest = {each.part_index: each for each in whole.fitted_gaugings if each.date >= cut}
    hidden = [
        latest[part]
        for part, before in known.latest.items()
        if part in latest and before.steel.fitted_mm == history.ship.parts[part].original_mm
    ]
    if not hidden:
        return NoBacktest("her latest survey has no trusted gauging of steel gauged before")
    parts = np.array([each.part_index for each in hidden])
    ages = np.array([history.ship.age_on(each.date) for each in hidden])
    losses = losses_of(hidden, settings.gauge_error_mm)
    gauged_mm, previous = losses.mean_mm, [known.latest[part] for part in parts]

    def score(fit: CorrosionFit) -> Score:
        bands_mm = np.empty((2, 3, len(parts)))
        for age in np.unique(ages):
            true_mm = fit.loss_draws_mm([age], parts=parts[ages == age])[0]
            error_mm = fit.gauging_error_mm(true_mm, losses.count[ages == age])
            seen_mm = np.random.default_rng(0).normal(true_mm, error_mm)
            bands_mm[..., ages == age] = loss_bands_mm(np.stack([true_mm, seen_mm]))
        (_, median_mm, _), (low_mm, _, high_mm) = bands_mm
        return replace(
            _errors(median_mm, gauged_mm),
            coverage=float(np.mean((low_mm <= gauged_mm) & (gauged_mm <= high_mm))),
            above=float(np.mean(gauged_mm > high_mm)),
        )

    ship = history.ship
    line_mm = np.array([straight_line_mm(ship, *each) for each in zip(previous, ages, strict=True)])
    scores = Scores(
        parts=len(parts),
        forecast=score(fit_trusted(known, settings, prior, others)),
        straight_line=_errors(line_mm, gauged_mm),
        fleet_table=score(fit_corrosion(History(ship, (), repairs), settings, prior)),
    )
    years_ahead = float(np.mean(ages - [ship.age_on(gauging.date) for gauging in previous]))
    gauged_parts = {gauging.part_index for gauging in whole.gaugings if gauging.date >= cut}
    return Backtest(last_day, years_ahead, scores, len(gauged_parts) - len(parts))


def straight_line_mm(ship: Ship, gauging: Gauging, age: float) -> float:
    """Extend the straight line from new steel through one gauging.

    Parameters
    ----------
    ship
        The ship that was gauged.
    gauging
        The gauging. One that is thicker than as built counts as no loss, so the line never falls.
    age
        The ship's age to forecast for, in years.

    Returns
    -------
    loss_mm
        The loss at that age, in mm. It is the gauged loss if the steel was new when gauged.
    """
    loss_mm = max(gauging.loss_mm, 0.0)
    age_when_new = ship.age_on(gauging.steel.since)
    years = ship.age_on(gauging.date) - age_when_new
    return loss_mm * (age - age_when_new) / years if years > 0 else loss_mm


def pooled(of_ships: Sequence[Scores]) -> Scores:
    """Return the mean of several ships' scores, in which every part has the same weight."""
    parts = [each.parts for each in of_ships]

    def mean(scores: list[Score]) -> Score:
        columns = zip(*(vars(score).values() for score in scores), strict=True)
        return Score(*(float(np.average(c, weights=parts)) for c in columns if None not in c))

    return Scores(
        sum(parts),
        mean([each.forecast for each in of_ships]),
        mean([each.straight_line for each in of_ships]),
        mean([each.fleet_table for each in of_ships]),
    )


def _errors(forecast_mm: Floats, gauged_mm: Floats) -> Score:
    error_mm = forecast_mm - gauged_mm
    return Score(float(np.abs(error_mm).mean()), float(error_mm.mean()))
