import logging
from datetime import UTC, datetime

import pytest
import standardwebhooks
from hypothesis import given
from hypothesis import strategies as st

from hullwatch.notify.message import trial_message
from hullwatch.notify.sending import probe, send
from hullwatch.notify.targets import Webhook
from hullwatch.notify.transport import SendFailure
from hullwatch.notify.webhook import retry_after_seconds
from tests.support.processes import free_port
from tests.support.receivers import HANG, TRICKLE, Hook

SECRET = "whsec_" + "c2hpcHMgcnVzdCBhbmQgd2Ugd2F0Y2gh"
NOON = datetime(2030, 1, 1, 12, tzinfo=UTC)


def post(url, **options):
    now = datetime.now(UTC)
    send(Webhook(url=url, **options), trial_message(now), now)


def failure(url, **options):
    with pytest.raises(SendFailure) as caught:
        post(url, **options)
    return caught.value


def test_the_reference_verifier_accepts_the_signature(hook, monkeypatch):
    monkeypatch.setenv("HOOK_SECRET", SECRET)
    post(hook.url, secret_env="HOOK_SECRET")
    (request,) = hook.requests
    verifier = standardwebhooks.Webhook(SECRET)
    assert verifier.verify(request.raw, request.headers)["id"] == request.id
    with pytest.raises(standardwebhooks.WebhookVerificationError):
        verifier.verify(request.raw + b" ", request.headers)


def test_without_a_secret_there_is_an_id_and_no_signature(hook):
    post(hook.url)
    post(hook.url)
    assert len({request.id for request in hook.requests}) == 2
    assert "webhook-signature" not in hook.requests[0].headers


def test_nothing_is_sent_unsigned_when_the_secret_is_missing(hook):
    failed = failure(hook.url, secret_env="NOT_SET_ANYWHERE")
    assert "NOT_SET_ANYWHERE is not set" in str(failed)
    assert not (failed.permanent or hook.requests)


@pytest.mark.parametrize(
    ("status", "permanent"),
    [(500, False), (503, False), (408, False), (429, False), (302, True), (400, True), (410, True)],
)
def test_which_answers_are_final(hook, status, permanent):
    hook.answer, hook.answer_headers = status, {"Location": hook.url}
    assert failure(hook.url).permanent is permanent
    assert len(hook.requests) == 1


@pytest.mark.parametrize("answer", [HANG, TRICKLE])
def test_the_timeout_bounds_the_whole_exchange(hook, answer):
    hook.answer = answer
    failed = failure(hook.url, timeout_seconds=0.3)
    assert (str(failed), failed.permanent) == ("no answer in time", False)


def test_the_url_is_in_no_log_and_no_error(hook, caplog):
    caplog.set_level(logging.INFO)
    post(hook.url)
    assert hook.TOKEN not in caplog.text + repr(Webhook(url=hook.url))
    assert str(failure(f"http://127.0.0.1:{free_port()}/{hook.TOKEN}")) == "Connection refused"


@pytest.mark.usefixtures("hook")
def test_certificates_are_checked(tls):
    context, ca_file = tls
    with Hook(context) as secure:
        assert "certificate verify failed" in str(failure(secure.url))
        with pytest.raises(SendFailure, match="certificate verify failed"):
            probe(Webhook(url=secure.url))
        post(secure.url, ca_file=ca_file)
        assert len(secure.requests) == 1


@pytest.mark.parametrize(
    ("header", "seconds"),
    [
        ("120", 120),
        ("Tue, 01 Jan 2030 12:05:00 GMT", 300),
        ("Tue, 01 Jan 2030 11:00:00 GMT", 0),
        ("9" * 400, 86_400),
        ("soon", None),
        ("-5", None),
    ],
)
def test_retry_after(header, seconds):
    assert retry_after_seconds(header, NOON) == seconds


@given(st.text())
def test_no_retry_after_raises_or_stops_a_target_for_over_a_day(header):
    assert 0 <= (retry_after_seconds(header, NOON) or 0) <= 86_400
