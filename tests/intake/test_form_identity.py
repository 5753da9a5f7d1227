"""Which member each row of a form is."""

from dataclasses import replace
from datetime import date

import pytest

from hullwatch.fleet.history import assemble_history
from hullwatch.intake.values.tanks import tank_key
from tests.support.intake_ship import BARE_SHIP, LISTED_SHIP
from tests.support.tm_forms import Steel, form_page


def tank_page(tank, location, *rows):
    return form_page("TM4", rows, {"TANK DESCRIPTION:": tank, "LOCATION OF STRUCTURE:": location})


def sections(frames, label, item, *gauged):
    return form_page("TM3", [(label, *(Steel(item, 20.0, mm) for mm in gauged))], frames=frames)


def after(read, first, second, ship=BARE_SHIP):
    """The members and readings of the second survey."""
    earlier = read(first, ship, date=date(2019, 1, 1)).surveys
    return read.gauged(second, ship, earlier)


def test_items_are_the_ship_files_members_with_their_parts(read):
    rows = [
        ("Deck", Steel("d 1", 20.0, 19.0, 18.0)),
        ("Deck longitudinal, web", Steel("L1", 12.0, 11.0)),
        ("flange", Steel("", 16.0, 15.0)),
        ("Deck longitudinal", Steel("L1", 16.0, "-", 14.0)),
        ("Keel", Steel("Keel", 22.0, 21.0, 20.5)),
    ]
    file = read(form_page("TM3", rows, frames=[120]))
    assert [(r.member, r.part, r.compartment, r.frame) for r in file.surveys[0].readings] == [
        ("D1-P", "plate", "WBT4P", "120"),
        ("D1-S", "plate", "WBT4S", "120"),
        ("L1-P", "web", "WBT4P", "120"),
        ("L1-P", "flange", "WBT4P", "120"),
        ("L1-S", "flange", "WBT4S", "120"),
        *[("KEEL", "plate", "HOLD4", "120")] * 2,
    ]
    assert (file.new_members, file.warnings) == ((), ())


def test_an_item_that_the_ship_file_lacks_is_added_with_a_near_match(read):
    file = read(tank_page("WBT4P", "", ("Deck", Steel("DD1", 20.0, 19.0))))
    assert file.new_members == ("DD1-P",)
    assert "Did you mean 'D1-P'?" in file.warnings[0]


def test_one_item_at_several_frames_is_several_members_in_every_survey(read):
    first = sections((120, 140), "Deck longitudinal", 8, 19.0, 18.0)
    assert read.gauged(first, BARE_SHIP) == [("8@Fr120-P", 19.0), ("8@Fr140-P", 18.0)]
    second = sections((160, 140), "DECK LONGL.", 8, 17.5, 17.0)
    assert after(read, first, second) == [("8@Fr140-P", 17.0), ("8@Fr160-P", 17.5)]


def test_a_plain_id_stays_with_the_steel_that_first_had_it(read):
    first = sections([120], "Girder", "G1", 19.0)
    second = sections((100, 120), "Girder", "G1", 17.0, 18.0)
    assert after(read, first, second) == [("G1-P", 18.0), ("G1@Fr100-P", 17.0)]


def test_a_listed_member_takes_its_thinnest_frame_and_keeps_it(read):
    first = sections((120, 140), "Deck", "D1", 19.0, 18.0)
    file = read(first)
    assert [(r.member, r.compartment) for r in file.surveys[0].readings] == [
        ("D1@Fr120-P", "WBT4P"),
        ("D1-P", "WBT4P"),
    ]
    assert "D1-P is gauged in 2 places" in file.warnings[0]
    second = sections((120, 140), "Deck", "D1", 16.0, 17.5)
    assert after(read, first, second, LISTED_SHIP) == [("D1-P", 17.5), ("D1@Fr120-P", 16.0)]
    elsewhere = sections([130], "Deck", "D1", 17.0)
    assert after(read, first, elsewhere, LISTED_SHIP) == [("D1-P", 17.0)]


def test_a_listed_member_keeps_its_frame_when_reports_give_it_another_thickness(read):
    def deck(frames, *gauged):
        return form_page("TM3", [("Deck", *(Steel("D1", 22, mm) for mm in gauged))], frames=frames)

    found = after(read, deck([140], 19.0), deck((120, 140), 17.0, 18.0), LISTED_SHIP)
    assert found == [("D1-P", 18.0), ("D1@Fr120-P", 17.0)]


def test_ordinals_forward_and_aft_are_different_plates_in_either_order(read):
    def strake(labels, gauged):
        rows = [(label, Steel("A", 20.0, mm)) for label, mm in zip(labels, gauged, strict=True)]
        return form_page("TM1", rows, {"STRAKE POSITION": "Bottom, 1st from keel"})

    first = strake(["2nd forward", "1st", "Amidships", "1st", "2nd"], [19, 18, 17, 16, 15])
    second = strake(["2nd aft", "1st", "Amidships", "1st fwd", "2nd"], [14, 15, 16, 17, 18])
    before = dict(read.gauged(first, BARE_SHIP))
    assert len(before) == 5 and before["A@1st aft-P"] == 16
    assert dict(after(read, first, second)) == {name: mm - 1 for name, mm in before.items()}


