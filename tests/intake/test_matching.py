"""Steel is found again under another firm's words, and other steel never is."""

import random
from dataclasses import replace
from datetime import date

import pytest

from hullwatch.fleet.survey import Position
from hullwatch.intake.surveys.identity import matching
from hullwatch.intake.values.tanks import split_tank, tank_key
from tests.support.intake_ship import BARE_SHIP, LISTED_SHIP
from tests.support.reworded_reports import pages, report, steel_of
from tests.support.tm_forms import Steel, form_page


def page(label, item="", mm=12.0, tank="", at="", form=None):
    """One member to port. A list of labels gives several."""
    labels = [label] if isinstance(label, str) else label
    where = "STRAKE POSITION" if form == "TM1" else "LOCATION OF STRUCTURE:"
    fields = {key: text for key, text in (("TANK DESCRIPTION:", tank), (where, at)) if text}
    rows = [(each, Steel(item, mm, mm - 1)) for each in labels]
    return form_page(form or ("TM4" if item else "TM6"), rows, fields)


def floor(tank="No.2 WBT", at="Fr.60", label="Floor", item=7, mm=12.0):
    return page(label, item, mm, tank, at)


def plate(label, item="A", strake="Bottom, strake A"):
    return page(label, item, at=strake, form="TM1")


def on_record(read, *reports, ship=BARE_SHIP):
    surveys = []
    for year, content in enumerate(reports, 2015):
        suffix = "xlsx" if isinstance(content, dict) else "csv"
        surveys += read(content, ship, surveys, suffix, date=date(year, 1, 1)).surveys
    return surveys


def members(file_or_survey):
    survey = getattr(file_or_survey, "surveys", [file_or_survey])[0]
    return list(dict.fromkeys(reading.member for reading in survey.readings))


def changed(survey, change):
    return replace(survey, readings=tuple(map(change, survey.readings)))


@pytest.fixture
def near_misses(read):
    return lambda first, second: read(second, BARE_SHIP, on_record(read, first)).near_misses


@pytest.mark.parametrize("language", ["english", "foreign", "mixed"])
def test_a_reworded_report_matches_nearly_every_member(read, language):
    earlier = on_record(read, report(pages()))
    truth = {steel_of(reading): reading.member for reading in earlier[0].readings}
    assert len(set(truth.values())) == 48
    for seed in range(4):
        second = report(pages(), random.Random(seed), language)
        readings = read.readings(second, BARE_SHIP, earlier, "xlsx")
        assert len({r.member for r in readings if truth[steel_of(r)] == r.member}) >= 45


@pytest.mark.parametrize("seed", range(10))
def test_partial_reports_of_neighbouring_steel_never_match_wrongly(read, seed):
    """Each firm gauges half of two holds, so that much steel has only a neighbour on record."""
    rng = random.Random(seed)
    steel = [*pages(), *pages(hold=5, section=74, web=48, bulkhead=150, frame=152)[2:]]
    surveys, truth, matched = [], {}, 0
    for year in (2015, 2018, 2021):
        sheets = report(steel, rng, rng.choice(["english", "mixed"]), kept=0.5, may_omit=False)
        surveys += read(sheets, BARE_SHIP, surveys, "xlsx", date=date(year, 1, 1)).surveys
        matched += sum(reading.member in truth for reading in surveys[-1].readings)
        for reading in surveys[-1].readings:
            assert truth.setdefault(reading.member, steel_of(reading)) == steel_of(reading)
    assert matched > 10


