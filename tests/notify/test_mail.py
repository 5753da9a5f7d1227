import email
import email.policy
from datetime import UTC, datetime

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from hullwatch.notify.mail import compose
from hullwatch.notify.message import about_alerts
from hullwatch.notify.sending import probe, send
from hullwatch.notify.targets import Email, Security
from hullwatch.notify.transport import SendFailure
from tests.support.receivers import Mailbox

NOW = datetime(2030, 1, 1, tzinfo=UTC)
TO = ("ops@example.com", "master@example.com")
RENEWAL = {
    "id": 7,
    "change": "opened",
    "severity": "critical",
    "rule": "renewal",
    "location": "WBT4P",
    "members": [f"PL{number}" for number in range(40)],
    "message": "40 members are below the renewal thickness. Renew them.",
}
COATING = RENEWAL | {"id": 3, "change": "resolved", "rule": "coating", "message": "Recoat it."}
MESSAGE = about_alerts("9000003", "第一 Maru", [RENEWAL, COATING], NOW)
LOGIN = {"username": Mailbox.USERNAME, "password": Mailbox.PASSWORD}


def target(port=25, security=Security.NONE, **options):
    return Email(
        host="127.0.0.1", port=port, sender="hull@example.com", to=TO, security=security, **options
    )


def failure(to):
    with pytest.raises(SendFailure) as caught:
        send(to, MESSAGE, NOW)
    return caught.value


def test_one_readable_mail_goes_to_all_with_an_id_that_a_retry_keeps():
    with Mailbox() as box:
        send(target(box.port), MESSAGE, NOW)
    ((recipients, mail),) = box.mails
    assert tuple(recipients) == TO
    assert mail["Subject"] == "[Hullwatch] 第一 Maru: 1 opened, 1 resolved (1 critical)"
    assert mail["Message-ID"] == f"<{MESSAGE.id}@example.com>"
    text = " ".join(mail.get_content().split())
    assert "#7 opened, CRITICAL: renewal at WBT4P 40 members are below" in text
    assert "PL19 and 20 more" in text
    assert "#3 resolved, was critical: coating at WBT4P" in text
    assert "Recoat it" not in text


def test_starttls_with_a_login_from_the_environment(tls, monkeypatch):
    context, ca_file = tls
    monkeypatch.setenv("MAIL_PASSWORD", Mailbox.PASSWORD)
    login = {"username": Mailbox.USERNAME, "password_env": "MAIL_PASSWORD"}
    with Mailbox(tls_context=context, require_starttls=True, auth_required=True) as box:
        secure = target(box.port, Security.STARTTLS, ca_file=ca_file, **login)
        assert probe(secure) == "accepts the login"
        send(secure, MESSAGE, NOW)
        monkeypatch.setenv("MAIL_PASSWORD", "wr0ng")
        refused = failure(secure)
    assert len(box.mails) == 1
    assert (str(refused), refused.permanent) == ("SMTP 535: the login was refused", True)


def test_tls_from_the_start_checks_the_certificate(tls):
    context, ca_file = tls
    with Mailbox(ssl_context=context, auth_require_tls=False) as box:
        assert "certificate verify failed" in str(failure(target(box.port, Security.TLS, **LOGIN)))
        send(target(box.port, Security.TLS, ca_file=ca_file, **LOGIN), MESSAGE, NOW)
    assert len(box.mails) == 1


def test_a_server_without_starttls_gets_nothing():
    with Mailbox(auth_require_tls=False) as box:
        assert "STARTTLS" in str(failure(target(box.port, Security.STARTTLS, **LOGIN)))
    assert not box.mails


@pytest.mark.parametrize(
    ("replies", "permanent", "mails"),
    [
        (("451 later", "451 later"), False, 0),
        (("550 unknown", "451 later"), False, 0),
        (("550 unknown", "550 unknown"), True, 0),
        (("550 unknown",), True, 1),
    ],
)
def test_refused_recipients_are_named(replies, permanent, mails):
    with Mailbox() as box:
        box.refusals = dict(zip(TO, replies, strict=False))
        refused = failure(target(box.port))
    assert f"{TO[0]} was refused (SMTP {replies[0]})" in str(refused)
    assert (refused.permanent, len(box.mails)) == (permanent, mails)


@given(st.text())
@example("Box\r\nBcc: thief@example.com")
@example("Box\u2028Bcc: thief@example.com\x85\x85body")
@example("=?utf-8?q?Box=0D=0ABcc:_thief@example.com?=")
def test_no_name_can_break_the_headers(name):
    written = compose(target(), about_alerts("9000003", name, [RENEWAL], NOW)).as_bytes()
    parsed = email.message_from_bytes(written, policy=email.policy.default)
    assert parsed.keys() == compose(target(), MESSAGE).keys()
    assert parsed["Subject"].endswith("1 opened (1 critical)")
