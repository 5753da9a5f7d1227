"""Expected values are worked from CSR, UR Z10.2 section 8 and the Korean Register's table."""

from dataclasses import replace
from datetime import date
from statistics import fmean

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hullwatch.corrosion.limit_settings import LimitSettings
from hullwatch.corrosion.limits import Condition, wastage_limits
from hullwatch.fleet.compartment import Compartment, CompartmentKind
from hullwatch.fleet.history import assemble_history
from hullwatch.fleet.member import Member, MemberKind, Strip, Zone
from hullwatch.fleet.ship import RuleSet, ShipType
from hullwatch.fleet.survey import ReadingType, Survey
from tests.support.sections import ship_of
from tests.support.wasting_fleet import reading_of

SPACES = {"WB": "ballast", "HOLD": "dry_cargo", "OIL": "cargo_oil", "DRY": "dry_space"}


def member(kind, side_a, side_b, thickness_mm=20.0, line=None, **more):
    strip = line and Strip("midship", *line)
    name = f"{kind} {line}"
    return Member(name, MemberKind(kind), side_a, side_b, thickness_mm, strip=strip, **more)


def limits_of(members, rules="csr", surveys=(), settings=None, **particulars):
    """Of a bulk carrier 200 m long and 20 m deep, at 14 m draught."""
    ship = ship_of(
        members,
        **{"type": ShipType.BULK_CARRIER, "length_m": 200.0} | particulars,
        rules=RuleSet(rules),
        depth_m=20.0,
        draught_m=14.0,
        compartments=tuple(Compartment(id, CompartmentKind(kind)) for id, kind in SPACES.items()),
    )
    return wastage_limits(assemble_history(ship, surveys), settings or LimitSettings())


def limit_of(one, rules="csr", **more):
    return limits_of([one], rules, **more)[0]


DECK = member("deck", "WB", "air")
CAMBERED_DECK = member("deck", "WB", "air", line=(16, 20, 6, 21))


@pytest.mark.parametrize(
    ("rules", "renewal_mm", "substantial_mm", "source"),
    [
        ("csr", 16.0, 16.5, "CSR t_c 1.7 + 1.7"),
        ("classnk", 17.5, 18.125, "ClassNK t_c 1.0 + 0.6"),
        ("percentage", 16.0, 17.0, "20 % of as-built"),
    ],
)
def test_a_deck_over_ballast(rules, renewal_mm, substantial_mm, source):
    limit = limit_of(DECK, rules)
    assert (limit.renewal_mm, limit.source, limit.is_default) == (renewal_mm, source, True)
    assert limit.condition(substantial_mm) is Condition.SOUND
    assert limit.condition(substantial_mm - 0.001) is Condition.SUBSTANTIAL
    assert limit.condition(renewal_mm) is Condition.SUBSTANTIAL
    assert limit.condition(renewal_mm - 0.001) is Condition.RENEWAL


@given(tenths=st.integers(60, 600), scatter=st.integers(0, 9))
def test_a_mean_on_the_edge_is_not_past_it(tenths, scatter):
    """The edges are counted in whole micrometres, where no rounding arises."""
    for rules, renewal_um, substantial_um in (
        ("percentage", 80 * tenths, 85 * tenths),
        ("csr", 100 * tenths - 4000, 100 * tenths - 3500),
    ):
        limit = limit_of(replace(DECK, thickness_mm=tenths / 10), rules)
        found = [
            limit.condition(fmean((um + step * 100 * scatter) / 1000 for step in (-1, 0, 1)))
            for um in (substantial_um, substantial_um - 1, renewal_um, renewal_um - 1)
        ]
        assert found == ["sound", "substantial", "substantial", "renewal"]


@pytest.mark.parametrize(
    ("steel", "particulars", "t_c_mm"),
    [
        (member("bottom", "WB", "sea"), {}, 3.0),
        (member("inner_bottom", "HOLD", "WB"), {}, 5.5),
        (member("inner_bottom", "HOLD", "WB"), {"length_m": 149.0}, 4.5),
        (member("stool", "HOLD", "DRY", zone=Zone.LOWER), {}, 6.5),
        (member("bulkhead", "HOLD", "HOLD", zone=Zone.ELSEWHERE), {}, 6.5),
        (member("bulkhead", "HOLD", "HOLD", zone=Zone.TANK_TOP), {}, 5.5),
        (member("bulkhead", "DRY", "DRY"), {}, 2.0),  # the least total
        (member("stiffener", "DRY", "DRY"), {}, 1.5),
        (member("inner_bottom", "OIL", "WB"), {"type": ShipType.OIL_TANKER}, 4.0),
        (member("deck", "OIL", "air"), {"type": ShipType.OIL_TANKER}, 4.0),
    ],
)
def test_csr_additions(steel, particulars, t_c_mm):
    assert limit_of(steel, **particulars).allowable_mm == t_c_mm
    turned = replace(steel, side_a=steel.side_b, side_b=steel.side_a)
    assert limit_of(turned, **particulars).allowable_mm == t_c_mm


def test_only_a_primary_members_face_plate_has_its_own_addition():
    flanged = {"flange_thickness_mm": 25.0, "zone": Zone.ELSEWHERE}
    steel = [member(kind, "WB", "WB", **flanged) for kind in ("girder", "longitudinal")]
    assert [limit.renewal_mm for limit in limits_of(steel)] == [17.0, 21.5, 17.0, 22.0]


