"""A campaign's offset, as it is stored and printed."""

from dataclasses import dataclass
from datetime import date

from hullwatch.quantities import Band


@dataclass(frozen=True)
class CampaignOffset:
    """The error that all the readings of one campaign are estimated to share."""

    date: date
    """The campaign's last day."""
    too_thick_mm: Band
    """How much thicker than the steel they read. It is negative if they read too thin."""
    stands_out_mm: Band | None
    """The same against her other campaigns, if she has two or more. None unless it stands out."""
