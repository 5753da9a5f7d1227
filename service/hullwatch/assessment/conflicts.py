"""Reports that disagree about the same steel, where nobody has said which is right."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from hullwatch.assessment.screening import Screening
from hullwatch.class_rules.wastage_limits import Limit
from hullwatch.fleet.campaign import Report, reports_of, revisions
from hullwatch.fleet.gaugings import CLEAR_DIFFERENCE_MM, Gauging
from hullwatch.fleet.history import History


@dataclass(frozen=True)
class Conflict:
    """Two reports that differ about one part."""

    part_index: int
    reports: tuple[Report, Report]
    """The one that governs comes first, if there are `gaugings`."""
    gaugings: tuple[Gauging, Gauging] | None = None
    """The thinner and the thicker. None if they differ only in pits, or in where a reading is."""


def conflicts(
    history: History, screening: Screening, limits: Sequence[Limit]
) -> Iterator[Conflict]:
    """Find the disagreements that no repair, later gauging or withdrawal has settled.

    Parameters
    ----------
    history
        The ship's records.
    screening
        Gives the gauging that counts at each place.
    limits
        The wastage limit of each of `ship.parts`.

    Yields
    ------
    conflict
        One for each part that a likely revision changes. One also for each place at which two
        gaugings of a campaign are clearly apart, or are on different sides of a limit.
    """
    revised = {
        (part, frozenset(revision.reports)): revision.reports
        for revision in revisions(history, reports_of(history))
        for part in sorted(revision.parts)
    }
    unexplained = dict(revised)
    for thin in screening.by_place:
        limit = limits[thin.part_index]
        for thick in thin.rivals:
            reports = thin.reports[-1], thick.reports[-1]
            key = thin.part_index, frozenset(reports)
            if reports[0] != reports[1] and (
                (key in revised and thick.mean_mm > thin.mean_mm)
                or thick.mean_mm - thin.mean_mm > CLEAR_DIFFERENCE_MM
                or limit.condition(thick.mean_mm) is not limit.condition(thin.mean_mm)
            ):
                unexplained.pop(key, None)
                yield Conflict(thin.part_index, reports, (thin, thick))
    standing: set[tuple[int, Report]] = {(s.part_index, s.report) for s in screening.spots}
    standing |= {(each.part_index, r) for each in screening.by_place for r in each.reports}
    for (part, _), reports in unexplained.items():
        if any((part, report) in standing for report in reports):
            yield Conflict(part, reports)
