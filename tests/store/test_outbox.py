"""From a change of an alert to a message that has arrived."""

import json
import re
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from datetime import timedelta
from itertools import count

import pytest

from hullwatch.alerts.finding import Severity
from hullwatch.app import alerts, outbox
from hullwatch.app.alerts import acknowledge
from hullwatch.app.changes import list_changes
from hullwatch.app.jobs import run_job_now, sweep
from hullwatch.app.outbox import deliver_all, deliver_next, due_targets
from hullwatch.app.ships import add_ship
from hullwatch.app.status import ship_status
from hullwatch.config import Config, DeliverySettings
from hullwatch.errors import HullwatchError
from hullwatch.notify.mail import compose
from hullwatch.notify.message import from_body
from hullwatch.notify.targets import Email, Webhook
from hullwatch.store import outbox as stored_outbox
from hullwatch.store.tables import metadata
from tests.support.box_ship import write_gaugings, write_ship, years_ago
from tests.support.small_fleet import add_survey_file, add_young_ship, write_coatings

OPENED, CHANGED, RESOLVED, REMINDER = (
    [("coating", "WBT1", change)] for change in ("opened", "changed", "resolved", "reminder")
)


class Office:
    """A service with the webhook as its target, whose work is done step by step."""

    def __init__(self, service, imo, hook, folder):
        self.service, self.imo, self.hook, self._folder = service, imo, hook, folder
        self._days = count(1, 31)  # Each survey is a campaign of its own.
        self.aim()

    def aim(self, delivery=None, **options):
        target = Webhook(**{"name": "desk", "url": self.hook.url} | options)
        self.use(Config(notify=(target,), delivery=delivery or DeliverySettings()))

    def use(self, config):
        self.service = replace(self.service, config=config)

    def survey(self, imo=None, **grades):
        imo = imo or self.imo
        add_survey_file(self.service, imo, write_coatings(self._folder, next(self._days), **grades))
        return run_job_now(self.service, imo)

    def hears(self):
        """The coating changes in each message that the next sweep gets through."""
        before = len(self.hook.accepted)
        sweep(self.service)
        while deliver_next(self.service, "desk"):
            pass
        heard = [[c for c in r.changes if c[0] == "coating"] for r in self.hook.accepted[before:]]
        return [changes for changes in heard if changes]

    def silence(self, days, location=None):
        terms = alerts.Terms("ann", "in dock", self.service.now() + timedelta(days=days))
        return alerts.silence_ship(self.service, self.imo, None, location, terms)

    @property
    def alerts(self):
        return ship_status(self.service, self.imo)[0].alerts

    @property
    def states(self):
        return [each.state for each in outbox.list_messages(self.service, finished_too=True)]


@pytest.fixture
def office(service, imo, hook, tmp_path):
    return Office(service, imo, hook, tmp_path)


def test_opening_worsening_and_resolving_are_told_in_order_and_nothing_else_is(office):
    for grade in ("FAIR", "FAIR", "POOR", "GOOD"):
        office.survey(WBT1=grade)
    assert office.hears() == [OPENED, CHANGED, RESOLVED]
    assert office.hears() == []


def test_one_assessment_is_one_message_with_the_worst_first(office):
    office.survey(WBT1="FAIR", WBT2="POOR")
    assert office.hears() == [[("coating", "WBT2", "opened"), *OPENED]]


