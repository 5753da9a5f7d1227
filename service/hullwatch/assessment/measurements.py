"""Every gauging, pit, groove and edge on record, with its standing in today's assessment.

Nothing is judged here. Screening has decided what counts, and this only says so for each one.
"""

import datetime
from collections.abc import Container, Iterable, Iterator
from dataclasses import dataclass, replace
from enum import StrEnum

from hullwatch.assessment.assessment import Assessment
from hullwatch.assessment.suspicions import SuspectReason
from hullwatch.class_rules.wastage_limits import Condition, below, spot_minimum
from hullwatch.fleet.campaign import Report
from hullwatch.fleet.gaugings import Gauging, LocalReading, general_gaugings, local_spots
from hullwatch.fleet.history import History
from hullwatch.fleet.member import MemberPart
from hullwatch.fleet.place import Place
from hullwatch.fleet.survey import ReadingType


class Standing(StrEnum):
    """Whether a measurement counts today, and if not, why."""

    GOVERNS = "governs"
    """It is of the part's worst place."""
    COUNTS = "counts"
    """It is the latest of another place, or a pit, groove or edge that is not repaired."""
    SUPERSEDED = "superseded"
    """That place has been gauged again."""
    OUTWEIGHED = "outweighed"
    """Another gauging of that place and campaign is no thicker."""
    SUSPECT = "suspect"
    CUT_OUT = "cut_out"
    WELDED = "welded"
    WITHDRAWN = "withdrawn"


_SUSPECT_BECAUSE = {
    SuspectReason.GREW: "thicker than before",
    SuspectReason.ABOVE_AS_BUILT: "thicker than as built",
    SuspectReason.COPIES_DRAWINGS: "repeats the drawings",
    SuspectReason.COPIES_LAST_SURVEY: "repeats the last report",
    SuspectReason.NO_LOSS: "no loss at that age",
    SuspectReason.NARROW_SPREAD: "too narrow a spread",
    SuspectReason.COPIES_OTHER_SHIP: "repeats another ship's report",
    SuspectReason.TOO_FEW_READINGS: "too few readings to ease a finding",
    SuspectReason.IN_SUSPECT_SURVEY: "in a suspect survey",
    SuspectReason.OLD_STEEL: "like old steel just after a renewal",
}
_STANDING_WORDS = {
    Standing.OUTWEIGHED: "outweighed by a thinner gauging",
    Standing.CUT_OUT: "cut out since",
    Standing.WELDED: "welded up since",
    Standing.SUSPECT: "",
}


@dataclass(frozen=True)
class Measurement:
    """One gauging, or one reading in a pit, a groove or an edge."""

    part: MemberPart
    type: ReadingType
    place: Place
    reports: tuple[Report, ...]
    """Oldest first."""
    readings_mm: tuple[float, ...]
    thickness_mm: float
    """The mean of the readings."""
    standing: Standing
    minimum_mm: float | None = None
    """Today's limit for its type. None if it is withdrawn."""
    condition: Condition | None = None
    """Against that limit. A pit, groove or edge is either sound or due for renewal."""
    has_low_reading: bool = False
    """True if the mean is not past its limit, but one reading is below the pit limit."""
    suspect_reason: SuspectReason | None = None
    """A suspect gauging can still count, if it is thin."""
    gauging: Gauging | None = None

    @property
    def date(self) -> datetime.date:
        return self.reports[-1].date

    @property
    def survey_ids(self) -> tuple[int | None, ...]:
        return tuple(dict.fromkeys(report.survey_id for report in self.reports))

    @property
    def name(self) -> str:
        """Such as "DK1 web at frame 60"."""
        return self.part.name + self.place.at

    @property
    def counts(self) -> bool:
        return self.standing in (Standing.GOVERNS, Standing.COUNTS)

    @property
    def is_past_limit(self) -> bool:
        return self.condition is Condition.RENEWAL

    @property
    def is_thin_spot(self) -> bool:
        """Whether it is a pit, groove or edge that is past its limit and not repaired."""
        return self.counts and self.is_past_limit and self.type is not ReadingType.GENERAL

    @property
    def doubt(self) -> str:
        """Such as "suspect: thicker than before". Empty if it is trusted."""
        reason = self.suspect_reason
        return f"suspect: {_SUSPECT_BECAUSE.get(reason, reason)}" if reason else ""

    @property
    def remark(self) -> str:
        """Its standing in words, such as "governs; past limit"."""
        words = (
            _STANDING_WORDS.get(self.standing, self.standing),
            "past limit" * self.is_past_limit,
            "substantial corrosion" * (self.condition is Condition.SUBSTANTIAL),
            "one reading below the pit limit" * self.has_low_reading,
            self.doubt,
        )
        return "; ".join(filter(None, words))


