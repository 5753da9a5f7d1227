"""What a rule finds."""

from dataclasses import dataclass
from datetime import date
from enum import StrEnum

WHOLE_SHIP = "ship"
"""The location of a finding that belongs to no compartment or section."""


class Rule(StrEnum):
    """Of equal severity, those listed first are shown first."""

    SECTION_MODULUS = "section_modulus"
    RELIABILITY = "reliability"
    FLANGE_AREA = "flange_area"
    RENEWAL = "renewal"
    LOCAL_CORROSION = "local_corrosion"
    SUSPECT_SURVEY = "suspect_survey"
    SUBSTANTIAL_CORROSION = "substantial_corrosion"
    COATING = "coating"
    WASTAGE_FORECAST = "wastage_forecast"
    RECOATING_DUE = "recoating_due"
    STERN_PLATING = "stern_plating"
    FENDER = "fender"
    MACHINERY = "machinery"
    SURVEY_DUE = "survey_due"


class Severity(StrEnum):
    INFO = "info"
    WARNING = "warning"
    CRITICAL = "critical"

    @property
    def rank(self) -> int:
        """Higher is worse."""
        return list(Severity).index(self)


@dataclass(frozen=True)
class Finding:
    """Its identity is rule and location; a rule gives at most one per location."""

    rule: Rule
    location: str
    severity: Severity
    observation: str
    """The value, the limit and the limit's source, in sentences."""
    action: str
    """What to do, and by when."""
    due: date | None
    """None when it cannot wait for a date: act now."""
    members: tuple[str, ...] = ()

    @property
    def message(self) -> str:
        return f"{self.observation} {self.action}"

    @property
    def urgency(self) -> tuple[int, date, int, str]:
        """A sort key: worst and soonest first."""
        return (
            -self.severity.rank,
            self.due or date.min,
            list(Rule).index(self.rule),
            self.location,
        )
