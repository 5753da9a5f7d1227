from dataclasses import replace

import pytest

from hullwatch.fleet.repair import Repair
from tests.support.records import assessed, assessment_of, at_age, found, gauged, tanker, whole_tank

SHIP = tanker()
TODAY = at_age(15, month=2)
THIN = gauged(SHIP, at_age(12), {"A0": [15.4, 15.5, 15.6]})
GROWN = gauged(SHIP, at_age(15), {"A0": [17.4, 17.5, 17.6]})


def test_steel_that_grew_is_flagged_and_clears_nothing():
    findings = {f.rule: f for f in assessed(SHIP, TODAY, [THIN, GROWN]).findings}
    assert findings["suspect_survey"].members == findings["renewal"].members == ("A0",)
    assert findings["suspect_survey"].severity == "warning"


def test_a_renewal_explains_growth():
    renewed = [Repair(at_age(13), renewed=("A0",))]
    assert found("suspect_survey", SHIP, TODAY, [THIN, GROWN], renewed) == {}


def test_a_second_renewal_explains_growth_and_so_does_one_on_the_day_of_the_thin_gauging():
    twice = [Repair(at_age(age), renewed=("A0",)) for age in (5, 13)]
    assert found("suspect_survey", SHIP, TODAY, [THIN, GROWN], twice) == {}
    in_dock = [Repair(THIN.date, renewed=("A0",))]
    assert found("suspect_survey", SHIP, TODAY, [THIN, GROWN], in_dock) == {}


def test_a_suspect_survey_is_no_evidence_of_its_compartment():
    evidence = assessed(SHIP, TODAY, [THIN, GROWN]).evidence
    assert (evidence[f"survey {THIN.id}"], evidence[f"survey {GROWN.id}"]) == ({"WBT1"}, set())


@pytest.mark.parametrize(("gauged_mm", "suspect"), [(20.4, False), (21.5, True)])
def test_mill_tolerance_is_normal(gauged_mm, suspect):
    survey = gauged(SHIP, at_age(5), {"A0": gauged_mm})
    assert bool(found("suspect_survey", SHIP, TODAY, [survey])) is suspect


def test_gauge_scatter_is_not_growth():
    surveys = [gauged(SHIP, at_age(age), whole_tank("A", mm)) for age, mm in ((12, 19), (15, 19.1))]
    assert found("suspect_survey", SHIP, TODAY, surveys) == {}


def test_an_old_ship_gauged_exactly_as_drawn_is_not_forecast_as_new():
    copied = gauged(SHIP, at_age(15), dict.fromkeys(SHIP.member_by_id, 20.0))
    evaluation = assessed(SHIP, TODAY, [copied])
    assert {f.location for f in evaluation.findings if f.rule == "suspect_survey"} == {
        "WBT1",
        "WBT2",
    }
    with_copy, ungauged = (assessment_of(SHIP, TODAY, surveys) for surveys in ([copied], []))
    assert (with_copy.wastage.at(25) == ungauged.wastage.at(25)).all()


def test_a_copy_of_the_last_report_is_flagged():
    surveys = [gauged(SHIP, at_age(age), whole_tank("A", 18.5)) for age in (10, 15)]
    assert (
        "repeats the last report" in found("suspect_survey", SHIP, TODAY, surveys)["WBT1"].message
    )


def regauged(gain_mm, members):
    before = dict(list(whole_tank("A", 18.0).items())[:members])
    after = {name: [mm + gain_mm for mm in readings] for name, readings in before.items()}
    return [gauged(SHIP, at_age(12), before), gauged(SHIP, at_age(15), after)]


@pytest.mark.parametrize(
    ("gain_mm", "members", "suspect"), [(0.32, 10, 10), (0.3, 10, 0), (0.45, 9, 0)]
)
def test_a_whole_compartment_may_not_gain_what_one_member_may(gain_mm, members, suspect):
    findings = found("suspect_survey", SHIP, TODAY, regauged(gain_mm, members))
    assert sum(len(finding.members) for finding in findings.values()) == suspect


