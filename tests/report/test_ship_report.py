import re
from dataclasses import replace

import pytest

from hullwatch.assessment.allowance import allowance_use
from hullwatch.assessment.measurements import measurements
from hullwatch.config import Config
from hullwatch.fleet.defect import Closing, Defect, DefectKind, DefectSeverity
from hullwatch.fleet.member import Member, MemberKind, Part
from hullwatch.fleet.repair import LocalRepair, LocalWork, NewThickness, Repair, Replacement
from hullwatch.fleet.survey import CoatingGrade, ReadingType
from hullwatch.notify.targets import TARGET_TYPES
from hullwatch.report import charts
from hullwatch.report.ship_report import ship_page
from hullwatch.settings import PlanSettings
from hullwatch.strength.results import FailureProbability
from tests.report.pages import drawn, report_of, text_of
from tests.support.records import TANKS, at_age, gauged, graded, tanker, whole_tank
from tests.support.sections import box_plates, ship_of


@pytest.fixture(scope="module")
def worn():
    """The deck is gauged at 15.8 mm of 20, and is renewed under 16. The port side seems to grow."""
    plates = [replace(plate, side_a="WBT1") for plate in box_plates(20.0, 20.0, 20.0)]
    ship = ship_of(plates, compartments=TANKS, length_m=110.0)
    surveys = [
        gauged(ship, at_age(10), {"deck": [17.9, 18.0, 18.1], "port": [18.4, 18.5, 18.6]}),
        gauged(ship, at_age(15), {"deck": [15.7, 15.8, 15.9], "port": [19.8, 19.9, 20.0]}),
        graded(at_age(15), "WBT1", condition=CoatingGrade.POOR),
    ]
    return report_of(ship, at_age(15, 2), surveys, [Repair(at_age(12), renewed=("starboard",))])


@pytest.fixture(scope="module")
def worn_page(worn):
    return ship_page(worn)


def test_the_verdict_comes_first_and_the_rest_in_order(worn_page):
    text = text_of(worn_page[: worn_page.index("<nav>")] + worn_page[worn_page.index("</nav>") :])
    headings = [
        *("Action is needed now", "Next actions", "corrosion allowance used"),
        *("At the special survey of 2025-01-01", "Compartments", "Gaugings and forecast"),
        *("Hull girder, section midship", "Recoating and renewal plan", "Assumptions and inputs"),
    ]
    places = [text.index(heading) for heading in headings]
    assert places == sorted(places)
    assert "Renewal: WBT1. Coating: WBT1." in text


def test_the_worst_member_is_never_shown_better_than_it_was_gauged(worn_page):
    used_pct = re.search(r"worst member (\d+) % past limit deck", text_of(worn_page))[1]
    assert int(used_pct) >= 105
    assert "20.0 16.00 default 15.80 2020-01-01" in text_of(worn_page, "compartments")


def test_it_says_what_the_figures_rest_on(worn, worn_page):
    text = text_of(worn_page)
    assert f"Prior: {worn.assessment.fit.prior_name}" in text
    assert "20 % of as-built Default: confirm with class 4" in text
    assert "Repair of 2017-01-01. Renewed: starboard." in text
    for caveat in ("probabilities are nominal", "placeholders and not quotations", "replace class"):
        assert caveat in text


def test_ids_are_unique_and_every_reference_finds_its_own(worn_page):
    ids = re.findall(r' id="([^"]+)"', worn_page)
    assert len(ids) == len(set(ids))
    assert set(re.findall(r'(?:href="|url\()#([^")]+)', worn_page)) <= set(ids)


def test_a_suspect_gauging_is_charted_with_a_mark_of_its_own(worn):
    port = next(wear for wear in allowance_use(worn.assessment, at_age(20)) if wear.name == "port")
    svg = charts.wastage_chart(worn.assessment, port, measurements(worn.assessment)).svg
    for what, year, loss_mm in (("Gauged", 2015, 1.5), ("Suspect", 2020, 0.1)):
        [(years, losses_mm)] = drawn(svg, what)
        assert [*years, *losses_mm] == pytest.approx([year, loss_mm], abs=0.01)


def test_the_worst_place_is_charted_apart_from_the_others():
    ship = tanker()
    surveys = [gauged(ship, at_age(15), {"A0": mm}, frame=f) for f, mm in (("60", 15), ("90", 19))]
    assessment = report_of(ship, at_age(15, 2), surveys).assessment
    worst = allowance_use(assessment, at_age(20))[0]
    chart = charts.wastage_chart(assessment, worst, measurements(assessment))
    assert (str(chart.place), chart.other_places) == ("frame 60", 1)
    for what, loss_mm in (("Gauged", 5), ("Elsewhere", 1)):
        assert drawn(chart.svg, what)[0][1] == pytest.approx([loss_mm], abs=0.01)