def test_a_tank_and_frame_may_be_spelt_differently_next_time(read):
    floor = ("Floor plating", Steel(1, 12.0, 11.0))
    first = tank_page("No.2 W.B.T. (P)", "Frame 60", floor) + tank_page(
        "No.3 WBT P", "Fr 60", floor
    )
    second = tank_page("Water ballast tank 3 port", "Fr. No. 60", ("Floor", Steel(1, 12.0, 10.0)))
    assert after(read, first, second) == [("1@No.3 WBT P-P", 10.0)]


def test_a_mark_or_a_bare_number_is_matched_under_another_label(read):
    def both(item):
        labels = ("Hopper plate", "Hopper sloping plate")
        return [sections([120], label, item, 19.0) for label in labels]

    assert after(read, *both("H1")) == [("H1-P", 19.0)]
    assert after(read, *both(19)) == [("19-P", 19.0)]


def test_rows_alike_in_every_word_keep_their_order_past_an_ungauged_one(read):
    def bulkhead(*gauged):
        return form_page("TM5", [("Stiffener", Steel("", 12.0, mm)) for mm in gauged])

    assert any("by their order" in text for text in read(bulkhead(11, 10), BARE_SHIP).warnings)
    assert after(read, bulkhead(11, 10), bulkhead("-", 9)) == [("Stiffener@#2-P", 9)]


def test_a_mark_repeated_is_one_member_until_its_thickness_or_subheading_changes(read):
    rows = [("Web", Steel("W1", 12.0, 11.0)), ("Web", Steel("W1", 12.0, 10.0))]
    assert len(dict(read.gauged(form_page("TM4", rows), BARE_SHIP))) == 1
    thicker = [*rows, ("Web", Steel("W1", 15.0, 14.0))]
    assert len(dict(read.gauged(form_page("TM4", thicker), BARE_SHIP))) == 2
    headed = [("Frame 50", None), rows[0], ("Frame 55", None), rows[1]]
    assert read.gauged(form_page("TM4", headed), BARE_SHIP) == [
        ("W1@Fr50-P", 11.0),
        ("W1@Fr55-P", 10.0),
    ]


def test_a_flange_joins_its_web_and_without_one_is_a_plate(read):
    rows = [
        ("Web frame 1", Steel("Web", 12.0, 11.0)),
        ("", Steel("Face plate", 20.0, 19.0)),
        ("Face plate of cross tie", Steel(7, 25.0, 24.0)),
    ]
    surveys = read(form_page("TM4", rows), BARE_SHIP).surveys
    parts = assemble_history(BARE_SHIP, surveys).ship.parts
    assert sorted((each.member.id, each.part, each.original_mm) for each in parts) == [
        ("7-P", "plate", 25.0),
        ("Web frame 1-P", "flange", 20.0),
        ("Web frame 1-P", "web", 12.0),
    ]


def test_a_pair_of_tanks_is_parted_by_side_and_a_new_tank_is_reported(read):
    floor = ("Floor", Steel("F1", 12.0, 11.0, 10.0))
    pair = read.readings(tank_page("No. 4 Water Ballast Tank (P&S)", "", floor))
    assert [reading.compartment for reading in pair] == ["WBT4P", "WBT4S"]
    file = read(tank_page("Fore peak tank", "", floor))
    assert file.surveys[0].readings[0].compartment_kind == "ballast"
    assert "'Fore peak tank' is not in the ship file" in file.warnings[0]


def test_unassigned_steel_is_placed_by_a_map_that_comes_later(read):
    rows = [("Bottom longitudinal", Steel(13, 12.0, 11.0, 10.0)), ("Hopper", Steel("H1", 15, 14))]
    file = read(form_page("TM3", rows, frames=[120]))
    assert "names no compartment for 3 members" in file.warnings[-1]
    mapping = {"Bottom*-P": "WBT4P", "Bottom*-S": "WBT4S", "H1-*": "HOLD4"}
    ship = assemble_history(replace(LISTED_SHIP, compartment_map=mapping), file.surveys).ship
    assert [ship.member_by_id[name].side_a for name in file.new_members] == [*mapping.values()]


@pytest.mark.parametrize(
    ("form", "label", "fields", "kind"),
    [
        ("TM1", "3rd aft", {"STRAKE POSITION": "Keel strake, port side"}, "bottom"),
        ("TM2", "1st strake inboard", {}, "deck"),
        ("TM2", "1st below sheer strake", {}, "side"),
        ("TM3", "Inner bottom longl.", {}, "longitudinal"),
        ("TM3", "Longitudinal bulkhead", {}, "bulkhead"),
        ("TM4", "Hopper plate", {}, "hopper"),
        ("TM4", "Hopper web", {}, "web_frame"),
        ("TM5", "Plating", {}, "bulkhead"),
        ("TM6", "Side plate", {"STRUCTURAL MEMBER:": "Hatch coaming"}, "coaming"),
        ("TM7", 101, {}, "frame"),
    ],
)
def test_a_new_member_gets_its_kind_from_the_forms_words(read, form, label, fields, kind):
    page = form_page(form, [(label, Steel("A1", 12.0, 11.0))], fields)
    assert read.readings(page, BARE_SHIP)[0].kind == kind


def test_tank_names_are_equal_by_meaning_only():
    assert tank_key("No.4 W.B.T. (Port)") == tank_key("WBT4P") == tank_key("ballast tank 04 ps")
    different = ["WBT4P", "WBT4S", "WBT14P", "TST4P", "COT4P", "No. 4 hold"]
    assert len(set(map(tank_key, different))) == len(different)
