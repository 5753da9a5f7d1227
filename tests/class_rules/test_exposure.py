import pytest

from hullwatch.class_rules.exposure import exposure_pair, face_exposures
from hullwatch.fleet.compartment import Compartment, CompartmentKind
from hullwatch.fleet.member import Member, MemberKind
from hullwatch.fleet.ship import ShipType
from tests.support.sections import ship_of

COMPARTMENTS = tuple(Compartment(kind.value, kind) for kind in CompartmentKind)


@pytest.mark.parametrize(
    ("ship_type", "kind", "sides", "expected"),
    [
        ("bulk_carrier", "deck", "ballast air", "ballast weather_deck"),
        ("bulk_carrier", "side", "air chain_locker", "air ballast"),
        ("bulk_carrier", "hopper", "dry_cargo ballast", "bulk_hold_bottom ballast"),
        ("bulk_carrier", "topside", "ballast dry_cargo", "ballast bulk_hold"),
        ("general_cargo", "inner_bottom", "dry_cargo lube_oil", "general_hold_bottom fuel"),
        ("oil_tanker", "bottom", "cargo_oil sea", "cargo_oil_bottom sea"),
        ("oil_tanker", "bottom", "unassigned sea", "other sea"),
        # A report names one face of a cargo boundary; the other is the likely one.
        ("bulk_carrier", "inner_bottom", "ballast ballast", "ballast bulk_hold_bottom"),
        ("oil_tanker", "inner_side", "cargo_oil cargo_oil", "cargo_oil ballast"),
    ],
)
def test_exposures(ship_type, kind, sides, expected):
    member = Member("plate", MemberKind(kind), *sides.split(), 20.0)
    ship = ship_of([member], type=ShipType(ship_type), compartments=COMPARTMENTS)
    assert list(face_exposures(ship, member)) == expected.split()
    assert list(exposure_pair(ship, member)) == sorted(expected.split())


def test_every_kind_of_space_has_an_exposure():
    ship = ship_of([], compartments=COMPARTMENTS)
    unknown = {
        kind
        for kind in CompartmentKind
        if "other" in exposure_pair(ship, Member("plate", MemberKind.SIDE, kind, "sea", 20.0))
    }
    assert unknown == {CompartmentKind.OTHER}
