"""The rules `flange_area`, `section_modulus` and `reliability`, for each section."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from hullwatch.alerts.finding import Finding, Rule, Severity
from hullwatch.alerts.rules.wording import by, date_range, forecast_due, when
from hullwatch.assessment.assessment import Assessment
from hullwatch.assessment.wastage import crossing_age
from hullwatch.class_rules.hull_girder import Minimum
from hullwatch.quantities import Band
from hullwatch.strength.results import SectionTrend, SectionYear
from hullwatch.text import percent, probability

_ROUNDING_PCT = 1e-4
"""Keeps a figure that is exactly on its limit from being counted as below it."""


def hull_girder(assessment: Assessment) -> Iterator[Finding]:
    """Yield the findings of the three hull girder rules, for each section.

    - `flange_area` fires when the deck or bottom flange loses more than `flange_loss_pct` of its
      as-built area.
    - `section_modulus` fires when the deck or bottom modulus is under `modulus_pct` of the required
      one.
    - `reliability` fires when the annual failure probability is over its limit.

    Today's area and modulus are the lower of the median and the figure as gauged. Either is
    critical if it is past its limit as gauged, or if it is over 95 % likely to be past it by now.
    Where less than half of a flange's area is gauged, only that steel can make it critical. The
    probability is critical if it is past its limit today.

    Each is a warning if the median, or the probability, passes the limit within the horizon. The
    warning is due on the first of that month, unless that day has come. A probability that did not
    converge is a warning with no due date.

    References
    ----------
    IACS UR Z10.4, Annex III, for the flange area, and UR Z10.1, Annex III, 2.2, for the modulus.
    The limit of the probability is an assumption: see `annual_pf_limit`.
    """
    for trend in assessment.sections:
        for rule in (Rule.FLANGE_AREA, Rule.SECTION_MODULUS):
            if finding := _margin_finding(assessment, trend, rule):
                yield finding
        if finding := _reliability(assessment, trend):
            yield finding


def girder_today(assessment: Assessment, rule: Rule, section: str) -> str:
    """Give today's figures for a section at which one of the three rules finds nothing."""
    trend = next(each for each in assessment.sections if each.name == section)
    if rule is Rule.RELIABILITY:
        figures = (
            f"{_probability_today(assessment, trend)}. {_probability_limit(assessment, trend)}"
        )
    else:
        margins = _margins(assessment, trend, rule)
        figures = " ".join([*(f"{each.today}." for each in margins), _limit(trend, rule, margins)])
    years = assessment.settings.thresholds.horizon_years
    return f"{figures} It is no longer forecast to be passed within {years:g} years."


_MEASURES = {
    Rule.FLANGE_AREA: ("flange area", "m²", "deck_flange_m2", "bottom_flange_m2"),
    Rule.SECTION_MODULUS: ("modulus", "m³", "z_deck_m3", "z_bottom_m3"),
}
"""The name and unit, and the deck's and the bottom's field in properties, years and limits."""
_REMEDIES = {
    Rule.FLANGE_AREA: "Renew or reinforce the flange, or have class accept a modulus calculation,",
    Rule.SECTION_MODULUS: "Renew or reinforce the flange, in agreement with class,",
}


@dataclass(frozen=True)
class _Margin:
    """The area or modulus of one flange, and its limit."""

    name: str
    unit: str
    limit: Minimum
    ahead: Sequence[Band]
    """The forecast for today and for each later whole year."""
    members: tuple[str, ...]
    is_mostly_gauged: bool
    as_gauged: float
    """With the ungauged steel at its median if the flange is mostly gauged, and else as built."""

    @property
    def now(self) -> float:
        return min(self.ahead[0].p50, self.as_gauged)

    @property
    def today(self) -> str:
        return f"{self.name} is {self.now:.2f} {self.unit}, {percent(self.share_pct(self.now), 1)}"

    @property
    def is_critical(self) -> bool:
        best = min(self.as_gauged, self.ahead[0].p95 if self.is_mostly_gauged else math.inf)
        return self.shortfall_pct(best) > 0

    def share_pct(self, value: float) -> float:
        return 100 * value / self.limit.reference

    def shortfall_pct(self, value: float) -> float:
        return self.limit.least_pct - _ROUNDING_PCT - self.share_pct(value)


def _margins(assessment: Assessment, trend: SectionTrend, rule: Rule) -> list[_Margin]:
    name, unit, *fields = _MEASURES[rule]
    flanges, shares = (
        (trend.deck_flange, trend.bottom_flange),
        assessment.measured_shares(trend.name),
    )
    margins = []
    for flange, field, members, share in zip(
        ("Deck", "Bottom"), fields, flanges, shares, strict=True
    ):
        is_mostly_gauged = round(share, 6) >= 0.5
        as_gauged = assessment.as_gauged(trend.name, estimate_rest=is_mostly_gauged)
        margins.append(
            _Margin(
                f"{flange} {name}",
                unit,
                getattr(assessment.girder_limits[trend.name], field),
                [getattr(year, field) for year in assessment.years_ahead(trend)],
                members,
                is_mostly_gauged,
                float(getattr(as_gauged, field)),
            )
        )
    return [margin for margin in margins if margin.limit.reference > 0]