@pytest.fixture(scope="module")
def mended_page():
    """No section, a thin deck plate in no tank, a pit, every kind of repair, and defects."""
    ship = tanker()
    ship = replace(ship, members=(*ship.members, Member("DK", MemberKind.DECK, "air", "air", 20.0)))
    surveys = [
        gauged(ship, at_age(9), {"DK": 15.0}, frame="60"),
        gauged(ship, at_age(9), {"A0": 9.0}, ReadingType.PIT, frame="45"),
    ]
    repair = Repair(
        at_age(8),
        local_repairs=(
            LocalRepair("A1", LocalWork.INSERT, "58-62"),
            LocalRepair("A2", LocalWork.WELD, "70", "port"),
        ),
        new_thicknesses=(NewThickness("A1", Part.PLATE, 22.0),),
        replacements=(Replacement("Quay 4"),),
    )
    dent = Defect(DefectKind.DENT, at_age(7), DefectSeverity.MINOR, compartment="WBT2")
    defects = [
        replace(dent, id=1, closing=Closing(at_age(8), note="Faired.")),
        replace(dent, id=2),
        replace(dent, id=3, kind=DefectKind.CONDITION_OF_CLASS, first_due=at_age(8)),
    ]
    return ship_page(report_of(ship, at_age(9, 2), surveys, [repair], defects=defects))


def test_steel_in_no_tank_is_named_for_where_it_is(mended_page):
    assert not re.search(r"\bair\b", text_of(mended_page))
    assert "Renew 1 member on the weather deck" in text_of(mended_page, "plan")
    assert "weather deck: DK at frame 60" in text_of(mended_page, "gaugings")


def test_no_date_is_forecast_for_a_compartment_with_a_pit_past_its_limit(mended_page):
    assert "now pit, measured 2014-01-01" in text_of(mended_page, "compartments")


def test_defects_are_listed_worst_first_and_planned(mended_page):
    assert re.search(
        "3 2012-01-01 Condition of class in WBT2 Critical was minor Overdue since 2013-01-01 "
        "2 .* Minor Open 1 .* Closed 2013-01-01 Faired.",
        text_of(mended_page, "defects"),
    )
    assert re.search(
        "cannot wait for a docking Attend to defect 3 .*, docking .* Attend to defect 2",
        text_of(mended_page, "plan"),
    )
    assert "Attend to defect 1" not in mended_page
    assert "WBT2 ballast Critical" in text_of(mended_page, "compartments")
    assert "Defect: WBT2 (no. 3)." in text_of(mended_page)


def test_every_kind_of_repair_is_listed(mended_page):
    assert (
        "Inserts: A1 at frame 58-62. Welded up: A2 at frame 70, port. "
        "New thickness: A1 plate 22.0 mm. Replaced: Quay 4."
    ) in text_of(mended_page, "inputs")


def test_girder_charts_mark_surveys_repairs_and_limits(worn):
    [section] = worn.evaluation.detail.sections
    girder = charts.girder_charts(worn.assessment, section, worn.plan)
    for svg, limit in (
        (girder.deck, section.z_deck_limit_m3),
        (girder.bottom, section.z_bottom_limit_m3),
        (girder.risk, section.annual_pf_limit),
    ):
        assert drawn(svg, "Survey")[0][0] == pytest.approx([2015, 2020], abs=0.01)
        assert drawn(svg, "Repair")[0][0] == pytest.approx([2017], abs=0.01)
        assert drawn(svg, "Limit")[0][1] == pytest.approx([limit, limit], rel=1e-3)


def test_a_probability_that_did_not_converge_is_not_a_number(worn, monkeypatch):
    def unconverged(year):
        return replace(year, annual=FailureProbability(None, None))

    [trend], [section] = worn.assessment.sections, worn.evaluation.detail.sections
    trend = replace(trend, years=tuple(map(unconverged, trend.years)))
    monkeypatch.setattr(type(worn.assessment), "sections", (trend,))
    section = replace(section, trend=trend, today=unconverged(section.today))
    evaluation = replace(
        worn.evaluation,
        summary=replace(worn.evaluation.summary, annual_pf=None),
        detail=replace(worn.evaluation.detail, sections=(section,)),
    )
    text = text_of(ship_page(replace(worn, evaluation=evaluation)))
    assert "Failure probability, nominal not converged" in text
    assert "broken where the calculation did not converge" in text


def test_a_sound_ship_without_a_section_says_what_was_not_assessed():
    ship = tanker()
    survey = gauged(ship, at_age(5), whole_tank("A", 19.9) | whole_tank("B", 19.9))
    text = text_of(ship_page(report_of(ship, at_age(5, 2), [survey])))
    assert "Within her limits; no action is due" in text
    assert "Hull girder strength is not assessed" in text


@pytest.mark.parametrize("changes", [{}, {"members": (), "compartments": ()}])
def test_a_ship_that_was_never_gauged_is_not_called_sound(changes):
    text = text_of(ship_page(report_of(tanker(**changes), at_age(1))))
    assert "Her condition has not been measured" in text
    assert "Within her limits" not in text


def test_settings_show_their_origin_and_no_notification_target():
    target = TARGET_TYPES["webhook"](url="https://hooks.example/s3cret")
    config = Config(plan=PlanSettings(steel_cost_per_tonne=7200.0), notify=(target,))
    page = ship_page(report_of(tanker(), at_age(1), settings=config))
    assert "steel_cost_per_tonne 7,200 *" in text_of(page)
    assert "coating_cost_per_m2 60 †" in text_of(page)
    assert "s3cret" not in page
