"""Simulated reports that look made up, honest ones that must not, and copies of another ship's."""

import random
from dataclasses import replace
from datetime import timedelta

import pytest

from hullwatch.alerts.evaluation import MEASURED_RULES, findings_of
from hullwatch.assessment.assessment import assess
from hullwatch.assessment.copies import Copy, copied_members
from hullwatch.assessment.screening import SuspectReason, screen
from hullwatch.fleet.fingerprint import fingerprints
from hullwatch.fleet.history import assemble_history
from hullwatch.fleet.repair import Repair
from hullwatch.settings import AssessmentSettings, ScreeningSettings
from tests.support.records import at_age, gauged
from tests.support.reports import MADE_UP, honest, made_up, plated_ship, report

SETTINGS = ScreeningSettings()
SHIP = plated_ship([20, 20, 20])
ONE_TWO_ONE = "0.1, 0.2 or 0.3 mm, as 1:2:1"


@pytest.fixture
def rng():
    return random.Random(1)


def narrow(ship, *surveys, repairs=()):
    suspicions = screen(assemble_history(ship, surveys, repairs), SETTINGS).suspicions
    return {s.gauging.part_index for s in suspicions if s.reason is SuspectReason.NARROW_SPREAD}


def findings(*surveys, copies=()):
    history = assemble_history(SHIP, surveys)
    assessment = assess(history, at_age(16), AssessmentSettings(), copies=copies)
    return {(f.rule, f.location): f for f in findings_of(assessment, MEASURED_RULES)}


def fitted(survey, copies=()):
    history = assemble_history(SHIP, [survey])
    screening = assess(history, at_age(16), AssessmentSettings(), copies=copies).screening
    assert len(screening.suspicions) == 60
    return {reading.member for each in screening.trusted.surveys for reading in each.readings}


def changed(survey, **gauged_mm):
    by_id = {name.replace("_", "-"): mm for name, mm in gauged_mm.items()}
    readings = (replace(r, gauged_mm=by_id.get(r.member, r.gauged_mm)) for r in survey.readings)
    return replace(survey, readings=tuple(readings))


def by_tank(survey, ship, days_apart):
    return [
        replace(
            survey,
            date=survey.date + timedelta(days=n * days_apart),
            readings=tuple(r for r in survey.readings if r.compartment == tank.id),
        )
        for n, tank in enumerate(ship.compartments)
    ]


@pytest.mark.parametrize("days_apart", [0, 2])
def test_a_large_report_is_suspect_however_it_is_split_and_despite_strays(rng, days_apart):
    ship = plated_ship([600, 400, 400, 250])
    losses_mm = [0.1] * 23 + [0.2] * 48 + [0.3] * 23 + [0, 0.4] * 3
    survey = report(ship, 14.75, lambda _: rng.choice(losses_mm), lambda m: 1 + 4 * ("99" in m.id))
    assert len(narrow(ship, *by_tank(survey, ship, days_apart))) == 1650


