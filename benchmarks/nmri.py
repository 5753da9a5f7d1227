"""The NMRI study of ageing tankers, repeated on the two demo VLCCs.

    python -m benchmarks.nmri

As in the paper, each of 10,000 simulated ships draws one lognormal loss per row of its Table 2,
independently. That table is for 20 years; the paper's 25 are taken as 1.25 times it.
"""

from dataclasses import dataclass
from datetime import date
from itertools import product

import numpy as np

from hullwatch.corrosion.fleet_tables import NMRI_MM
from hullwatch.demo.files import demo_ship
from hullwatch.demo.fleet import DOUBLE_HULL_VLCC, SINGLE_HULL_VLCC
from hullwatch.fleet.member import Part
from hullwatch.settings import Thresholds
from hullwatch.strength.deck_estimate import deck_modulus_range_pct
from hullwatch.strength.section import Section, section_properties
from hullwatch.strength.studies import STUDY_DRAWS, Driver, study_moduli

AGE_YEARS, TABLE_AGE_YEARS = 25, 20
Z_95 = 1.6449

NEAREST = {"bilge": "bottom", "hopper": "inner bottom", "stringer": "girder"}
HULLS = {"double": DOUBLE_HULL_VLCC, "single": SINGLE_HULL_VLCC}


@dataclass(frozen=True)
class Findings:
    """Moduli are in per cent of as built."""

    deck_at_median_loss: float
    bottom_at_median_loss: float
    deck_median: float
    deck_one_in_1000: float
    deck_with_2_mm_off: tuple[float, float]
    """The least and greatest among the ships whose deck has lost 1.9 to 2.1 mm."""
    drivers: tuple[Driver, ...]
    inside_rough_range_pct: float
    """Of the ships, given only their deck's wastage."""


def table_row(ship, part):
    """The key of NMRI_MM. The single hull has its own rows, "in oil", where they differ."""
    plate = ship.member_by_id.get(part.member.on, part.member)
    kind = NEAREST.get(plate.kind, plate.kind.replace("_", " "))
    names = [f"{kind} longitudinal", kind] if part.member.on else [kind]
    suffixes = [""] if ship.is_double_hull else [" in oil", ""]
    keys = product(names, suffixes, [part.part is Part.FLANGE, False])
    return next(key for name, end, flange in keys if (key := (name + end, flange)) in NMRI_MM)


def study(hull):
    ship = demo_ship(HULLS[hull], date(2026, 1, 1))
    section = Section.of(ship, ship.section_names[0])
    # Both hulls get the same draws, or chance would swamp their difference in the tail.
    rows = sorted(NMRI_MM)
    columns = [rows.index(table_row(ship, part)) for part in ship.parts]
    p50, p95 = np.transpose([NMRI_MM[row] for row in rows]) * AGE_YEARS / TABLE_AGE_YEARS
    normal = np.random.default_rng(0).standard_normal((STUDY_DRAWS, len(rows)))
    by_row_mm = p50 * (p95 / p50) ** (normal / Z_95)
    loss_mm = by_row_mm.astype(np.float32)[:, columns]

    built, median = section_properties(section), section_properties(section, p50[columns])
    deck_pct = 100 * section_properties(section, loss_mm).z_deck_m3 / built.z_deck_m3
    deck = study_moduli(ship, section, loss_mm, Thresholds()).deck
    deck_mm = by_row_mm[:, rows.index(("deck", False))]
    two_mm_off = deck_pct[np.abs(deck_mm - 2) <= 0.1]
    thickness_mm = np.mean([m.thickness_mm for m in ship.members if m.kind == "deck"])
    lowest, highest = np.transpose(
        [deck_modulus_range_pct(share, share, AGE_YEARS) for share in deck_mm / thickness_mm]
    )
    return Findings(
        deck_at_median_loss=float(100 * median.z_deck_m3 / built.z_deck_m3),
        bottom_at_median_loss=float(100 * median.z_bottom_m3 / built.z_bottom_m3),
        deck_median=100 * deck.modulus_m3.p50 / deck.as_built_m3,
        deck_one_in_1000=100 * deck.p001_m3 / deck.as_built_m3,
        deck_with_2_mm_off=(two_mm_off.min(), two_mm_off.max()),
        drivers=deck.drivers,
        inside_rough_range_pct=100 * np.mean((lowest <= deck_pct) & (deck_pct <= highest)),
    )


def main():
    for hull in HULLS:
        found = study(hull)
        print(f"{hull} hull at {AGE_YEARS} years, in % of as built")
        for name, value in vars(found).items():
            if name != "drivers":
                print(f"  {name.replace('_', ' '):26}{np.round(value, 1)}")
        for driver in found.drivers[:3]:
            print(
                f"  {driver.group:26}{driver.variance_share:.0%} of the variance; "
                f"{driver.mean_loss_mm:.1f} mm, in the worst ten {driver.worst_loss_mm:.1f} mm"
            )


if __name__ == "__main__":
    main()
