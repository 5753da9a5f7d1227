"""Hide a ship's latest survey, forecast it three ways, and score each against what was gauged."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta

import numpy as np

from hullwatch.arrays import Floats
from hullwatch.assessment.screening import screen
from hullwatch.bands import loss_bands_mm
from hullwatch.corrosion.fleet_prior import FleetPrior
from hullwatch.corrosion.forecast.data import observations_of
from hullwatch.corrosion.forecast.fit import CorrosionFit, fit_corrosion
from hullwatch.fleet.gaugings import Gauging
from hullwatch.fleet.history import History
from hullwatch.fleet.ship import Ship
from hullwatch.settings import CorrosionSettings, ScreeningSettings

CAMPAIGN = timedelta(days=180)
"""Gaugings this close to the last are hidden with it: one survey can take months."""


@dataclass(frozen=True)
class Score:
    mean_absolute_error_mm: float
    bias_mm: float
    """Forecast less gauged loss: below zero is the unsafe side."""
    coverage: float | None = None
    """The share of gaugings within the 5-95 % band, once gauge error is added to it."""
    above: float | None = None


@dataclass(frozen=True)
class Scores:
    parts: int
    forecast: Score
    straight_line: Score
    fleet_table: Score


@dataclass(frozen=True)
class Backtest:
    hidden_date: date
    years_ahead: float
    """The mean time from a part's previous gauging."""
    scores: Scores
    not_compared: int
    """Parts of the hidden survey that were suspect, or whose steel had not been gauged before."""


@dataclass(frozen=True)
class NoBacktest:
    reason: str


def backtest(
    history: History,
    screening: ScreeningSettings,
    settings: CorrosionSettings,
    prior: FleetPrior | None,
) -> Backtest | NoBacktest:
    """All three are scored on the same parts: those that the straight line can forecast."""
    whole = screen(history, screening)
    if not whole.gaugings:
        return NoBacktest("no gaugings")
    last_day = whole.gaugings[-1].date
    cut = last_day - CAMPAIGN
    repairs = tuple(repair for repair in history.repairs if repair.date < last_day)
    earlier = tuple(survey for survey in history.surveys if survey.date < cut)
    known = screen(History(history.ship, earlier, repairs), screening)
    if not known.gaugings:
        return NoBacktest("only one survey with gaugings")
    later = tuple(survey for survey in whole.trusted.surveys if survey.date >= cut)
    hidden = observations_of(replace(history, surveys=later), settings.gauge_error_mm)
    is_last = np.diff(hidden.part, append=-1) != 0
    rows = np.flatnonzero(is_last & np.isin(hidden.part, list(known.latest)))
    if not len(rows):
        return NoBacktest("her latest survey has no trusted gauging of steel gauged before")
    parts, ages, gauged_mm = hidden.part[rows], hidden.age[rows], hidden.loss_mm[rows]
    previous = [known.latest[part] for part in parts]

    def score(fit: CorrosionFit) -> Score:
        bands_mm = np.empty((2, 3, len(rows)))
        for age in np.unique(ages):
            true_mm = fit.loss_draws_mm([age], parts=parts[ages == age])[0]
            error_mm = np.sqrt(hidden.variance_mm2[rows[ages == age]])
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
        parts=len(rows),
        forecast=score(fit_corrosion(known.trusted, settings, prior)),
        straight_line=_errors(line_mm, gauged_mm),
        fleet_table=score(fit_corrosion(History(ship, (), repairs), settings, prior)),
    )
    years_ahead = float(np.mean(ages - [ship.age_on(gauging.date) for gauging in previous]))
    gauged_parts = {gauging.part_index for gauging in whole.gaugings if gauging.date >= cut}
    return Backtest(last_day, years_ahead, scores, len(gauged_parts) - len(rows))


def straight_line_mm(ship: Ship, gauging: Gauging, age: float) -> float:
    """The loss at `age` on the line from new steel through a gauging. It never runs downhill."""
    loss_mm = max(ship.parts[gauging.part_index].original_mm - gauging.mean_mm, 0.0)
    born = ship.age_on(gauging.steel_since)
    years = ship.age_on(gauging.date) - born
    return loss_mm * (age - born) / years if years > 0 else loss_mm


def pooled(of_ships: Sequence[Scores]) -> Scores:
    """Every part counts the same, whichever ship it is in."""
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
