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
from hullwatch.strength.results import SectionTrend
from hullwatch.strength.section import SectionProperties
from hullwatch.text import percent

_ROUNDING_PCT = 1e-4
"""Keeps a figure that is exactly on its limit from being counted as below it."""


def hull_girder(assessment: Assessment) -> Iterator[Finding]:
    """Yield the findings of the three hull girder rules, for each section.

    - `flange_area` fires when the deck or bottom flange loses more than `flange_loss_pct` of its
      as-built area.
    - `section_modulus` fires when the deck or bottom modulus is under `modulus_pct` of the required
      one.
    - `reliability` fires when the annual failure probability is over its limit.

    Each is critical if the limit is passed today, and has no due date then. Today's area and
    modulus are the lower of the median and the figure as gauged. Each is a warning if the median,
    or the probability, passes the limit within the horizon. The warning is due on the first of that
    month, unless that day has come. A probability that did not converge is a warning with no due
    date.

    References
    ----------
    IACS UR Z10.4, Annex III, for the flange area, and UR Z10.1, Annex III, 2.2, for the modulus.
    The limit of the probability is an assumption: see `annual_pf_limit`.
    """
    for trend in assessment.sections:
        gauged = assessment.as_gauged(trend.name)
        findings = (
            _flange_area(assessment, trend, gauged),
            _section_modulus(assessment, trend, gauged),
            _reliability(assessment, trend),
        )
        yield from filter(None, findings)


@dataclass(frozen=True)
class _Margin:
    """The area or modulus of one flange, and its limit."""

    name: str
    unit: str
    limit: Minimum
    as_gauged: float
    ahead: Sequence[Band]
    """The forecast for today and for each later whole year."""
    members: tuple[str, ...]


def _flange_area(
    assessment: Assessment, trend: SectionTrend, gauged: SectionProperties
) -> Finding | None:
    limits, ahead = assessment.girder_limits[trend.name], assessment.years_ahead(trend)
    deck = _Margin(
        "Deck flange area",
        "m²",
        limits.deck_flange_m2,
        float(gauged.deck_flange_m2),
        [year.deck_flange_m2 for year in ahead],
        trend.deck_flange,
    )
    bottom = _Margin(
        "Bottom flange area",
        "m²",
        limits.bottom_flange_m2,
        float(gauged.bottom_flange_m2),
        [year.bottom_flange_m2 for year in ahead],
        trend.bottom_flange,
    )
    return _margin_finding(
        assessment,
        trend,
        (deck, bottom),
        Rule.FLANGE_AREA,
        of_what="as built (IACS UR Z10.4, Annex III)",
        remedy="Renew or reinforce the flange, or have class accept a modulus calculation,",
    )


def _section_modulus(
    assessment: Assessment, trend: SectionTrend, gauged: SectionProperties
) -> Finding | None:
    limits, ahead = assessment.girder_limits[trend.name], assessment.years_ahead(trend)
    deck = _Margin(
        "Deck modulus",
        "m³",
        limits.z_deck_m3,
        float(gauged.z_deck_m3),
        [year.z_deck_m3 for year in ahead],
        trend.deck_flange,
    )
    bottom = _Margin(
        "Bottom modulus",
        "m³",
        limits.z_bottom_m3,
        float(gauged.z_bottom_m3),
        [year.z_bottom_m3 for year in ahead],
        trend.bottom_flange,
    )
    return _margin_finding(
        assessment,
        trend,
        (deck, bottom),
        Rule.SECTION_MODULUS,
        of_what=f"the required modulus ({trend.required_source})",
        remedy="Renew or reinforce the flange, in agreement with class,",
    )


def _margin_finding(
    assessment: Assessment,
    trend: SectionTrend,
    margins: Sequence[_Margin],
    rule: Rule,
    *,
    of_what: str,
    remedy: str,
) -> Finding | None:
    """Return one finding for the deck and bottom together, dated by the first to pass its limit."""
    ages = np.array([year.age for year in assessment.years_ahead(trend)])
    sentences, members, first_age = [], set(), math.inf
    for margin in (margin for margin in margins if margin.limit.reference > 0):
        bands = np.array([band.points for band in margin.ahead])
        bands[0, 1] = min(bands[0, 1], margin.as_gauged)
        share_pct = 100 * bands / margin.limit.reference
        shortfall_pct = margin.limit.least_pct - _ROUNDING_PCT - share_pct
        early, likely, late = crossing_age(ages, shortfall_pct)
        if likely > assessment.horizon_age:
            continue
        low_pct, today_pct, high_pct = share_pct[0]
        sentence = f"{margin.name} is {bands[0, 1]:.2f} {margin.unit}, {percent(today_pct, 1)}"
        if likely > ages[0]:
            sentence += (
                f", and is forecast to pass the limit in {when(assessment, likely)} "
                f"({date_range(assessment, early, late)})"
            )
        elif margin.as_gauged < margin.ahead[0].p50:
            sentence += " as gauged"
        else:
            sentence += f" (90 % range: {low_pct:.1f} to {percent(high_pct, 1)})"
        sentences.append(f"{sentence}.")
        members |= set(margin.members)
        first_age = min(first_age, likely)
    if not sentences:
        return None
    due = forecast_due(assessment, first_age)
    return Finding(
        rule,
        trend.name,
        Severity.CRITICAL if first_age <= ages[0] else Severity.WARNING,
        f"{' '.join(sentences)} The limit is {percent(margins[0].limit.least_pct)} of {of_what}.",
        f"{remedy} {by(due)}.{_confirm_first(assessment, members)}",
        due,
        tuple(sorted(members)),
    )


def _confirm_first(assessment: Assessment, members: set[str]) -> str:
    """Return advice to gauge first, if fewer than half of these members are gauged."""
    gauged = set(assessment.ship.member_ids(assessment.screening.latest))
    if 2 * len(members & gauged) >= len(members):
        return ""
    return " Most of that steel is ungauged: gauge the section first."


def _reliability(assessment: Assessment, trend: SectionTrend) -> Finding | None:
    limit = assessment.girder_limits[trend.name].annual_pf
    thresholds = assessment.settings.thresholds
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
    governs = "sagging" if (ahead[0].sagging.pf or 0) >= (ahead[0].hogging.pf or 0) else "hogging"
    forecast = "" if crossed else f", and is forecast to pass the limit in {when(assessment, age)}"
    due = forecast_due(assessment, age)
    return Finding(
        Rule.RELIABILITY,
        trend.name,
        Severity.CRITICAL if crossed else Severity.WARNING,
        f"The nominal annual failure probability is {pf[0]:.1e} ({trend.basis.replace('_', ' ')}, "
        f"mostly {governs}){forecast}. The limit is {limit:.1e}: the greater of the target "
        f"{thresholds.annual_pf:.1e} and {thresholds.annual_pf_times_as_built:g} times her "
        f"{as_built_pf:.1e} as built.",
        f"Gauge the section, and renew {'deck' if governs == 'sagging' else 'bottom'} steel or "
        f"lower her permissible still water moment {by(due)}.",
        due,
    )
