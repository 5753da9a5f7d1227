"""The rule `defect`."""

from collections.abc import Iterator

from hullwatch.alerts.finding import Finding
from hullwatch.assessment.assessment import Assessment


def defect(assessment: Assessment) -> Iterator[Finding]:
    """Yield the findings of the open defects."""
    yield from ()
