"""Settings of the wastage limits: the [limits] table."""

from dataclasses import dataclass

from hullwatch.quantities import NonNegative, Percent


@dataclass(frozen=True)
class LimitSettings:
    """The percentages are the Korean Register's (Part 1, Annex 1-5, Table 1, class I)."""

    primary_pct: Percent = 20.0
    """Deck, shell, cargo boundaries, primary members, deck longitudinals and hold frames."""
    secondary_pct: Percent = 25.0
    """Other stiffeners, other bulkheads, hatch covers and coamings."""
    tank_bulkhead_pct: Percent = 20.0
    local_pct: Percent = 30.0
    """Pits, grooves and edges, on ships not built to the Common Structural Rules."""
    substantial_pct: Percent = 75.0
    """Of the allowable loss: IACS UR Z7 1.2.8."""
    substantial_margin_mm: NonNegative = 0.5
    """Above the renewal thickness, on CSR ships: IACS UR Z10.2 1.2.11 and Z10.4 1.2.10."""
