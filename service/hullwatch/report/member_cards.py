"""What a reader sees on pointing at a member of a section."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from hullwatch.assessment.measurements import Measurement
from hullwatch.fleet.defect import Defect

_MOST_ROWS = 6


@dataclass(frozen=True)
class MemberCard:
    rows: list[Measurement]
    """What is past a limit comes first, then what else counts, and then the latest."""
    rows_left_out: int
    thin_spots: list[Measurement]
    """The pits, grooves and edges that stand past their limit."""
    defects: list[Defect]
    """The open ones."""


def member_cards(
    member_ids: Iterable[str], measured: Iterable[Measurement], defects: Iterable[Defect]
) -> dict[str, MemberCard]:
    rows: dict[str, list[Measurement]] = defaultdict(list)
    for each in sorted(measured, key=_most_telling_first):
        rows[each.part.member.id].append(each)
    open_defects: dict[str | None, list[Defect]] = defaultdict(list)
    for defect in defects:
        if defect.is_open:
            open_defects[defect.member].append(defect)
    return {
        name: MemberCard(
            rows=rows[name][:_MOST_ROWS],
            rows_left_out=len(rows[name][_MOST_ROWS:]),
            thin_spots=[each for each in rows[name] if each.is_thin_spot],
            defects=open_defects[name],
        )
        for name in member_ids
    }


def _most_telling_first(each: Measurement) -> tuple[bool, bool, int, float]:
    is_finding = each.counts and each.is_past_limit
    return not is_finding, not each.counts, -each.date.toordinal(), each.thickness_mm