SAME = [
    (floor(), floor(label="Solid floor", item="No. 007")),
    (floor(), floor(label="Bottom transverse", item="#7")),
    (floor(item="F7"), floor(item="F-07 P", label="Lightened web")),
    (floor(), floor(tank="")),
    (floor(at=""), floor()),
    (floor(), floor(tank="", at="Frame 60 in No. 2 water ballast tank")),
    (floor(), floor(tank="No. 2 double bottom tank")),
    (floor(), floor(tank="2号压载舱", label="实肋板")),
    (floor(), floor(at="", label="Floor at Fr. 60")),
    (floor(at="Fr.60-61"), floor(at="Fr.61")),
    (floor(at="Fr.60/61"), floor(at="Frames 60 & 61")),
    (floor(), floor(item="", label="D.B. floor")),
    (floor(), floor(item="", label="Floor 7")),
    (floor(), floor(mm=12.5)),
    (floor(), floor(at="F60", item="It. 7")),
    (floor(tank=""), floor(tank="", at="60")),
    (floor(), floor(tank="No. II S.W. ballast tank")),
    (floor(), floor(tank="2nd WBTK")),
    (floor(tank="A.P. Tank"), floor(tank="After peak")),
    (floor(tank="No.2 MDO tank"), floor(tank="Diesel oil tank two")),
    (page("Inner bottom longitudinal 2", at="Fr.88"), page("IBL-2", at="Fr.88")),
    (page("Upper bracket", at="Fr.88"), page("Bkt, top", at="Fr.88")),
    (plate("2nd forward"), plate("Plate no. 2 (fwd)", strake="Bottom shell")),
    (page("Stay", at="No.4 hatch coaming"), page("Coaming bracket", tank="Hold 4")),
    (page("Shedder", at="Aft bhd of hold 4, Fr.88"), page("Shedder", at="Fwd bhd, hold 5 Fr.88")),
]
DIFFERENT = [
    (floor(), floor(tank="No.3 WBT")),
    (floor(), floor(tank="No.2 topside tank")),
    (floor(), floor(tank="No.2 fuel oil tank")),
    (floor(tank="WBT2P"), floor(tank="WBT2S")),
    (floor(), floor(tank="", at="Frame 60 in No. 3 ballast tank")),
    (floor(tank="No.2 HFO tank"), floor(tank="No.2 MDO tank")),
    (floor(), floor(at="Fr.61")),
    (floor(), floor(at="F61")),
    (floor(), floor(at="61st frame")),
    (floor(), floor(at="Fr.60 1/2")),
    (floor(), floor(at="Fr.50-70")),
    (floor(), floor(mm=13.0)),
    (floor(label="Hopper plate"), floor(label="Hopper web frame")),
    (floor(label="Side shell"), floor(label="Side frame")),
    (floor(label="Side shell"), floor(label="Side stringer")),
    (floor(label="Longitudinal bulkhead"), floor(label="Transverse bulkhead")),
    (floor(label="Watertight floor"), floor(label="Non-watertight floor")),
    (floor(label="Main deck"), floor(label="Cross deck")),
    (floor(label="Deck"), floor(label="2nd deck")),
    (floor(label="Top bracket"), floor(label="Bottom bracket")),
    (floor(label="Duct keel"), floor(label="Keel plate")),
    (floor(), floor(at="Fr.60+400")),
    (floor(at="Fr.60-61"), floor(at="Fr.61-62")),
    (floor(at=""), floor(tank="")),
    (floor(at="Fr.50-70", label="Floor Fr.52"), floor(at="Fr.56")),
    (floor(), floor(item=8)),
    (floor(), floor(item="", label="Floor 8")),
    (floor(), floor(label="D.B. floor", mm=13.0)),
    (floor(), floor(label="Side girder")),
    (floor(), floor(label="Floor stiffener")),
    (floor(), floor(label="Bottom plate")),
    (floor(), floor(label="Sống đáy")),
    (floor(label="Deck longitudinal"), floor(label="Bottom longitudinal")),
    (floor(label="Bottom plating"), floor(label="Tank top plating")),
    (floor(label="Centre girder"), floor(label="Side girder")),
    (floor(label="Stiffener 1"), floor(label="No.2 stiffener")),
    (floor(label="Upper bracket"), floor(label="Bracket, lower")),
    (floor(label="Sheer strake"), floor(label="1st below sheer strake")),
    (plate("1st forward"), plate("1st aft")),
    (plate("1st forward"), plate("Plate 2 fwd")),
    (plate("1st forward", "B8"), plate("1 popa", "B8")),
    (plate("1st aft"), plate(["A1", "A2"])),
    (plate("Amidships"), plate("Amidships", strake="Deck, strake A")),
    (plate("Amidships", 5), plate("Amidships", 5, "Bottom, strake B")),
    (plate("2nd forward"), page("Bottom strake", "A", at="Fr.60")),
    (page("Stay", at="No.4 hatch coaming"), page("Stay", at="No.5 hatch coaming")),
    (page("Stay 2", tank="Hold 4"), page("Stay #1", tank="Hold 4")),
    (page("Side plate", at="Hatch coaming, hold 4"), page("Side plate", at="Hatch cover, hold 4")),
    (page("Side coaming", tank="Hold 4"), page("Forward coaming", tank="Hold 4")),
    (page("Bracket", at="Hatch coaming, hold 4"), page("Bracket", at="Ladder, hold 4")),
    (page("Shedder plate", at="Fr.88"), page("Gusset plate", at="Fr.88")),
    (page("Ventilator", at="Fr.88"), page("Manhole", at="Fr.88")),
    (page("Tripping bracket", at="Fr.88"), page("Docking bracket", at="Fr.88")),
    (page("Plating", at="Aft bulkhead, hold 4"), page("Plating", at="Fwd bulkhead, hold 4")),
]


