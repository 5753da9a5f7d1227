"""The rule `recoating_due`."""

from collections.abc import Iterator

from hullwatch.assessment.finding import Finding
from hullwatch.assessment.settings import AssessmentSettings
from hullwatch.condition.outlook import Outlook


def recoating_due(outlook: Outlook, settings: AssessmentSettings) -> Iterator[Finding]:
    yield from ()
