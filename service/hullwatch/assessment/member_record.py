"""All that an assessment knows of one member."""

import datetime
from collections.abc import Iterable
from dataclasses import dataclass, replace

from hullwatch.arrays import Floats
from hullwatch.assessment.allowance import AllowanceUse, allowance_use
from hullwatch.assessment.assessment import Assessment
from hullwatch.assessment.measurements import Measurement, measurements, oldest_first
from hullwatch.assessment.results import PartResult
from hullwatch.assessment.summary import describe
from hullwatch.fleet.campaign import campaigns
from hullwatch.fleet.defect import Defect
from hullwatch.fleet.history import History
from hullwatch.fleet.member import Member, Part
from hullwatch.fleet.repair import Repair
from hullwatch.fleet.ship import Ship
from hullwatch.quantities import Band


@dataclass(frozen=True)
class PartRecord:
    """The figures and the forecast of one plate, web or flange."""

    result: PartResult
    use: AllowanceUse
    loss_mm: Floats
    """The 5, 50 and 95 % loss at each of `MemberRecord.ages`, shaped (ages, 3)."""

    def thickness_mm(self, loss_mm: Band) -> Band:
        """Return the band of thickness that goes with a band of loss."""
        return Band(*(max(self.result.original_mm - each, 0.0) for each in loss_mm.points[::-1]))


@dataclass(frozen=True)
class MemberRecord:
    """One member with its measurements, limits, forecast, repairs and defects."""

    ship: Ship
    today: datetime.date
    member: Member
    other_names: tuple[str, ...]
    """The ids that were merged into it."""
    parts: tuple[PartRecord, ...]
    ages: Floats
    measurements: tuple[Measurement, ...]
    """Oldest first. A withdrawn one may be of a flange that is no longer among `parts`."""
    campaigns: dict[datetime.date, tuple[datetime.date, datetime.date]]
    """For the date of each measurement, the first and the last day of its campaign."""
    repairs: tuple[Repair, ...]
    defects: tuple[Defect, ...]

    @property
    def location(self) -> str:
        return self.ship.location_of(self.member)

    def measurements_of(self, part: PartRecord) -> list[Measurement]:
        """Return the measurements of one of `parts`, oldest first."""
        is_flange = part.result.part is Part.FLANGE
        return [m for m in self.measurements if (m.part.part is Part.FLANGE) == is_flange]

    def years_ahead(self, part: PartRecord) -> list[tuple[float, Band]]:
        """Return each whole year of age that is still to come, with the loss in mm by then."""
        today = self.ship.age_on(self.today)
        return [
            (age, Band(*loss_mm))
            for age, loss_mm in zip(self.ages.tolist(), part.loss_mm.tolist(), strict=True)
            if age > today and age.is_integer()
        ]


def member_record(
    assessment: Assessment, member_id: str, withdrawn: Iterable[Measurement] = ()
) -> MemberRecord:
    """Gather the record of a member, given its kept id and its withdrawn measurements."""
    history, ship = assessment.history, assessment.ship
    member, results = ship.member_by_id[member_id], describe(assessment).parts
    uses = {
        u.index: u for u in allowance_use(assessment, assessment.today) if u.part.member is member
    }
    measured = oldest_first([*measurements(assessment, uses), *withdrawn])
    days = [*(s.date for s in history.surveys if s.readings), *(each.date for each in measured)]
    return MemberRecord(
        ship=ship,
        today=assessment.today,
        member=member,
        other_names=tuple(sorted(old for old, new in history.aliases.items() if new == member_id)),
        parts=tuple(
            PartRecord(results[index], uses[index], assessment.wastage.loss_mm[:, :, index])
            for index in sorted(uses)
        ),
        ages=assessment.ages,
        measurements=tuple(measured),
        campaigns={day: (each[0], each[-1]) for each in campaigns(days) for day in each},
        repairs=repairs_of(history, member),
        defects=tuple(each for each in history.defects if each.member == member_id),
    )


def repairs_of(history: History, member: Member) -> tuple[Repair, ...]:
    """Return the repairs of a member, each cut down to the work on its steel and its faces."""
    cut_down = (
        replace(
            repair,
            recoated=tuple(n for n in repair.recoated if n in (member.side_a, member.side_b)),
            renewed=tuple(name for name in repair.renewed if name == member.id),
            local_repairs=tuple(each for each in repair.local_repairs if each.member == member.id),
            new_thicknesses=tuple(new for new in repair.new_thicknesses if new.member == member.id),
            replacements=(),
        )
        for repair in history.repairs
    )
    return tuple(repair for repair in cut_down if repair.recoated or repair.members)
