"""The JSON of `calibrate` and `backtest`."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from hullwatch_cli.json_output.values import JsonObject

if TYPE_CHECKING:
    from hullwatch.app.calibration import FleetReadings
    from hullwatch.app.priors import Adoption
    from hullwatch.assessment.backtest import Backtest, Score, Scores
    from hullwatch.corrosion.calibration.results import (
        Calibration,
        PairAddition,
        PairFit,
        SideAddition,
        YearLoss,
    )
    from hullwatch.store.priors import PriorVersion
    from hullwatch.store.ships import ShipEntry


def calibration_json(readings: FleetReadings, found: Calibration) -> JsonObject:
    return {
        "ships": len(readings.samples),
        "readings": readings.count,
        "left_out": {reason.value: count for reason, count in readings.left_out.items()},
        "pairs": [_pair_fit(each) for each in found.pairs],
        "one_side": [_side_addition(each) for each in found.one_side],
        "additions": [_pair_addition(each) for each in found.additions],
    }


def _pair_fit(fit: PairFit) -> JsonObject:
    return {
        "exposures": fit.exposures,
        "ships": fit.ships,
        "readings": fit.readings,
        "youngest_years": fit.youngest_years,
        "oldest_years": fit.oldest_years,
        "status": fit.status,
        "notes": fit.notes,
        "p90_at_25_mm": fit.p90_at_25_mm,
        "p90_range_mm": fit.p90_range_mm,
        "parameters": fit.parameters,
        "years": [_year_loss(each) for each in fit.years],
    }


def _year_loss(year: YearLoss) -> JsonObject:
    return {
        "age": year.age,
        "p50_mm": year.p50_mm,
        "p75_mm": year.p75_mm,
        "p90_mm": year.p90_mm,
        "p95_mm": year.p95_mm,
    }


def _side_addition(side: SideAddition) -> JsonObject:
    return {
        "exposure": side.exposure,
        "fleet_mm": side.fleet_mm,
        "classnk_mm": side.classnk_mm,
        "csr_mm": side.csr_mm,
    }


def _pair_addition(pair: PairAddition) -> JsonObject:
    return {
        "exposures": pair.exposures,
        "p90_at_25_mm": pair.p90_at_25_mm,
        "classnk_p90_at_25_mm": pair.classnk_p90_at_25_mm,
        "t_c_mm": pair.t_c_mm,
        "classnk_t_c_mm": pair.classnk_t_c_mm,
        "csr_t_c_mm": pair.csr_t_c_mm,
    }


def adoption_json(adoption: Adoption) -> JsonObject:
    return {"prior_version": adoption.version, "changed": adoption.changed}


def prior_versions_json(versions: Sequence[PriorVersion]) -> JsonObject:
    return {"versions": [_prior_version(each, in_force=each is versions[-1]) for each in versions]}


def _prior_version(version: PriorVersion, in_force: bool) -> JsonObject:
    pairs = version.calibrated.pairs if version.calibrated else ()
    return {
        "version": version.version,
        "adopted_at": version.adopted_at,
        "source": "calibration" if version.calibrated else "published",
        "pairs": len(pairs),
        "readings": sum(pair.readings for pair in pairs),
        "in_force": in_force,
    }


def backtest_json(
    fleet: Scores | None,
    tested: Iterable[tuple[ShipEntry, Backtest]],
    skipped: Iterable[tuple[ShipEntry, str]],
) -> JsonObject:
    return {
        "fleet": _scores(fleet) if fleet else None,
        "ships": [_ship_backtest(ship, result) for ship, result in tested],
        "skipped": [
            {"imo": ship.imo, "name": ship.name, "reason": reason} for ship, reason in skipped
        ],
    }


def _ship_backtest(ship: ShipEntry, result: Backtest) -> JsonObject:
    return {
        "imo": ship.imo,
        "name": ship.name,
        "hidden_date": result.hidden_date,
        "years_ahead": result.years_ahead,
        "not_compared": result.not_compared,
        **_scores(result.scores),
    }


def _scores(scores: Scores) -> JsonObject:
    return {
        "parts": scores.parts,
        "forecast": _score(scores.forecast),
        "straight_line": _score(scores.straight_line),
        "fleet_table": _score(scores.fleet_table),
    }


def _score(score: Score) -> JsonObject:
    return {
        "mean_absolute_error_mm": score.mean_absolute_error_mm,
        "bias_mm": score.bias_mm,
        "coverage": score.coverage,
        "above": score.above,
    }
