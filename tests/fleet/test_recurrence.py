from dataclasses import replace
from datetime import date

import pytest

from hullwatch.fleet.defect import Defect, DefectKind, DefectSeverity
from hullwatch.fleet.place import Place
from hullwatch.fleet.recurrence import Likeness, Sister, are_sisters, likeness, recurrences
from hullwatch.fleet.ship import ShipType
from tests.support.records import at_age, tanker


def crack(member, frame="", detail="", position="", tank="WBT1P", id=1):
    return Defect(
        DefectKind.CRACK,
        date(2020, 1, id),
        DefectSeverity.MAJOR,
        compartment=tank,
        member=member,
        place=Place.written(frame, position),
        detail=detail,
        id=id,
    )


@pytest.mark.parametrize(
    ("one", "other", "expected"),
    [
        (crack("L1-P", "60"), crack("L1-P", "Fr. 60", "toe"), "SAME_DETAIL"),
        (crack("L1-P", "60-62"), crack("L1-P", "62-64"), "SAME_DETAIL"),
        (crack("L1", "", "Bracket toe"), crack("L1", "", "toe of the bracket"), "SAME_DETAIL"),
        (crack(None, "60"), crack("L1-P", "60"), "SAME_DETAIL"),
        (crack("L1-P"), crack("L1-P", "60"), "SAME_MEMBER"),
        (crack("L1-P", "60", "toe"), crack("L1-P", "60", "scallop"), "SAME_MEMBER"),
        (crack("L1-P", "60"), crack("L1-S", "60"), "MIRROR_IMAGE"),
        (crack(None, "60"), crack(None, "60", tank="WBT1S"), "MIRROR_IMAGE"),
        (crack("DK", "60", position="P"), crack("DK", "60", position="stbd"), "MIRROR_IMAGE"),
        (crack("L1-P", "60", "toe"), crack("L1-P", "75", "toe"), "OTHER_FRAME"),
        (crack("L1-P", "60", "toe"), crack("L9-P", "60", "toe"), "OTHER_PLACE"),
        (crack("L1-P", "60"), crack("L1-P", "75"), None),
        (crack("L1-P", "60"), crack("L1-S", "75"), None),
        (crack("L1-P", "60"), crack("L2-P", "60"), None),
        (crack("DK", "60", position="aft"), crack("DK", "60", position="forward"), "SAME_MEMBER"),
        (crack("DK", "60", position="fwd"), crack("DK", "60", position="forward"), "SAME_DETAIL"),
        (crack("L", "6", position="aft end"), crack("L", "6", position="after end"), "SAME_DETAIL"),
        (crack("L1", "60", "bracket toe"), crack("L1", "60", "bracket toes"), "SAME_DETAIL"),
        (crack("L1", "60", "notch"), crack("L1", "60", "notches"), "SAME_DETAIL"),
        (
            replace(crack("IB", "6", tank="H"), faces=("H", "WBT1P")),
            crack(None, "6"),
            "SAME_DETAIL",
        ),
        (replace(crack("IB", "6", tank="H"), faces=("H", "WBT2P")), crack(None, "6"), None),
        (crack(None), crack(None), None),
        (crack("L1", "60"), replace(crack("L1", "60"), kind=DefectKind.DENT), None),
    ],
)
def test_cracks_are_alike_in_the_same_way_from_either_side(one, other, expected):
    assert likeness(one, other) is likeness(other, one) is (expected and Likeness[expected])


def test_sisters_have_one_type_size_and_age():
    ship = tanker(length_m=200.0, breadth_m=30.0, depth_m=20.0)
    assert are_sisters(ship, replace(ship, length_m=201.5, delivered=at_age(5)))
    for change in (
        {"length_m": 203.0},
        {"breadth_m": 30.5},
        {"depth_m": 19.5},
        {"delivered": at_age(-7)},
        {"type": ShipType.CONTAINER},
    ):
        assert not are_sisters(ship, replace(ship, **change))


def test_a_merge_on_the_sister_alone_joins_the_two_names():
    sister = Sister("1", "Twin", (crack("NEW", "60", id=2),), {"OLD": "NEW"})
    assert recurrences(crack("OLD", "60"), [], {}, [sister]) == (
        "The same detail has cracked on a sister ship: Twin, defect 2 of 2020-01-02.",
    )


def test_many_cracks_make_one_short_sentence():
    cracks = [crack("L1", "60", id=number) for number in range(1, 8)]
    [sentence] = recurrences(cracks[-1], cracks, {}, [])
    assert sentence.startswith("The same detail has cracked before: defect 6 of 2020-01-06;")
    assert sentence.endswith("and 3 more.")