@pytest.mark.parametrize(("first", "second"), SAME)
def test_the_same_steel_is_found_in_either_order(read, first, second):
    for before, now in ((first, second), (second, first)):
        assert read(now, BARE_SHIP, on_record(read, before)).new_members == ()


@pytest.mark.parametrize(("first", "second"), DIFFERENT)
def test_other_steel_is_new_in_either_order(read, first, second):
    for before, now in ((first, second), (second, first)):
        earlier = on_record(read, before)
        assert not set(members(read(now, BARE_SHIP, earlier))) & set(members(earlier[0]))


@pytest.mark.parametrize(
    ("two", "vague"),
    [
        (floor() + floor(at="Fr.64", label="Bottom transverse"), floor(at="")),
        (floor() + floor(at="Fr.61"), floor(at="Fr.60-61")),
        (floor() + floor(tank="No.3 WBT"), floor(tank="")),
        (floor() + floor(item=8), floor(item="")),
        (floor(label=["Upper bracket", "Lower bracket"]), floor(label="Bracket")),
    ],
)
def test_a_match_must_be_the_only_good_one_both_now_and_on_record(read, two, vague):
    assert len(read(vague, BARE_SHIP, on_record(read, two)).new_members) == 1
    assert len(read(two, BARE_SHIP, on_record(read, vague)).new_members) == 2


def test_steel_is_not_matched_for_being_left_over(read):
    earlier = on_record(read, floor() + floor(at="Fr.64"))
    assert len(read(floor() + floor(at=""), BARE_SHIP, earlier).new_members) == 1


def test_a_report_without_the_frame_does_not_open_a_member_to_other_frames(read):
    earlier = on_record(read, floor(), floor(at=""))
    assert members(earlier[1]) == ["7-P"]
    assert members(read(floor(at="Fr.64"), BARE_SHIP, earlier)) == ["7@Fr64-P"]


def test_two_rows_are_not_merged_through_two_wordings_of_one_member(read):
    earlier = on_record(read, page("Stay", tank="Hold 4"), page("Coaming bracket", tank="Hold 4"))
    assert members(earlier[1]) == ["Stay-P"]
    file = read(page(["Stay", "Bracket of coaming"], tank="Hold 4"), BARE_SHIP, earlier)
    assert members(file) == ["Stay-P", "Bracket of coaming-P"]


def test_a_flange_that_stood_alone_is_found_again_and_is_not_its_web(read):
    earlier = on_record(read, floor(label="Face plate of cross tie"))
    (again,) = read.readings(floor(label="Upper cross tie, face flat"), BARE_SHIP, earlier)
    assert (again.member, again.part) == ("7-P", "plate")
    assert read(floor(label="Cross tie"), BARE_SHIP, earlier).new_members


def test_every_position_of_a_merged_member_finds_it(read):
    first, second = on_record(read, floor(), floor(item=31, at="Fr.61"))
    merged = [first, changed(second, lambda reading: replace(reading, member="7-P"))]
    reworded = floor(label="D.B. floor"), floor(item="031", at="Fr.61", label="Solid floor")
    for content in (floor(), floor(item=31, at="Fr.61"), *reworded, reworded[0] + reworded[1]):
        assert members(read(content, BARE_SHIP, merged)) == ["7-P"]


def test_a_sheets_name_tells_the_tank_whatever_the_order_of_the_sheets(read):
    rows = page(["Stiffener", "Stiffener"], at="Fr.60")
    earlier = on_record(read, {"TM6 WBT1": page("Stiffener", at="Fr.60"), "TM6 WBT2": rows})
    in_second_tank = members(earlier[0])[1:]
    assert members(read({"No.2 ballast tank": rows}, BARE_SHIP, earlier, "xlsx")) == in_second_tank
    stated = page(["Stiffener", "Stiffener"], tank="WBT 2", at="Fr.60")
    assert members(read(stated, BARE_SHIP, earlier)) == in_second_tank
    assert len(read({"WBT3": rows}, BARE_SHIP, earlier, "xlsx").new_members) == 2


def test_a_stored_position_may_have_no_tank_and_any_spelling_of_a_range(read):
    (survey,) = on_record(read, floor(tank="WBT4P"), ship=LISTED_SHIP)
    position = str(Position("7", "P", "", "60&61", "", "Floor"))
    earlier = [changed(survey, lambda reading: replace(reading, position=position))]
    assert members(read(floor("No.4 W.B.T.", "Fr.60-61"), LISTED_SHIP, earlier)) == ["7-P"]
    assert read(floor("Hold 4", "Fr.60-61"), LISTED_SHIP, earlier).new_members