def measurements(assessment: Assessment, parts: Container[int] | None = None) -> list[Measurement]:
    """Return the measurements of all parts, or of these indices in `ship.parts`, oldest first."""
    wanted = range(len(assessment.ship.parts)) if parts is None else parts
    return oldest_first([*_gaugings(assessment, wanted), *_spots(assessment, wanted)])


def withdrawn_measurements(withdrawn: History) -> list[Measurement]:
    """Return the measurements in a history that holds only a withdrawn survey."""
    parts, standing = withdrawn.ship.parts, Standing.WITHDRAWN
    gaugings = (each for gauging in general_gaugings(withdrawn) for each in gauging.with_rivals)
    return [
        *(_of_gauging(parts[each.part_index], each, standing) for each in gaugings),
        *(_of_spot(parts[each.part_index], each, standing) for each in local_spots(withdrawn)),
    ]


def oldest_first(measured: Iterable[Measurement]) -> list[Measurement]:
    """Sort by date, then by type, and then thinnest first."""
    types = list(ReadingType)
    return sorted(measured, key=lambda m: (m.date, types.index(m.type), m.thickness_mm, m.place))


def _gaugings(assessment: Assessment, wanted: Container[int]) -> Iterator[Measurement]:
    screening, history = assessment.screening, assessment.history
    counting = dict.fromkeys(map(_identity, screening.by_place), Standing.COUNTS)
    counting |= dict.fromkeys(map(_identity, screening.latest.values()), Standing.GOVERNS)
    reasons = {_identity(each.gauging): each.reason for each in screening.suspicions}
    for thinnest in (each for each in screening.gaugings if each.part_index in wanted):
        part, limit = (
            history.ship.parts[thinnest.part_index],
            assessment.limits[thinnest.part_index],
        )
        for each in thinnest.with_rivals:
            reason = reasons.get(_identity(each))
            if history.is_cut_out_since(part, each.place, each.date):
                otherwise = Standing.CUT_OUT
            elif each is not thinnest:
                otherwise = Standing.OUTWEIGHED
            else:
                otherwise = Standing.SUSPECT if reason else Standing.SUPERSEDED
            condition = limit.condition(each.mean_mm)
            is_low = below(min(r.gauged_mm for r in each.readings), limit.single_minimum_mm)
            yield replace(
                _of_gauging(part, each, counting.get(_identity(each), otherwise)),
                minimum_mm=limit.renewal_mm,
                condition=condition,
                has_low_reading=is_low and condition is not Condition.RENEWAL,
                suspect_reason=reason,
            )


def _spots(assessment: Assessment, wanted: Container[int]) -> Iterator[Measurement]:
    history, unrepaired = assessment.history, set(assessment.screening.spots)
    for spot in (each for each in local_spots(history) if each.part_index in wanted):
        part = history.ship.parts[spot.part_index]
        is_cut_out = history.is_cut_out_since(part, spot.place, spot.report.date)
        repaired = Standing.CUT_OUT if is_cut_out else Standing.WELDED
        minimum_mm, _ = spot_minimum(history, assessment.limits[spot.part_index], spot)
        is_thin = below(spot.reading.gauged_mm, minimum_mm)
        yield replace(
            _of_spot(part, spot, Standing.COUNTS if spot in unrepaired else repaired),
            minimum_mm=minimum_mm,
            condition=Condition.RENEWAL if is_thin else Condition.SOUND,
        )


def _identity(gauging: Gauging) -> tuple[object, ...]:
    """Screening keeps a copy of a suspect gauging that is thin, so the object does not tell."""
    return gauging.part_index, gauging.reports, gauging.readings[0]


def _of_gauging(part: MemberPart, gauging: Gauging, standing: Standing) -> Measurement:
    readings_mm = tuple(reading.gauged_mm for reading in gauging.readings)
    return Measurement(
        part=part,
        type=ReadingType.GENERAL,
        place=gauging.place,
        reports=gauging.reports,
        readings_mm=readings_mm,
        thickness_mm=gauging.mean_mm,
        standing=standing,
        gauging=gauging,
    )


def _of_spot(part: MemberPart, spot: LocalReading, standing: Standing) -> Measurement:
    kind, gauged_mm = spot.reading.type, spot.reading.gauged_mm
    return Measurement(part, kind, spot.place, (spot.report,), (gauged_mm,), gauged_mm, standing)
