"""The rows of the compartment table."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from hullwatch.assessment.finding import Severity
from hullwatch.assessment.results import CompartmentResult
from hullwatch.report.verdict import Action
from hullwatch.report.wear import Wear


@dataclass(frozen=True)
class CompartmentRow:
    result: CompartmentResult
    severity: Severity | None
    wear: list[Wear]
    """Worst first."""

    @property
    def shown(self) -> Wear:
        """The part to chart: the one gauged worst or, with no gaugings, estimated worst."""
        return max(self.wear, key=lambda each: (each.gauging is not None, each.gauged_pct))


def compartment_rows(
    compartments: Sequence[CompartmentResult], wear: Sequence[Wear], actions: Sequence[Action]
) -> list[CompartmentRow]:
    """Worst first, as `wear` and `actions` are."""
    inside: dict[str, list[Wear]] = defaultdict(list)
    for each in wear:
        inside[each.location].append(each)
    severities = {action.finding.location: action.finding.severity for action in reversed(actions)}
    rows = (CompartmentRow(c, severities.get(c.id), inside[c.id]) for c in compartments)
    return sorted(rows, key=_badness, reverse=True)


def _badness(row: CompartmentRow) -> tuple[int, float]:
    return row.severity.rank if row.severity else -1, row.wear[0].today_pct if row.wear else -1.0