def test_ids_of_a_first_report_do_not_depend_on_rare_spellings_of_its_tanks(read):
    file = read(floor(tank="No.2 WBT") + floor(tank="No.2 W/B tank", at="Fr.64"), BARE_SHIP)
    assert file.new_members == ("7@No.2 WBT-P", "7@No.2 W/B tank-P")


def test_steel_on_the_other_side_is_new_and_no_near_miss(read, near_misses):
    fields = {"TANK DESCRIPTION:": "No.2 WBT", "LOCATION OF STRUCTURE:": "Fr.60"}
    for label in ("Floor", "D.B. floor"):
        starboard = form_page("TM4", [(label, Steel(7, 12.0, "-", 11.0))], fields)
        assert read(starboard, BARE_SHIP, on_record(read, floor())).new_members == ("7-S",)
        assert near_misses(floor(), starboard) == {}


def test_two_thicknesses_at_one_position_each_keep_their_member(read):
    earlier = on_record(read, floor(), floor(mm=16.0))
    for survey, mm in zip(earlier, (12.0, 16.0), strict=True):
        assert members(read(floor(mm=mm), BARE_SHIP, earlier)) == members(survey)
    assert len(read(floor(tank="", at="Fr.64"), BARE_SHIP, earlier).new_members) == 1


def test_a_match_on_one_shared_word_is_shown(read):
    file = read(floor(label="Air pipe"), BARE_SHIP, on_record(read, floor(label="Vent pipe")))
    assert "'Air pipe' is taken as 7-P" in file.warnings[0]


def test_a_match_without_a_word_in_common_is_shown(read):
    earlier = on_record(read, floor())
    file = read(floor(label="Wrang"), BARE_SHIP, earlier)
    assert file.new_members == ()
    assert "'Wrang' is taken as 7-P, which an earlier report calls 'Floor'" in file.warnings[0]
    assert read(floor(label="D.B. floor"), BARE_SHIP, earlier).warnings == ()


@pytest.mark.parametrize(
    ("second", "expected"),
    [
        (floor(item=8, label="Solid floor"), {"8-P": "7-P"}),
        (floor(label="Girder"), {"7@Girder-P": "7-P"}),
        (floor(label="D.B. floor", mm=13.0), {"7@D.B. floor-P": "7-P"}),
        (floor(mm=16.0), {"7@No.2 WBT/Fr60/Fr.60/Floor/#1-P": "7-P"}),
        (floor(at="Fr.50-70"), {"7@Fr50-70-P": "7-P"}),
        (floor(item=8) + floor(item=9), {"8-P": "7-P"}),
        (floor() + floor(item=8), {}),
        (floor(at="Fr.64"), {}),
        (floor(item=8, label="Girder"), {}),
    ],
)
def test_new_steel_that_resembles_an_unmatched_member_is_a_near_miss(near_misses, second, expected):
    assert near_misses(floor(), second) == expected


def test_steel_gauged_on_the_same_day_is_no_near_miss_since_it_cannot_be_merged(read):
    earlier = on_record(read, floor())
    file = read(floor(item=8, label="Solid floor"), BARE_SHIP, earlier, date=earlier[0].date)
    assert (file.new_members, file.near_misses) == (("8-P",), {})


@pytest.mark.parametrize("has_items", [True, False])
def test_each_row_is_compared_with_few_others(read, monkeypatch, has_items):
    def stiffeners(word):
        rows = [(f"{word} {n}", Steel(n, 12.0, 11.0)) for n in range(1, 301)]
        return form_page("TM4" if has_items else "TM6", rows, {"TANK DESCRIPTION:": "WBT2"})

    earlier, calls, compare = on_record(read, stiffeners("Stiffener")), [], matching.compare
    monkeypatch.setattr(matching, "compare", lambda *keys: calls.append(0) or compare(*keys))
    assert read(stiffeners("Flat bar no."), BARE_SHIP, earlier).new_members == ()
    assert len(calls) <= 2 * 300


@pytest.mark.parametrize(
    ("text", "tank"),
    [
        ("hatch coaming, no.4 c/h", "Hold 4"),
        ("no. 3 hatch cover", "Hold 3"),
        ("stringer 2 in no.4 w.b.t. (port)", "WBT4P"),
        ("web 3 in topside tank no. 1", "TST1"),
        ("tm4 wbt5s", "WBT5S"),
        ("fore peak tank, stringer 2", "FPT"),
        ("no.3 double bottom floor", ""),
        ("no.2 tank top plate", ""),
    ],
)
def test_a_tank_is_found_within_other_words(text, tank):
    assert tank_key(split_tank(text)[0]) == tank_key(tank)
