"""Calibrated curves and additions, the priors adopted, and backtest scores."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

from hullwatch.corrosion.calibration.results import LeftOut, Status
from hullwatch.corrosion.fleet_prior import DESIGN_LIFE_YEARS
from hullwatch.text import counted
from hullwatch_cli.render.terminal import print_table, say, share_text, warn

if TYPE_CHECKING:
    from hullwatch.app.priors import Adoption
    from hullwatch.assessment.backtest import Backtest, Score, Scores
    from hullwatch.class_rules.exposure import ExposurePair
    from hullwatch.corrosion.calibration.results import (
        CalibratedPriors,
        Calibration,
        PairFit,
        YearLoss,
    )
    from hullwatch.store.priors import PriorVersion
    from hullwatch.store.ships import ShipEntry

_LEFT_OUT = {
    LeftOut.LOCAL: "of pits, grooves and edges",
    LeftOut.RECOATED: "of recoated steel",
    LeftOut.TOO_OLD: "of steel over 50 years old",
    LeftOut.SUSPECT: "suspect as too good",
}
_LEVEL_HEADERS = (">50 %", ">75 %", ">90 %", ">95 %")
_CURVE_AGES = slice(5, 31, 5)
_MUCH_RECOATED = 0.25


def print_readings_used(ships: int, readings: int, left_out: Mapping[LeftOut, int]) -> None:
    reasons = [f"{count:,} {_LEFT_OUT[reason]}" for reason, count in left_out.items() if count]
    used = f"{readings:,} readings from {counted(ships, 'ship')}."
    if not readings:
        used = "There are no gaugings to calibrate on. `hullwatch survey add` adds them."
    say(f"{used} Left out: {'; '.join(reasons)}." if reasons else used)


def warn_of_recoating(readings: int, left_out: Mapping[LeftOut, int]) -> None:
    recoated = left_out[LeftOut.RECOATED]
    if recoated > _MUCH_RECOATED * (readings + recoated):
        warn(
            f"{share_text(recoated / (readings + recoated))} of the readings are of recoated steel "
            "and are left out. If the worst spaces were recoated, the curves run low."
        )


def print_calibration(found: Calibration, curves: bool) -> None:
    if with_curves := [fit for fit in found.pairs if fit.years]:
        _heading(f"Loss of both faces at {DESIGN_LIFE_YEARS} years, mm")
        print_table(
            ["Exposures", ">Ships", *_LEVEL_HEADERS, ">Range"],
            (_at_design_life(fit) for fit in with_curves),
        )
    if any(fit.p90_range_mm for fit in with_curves):
        say("Range: where the fleet's true 90 % value lies, with 90 % confidence.", "dim")
    fitted = [fit for fit in found.pairs if fit.status is Status.FITTED]
    _print_notes("Bear in mind", fitted)
    _print_notes(
        "Too thin to set additions or a prior (*)",
        [fit for fit in found.pairs if fit.status is Status.TOO_THIN],
    )
    if len(with_curves) > len(fitted):
        say("To accept fewer ships: --min-ships", "dim", indent=2)
    _print_notes("Failed", [fit for fit in found.pairs if fit.status is Status.NOT_CONVERGED])
    if fitted:
        _print_additions(found)
    for fit in with_curves if curves else ():
        _heading(f"{_marked_name(fit)}: loss by age, mm")
        print_table(
            [">Age", *_LEVEL_HEADERS, ""],
            (
                [str(year.age), *_levels(year), "extrapolated" * (year.age > fit.oldest_years + 1)]
                for year in fit.years[_CURVE_AGES]
            ),
        )


def _at_design_life(fit: PairFit) -> list[str]:
    within = "{:.2f}-{:.2f}".format(*fit.p90_range_mm) if fit.p90_range_mm else "-"
    return [_marked_name(fit), str(fit.ships), *_levels(fit.years[DESIGN_LIFE_YEARS]), within]


def _print_notes(heading: str, fits: Sequence[PairFit]) -> None:
    if noted := [fit for fit in fits if fit.notes]:
        _heading(heading)
        for fit in noted:
            say(f"{_name(fit.exposures)}: {'; '.join(fit.notes)}.", indent=2)


def _print_additions(found: Calibration) -> None:
    _heading("Smallest one-side additions that cover every pair, mm")
    print_table(
        ["Exposure", ">Fleet", ">ClassNK", ">CSR"],
        (
            [side.exposure, *map(_mm, (side.fleet_mm, side.classnk_mm, side.csr_mm))]
            for side in found.one_side
        ),
    )
    _heading("The 90 % loss and the corrosion addition t_c, mm")
    print_table(
        [
            "Exposures",
            ">Fleet\n90 %",
            ">ClassNK\n90 %",
            ">Fleet\nt_c",
            ">ClassNK\nt_c",
            ">CSR\nt_c",
        ],
        (
            [
                _name(pair.exposures),
                *(_mm(loss_mm, 2) for loss_mm in (pair.p90_at_25_mm, pair.classnk_p90_at_25_mm)),
                *map(_mm, (pair.t_c_mm, pair.classnk_t_c_mm, pair.csr_t_c_mm)),
            ]
            for pair in found.additions
        ),
    )
    say("The fleet's additions are for comparison: renewal limits stay those of class.", "dim")


def warn_of_ships_without_prior(calibrated: CalibratedPriors) -> None:
    short = [group for group in calibrated.held_out if len(group.pairs) < len(calibrated.pairs)]
    if short:
        ships = counted(sum(len(group.imos) for group in short), "ship")
        warn(
            f"For {ships}, some or all pairs stay on the "
            "published tables: a ship's prior leaves out her own readings, and too few remain."
        )


def print_adoption(adoption: Adoption) -> None:
    if adoption.is_published:
        basis = "the published tables"
    else:
        basis = f"this calibration (prior version {adoption.version})"
    if adoption.changed:
        ships = counted(len(adoption.pending), "ship")
        say(f"Forecasts now start from {basis}. Reassessing {ships}.", "bold")
    else:
        say(f"Forecasts already start from {basis}.", "bold")


def print_versions(versions: Sequence[PriorVersion]) -> None:
    def row(version: PriorVersion) -> list[str]:
        pairs = version.calibrated.pairs if version.calibrated else ()
        return [
            str(version.version),
            f"{version.adopted_at:%Y-%m-%d %H:%M}",
            "calibration" if version.calibrated else "published",
            str(len(pairs)),
            f"{sum(pair.readings for pair in pairs):,}",
            "in force" if version is versions[-1] else "",
        ]

    if versions:
        headers = [">Version", "Adopted (UTC)", "Source", ">Pairs", ">Readings", ""]
        print_table(headers, map(row, versions))
    else:
        say("No calibration has been adopted: forecasts start from the published tables.")


def _heading(text: str) -> None:
    say()
    say(text, "bold")


def _name(pair: ExposurePair) -> str:
    return " / ".join(pair)


def _marked_name(fit: PairFit) -> str:
    return _name(fit.exposures) + ("" if fit.status is Status.FITTED else " *")


def _levels(year: YearLoss) -> list[str]:
    return [_mm(loss_mm, 2) for loss_mm in (year.p50_mm, year.p75_mm, year.p90_mm, year.p95_mm)]


def _mm(value_mm: float | None, digits: int = 1) -> str:
    return "-" if value_mm is None else f"{value_mm:.{digits}f}"


def print_how_to_adopt() -> None:
    say("\nTo forecast from these curves: hullwatch calibrate --adopt", "dim")


def print_backtest(
    fleet: Scores | None,
    tested: Sequence[tuple[ShipEntry, Backtest]],
    skipped: Sequence[tuple[ShipEntry, str]],
) -> None:
    if fleet:
        _print_scores(fleet, tested)
    else:
        say("Nothing to backtest: it takes a ship with two surveys of the same steel.")
    for entry, reason in skipped:
        say(f"Skipped {entry.name}: {reason}.")


def _print_scores(fleet: Scores, tested: Sequence[tuple[ShipEntry, Backtest]]) -> None:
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
        say(f"Not compared, being suspect or gauged for the first time: {left_out:,} parts.", "dim")


def _method_row(name: str, score: Score) -> list[str]:
    errors = [f"{score.mean_absolute_error_mm:.2f}", f"{score.bias_mm:+.2f}"]
    return [name, *errors, share_text(score.coverage), share_text(score.above)]


def _ship_row(entry: ShipEntry, result: Backtest) -> list[str]:
    scores = result.scores
    methods = (scores.forecast, scores.straight_line, scores.fleet_table)
    return [
        *(entry.name, str(result.hidden_date), f"{result.years_ahead:.1f}", str(scores.parts)),
        *(f"{score.mean_absolute_error_mm:.2f}" for score in methods),
        share_text(scores.forecast.coverage),
    ]
