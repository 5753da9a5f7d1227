"""The rules `renewal`, `substantial_corrosion`, `local_corrosion` and `wastage_forecast`.

The first three rest on gaugings alone. The limits come from `hullwatch.class_rules.wastage_limits`,
and a thickness that is exactly on a limit has not crossed it.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from hullwatch.alerts.finding import Finding, Rule, Severity
from hullwatch.alerts.rules.wording import by, date_range, forecast_due, limit_source, named, when
from hullwatch.assessment.assessment import Assessment
from hullwatch.class_rules.survey_calendar import next_annual_survey
from hullwatch.class_rules.wastage_limits import Condition, below
from hullwatch.fleet.gaugings import local_readings
from hullwatch.fleet.survey import ReadingType
from hullwatch.text import counted, mm


def renewal(assessment: Assessment) -> Iterator[Finding]:
    """Yield a critical finding for each compartment with steel below its renewal thickness.

    The mean of a part's latest gauging is compared. The finding has no due date. The clause depends
    on the ship and the member, so the message quotes `Limit.source`.
    """
    for location, parts, worst in _in_condition(assessment, Condition.RENEWAL):
        members = assessment.ship.member_ids(parts)
        yield Finding(
            Rule.RENEWAL,
            location,
            Severity.CRITICAL,
            f"{counted(len(members))} below the renewal thickness. {_gauged(assessment, worst)}",
            f"Renew {named(members, location)} now, and tell class.",
            None,
            members,
        )


def substantial_corrosion(assessment: Assessment) -> Iterator[Finding]:
    """Yield a warning for each compartment with steel whose mean is substantially corroded.

    Steel below its renewal thickness is left to `renewal`. The warning is due when the window
    closes of the first annual survey after the oldest of those gaugings. It has no due date once
    that day has passed.

    References
    ----------
    IACS UR Z7 1.2.8. For CSR ships, UR Z10.2 1.2.11 and Z10.4 1.2.10.
    """
    for location, parts, worst in _in_condition(assessment, Condition.SUBSTANTIAL):
        members = assessment.ship.member_ids(parts)
        begins_mm = (
            assessment.ship.parts[worst].original_mm - assessment.limits[worst].substantial_mm
        )
        oldest = min(assessment.screening.latest[index].date for index in parts)
        due = next_annual_survey(assessment.ship, oldest).due
        regauge = f"at the annual survey due by {due}" if due >= assessment.today else "now"
        annual = " The tank is on annual examination." * bool(
            assessment.examination_reason(location)
        )
        yield Finding(
            Rule.SUBSTANTIAL_CORROSION,
            location,
            Severity.WARNING,
            f"{counted(len(members))} substantially corroded. {_gauged(assessment, worst)} "
            f"Substantial corrosion begins at {mm(begins_mm)}.",
            f"Gauge {named(members, location)} again {regauge}, and renew or coat at the next "
            f"docking.{annual}",
            due if due >= assessment.today else None,
            members,
        )


def local_corrosion(assessment: Assessment) -> Iterator[Finding]:
    """Yield a finding for each compartment with a single reading below its local limit.

    - Critical: a pit, groove or edge is below its limit.
    - Warning: only a general reading is below both the pit limit and the renewal thickness, and the
      mean of its part is not below renewal. It is a pit or a wrong reading.

    Neither has a due date.

    References
    ----------
    For CSR ships, IACS UR Z10.2 8.2 to 8.4 and CSR-OT 12/1.6. Other ships take `local_pct` of the
    `[limits]` table. A limit that the report states for a pit, groove or edge replaces these.
    """
    by_location: dict[str, list[_ThinSpot]] = defaultdict(list)
    for spot in _spots(assessment):
        if below(spot.gauged_mm, spot.minimum_mm):
            member = assessment.ship.parts[spot.part_index].member
            by_location[assessment.ship.location_of(member)].append(spot)
    for location, spots in by_location.items():
        worst = min(
            spots,
            key=lambda s: (
                s.type is ReadingType.GENERAL,
                s.gauged_mm > 0,
                s.gauged_mm - s.minimum_mm,
            ),
        )
        members = assessment.ship.member_ids(spot.part_index for spot in spots)
        unconfirmed = worst.type is ReadingType.GENERAL
        yield Finding(
            Rule.LOCAL_CORROSION,
            location,
            Severity.WARNING if unconfirmed else Severity.CRITICAL,
            f"{counted(len(members))} locally below the limit. Worst: "
            f"{assessment.ship.parts[worst.part_index].name}, {worst}.",
            f"Gauge that spot in {location} again now: it is a pit or a wrong reading."
            if unconfirmed
            else f"Repair or renew {named(members, location)} now, as agreed with class.",
            None,
            members,
        )


def wastage_forecast(assessment: Assessment) -> Iterator[Finding]:
    """Yield a warning for each compartment with steel that is forecast to need renewal.

    It fires when a part's median loss reaches its limit within the horizon. Steel that was gauged
    below the limit is left to `renewal`. It is due on the first of the month of the earliest 5 %
    date among those parts, and has no due date once that day has come. The limit is that of
    `renewal`; no class clause asks for the forecast.
    """
    early, likely, late = assessment.limit_ages
    loss_mm = assessment.wastage.at(assessment.age)[1]
    for location, located in assessment.parts_by_location.items():
        parts = [
            index
            for index in located
            if likely[index] <= assessment.horizon_age
            and assessment.conditions.get(index) is not Condition.RENEWAL
        ]
        if not parts:
            continue
        first = min(parts, key=lambda i: (likely[i], assessment.allowable_mm[i] - loss_mm[i]))
        members = assessment.ship.member_ids(parts)
        limit = assessment.limits[first]
        ungauged = " It has not been gauged." * (first not in assessment.screening.latest)
        due = forecast_due(assessment, min(early[index] for index in parts))
        yield Finding(
            Rule.WASTAGE_FORECAST,
            location,
            Severity.WARNING,
            f"{counted(len(members))} forecast to reach the renewal thickness within "
            f"{assessment.settings.thresholds.horizon_years:g} years. "
            f"First: {assessment.ship.parts[first].name}, {when(assessment, likely[first])} "
            f"({date_range(assessment, early[first], late[first])}), "
            f"with about {loss_mm[first]:.1f} mm lost of {mm(limit.allowable_mm)} allowed "
            f"({limit_source(limit)}).{ungauged}",
            f"Gauge {named(members, location)} {by(due)}, and plan to recoat or renew.",
            due,
            members,
        )


def _in_condition(
    assessment: Assessment, condition: Condition
) -> Iterator[tuple[str, list[int], int]]:
    """Yield each location with parts in that condition, those parts, and the worst of them."""

    def margin_mm(index: int) -> float:
        return assessment.screening.latest[index].mean_mm - assessment.limits[index].renewal_mm

    for location, located in assessment.parts_by_location.items():
        if parts := [index for index in located if assessment.conditions.get(index) is condition]:
            yield location, parts, min(parts, key=margin_mm)


def _gauged(assessment: Assessment, index: int) -> str:
    part, limit = assessment.ship.parts[index], assessment.limits[index]
    gauging = assessment.screening.latest[index]
    return (
        f"Worst: {part.name}, {mm(gauging.mean_mm)} on {gauging.date}, as built "
        f"{mm(part.original_mm)}, renewal at {mm(limit.renewal_mm)} ({limit_source(limit)})."
    )


@dataclass(frozen=True)
class _ThinSpot:
    """One reading, and the least thickness that it may show."""

    part_index: int
    type: ReadingType
    date: date
    gauged_mm: float
    minimum_mm: float
    source: str

    def __str__(self) -> str:
        if self.gauged_mm == 0:
            return f"found holed on {self.date}"
        return (
            f"one {self.type} reading of {mm(self.gauged_mm)} on {self.date} against "
            f"{mm(self.minimum_mm)} ({self.source})"
        )


def _spots(assessment: Assessment) -> Iterator[_ThinSpot]:
    """Yield pits, grooves and edges, and the thinnest general reading that a mean would hide."""
    ship = assessment.ship
    for day, reading in local_readings(assessment.history):
        index = ship.part_index(reading.member, reading.part)
        minimum_mm = assessment.limits[index].local_minimum_mm(reading.type)
        source = f"the {reading.type} limit under {ship.rules} rules"
        if reading.allowable_mm is not None:
            minimum_mm = ship.parts[index].original_mm - reading.allowable_mm
            source = "the survey report's limit"
        yield _ThinSpot(index, reading.type, day, reading.gauged_mm, minimum_mm, source)
    source = f"the pit limit under {ship.rules} rules"
    for index, gauging in assessment.screening.latest.items():
        if assessment.conditions[index] is not Condition.RENEWAL:
            minimum_mm = assessment.limits[index].single_minimum_mm
            yield _ThinSpot(
                index, ReadingType.GENERAL, gauging.date, gauging.lowest_mm, minimum_mm, source
            )
