"""The rules `stern_plating`, `fender` and `machinery`. None is a class requirement.

References
----------
Tagashira, N. Statistical observation of damage on stern structures due to vibration. Senpaku 51(5).

Murata, N. and Sato, N. Reliability-based fender design and the probability of ship damage.
"""

import math
from collections.abc import Iterator, Sequence
from datetime import date

from hullwatch.alerts.finding import Finding, Rule, Severity
from hullwatch.alerts.rules.wording import by, date_range, forecast_due, named, when
from hullwatch.assessment.assessment import Assessment
from hullwatch.equipment.results import (
    BerthResult,
    EquipmentResults,
    FailurePattern,
    MachineryResult,
    SternPanelResult,
)
from hullwatch.equipment.stern import range_caution
from hullwatch.fleet.dates import add_months
from hullwatch.text import counted, mm

_FENDER_NOTICE_MONTHS = 6
"""Shorter than any replacement interval, so that new fenders are never due."""


def equipment(assessment: Assessment, results: EquipmentResults) -> Iterator[Finding]:
    """Yield the findings of the three equipment rules.

    - `stern_plating` fires for a compartment with a panel that is under both required thicknesses,
      as gauged or by its median within the horizon. It is critical if the panel was gauged so, and
      otherwise a warning. Outside the range of the paper's data it is one step less severe. It is
      due on the first of the month of the earliest 5 % date.
    - `fender` fires six months before a berth's fenders are to be replaced, and is due on that day.
      It is info until then, and a warning from then on.
    - `machinery` is a warning for a part whose reliability falls to the ship file's target by its
      next overhaul, or by today if that has passed. It is due on the day it reaches the target.

    A due date that has come is given as None.

    Parameters
    ----------
    assessment
        Gives the ship, the day and the horizon.
    results
        The equipment's figures, from `assess_equipment`.

    Yields
    ------
    finding
        Its location is the compartment, the berth or the part.

    References
    ----------
    Tagashira, eq. 7 and 11, for the thicknesses. Murata and Sato, eq. 7 and 10, for the fenders'
    life and least cost.
    """
    thin: dict[str, list[SternPanelResult]] = {}
    for panel in results.stern_panels:
        if _age(assessment, panel.below_on) <= assessment.horizon_age:
            thin.setdefault(panel.location, []).append(panel)
    for panels in thin.values():
        yield _stern_plating(assessment, panels)
    for berth in results.berths:
        if assessment.today >= add_months(berth.due, -_FENDER_NOTICE_MONTHS):
            yield _fender(berth, assessment.today)
    for part in results.parts:
        if part.due:
            yield _machinery(part, part.due if part.due > assessment.today else None)


def stern_plating_today(results: EquipmentResults, location: str) -> str:
    """Give today's figures for a location at which `stern_plating` finds nothing."""
    panels = (panel for panel in results.stern_panels if panel.location == location)
    worst = min(panels, key=lambda panel: panel.thickness_mm.p50 - panel.required_mm)
    return (
        f"{worst.member} is about {worst.thickness_mm.p50:.1f} mm thick and needs "
        f"{mm(worst.required_mm)}. It is no longer forecast to be too thin within the horizon."
    )


def _age(assessment: Assessment, day: date | None) -> float:
    return assessment.ship.age_on(day) if day else math.inf


def _stern_plating(assessment: Assessment, panels: Sequence[SternPanelResult]) -> Finding:
    """Report one compartment's panels, less severely if the ship is unlike Tagashira's."""
    first = min(
        panels,
        key=lambda p: (not p.is_gauged_below, p.below_on, p.thickness_mm.p50 - p.required_mm),
    )
    members = tuple(sorted({panel.member for panel in panels}))
    due = forecast_due(assessment, min(_age(assessment, panel.below_earliest) for panel in panels))
    action = (
        f"Inspect {named(assessment, members, first.location)} for cracks at the welds {by(due)}"
    )
    if first.original_mm < first.required_mm:
        action += f". Stiffen or thicken {first.member}, then correct the ship file."
    elif first.is_gauged_below:
        action += f", and renew or stiffen {first.member}."
    else:
        action += ", take gaugings, and plan to renew or stiffen."
    if first.outside_range:
        severity = Severity.WARNING if first.is_gauged_below else Severity.INFO
        caution = f" {range_caution(first.outside_range)}"
    else:
        severity, caution = Severity.CRITICAL if first.is_gauged_below else Severity.WARNING, ""
    observation = (
        f"Stern plating too thin against vibration cracks, now or soon: {counted(len(members))}. "
        f"{first.member} needs {mm(first.thickness_for_frequency_mm)} for frequency or "
        f"{mm(first.thickness_for_fatigue_mm)} for fatigue (Tagashira, eq. 7 and 11), and "
        f"{_stern_evidence(assessment, first)}{caution}"
    )
    return Finding(Rule.STERN_PLATING, first.location, severity, observation, action, due, members)


