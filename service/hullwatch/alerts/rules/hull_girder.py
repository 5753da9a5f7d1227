"""The rules `flange_area`, `section_modulus` and `reliability`, for each section."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from hullwatch.alerts.finding import Finding, Rule, Severity
from hullwatch.alerts.rules.wording import by, date_range, forecast_due, when
from hullwatch.assessment.assessment import Assessment
from hullwatch.assessment.wastage import crossing_age
from hullwatch.quantities import Band
from hullwatch.settings import Thresholds
from hullwatch.strength.results import SectionTrend
from hullwatch.strength.section import Section, SectionProperties, section_properties

_ROUNDING_PCT = 1e-4


@dataclass(frozen=True)
class _Margin:
    """A quantity that must stay at or above a share of its reference."""

    name: str
    unit: str
    reference: float
    as_gauged: float
    ahead: Sequence[Band]
    """Today first."""
    members: tuple[str, ...]


def hull_girder(assessment: Assessment, thresholds: Thresholds) -> Iterator[Finding]:
    for trend in assessment.sections:
        gauged = _as_gauged(assessment, trend)
        findings = (
            _flange_area(assessment, trend, gauged, thresholds),
            _section_modulus(assessment, trend, gauged, thresholds),
            _reliability(assessment, trend, thresholds),
        )
        yield from filter(None, findings)


def pf_limit(trend: SectionTrend, thresholds: Thresholds) -> float:
    """Nominal probabilities differ by design, so a ship is also held against her own as built."""
    as_built_pf = trend.years[0].annual.pf or 0.0
    return max(thresholds.annual_pf, thresholds.annual_pf_times_as_built * as_built_pf)


def _as_gauged(assessment: Assessment, trend: SectionTrend) -> SectionProperties:
    """What class would work out from the latest gaugings; ungauged steel is at its median."""
    loss_mm = assessment.wastage.at(assessment.age)[1].astype(float)
    for index, gauging in assessment.screening.latest.items():
        loss_mm[index] = max(assessment.ship.parts[index].original_mm - gauging.mean_mm, 0.0)
    return section_properties(Section.of(assessment.ship, trend.name), loss_mm)


def _flange_area(
    assessment: Assessment, trend: SectionTrend, gauged: SectionProperties, thresholds: Thresholds
) -> Finding | None:
    built, ahead = trend.years[0], assessment.years_ahead(trend)
    deck = _Margin(
        "Deck flange area",
        "m²",
        built.deck_flange_m2.p50,
        float(gauged.deck_flange_m2),
        [year.deck_flange_m2 for year in ahead],
        trend.deck_flange,
    )
    bottom = _Margin(
        "Bottom flange area",
        "m²",
        built.bottom_flange_m2.p50,
        float(gauged.bottom_flange_m2),
        [year.bottom_flange_m2 for year in ahead],
        trend.bottom_flange,
    )
    limit = _Limit(
        Rule.FLANGE_AREA,
        100 - thresholds.flange_loss_pct,
        "as built (IACS UR Z10.4, Annex III)",
        "Renew or reinforce the flange, or have class accept a modulus calculation,",
    )
    return _margin_finding(assessment, trend, (deck, bottom), limit, thresholds)


def _section_modulus(
    assessment: Assessment, trend: SectionTrend, gauged: SectionProperties, thresholds: Thresholds
) -> Finding | None:
    ahead = assessment.years_ahead(trend)
    deck = _Margin(
        "Deck modulus",
        "m³",
        trend.required_z_deck_m3,
        float(gauged.z_deck_m3),
        [year.z_deck_m3 for year in ahead],
        trend.deck_flange,
    )
    bottom = _Margin(
        "Bottom modulus",
        "m³",
        trend.required_z_bottom_m3,
        float(gauged.z_bottom_m3),
        [year.z_bottom_m3 for year in ahead],
        trend.bottom_flange,
    )
    limit = _Limit(
        Rule.SECTION_MODULUS,
        thresholds.modulus_pct,
        f"the required modulus ({trend.required_source})",
        "Renew or reinforce the flange, in agreement with class,",
    )
    return _margin_finding(assessment, trend, (deck, bottom), limit, thresholds)


@dataclass(frozen=True)
class _Limit:
    rule: Rule
    least_pct: float
    of_what: str
    remedy: str


def _margin_finding(
    assessment: Assessment,
    trend: SectionTrend,
    margins: Sequence[_Margin],
    limit: _Limit,
    thresholds: Thresholds,
) -> Finding | None:
    ages = np.array([year.age for year in assessment.years_ahead(trend)])
    sentences, members, first_age = [], set(), math.inf
    for margin in (margin for margin in margins if margin.reference > 0):
        bands = np.array([(band.p05, band.p50, band.p95) for band in margin.ahead])
        bands[0, 1] = min(bands[0, 1], margin.as_gauged)
        share_pct = 100 * bands / margin.reference
        early, likely, late = crossing_age(ages, limit.least_pct - _ROUNDING_PCT - share_pct)
        if likely > assessment.age + thresholds.horizon_years:
            continue
        sentence = f"{margin.name} is {bands[0, 1]:.2f} {margin.unit}, {share_pct[0, 1]:.1f} %"
        if likely > ages[0]:
            sentence += (
                f", and is forecast to pass the limit in {when(assessment, likely)} "
                f"({date_range(assessment, early, late)})"
            )
        elif margin.as_gauged < margin.ahead[0].p50:
            sentence += " as gauged"
        else:
            sentence += f" (90 % range: {share_pct[0, 0]:.1f} to {share_pct[0, 2]:.1f} %)"
        sentences.append(f"{sentence}.")
        members |= set(margin.members)
        first_age = min(first_age, likely)
    if not sentences:
        return None
    due = forecast_due(assessment, first_age)
    return Finding(
        limit.rule,
        trend.name,
        Severity.CRITICAL if first_age <= ages[0] else Severity.WARNING,
        f"{' '.join(sentences)} The limit is {limit.least_pct:g} % of {limit.of_what}.",
        f"{limit.remedy} {by(due)}.{_confirm_first(assessment, members)}",
        due,
        tuple(sorted(members)),
    )


def _confirm_first(assessment: Assessment, members: set[str]) -> str:
    gauged = {assessment.ship.parts[index].member.id for index in assessment.screening.latest}
    if 2 * len(members & gauged) >= len(members):
        return ""
    return " Most of that steel is ungauged: gauge the section first."


def _reliability(
    assessment: Assessment, trend: SectionTrend, thresholds: Thresholds
) -> Finding | None:
    limit = pf_limit(trend, thresholds)
    ahead = assessment.years_ahead(trend)
    horizon = assessment.age + thresholds.horizon_years
    needed = [trend.years[0], *(year for year in ahead if year.age < horizon + 1)]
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
