"""The rules `stern_plating`, `fender` and `machinery`."""

from collections.abc import Iterator

from hullwatch.assessment.finding import Finding
from hullwatch.assessment.settings import Thresholds
from hullwatch.condition.outlook import Outlook
from hullwatch.equipment.results import EquipmentResults


def equipment(
    outlook: Outlook, results: EquipmentResults, thresholds: Thresholds
) -> Iterator[Finding]:
    yield from ()
