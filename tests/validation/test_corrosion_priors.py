"""With no survey, the forecast is the published fleet table."""

from datetime import date

import numpy as np
import pytest

from hullwatch.fleet.compartment import Compartment, CompartmentKind
from hullwatch.fleet.member import Member, MemberKind
from hullwatch.fleet.ship import ShipType
from tests.support.fitting import fitted
from tests.support.sections import ship_of

SPACES = tuple(
    Compartment(kind, CompartmentKind(kind))
    for kind in ("ballast", "cargo_oil", "dry_cargo", "fuel", "void")
)

# Plate, its faces and its 50 and 95 % loss at 20 years; then the web of its longitudinals.
NMRI_TABLE_2 = [
    ("deck", "cargo_oil", "air", (1.33, 3.14), (1.06, 1.95)),
    ("bottom", "ballast", "sea", (1.28, 2.96), (0.91, 1.77)),
    ("bottom", "cargo_oil", "sea", (1.43, 3.27), (1.01, 1.94)),
    ("side", "ballast", "sea", (1.20, 2.09), (0.89, 1.75)),
    ("side", "cargo_oil", "sea", (1.03, 1.92), (0.94, 1.80)),
    ("bulkhead", "cargo_oil", "cargo_oil", (1.10, 1.96), (0.96, 1.82)),
    ("inner_bottom", "ballast", "cargo_oil", (1.18, 2.20), (0.91, 1.77)),
    ("inner_side", "ballast", "cargo_oil", (1.07, 1.96), (0.94, 2.45)),
]
# The 90 % loss at 25 years.
CLASSNK_TABLE_3 = [
    ("deck", "ballast", "air", 0.67),
    ("deck", "cargo_oil", "air", 1.08),
    ("side", "ballast", "sea", 0.53),
    ("side", "void", "sea", 0.65),
    ("bulkhead", "fuel", "ballast", 0.81),
    ("girder", "ballast", "ballast", 0.61),
    ("inner_bottom", "cargo_oil", "ballast", 0.47),
    ("inner_bottom", "dry_cargo", "ballast", 4.20),
]


def prior_mm(members, year, age, levels):
    """From 4,000 draws, so that what is tested is the prior and not its sampling."""
    ship = ship_of(
        members, delivered=date(year, 1, 1), compartments=SPACES, type=ShipType.BULK_CARRIER
    )
    fit = fitted(ship)
    draws_mm = np.vstack([fit.redrawn(seed).loss_draws_mm([age])[0] for seed in range(10)])
    return np.quantile(draws_mm, levels, axis=0).T


def plates(table):
    return [Member(str(n), MemberKind(row[0]), *row[1:3], 20.0) for n, row in enumerate(table)]


def test_older_ships_follow_nmri_table_2():
    members = plates(NMRI_TABLE_2)
    members += [
        Member(f"L{p.id}", MemberKind.LONGITUDINAL, p.side_a, p.side_a, 12.0, on=p.id)
        for p in members
    ]
    expected = np.array([row[column] for column in (3, 4) for row in NMRI_TABLE_2])
    assert prior_mm(members, 1990, 20, [0.5, 0.95]) == pytest.approx(expected, rel=0.1)


def test_ships_from_1996_follow_classnk_table_3():
    expected = [row[3] for row in CLASSNK_TABLE_3]
    assert prior_mm(plates(CLASSNK_TABLE_3), 1996, 25, 0.9) == pytest.approx(expected, rel=0.07)


@pytest.mark.parametrize("year", [1990, 2020])
def test_a_new_ship_is_far_from_her_limits_at_five_years(year):
    assert (prior_mm(plates(CLASSNK_TABLE_3), year, 5, 0.5) < 0.3).all()
