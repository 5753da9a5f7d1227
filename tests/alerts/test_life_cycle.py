from dataclasses import replace
from datetime import UTC, datetime

import pytest

from hullwatch.alerts.finding import Finding, Rule, Severity
from hullwatch.alerts.life_cycle import Alert, reconcile

FORECAST = Finding(Rule.WASTAGE_FORECAST, "WBT1", Severity.WARNING, "Thin.", "Gauge.", None, ("A",))
RENEWAL = replace(FORECAST, rule=Rule.RENEWAL, severity=Severity.CRITICAL)
FIRST = {"survey 1": frozenset({"WBT1"})}


def restated(before):
    return replace(before, severity=Severity.WARNING)


def changes(before, now, facts):
    alert = Alert(1, "9000003", before, frozenset(FIRST), datetime(2020, 1, 1, tzinfo=UTC))
    transitions = reconcile([alert], [now] if now else [], facts, restated)
    return [(each.change, each.needs_acknowledging) for each in transitions]


def test_a_new_finding_opens_and_the_same_again_does_nothing():
    assert [each.change for each in reconcile([], [FORECAST], FIRST, restated)] == ["opened"]
    assert changes(FORECAST, FORECAST, FIRST) == []


def test_new_figures_are_no_new_alert():
    later = FIRST | {"survey 2": frozenset({"WBT1"})}
    assert changes(FORECAST, replace(FORECAST, observation="Thinner."), later) == [
        ("updated", False)
    ]


def test_getting_worse_needs_acknowledging_again():
    critical = replace(FORECAST, severity=Severity.CRITICAL)
    assert changes(FORECAST, critical, FIRST) == [("changed", True)]
    assert changes(RENEWAL, replace(RENEWAL, members=("A", "B")), FIRST) == [("changed", True)]


@pytest.mark.parametrize(
    ("facts", "expected"),
    [
        pytest.param(FIRST, [], id="time alone"),
        pytest.param(
            FIRST | {"survey 2": frozenset({"WBT2"})}, [(None, False)], id="a survey elsewhere"
        ),
        pytest.param(FIRST | {"survey 2": frozenset({"WBT1"})}, [("resolved", False)], id="there"),
        pytest.param({}, [("resolved", False)], id="its survey withdrawn"),
    ],
)
def test_a_forecast_alert_resolves_only_on_evidence(facts, expected):
    assert changes(FORECAST, None, facts) == expected


RESTS_ON_A_FORECAST = (
    "flange_area",
    "section_modulus",
    "reliability",
    "wastage_forecast",
    "recoating_due",
    "stern_plating",
)


@pytest.mark.parametrize("rule", RESTS_ON_A_FORECAST)
def test_no_forecast_alert_resolves_by_time_alone_or_by_a_survey_elsewhere(rule):
    before = replace(FORECAST, rule=Rule(rule), severity=Severity.CRITICAL)
    for facts in (FIRST, FIRST | {"survey 2": frozenset({"WBT2"})}):
        assert changes(before, None, facts) == [("changed", False)]
    assert changes(before, None, FIRST | {"survey 2": frozenset({"WBT1"})}) == [("resolved", False)]


def test_an_open_alert_takes_todays_severity_without_evidence():
    assert changes(replace(FORECAST, severity=Severity.CRITICAL), FORECAST, FIRST) == [
        ("changed", False)
    ]


def test_a_critical_alert_gets_worse_by_a_new_place_on_the_same_member():
    one, two = (replace(RENEWAL, places=places) for places in (("A at 1",), ("A at 1", "A at 2")))
    assert changes(one, two, FIRST) == [("changed", True)]
    assert changes(two, one, FIRST) == [(None, False)]
    assert changes(RENEWAL, two, FIRST) == [(None, False)], "An earlier release stored no places."


@pytest.mark.parametrize("rule", sorted(set(Rule) - set(RESTS_ON_A_FORECAST)))
def test_any_other_alert_resolves_with_its_finding(rule):
    assert changes(replace(FORECAST, rule=rule), None, FIRST) == [("resolved", False)]


def test_a_new_alert_needs_acknowledging():
    assert [each.needs_acknowledging for each in reconcile([], [FORECAST], FIRST, restated)] == [
        True
    ]


def test_only_a_critical_alert_gets_worse_by_taking_in_members():
    assert changes(RENEWAL, RENEWAL, FIRST) == []
    assert changes(RENEWAL, replace(RENEWAL, members=("B",)), FIRST) == [("changed", True)]
    assert changes(FORECAST, replace(FORECAST, members=("A", "B")), FIRST) == [(None, False)]


def test_an_alert_that_may_not_ease_does_not_hold_up_the_next():
    opened_at = datetime(2020, 1, 1, tzinfo=UTC)
    alerts = [
        Alert(number, "9000003", finding, frozenset(FIRST), opened_at)
        for number, finding in enumerate((FORECAST, RENEWAL))
    ]
    (transition,) = reconcile(alerts, [], FIRST, restated)
    assert (transition.finding, transition.change) == (RENEWAL, "resolved")