def test_an_assessment_whose_messages_cannot_be_stored_is_not_stored(office, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(stored_outbox, "enqueue", lambda *_, **__: 1 / 0)
        assert office.survey(WBT1="POOR")
    assert office.alerts == ()
    run_job_now(office.service, office.imo)
    assert office.hears() == [OPENED]


def test_a_target_for_critical_alerts_also_hears_of_one_easing(office):
    office.aim(min_severity=Severity.CRITICAL)
    heard = []
    for grade in ("FAIR", "POOR", "FAIR", "GOOD"):
        office.survey(WBT1=grade)
        heard.append(office.hears())
    assert heard == [[], [CHANGED], [CHANGED], []]


def test_a_target_hears_only_of_its_ships(office, tmp_path):
    others = [add_young_ship(office.service, tmp_path, index) for index in (1, 2)]
    office.aim(ships=("box 1", int(others[1])))
    for imo in (office.imo, *others):
        office.survey(imo, WBT1="POOR")
    office.hears()
    assert [request.body["ship"] for request in office.hook.accepted] == others


def test_retries_back_off_and_repeat_the_id_and_the_body(office, clock):
    office.aim(DeliverySettings(max_retry_seconds=4))
    office.hook.script = [500] * 4
    office.survey(WBT1="FAIR")
    office.survey(WBT1="POOR")
    for wait_seconds in (1, 2, 4, 4):
        assert office.hears() == []
        clock.advance(seconds=wait_seconds - 0.1)
        assert due_targets(office.service) == []
        clock.advance(seconds=0.1)
        assert due_targets(office.service) == ["desk"]
    assert office.hears() == [OPENED, CHANGED]
    assert len({(request.id, request.raw) for request in office.hook.requests[:5]}) == 1


def test_retry_after_holds_even_for_a_caller_that_skips_the_back_off(office, clock):
    office.hook.script, office.hook.answer_headers = [429], {"Retry-After": "600"}
    office.survey(WBT1="FAIR")
    for seconds in (0, 599):
        clock.advance(seconds=seconds)
        deliver_all(office.service)
    assert len(office.hook.requests) == 1
    clock.advance(seconds=1)
    assert office.hears() == [OPENED]


def test_a_refused_message_is_kept_and_shown_and_can_be_sent_again(office):
    office.hook.script = [404]
    office.survey(WBT1="FAIR")
    office.survey(WBT1="POOR")
    deliver_all(office.service)
    assert office.states == ["failed", "sent"]
    (backlog,) = outbox.backlogs(office.service)
    assert str(backlog) == "Messages to desk: 1 failed (HTTP 404 Not Found)."
    outbox.resend(office.service)
    assert office.states == ["sent", "sent"]
    assert office.hook.requests[0].id == office.hook.requests[2].id


def test_a_message_that_keeps_failing_holds_up_no_other_ship_and_is_given_up(
    office, clock, tmp_path
):
    office.aim(DeliverySettings(remind_hours=0))
    office.hook.script = [500, 204, 500, 500]
    office.survey(WBT1="FAIR")
    office.survey(add_young_ship(office.service, tmp_path, 1), WBT1="FAIR")
    for _ in range(2):
        deliver_all(office.service)
    assert office.states == ["owed", "sent"]
    clock.advance(hours=73)
    deliver_all(office.service)
    assert office.states == ["failed", "sent"]
    assert outbox.discard(office.service, [], "desk") == [1]
    with pytest.raises(HullwatchError, match="neither waiting nor failed"):
        outbox.discard(office.service, [1], None)


def test_rival_senders_send_each_message_once_and_in_order(office):
    for grade in ("FAIR", "POOR", "GOOD"):
        office.survey(WBT1=grade)
    with ThreadPoolExecutor(3) as pool:
        list(pool.map(deliver_all, [office.service] * 3))
    told = [[c for c in request.changes if c[0] == "coating"] for request in office.hook.requests]
    assert told == [OPENED, CHANGED, RESOLVED]


def test_a_process_without_the_configuration_queues_for_the_known_targets(office):
    office.hears()
    office.use(Config())
    office.survey(WBT1="POOR")
    assert office.hears() == []
    office.aim()
    assert office.hears() == [OPENED]


def test_an_empty_list_of_targets_ends_the_queueing(office):
    office.hears()
    office.use(Config(notify=()))
    office.hears()
    office.use(Config())
    office.survey(WBT1="POOR")
    assert office.states == []


def test_critical_alerts_are_repeated_daily_until_acknowledged(office, clock):
    office.survey(WBT1="POOR", WBT2="FAIR")
    office.hears()
    for _ in range(2):
        clock.advance(hours=23)
        assert office.hears() == []
        clock.advance(minutes=50)
        assert office.hears() == [REMINDER]
    acknowledge(office.service, [office.alerts[0].id], "ann", "")
    clock.advance(days=2)
    assert office.hears() == []


def test_reminders_do_not_pile_up_behind_a_target_that_is_down(office, clock):
    office.hook.answer = 503
    office.survey(WBT1="POOR")
    for _ in range(2):
        clock.advance(days=1)
        office.hears()
    assert office.states == ["owed"]


def test_a_silence_holds_back_what_it_covers_until_it_ends(office, clock):
    office.silence(days=3, location="WBT1")
    office.survey(WBT1="FAIR", WBT2="FAIR")
    office.survey(WBT1="POOR")
    clock.advance(days=2)
    assert office.hears() == [[("coating", "WBT2", "opened")]]
    assert office.alerts[0].finding.location == "WBT1"
    clock.advance(days=1)
    assert office.hears() == [OPENED]
    assert office.hook.accepted[-1].body["alerts"][0]["severity"] == "critical"


def test_a_silence_stops_reminders_and_what_came_and_went_within_it_is_not_told(office, clock):
    office.survey(WBT1="POOR")
    office.hears()
    silence = office.silence(days=9)
    office.survey(WBT2="POOR")
    clock.advance(days=2)
    assert office.hears() == []
    office.survey(WBT1="GOOD", WBT2="GOOD")
    alerts.end_silence(office.service, silence.id)
    assert office.hears() == [RESOLVED]


def test_sent_messages_are_forgotten_after_a_month_and_failed_ones_are_not(office, clock):
    office.hook.script = [410]
    office.survey(WBT1="FAIR")
    office.survey(WBT1="GOOD")
    deliver_all(office.service)
    clock.advance(days=31)
    office.hears()
    assert office.states == ["failed"]


def test_no_secret_is_stored(office):
    office.aim(name=None, secret="whsec_c2VjcmV0c2VjcmV0")
    office.hook.script = [500]
    office.survey(WBT1="POOR")
    deliver_all(office.service)
    with office.service.database.read() as connection:
        stored = repr([connection.execute(t.select()).all() for t in metadata.sorted_tables])
    assert "HTTP 500" in stored
    assert office.hook.TOKEN not in stored
    assert "c2VjcmV0" not in stored


def test_steel_outside_any_tank_is_named_for_where_it_is(service, hook, tmp_path):
    members = "id,kind,side_a,side_b,thickness_mm\nDECK,deck,air,air,20\n"
    imo = add_ship(service, write_ship(tmp_path, members=members)).ship.imo
    office = Office(service, imo, hook, tmp_path)
    add_survey_file(office.service, imo, write_gaugings(tmp_path, years_ago(1), {"DECK": 12}))
    run_job_now(office.service, imo)
    office.hears()
    (body,) = (request.body for request in hook.accepted)
    renewal = next(alert for alert in body["alerts"] if alert["rule"] == "renewal")
    assert (renewal["location"], renewal["location_name"]) == ("air", "weather deck")
    target = Email(host="localhost", sender="hullwatch@example.com", to=("desk@example.com",))
    text = compose(target, from_body(json.dumps(body))).get_content()
    assert "renewal at weather deck" in text
    assert not re.search(r"\bair\b", text)


def test_whoever_discards_a_message_is_on_record(office):
    office.survey(WBT1="POOR")
    (message_id,) = outbox.discard(replace(office.service, author="operator"), [], "desk")
    last = list_changes(office.service, office.imo)[-1]
    assert (last.action, last.record_id, last.author) == ("discarded", message_id, "operator")