def _stern_evidence(assessment: Assessment, panel: SternPanelResult) -> str:
    if panel.gauged_mm is not None and panel.is_gauged_below:
        return f"was gauged at {mm(panel.gauged_mm)} on {panel.gauged_on}."
    if panel.original_mm < panel.required_mm:
        return f"was built {mm(panel.original_mm)} thick."
    early, likely, late = (
        _age(assessment, day) for day in (panel.below_earliest, panel.below_on, panel.below_latest)
    )
    tense = "be under both" if likely <= assessment.age else "fall under both in"
    return (
        f"is forecast to {tense} {when(assessment, likely)} "
        f"({date_range(assessment, early, late)}). "
        f"It is about {panel.thickness_mm.p50:.1f} mm thick"
        f"{'' if panel.gauged_on else ', and has not been gauged'}."
    )


def _fender(berth: BerthResult, today: date) -> Finding:
    due = berth.due if berth.due > today else None
    hull = ""
    if berth.hull_annual_pf is not None:
        hull = f" That of hull damage is {berth.hull_annual_pf:.1e} a year."
    rating = ""
    if berth.best and berth.best.rated_energy_knm > berth.rated_energy_knm:
        rating = f" ({berth.best.rated_energy_knm:g} kNm would cost least over 50 years)"
    overdue = f" They are overdue since {berth.due}." * (berth.due < today)
    return Finding(
        Rule.FENDER,
        berth.id,
        Severity.INFO if due else Severity.WARNING,
        f"The {berth.rated_energy_knm:g} kNm fenders are {berth.age_years:.1f} years old and due "
        f"at {berth.replace_after_years:.1f}, {berth.replace_basis} (Murata and Sato). The "
        f"probability of exceeding their capacity is {berth.fender_pf:.1e} a berthing and "
        f"{berth.fender_annual_pf:.1e} a year.{hull}{overdue}",
        f"Have the fenders at {berth.id} replaced {by(due)}{rating}. Then record it with "
        "`hullwatch repair add --replace`.",
        due,
    )


def _machinery(part: MachineryResult, due: date | None) -> Finding:
    group = f" in load group {part.load_group}" if part.load_group else ""
    source = "Survival"
    if part.weibull:
        source = f"Weibull shape {part.weibull.shape:.1f}, {part.weibull.pattern.label} failure,"
    at_overhaul = ""
    if part.reliability_at_overhaul is not None:
        at_overhaul = f", with reliability {part.reliability_at_overhaul:.3f}"
    overhaul = f"At the overhaul of {part.next_overhaul} it will have"
    if part.running_hours >= part.hours_at_overhaul:
        overhaul = f"The overhaul is overdue since {part.next_overhaul}, and it has"
    if part.weibull and part.weibull.pattern is not FailurePattern.WEAR_OUT:
        action = (
            f"Inspect {part.id} and have a spare aboard {by(due)}. The records show no wear-out, "
            "so a new part may do no better: look for the cause."
        )
    else:
        action = f"Exchange {part.id} {by(due)}, without waiting for the overhaul."
    return Finding(
        Rule.MACHINERY,
        part.id,
        Severity.WARNING,
        f"This {part.part} falls under its reliability target of {part.reliability_target:g} (ship "
        f"file) at {part.hours_at_target:,.0f} running hours. {overhaul} run about "
        f"{part.hours_at_overhaul:,.0f}{at_overhaul}. {source} from {part.records} parts on "
        f"record{group}, {part.exchanged} of them exchanged.",
        f"{action} Record a new part with `hullwatch repair add --replace`.",
        due,
    )
