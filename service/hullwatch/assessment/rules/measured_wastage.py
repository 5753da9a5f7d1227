"""The rules `renewal`, `substantial_corrosion` and `local_corrosion`: from gaugings alone."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from hullwatch.assessment.finding import Finding, Rule, Severity
from hullwatch.assessment.rules.annual_examination import examination_reason
from hullwatch.assessment.rules.wording import (
    counted,
    limit_source,
    member_ids,
    mm,
    named,
    part_name,
)
from hullwatch.condition.gaugings import local_readings
from hullwatch.condition.outlook import Outlook
from hullwatch.condition.survey_cycle import next_annual_survey
from hullwatch.corrosion.limits import Condition, below
from hullwatch.fleet.survey import ReadingType


def renewal(outlook: Outlook) -> Iterator[Finding]:
    for location, parts, worst in _in_condition(outlook, Condition.RENEWAL):
        members = member_ids(outlook, parts)
        yield Finding(
            Rule.RENEWAL,
            location,
            Severity.CRITICAL,
            f"{counted(members)} below the renewal thickness. {_gauged(outlook, worst)}",
            f"Renew {named(members, location)} now, and tell class.",
            None,
            members,
        )


def substantial_corrosion(outlook: Outlook) -> Iterator[Finding]:
    for location, parts, worst in _in_condition(outlook, Condition.SUBSTANTIAL):
        members = member_ids(outlook, parts)
        begins_mm = outlook.ship.parts[worst].original_mm - outlook.limits[worst].substantial_mm
        oldest = min(outlook.screening.latest[index].date for index in parts)
        due = next_annual_survey(outlook.ship, oldest).due
        regauge = f"at the annual survey due by {due}" if due >= outlook.today else "now"
        annual = " The tank is on annual examination." * bool(examination_reason(outlook, location))
        yield Finding(
            Rule.SUBSTANTIAL_CORROSION,
            location,
            Severity.WARNING,
            f"{counted(members)} substantially corroded. {_gauged(outlook, worst)} "
            f"Substantial corrosion begins at {mm(begins_mm)}.",
            f"Gauge {named(members, location)} again {regauge}, and renew or coat at the next "
            f"docking.{annual}",
            due if due >= outlook.today else None,
            members,
        )


def _in_condition(outlook: Outlook, condition: Condition) -> Iterator[tuple[str, list[int], int]]:
    """Each location with parts in that condition, the parts, and the worst of them."""

    def margin_mm(index: int) -> float:
        return outlook.screening.latest[index].mean_mm - outlook.limits[index].renewal_mm

    for location, located in outlook.parts_by_location.items():
        if parts := [index for index in located if outlook.conditions.get(index) is condition]:
            yield location, parts, min(parts, key=margin_mm)


def _gauged(outlook: Outlook, index: int) -> str:
    part, limit = outlook.ship.parts[index], outlook.limits[index]
    gauging = outlook.screening.latest[index]
    return (
        f"Worst: {part_name(part)}, {mm(gauging.mean_mm)} on {gauging.date}, as built "
        f"{mm(part.original_mm)}, renewal at {mm(limit.renewal_mm)} ({limit_source(limit)})."
    )


@dataclass(frozen=True)
class _ThinSpot:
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


def local_corrosion(outlook: Outlook) -> Iterator[Finding]:
    by_location: dict[str, list[_ThinSpot]] = defaultdict(list)
    for spot in _spots(outlook):
        if below(spot.gauged_mm, spot.minimum_mm):
            member = outlook.ship.parts[spot.part_index].member
            by_location[outlook.ship.location_of(member)].append(spot)
    for location, spots in by_location.items():
        worst = min(
            spots,
            key=lambda s: (
                s.type is ReadingType.GENERAL,
                s.gauged_mm > 0,
                s.gauged_mm - s.minimum_mm,
            ),
        )
        members = member_ids(outlook, (spot.part_index for spot in spots))
        unconfirmed = worst.type is ReadingType.GENERAL
        yield Finding(
            Rule.LOCAL_CORROSION,
            location,
            Severity.WARNING if unconfirmed else Severity.CRITICAL,
            f"{counted(members)} locally below the limit. Worst: "
            f"{part_name(outlook.ship.parts[worst.part_index])}, {worst}.",
            f"Gauge that spot in {location} again now: it is a pit or a wrong reading."
            if unconfirmed
            else f"Repair or renew {named(members, location)} now, as agreed with class.",
            None,
            members,
        )


def _spots(outlook: Outlook) -> Iterator[_ThinSpot]:
    """Pits, grooves and edges, and the thinnest general reading where the mean would hide it."""
    ship = outlook.ship
    for day, reading in local_readings(outlook.history):
        index = ship.part_index(reading.member, reading.part)
        minimum_mm = outlook.limits[index].local_minimum_mm(reading.type)
        source = f"the {reading.type} limit under {ship.rules} rules"
        if reading.allowable_mm is not None:
            minimum_mm = ship.parts[index].original_mm - reading.allowable_mm
            source = "the survey report's limit"
        yield _ThinSpot(index, reading.type, day, reading.gauged_mm, minimum_mm, source)
    source = f"the pit limit under {ship.rules} rules"
    for index, gauging in outlook.screening.latest.items():
        if outlook.conditions[index] is not Condition.RENEWAL:
            limit = outlook.limits[index]
            minimum_mm = min(limit.pit_minimum_mm, limit.renewal_mm)
            yield _ThinSpot(
                index, ReadingType.GENERAL, gauging.date, gauging.lowest_mm, minimum_mm, source
            )