@pytest.mark.parametrize(
    ("y_m", "z_m", "t_c_mm"), [(16, 17, 4.0), (16, 16.99, 3.0), (6, 18, 4.0), (6, 17.99, 3.0)]
)
def test_the_top_3_m_follow_the_camber_and_a_stiffener_goes_by_its_foot(y_m, z_m, t_c_mm):
    stiffener = member("longitudinal", "WB", "WB", line=(y_m, z_m, y_m, z_m + 0.3))
    assert limits_of([CAMBERED_DECK, stiffener])[1].allowable_mm == t_c_mm


@pytest.mark.parametrize(("top_m", "t_c_mm"), [(17.0, 3.0), (17.1, 3.5)])
def test_a_plate_that_reaches_into_a_zone_takes_its_addition(top_m, t_c_mm):
    side = member("side", "WB", "air", line=(16, 15, 16, top_m))
    assert limits_of([CAMBERED_DECK, side])[1].allowable_mm == t_c_mm


@pytest.mark.parametrize(
    ("ballast_draught_m", "t_c_mm", "in_doubt"),
    [(7, 3.5, False), (9, 3.0, False), (None, 3.0, True)],
)
def test_the_waterline_band_needs_the_ballast_draught(ballast_draught_m, t_c_mm, in_doubt):
    side = member("side", "WB", "sea", line=(16, 6, 16, 8))
    limit = limit_of(side, ballast_draught_m=ballast_draught_m)
    assert (limit.allowable_mm, "zone unknown" in limit.source) == (t_c_mm, in_doubt)


def test_an_unnamed_space_gets_the_least_addition_and_says_so():
    limit = limit_of(member("inner_bottom", "HOLD", "HOLD"))
    assert (limit.allowable_mm, limit.source) == (5.0, "CSR t_c 3.7 + 0.5 (kind of space unknown)")


@pytest.mark.parametrize(
    ("steel", "percent"),
    [
        (member("bottom", "WB", "sea"), 20),
        (member("girder", "WB", "WB"), 20),
        (member("frame", "HOLD", "HOLD"), 20),
        (member("frame", "WB", "WB"), 25),
        (member("bulkhead", "HOLD", "WB"), 20),
        (member("bulkhead", "HOLD", "DRY"), 25),
        (member("hatch_cover", "HOLD", "air"), 25),
        (member("longitudinal", "WB", "WB", on=DECK.id), 20),
        (member("longitudinal", "WB", "WB", line=(3, 0, 3, 0.4)), 25),
        (member("longitudinal", "WB", "WB"), 20),  # it may be on deck
    ],
)
def test_percentages(steel, percent):
    assert limits_of([DECK, steel], "percentage")[1].allowable_mm == 20 * percent / 100


def test_percentages_can_be_another_societys():
    settings = LimitSettings(primary_pct=30, substantial_pct=50, local_pct=40)
    limit = limit_of(DECK, "percentage", settings=settings)
    assert (limit.renewal_mm, limit.substantial_mm, limit.pit_minimum_mm) == (14, 3, 12)


@pytest.mark.parametrize(
    ("steel", "rules", "pit_groove_edge_mm"),
    [
        (DECK, "csr", [14.0, 15.0, 14.0]),
        (replace(DECK, thickness_mm=12), "csr", [7.0, 7.5, 7.0]),
        (replace(DECK, thickness_mm=10), "csr", [5.0, 6.0, 5.0]),
        (member("frame", "HOLD", "HOLD", zone=Zone.ELSEWHERE), "csr", [15.0, 15.0, 14.0]),
        (DECK, "percentage", [14.0, 14.0, 14.0]),
    ],
)
def test_local_minima(steel, rules, pit_groove_edge_mm):
    limit = limit_of(steel, rules)
    types = (ReadingType.PIT, ReadingType.GROOVE, ReadingType.EDGE)
    assert [limit.local_minimum_mm(type) for type in types] == pit_groove_edge_mm


@pytest.mark.parametrize("rules", ["csr", "classnk", "percentage"])
def test_the_owners_extra_corrodes_away_first(rules):
    plain = limit_of(DECK, rules)
    thicker = limit_of(replace(DECK, thickness_mm=22, owner_extra_mm=2), rules)
    assert (thicker.renewal_mm, thicker.pit_minimum_mm) == (plain.renewal_mm, plain.pit_minimum_mm)


def report(year, allowable_mm):
    return Survey(date(year, 1, 1), (reading_of(DECK, 19.0, allowable_mm=allowable_mm),))


@pytest.mark.parametrize(
    ("on_file_mm", "surveys", "allowable_mm", "source"),
    [
        (5.0, [], 5.0, "ship file"),
        (None, [report(2015, 2), report(2020, 3), report(2022, None)], 3, "report of 2020-01-01"),
        (5.0, [report(2020, 3.0)], 3.0, "report of 2020-01-01"),
        (2.0, [report(2020, 3.0)], 2.0, "ship file"),
    ],
)
def test_a_stated_limit_beats_the_default(on_file_mm, surveys, allowable_mm, source):
    limit = limit_of(replace(DECK, allowable_mm=on_file_mm), surveys=surveys)
    assert (limit.allowable_mm, limit.is_default) == (allowable_mm, False)
    assert limit.source.endswith(source)