def _limit(trend: SectionTrend, rule: Rule, margins: Sequence[_Margin]) -> str:
    reference = f"the required modulus ({trend.required_source})"
    if rule is Rule.FLANGE_AREA:
        reference = "as built (IACS UR Z10.4, Annex III)"
    return f"The limit is {percent(margins[0].limit.least_pct)} of {reference}."


def _margin_finding(assessment: Assessment, trend: SectionTrend, rule: Rule) -> Finding | None:
    """Return one finding for the deck and bottom together, dated by the first to pass its limit."""
    ages = np.array([year.age for year in assessment.years_ahead(trend)])
    sentences, failing, first_age = [], [], math.inf
    for margin in _margins(assessment, trend, rule):
        shortfall_pct = np.array([[*map(margin.shortfall_pct, b.points)] for b in margin.ahead])
        shortfall_pct[0, 1] = margin.shortfall_pct(margin.now)
        early, likely, late = crossing_age(ages, shortfall_pct)
        if likely > assessment.horizon_age:
            continue
        if likely > ages[0]:
            basis = (
                f", and is forecast to pass the limit in {when(assessment, likely)} "
                f"({date_range(assessment, early, late)})"
            )
        elif margin.as_gauged < margin.ahead[0].p50:
            basis = " as gauged"
        else:
            low_pct, _, high_pct = map(margin.share_pct, margin.ahead[0].points)
            basis = f" by the forecast (90 % range: {low_pct:.1f} to {percent(high_pct, 1)})"
            if margin.is_mostly_gauged:
                basis += f", and {percent(margin.share_pct(margin.as_gauged), 1)} as gauged"
        sentences.append(f"{margin.today}{basis}.")
        failing.append(margin)
        first_age = min(first_age, likely)
    if not failing:
        return None
    due = forecast_due(assessment, first_age)
    is_critical = any(margin.is_critical for margin in failing)
    action = f"{_REMEDIES[rule]} {by(due)}."
    if not all(margin.is_mostly_gauged for margin in failing):
        action += " Most of that steel is ungauged: gauge the section first."
    elif not (is_critical or due):
        action += " This rests on the forecast: gauge the section first."
    return Finding(
        rule,
        trend.name,
        Severity.CRITICAL if is_critical else Severity.WARNING,
        " ".join([*sentences, _limit(trend, rule, failing)]),
        action,
        due,
        tuple(sorted({name for margin in failing for name in margin.members})),
    )


def _reliability(assessment: Assessment, trend: SectionTrend) -> Finding | None:
    limit = assessment.girder_limits[trend.name].annual_pf
    ahead = assessment.years_ahead(trend)
    horizon = assessment.horizon_age
    needed = [trend.as_built, *(year for year in ahead if year.age < horizon + 1)]
    as_built_pf, *pf = (year.annual.pf for year in needed)
    if as_built_pf is None or None in pf:
        return Finding(
            Rule.RELIABILITY,
            trend.name,
            Severity.WARNING,
            f"The failure probability did not converge, so it was not held against {limit:.1e}.",
            "Check the section and the still water moments in the ship file now.",
            None,
        )
    ages = np.array([year.age for year in needed[1:]])
    log_pf = np.log(np.maximum(np.array(pf, dtype=float), np.finfo(float).tiny))
    age = float(crossing_age(ages, log_pf - math.log(limit)))
    if age > horizon:
        return None
    crossed = age <= ages[0]
    flange = "deck" if _governing_direction(ahead[0]) == "sagging" else "bottom"
    forecast = "" if crossed else f", and is forecast to pass the limit in {when(assessment, age)}"
    due = forecast_due(assessment, age)
    return Finding(
        Rule.RELIABILITY,
        trend.name,
        Severity.CRITICAL if crossed else Severity.WARNING,
        f"{_probability_today(assessment, trend)}{forecast}. "
        f"{_probability_limit(assessment, trend)}",
        f"Gauge the section, and renew {flange} steel or lower her permissible still water moment "
        f"{by(due)}.",
        due,
    )


def _governing_direction(year: SectionYear) -> str:
    return "sagging" if (year.sagging.pf or 0) >= (year.hogging.pf or 0) else "hogging"


def _probability_today(assessment: Assessment, trend: SectionTrend) -> str:
    today = assessment.years_ahead(trend)[0]
    return (
        f"The nominal annual failure probability is {probability(today.annual.pf)} "
        f"({trend.basis.replace('_', ' ')}, mostly {_governing_direction(today)})"
    )


def _probability_limit(assessment: Assessment, trend: SectionTrend) -> str:
    thresholds = assessment.settings.thresholds
    return (
        f"The limit is {assessment.girder_limits[trend.name].annual_pf:.1e}: the greater of the "
        f"target {thresholds.annual_pf:.1e} and {thresholds.annual_pf_times_as_built:g} times her "
        f"{probability(trend.as_built.annual.pf)} as built."
    )
