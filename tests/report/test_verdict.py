from dataclasses import replace
from datetime import UTC, datetime

from hullwatch.alerts.finding import Finding, Rule, Severity
from hullwatch.alerts.life_cycle import Alert
from hullwatch.report.verdict import Action, next_actions

NOW = datetime(2024, 1, 1, tzinfo=UTC)
WARNING = Finding(Rule.WASTAGE_FORECAST, "WBT1", Severity.WARNING, "Soon.", "Gauge.", None, ("A",))
CRITICAL = replace(WARNING, severity=Severity.CRITICAL)


def acknowledged(finding):
    return Alert(1, "9000003", finding, frozenset(), NOW, NOW, "fleet desk")


def test_a_standing_finding_has_todays_figures_and_keeps_its_acknowledgement():
    alert, today = acknowledged(WARNING), replace(WARNING, observation="Sooner.")
    assert next_actions([today], [alert]) == [Action(today, alert)]


def test_a_finding_that_worsened_or_spread_does_not_look_acknowledged():
    spread = replace(CRITICAL, members=("A", "B"))
    assert next_actions([CRITICAL], [acknowledged(WARNING)]) == [Action(CRITICAL, None)]
    assert next_actions([spread], [acknowledged(CRITICAL)]) == [Action(spread, None)]


def test_an_open_alert_is_shown_though_todays_figures_are_better():
    alert = acknowledged(CRITICAL)
    assert next_actions([], [alert]) == [Action(CRITICAL, alert, eased=True)]
    assert next_actions([WARNING], [alert]) == [Action(WARNING, alert)]


def test_a_new_critical_finding_comes_before_older_warnings():
    new = replace(CRITICAL, location="WBT2")
    actions = next_actions([WARNING, new], [acknowledged(WARNING)])
    assert [action.finding for action in actions] == [new, WARNING]
