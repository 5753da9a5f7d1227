"""Messages without a broker, through the command."""

import pytest

from tests.support.receivers import HANG, Hook, Mailbox
from tests.support.small_fleet import imo_number, write_coatings, write_young_ship

IMO = imo_number(0)


def webhook(hook, name="desk", more=""):
    return f"[[notify]]\ntype = 'webhook'\nname = '{name}'\nurl = '{hook.url}'\n{more}\n"


@pytest.fixture
def add_poor_tank(cli, configure, hook, tmp_path):
    configure(webhook(hook))
    cli.text("ship", "add", write_young_ship(tmp_path))
    return lambda: cli.run("survey", "add", IMO, write_coatings(tmp_path, 1, WBT1="POOR"))


def test_the_webhook_has_the_listed_alerts_before_the_command_returns(add_poor_tank, cli, hook):
    add_poor_tank()
    listed = cli.json("alerts", "list")["alerts"]
    (request,) = hook.requests
    assert listed
    assert request.body["alerts"] == [alert | {"change": "opened"} for alert in listed]


def test_a_hanging_target_is_a_warning_and_reassess_makes_it_good(
    add_poor_tank, cli, configure, hook
):
    with Hook() as stuck:
        stuck.answer = HANG
        configure(webhook(stuck, "stuck", "timeout_seconds = 0.3") + webhook(hook))
        added = add_poor_tank()
        assert (added.exit_code, len(hook.requests)) == (0, 1)
        assert "Messages to stuck: 1 waiting (no answer in time)" in added.stderr
        assert "Try 1: no answer in time" in cli.text("alerts", "outbox")
        (pending,) = cli.json("alerts", "outbox")["messages"]
        stuck.answer = 204
        configure(webhook(stuck, "stuck") + webhook(hook))
        cli.text("reassess")
    assert [request.id for request in stuck.accepted] == [pending["message_id"]]
    assert len(hook.requests) == 1
    assert cli.json("alerts", "outbox")["messages"] == []


def test_a_refused_message_is_resent_or_discarded(add_poor_tank, cli, hook):
    hook.answer = 403
    assert "1 failed (HTTP 403 Forbidden)" in add_poor_tank().stderr
    cli.text("reassess")
    assert len(hook.requests) == 1
    assert "Messages to desk: 1 failed" in cli.run("status").stderr
    assert "Not every message" in cli.error("alerts", "resend")
    assert len(hook.requests) == 2
    assert cli.json("alerts", "discard", 1) == {"discarded": [1]}
    assert cli.json("alerts", "outbox", "--all")["messages"][0]["state"] == "discarded"


def test_a_silenced_alert_is_listed_and_is_sent_when_the_silence_ends(add_poor_tank, cli, hook):
    terms = ("--days", 7, "--reason", "in dock", "--author", "ann")
    (silence,) = cli.json("alerts", "silence", "--ship", "Box 0", *terms)["silences"]
    add_poor_tank()
    alert = cli.json("alerts", "list")["alerts"][0]
    assert (alert["silenced_until"], hook.requests) == (silence["ends_at"], [])
    assert "No messages until" in cli.text("alerts", "list")
    assert "ann: in dock" in cli.text("alerts", "history", alert["id"])
    assert cli.json("alerts", "silences")["silences"] == [silence]
    cli.text("alerts", "unsilence", silence["id"])
    assert ("coating", "WBT1", "opened") in hook.requests[0].changes
    assert "is in force" in cli.error("alerts", "unsilence", silence["id"])


@pytest.mark.parametrize(
    ("args", "fault"),
    [
        (("--days", 1), "either alert ids, or --ship"),
        ((1,), "either --until or --days"),
        ((1, "--until", "2001-01-01"), "must end in the future"),
        ((1, "--until", "9999-01-01"), "within 366 days"),
        ((1, "--until", "tomorrow"), "is not a time"),
        ((1, 10**30, "--days", 1), "There is no alert"),
        ((1, "--days", 1, "--author", " "), "needs an author and a reason"),
        (("--ship", IMO, "--location", "WBT11", "--days", 1), "Did you mean 'WBT1'?"),
    ],
)
def test_a_wrong_silence_is_refused_whole(add_poor_tank, cli, args, fault):
    add_poor_tank()
    assert fault in cli.error("alerts", "silence", *args, "--reason", "in dock")
    assert cli.json("alerts", "silences")["silences"] == []


def test_a_test_message_goes_to_every_target_or_to_one(cli, configure, hook):
    assert "No target is set up" in cli.error("alerts", "test")
    with Mailbox() as box:
        configure(
            f"{webhook(hook)}[[notify]]\ntype = 'email'\nhost = '127.0.0.1'\nport = {box.port}\n"
            "security = 'none'\nsender = 'a@example.com'\nto = ['b@example.com']"
        )
        assert [each["error"] for each in cli.json("alerts", "test")["targets"]] == [None, None]
        hook.answer = 500
        assert "did not reach desk" in cli.error("alerts", "test", "desk")
    assert (len(box.mails), hook.requests[0].body["type"]) == (1, "test")
    assert "Did you mean 'desk'?" in cli.error("alerts", "test", "dsk")


@pytest.mark.parametrize("command", ["worker", "beat"])
def test_workers_need_a_usable_broker_url(cli, monkeypatch, command):
    # Logging is the process's own, and must not be set up for the other tests.
    monkeypatch.setattr("hullwatch_workers.running.log_to_standard_error", lambda _: None)
    assert "HULLWATCH_BROKER_URL is not set" in cli.error(command)
    for url in ("redis://:s3cret/x@127.0.0.1:1/0", "redis://127.0.0.1:1/0?password=s3cret", "x"):
        monkeypatch.setenv("HULLWATCH_BROKER_URL", url)
        message = cli.error(command)
        assert "not a URL that Hullwatch can use" in message
        assert "s3cret" not in message
