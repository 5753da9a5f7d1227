"""How much of its allowance each plate, web and flange has used: gauged, today and ahead."""

from dataclasses import dataclass
from datetime import date

from hullwatch.assessment.rules.wording import part_name, when
from hullwatch.condition.gaugings import Gauging
from hullwatch.condition.outlook import Outlook
from hullwatch.corrosion.limits import Limit, below
from hullwatch.fleet.member import MemberPart
from hullwatch.quantities import Band
from hullwatch.report.allowance import used_pct


@dataclass(frozen=True)
class Wear:
    index: int
    """In `ship.parts`."""
    part: MemberPart
    location: str
    limit: Limit
    gauging: Gauging | None
    """The latest trusted one of the steel now in the ship."""
    loss_mm: Band
    """Estimated for today."""
    loss_ahead_mm: float
    """The median at the next special survey."""

    @property
    def name(self) -> str:
        return part_name(self.part)

    @property
    def gauged_loss_mm(self) -> float:
        return max(self.part.original_mm - self.gauging.mean_mm, 0.0) if self.gauging else 0.0

    @property
    def is_gauged_over(self) -> bool:
        return self.gauging is not None and below(self.gauging.mean_mm, self.limit.renewal_mm)

    @property
    def gauged_pct(self) -> float:
        return used_pct(self.gauged_loss_mm, self.limit.allowable_mm)

    @property
    def today_pct(self) -> float:
        """Class goes by the gauging, so an estimate never makes steel look better than that."""
        return max(used_pct(self.loss_mm.p50, self.limit.allowable_mm), self.gauged_pct)

    @property
    def ahead_pct(self) -> float:
        return max(used_pct(self.loss_ahead_mm, self.limit.allowable_mm), self.gauged_pct)


def wear_of(outlook: Outlook, ahead: date) -> list[Wear]:
    """Of every part, worst first."""
    ship = outlook.ship
    today_mm = outlook.wastage.at(outlook.age).T.tolist()
    ahead_mm = outlook.wastage.at(ship.age_on(ahead))[1].tolist()
    wear = (
        Wear(
            index=index,
            part=part,
            location=ship.location_of(part.member),
            limit=outlook.limits[index],
            gauging=outlook.screening.latest.get(index),
            loss_mm=Band(*today_mm[index]),
            loss_ahead_mm=ahead_mm[index],
        )
        for index, part in enumerate(ship.parts)
    )
    return sorted(wear, key=lambda each: (-each.today_pct, -each.ahead_pct))


def limit_reached(outlook: Outlook, wear: list[Wear]) -> tuple[str, str]:
    """The earliest of these parts' median dates at their limit, and of their 5 and 95 % ones."""
    if gauged_over := [each.gauging for each in wear if each.gauging and each.is_gauged_over]:
        return "now", f"gauged {min(gauging.date for gauging in gauged_over)}"
    ages = outlook.limit_ages[:, [each.index for each in wear]].min(axis=1)
    early, likely, late = (when(outlook, age) for age in ages.tolist())
    return likely, "" if early == late else f"{early} to {late}"