@pytest.mark.parametrize("tanks", [2, 3])
@pytest.mark.parametrize("pattern", [each for each in MADE_UP if each != "0.1 to 0.6 mm"])
def test_each_pattern_is_suspect_but_not_the_thin_plate_among_it(rng, pattern, tanks):
    ship = plated_ship([120 // tanks] * tanks)
    for _ in range(10):
        survey = changed(made_up(rng, ship, pattern), T0_0=15.0)
        assert narrow(ship, survey) == set(range(1, 120))


@pytest.mark.parametrize("error_mm", [0.1, 0.15, 0.2])
@pytest.mark.parametrize("median_mm", [0, 0.1, 0.2, 0.3, 0.6, 1.5])
def test_honest_surveys_are_not(rng, median_mm, error_mm):
    ship = plated_ship([40] * 4)
    assert not any(narrow(ship, honest(rng, ship, median_mm, error_mm)) for _ in range(10))


def test_a_small_survey_of_two_like_tanks_is_not_suspect():
    one_tank_mm = [0.2] * 3 + [0.3] * 5 + [0.4] * 8 + [0.5] * 4 + [0.6] * 2
    losses_mm = iter(one_tank_mm * 2)
    ship = plated_ship([22, 22])
    assert not narrow(ship, report(ship, 15, lambda _: next(losses_mm)))


def test_young_steel_one_tank_and_tanks_that_differ_show_no_pattern(rng):
    assert not narrow(SHIP, made_up(rng, SHIP, ONE_TWO_ONE, age_years=5))
    renewed = [Repair(at_age(10), renewed=tuple(SHIP.member_by_id))]
    assert not narrow(SHIP, made_up(rng, SHIP, ONE_TWO_ONE), repairs=renewed)
    one_tank = plated_ship([60])
    assert not narrow(one_tank, made_up(rng, one_tank, ONE_TWO_ONE))
    step_mm = {"T0": 0.2, "T1": 0.3, "T2": 0.4}
    assert not narrow(SHIP, report(SHIP, 15, lambda m: step_mm[m.side_a]))


def test_a_made_up_report_is_not_fitted_and_hides_no_thin_plate(rng):
    survey = changed(made_up(rng, SHIP, ONE_TWO_ONE), T0_0=15.0)
    found = findings(survey)
    assert "same narrow spread" in found["suspect_survey", "T2"].message
    assert found["renewal", "T0"].members == ("T0-0",)
    (trusted,) = screen(assemble_history(SHIP, [survey]), SETTINGS).trusted.surveys
    assert [reading.member for reading in trusted.readings] == ["T0-0"]


def test_a_reading_within_the_pattern_that_is_past_its_limit_keeps_its_alert(rng):
    survey = changed(made_up(rng, SHIP, ONE_TWO_ONE), T0_0=19.7)
    tight = replace(survey.readings[0], allowable_mm=0.25)
    survey = replace(survey, readings=(tight, *survey.readings[1:]))
    assert fitted(survey) == {"T0-0"}
    found = findings(survey)
    assert "T0-0" in found["suspect_survey", "T0"].members
    assert found["renewal", "T0"].members == ("T0-0",)


def test_suspicion_keeps_no_large_loss_from_the_forecast(rng):
    every_member = frozenset(SHIP.member_by_id)
    assert fitted(report(SHIP, 15, lambda _: rng.choice([1.1, 1.2, 1.3]))) == every_member
    survey = honest(rng, SHIP, 0.8, 0.15)
    copy = Copy(survey.date, every_member, "9000015", "Sister", 7, at_age(14))
    assert fitted(survey, [copy]) == every_member


def test_a_copy_raises_every_measured_alert_and_eases_none():
    earlier = gauged(SHIP, at_age(12), {"T1-0": 15.9, "T2-0": [19.5, 19.5, 19.5, 13.0]})
    now = {"T0-0": 15.0, "T0-6": 16.5, "T0-12": [19.5] * 4 + [12.0], "T1-0": 16.2, "T2-0": 16.8}
    copy = Copy(at_age(15), frozenset(now), "9000015", "Sister", 7, at_age(14))
    found = findings(earlier, gauged(SHIP, at_age(15), now), copies=[copy])
    assert "survey 7 of Sister (IMO 9000015, 2019-01-01)" in found["suspect_survey", "T0"].message
    assert {key: f.members for key, f in found.items() if key[0] != "suspect_survey"} == {
        ("renewal", "T0"): ("T0-0",),
        ("substantial_corrosion", "T0"): ("T0-6",),
        ("local_corrosion", "T0"): ("T0-12",),
        ("renewal", "T1"): ("T1-0",),
        ("substantial_corrosion", "T2"): ("T2-0",),
        ("local_corrosion", "T2"): ("T2-0",),
    }


def test_a_made_up_day_is_not_hidden_by_an_honest_one_of_the_same_attendance(rng):
    invented = made_up(rng, SHIP, ONE_TWO_ONE)
    gauged_later = replace(honest(rng, SHIP, 0.8, 0.15), date=invented.date + timedelta(days=2))
    assert narrow(SHIP, invented, gauged_later) == set(range(60))


def test_a_copy_casts_suspicion_only_on_its_own_day_and_members():
    surveys = [
        gauged(SHIP, at_age(age), {"T0-0": mm, "T1-0": mm}) for age, mm in ((12, 19), (15, 18))
    ]
    copy = Copy(at_age(15), frozenset({"T0-0"}), "9000015", "Sister", 7, at_age(14))
    (suspicion,) = screen(assemble_history(SHIP, surveys), SETTINGS, copies=[copy]).suspicions
    assert (suspicion.gauging.date, suspicion.gauging.part_index) == (at_age(15), 0)


@pytest.mark.parametrize(
    ("earlier_mm", "now_mm", "shown"),
    [
        (19.0, 15.5, "15.5 mm on 2020-01-01"),
        (15.8, 15.5, "15.5 mm on 2020-01-01"),
        (15.5, 15.8, "15.5 mm on 2017-01-01"),
    ],
)
def test_of_a_thin_copy_and_an_earlier_gauging_the_thinner_governs(earlier_mm, now_mm, shown):
    earlier = gauged(SHIP, at_age(12), {"T0-0": earlier_mm})
    copy = Copy(at_age(15), frozenset({"T0-0"}), "9000015", "Sister", 7, at_age(14))
    found = findings(earlier, gauged(SHIP, at_age(15), {"T0-0": now_mm}), copies=[copy])
    assert shown in found["renewal", "T0"].observation


def test_of_two_reasons_the_one_that_keeps_a_gauging_from_the_forecast_counts():
    # Growth alone, after a single reading, would leave the gauging in the fit.
    earlier = gauged(SHIP, at_age(5), {"T0-0": 19.5, "T0-6": 19.5, "T0-12": 19.5})
    now = gauged(SHIP, at_age(8), {"T0-0": 21.5, "T0-6": 19.4, "T0-12": 19.3})
    screening = screen(assemble_history(SHIP, [earlier, now]), SETTINGS)
    assert [each.reason for each in screening.suspicions] == [SuspectReason.ABOVE_AS_BUILT]
    assert [reading.member for reading in screening.trusted.surveys[1].readings] == [
        "T0-6",
        "T0-12",
    ]


def is_copy(first, second):
    """Both steps: the index must offer the pair, and the readings must bear it out."""
    offered = fingerprints(first.readings) & fingerprints(second.readings)
    return bool(offered and copied_members(first, second, SETTINGS))


def test_a_copy_is_found_when_shuffled_retouched_partial_or_renamed(rng):
    ship = plated_ship([100] * 6)
    survey = honest(rng, ship, 1.0, 0.15)
    rows = [replace(r, position=f"{n}|P||||Plate|1") for n, r in enumerate(survey.readings)]
    disguises = [
        rng.sample(rows, len(rows)),
        [replace(r, gauged_mm=r.gauged_mm + 0.1 * (rng.random() < 0.06)) for r in rows],
        rows[200:300],
        [replace(r, member=f"X{rng.random()}") for r in rows],
    ]
    original = replace(survey, readings=tuple(rows))
    assert [is_copy(original, replace(survey, readings=tuple(d))) for d in disguises] == [True] * 4


def test_chance_is_no_copy(rng):
    def twice(simulate):
        return copied_members(simulate(), simulate(), SETTINGS)

    assert not twice(lambda: report(SHIP, 2, lambda _: 0.0))
    assert not twice(lambda: report(SHIP, 2, lambda _: 0.1 * (rng.random() < 0.03)))
    assert not twice(lambda: honest(random.Random(1), plated_ship([6, 6]), 1.0, 0.15))
    assert not any(twice(lambda: made_up(rng, SHIP, ONE_TWO_ONE)) for _ in range(50))