def test_a_compartment_that_grew_is_left_out_of_the_forecast_however_few_the_readings():
    before = {f"A{number}": 18.0 + 0.1 * (number % 3) for number in range(12)}
    first = gauged(SHIP, at_age(12), before)
    second = gauged(SHIP, at_age(15), {name: mm + 0.4 for name, mm in before.items()})
    assert forecast_mm(first, second) == forecast_mm(first)


def flagged(*surveys, repairs=()):
    findings = found("suspect_survey", SHIP, TODAY, surveys, repairs)
    return {member for finding in findings.values() for member in finding.members}


def forecast_mm(*surveys):
    return assessment_of(SHIP, TODAY, surveys).wastage.at(25).tolist()


@pytest.mark.parametrize(
    ("earlier_mm", "readings", "may_gain_mm"),
    [(18.0, 1, 1.24), (18.0, 2, 0.875), (18.0, 9, 0.5), (14.0, 1, 1.5)],
)
def test_a_member_may_gain_3_5_standard_errors_within_two_bounds(earlier_mm, readings, may_gain_mm):
    """After a loss of 2 mm, one reading is assumed to scatter by √(0.15² + 0.2²) = 0.25 mm."""
    first = gauged(SHIP, at_age(12), dict.fromkeys(("A0", "A1"), [earlier_mm] * readings))
    most_mm = earlier_mm + may_gain_mm
    later = {"A0": [most_mm - 0.01] * readings, "A1": [most_mm + 0.01] * readings}
    assert flagged(first, gauged(SHIP, at_age(15), later)) == {"A1"}


@pytest.mark.parametrize(
    ("readings", "others_mm", "fitted"), [(2, 18.0, True), (3, 18.0, False), (2, 19.8, False)]
)
def test_growth_is_fitted_only_if_it_stands_alone_after_few_readings(readings, others_mm, fitted):
    first = gauged(SHIP, at_age(12), dict.fromkeys(("A0", "A1", "A2"), [18.0] * readings))
    second = gauged(SHIP, at_age(15), {"A0": 19.8, "A1": others_mm, "A2": others_mm})
    rest = replace(second, readings=second.readings[1:])
    assert (forecast_mm(first, second) != forecast_mm(first, rest)) is fitted


def test_a_renewal_on_the_day_settles_a_suspect_gauging():
    assert flagged(THIN, GROWN, repairs=[Repair(GROWN.date, renewed=("A0",))]) == set()


@pytest.mark.parametrize(("day", "members"), [(TODAY, 10), (at_age(14), 0)])
def test_no_loss_at_fifteen_is_flagged_and_still_fitted(day, members):
    survey = gauged(SHIP, day, {f"A{n}": 20 + 0.1 * (-1) ** n for n in range(10)})
    assert len(flagged(survey)) == members
    assert forecast_mm(survey) != forecast_mm()


@pytest.mark.parametrize(("earlier", "members"), [(at_age(12, month=12), 10), (at_age(14), 0)])
def test_ten_repeated_members_are_a_copy_after_two_years(earlier, members):
    same = {f"A{n}": 19.8 - 0.1 * (n % 3) for n in range(10)}
    assert len(flagged(gauged(SHIP, earlier, same), gauged(SHIP, at_age(15), same))) == members


def test_a_suspect_gauging_with_one_thin_reading_is_believed_in_that():
    first = gauged(SHIP, at_age(12), {"A0": [17.0, 17.1, 17.2]})
    grown = gauged(SHIP, at_age(15), {"A0": [20.0] * 8 + [13.0]})
    rules = {finding.rule for finding in assessed(SHIP, TODAY, [first, grown]).findings}
    assert {"suspect_survey", "local_corrosion"} <= rules
