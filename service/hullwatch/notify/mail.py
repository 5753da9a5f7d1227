"""Writing a message as a plain-text e-mail, and handing it to an SMTP server."""

import re
import smtplib
import textwrap
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from email.message import EmailMessage
from email.utils import format_datetime
from typing import Any

from hullwatch.alerts.life_cycle import Change
from hullwatch.fleet.locations import general_name
from hullwatch.notify.message import Message
from hullwatch.notify.targets import Email, Security
from hullwatch.notify.transport import SendFailure, tls_context
from hullwatch.text import some_of

_PORTS = {Security.STARTTLS: 587, Security.TLS: 465, Security.NONE: 25}
_MEMBERS_SHOWN = 20
_LONGEST_REPLY = 200
_WIDTH = 72


def send_mail(target: Email, message: Message) -> None:
    with _session(target) as smtp:
        refused = smtp.send_message(compose(target, message), target.sender, target.to)
    if refused:
        # Trying again would repeat it to the others each time.
        raise SendFailure(f"{_refusals(refused)}; the others have it", permanent=True)


def probe_mail(target: Email) -> str:
    with _session(target):
        return "accepts the login" if target.username else "accepts connections"


def compose(target: Email, message: Message) -> EmailMessage:
    mail = EmailMessage()
    # The library decodes "=?...?=" in a header, which could bring a line break back.
    mail["Subject"] = f"[Hullwatch] {_one_line(message.text)}".replace("=?", "= ?")
    mail["From"] = f"Hullwatch <{target.sender}>"
    mail["To"] = ", ".join(target.to)
    mail["Date"] = format_datetime(message.timestamp)
    mail["Message-ID"] = f"<{message.id}@{target.sender.partition('@')[2]}>"
    mail["Auto-Submitted"] = "auto-generated"
    mail.set_content("\n\n".join(_paragraphs(message)), cte="quoted-printable")
    return mail


def _paragraphs(message: Message) -> Iterator[str]:
    yield _wrapped(f"{message.text}.")
    yield from map(_alert_paragraph, message.alerts)
    if message.ship:
        yield (
            f"All her alerts:  hullwatch alerts list {message.ship}\n"
            "To acknowledge:  hullwatch alerts ack ID"
        )


def _alert_paragraph(alert: dict[str, Any]) -> str:
    resolved = alert["change"] == Change.RESOLVED
    state = f"was {alert['severity']}" if resolved else alert["severity"].upper()
    # A body that an earlier release queued has no name for the location.
    where = alert.get("location_name", general_name(alert["location"]))
    title = f"#{alert['id']} {alert['change']}, {state}: {alert['rule']} at {where}"
    if resolved:
        return _wrapped(title)
    lines = [_wrapped(title), _wrapped(alert["message"], "  ")]
    if members := alert["members"]:
        lines.append(_wrapped(f"Members: {some_of(members, _MEMBERS_SHOWN)}", "  "))
    return "\n".join(lines)


def _wrapped(text: str, indent: str = "") -> str:
    lines = textwrap.wrap(_one_line(text), _WIDTH - len(indent), break_on_hyphens=False)
    return "\n".join(indent + line for line in lines)


def _one_line(text: str) -> str:
    return re.sub(r"[\s\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]+", " ", text).strip()


@contextmanager
def _session(target: Email) -> Iterator[smtplib.SMTP]:
    password = target.login_password()
    try:
        with closing(_connect(target)) as smtp:
            if target.security is Security.STARTTLS:
                smtp.starttls(context=tls_context(target.ca_file))
            if target.username and password:
                smtp.login(target.username, password)
            yield smtp
            with suppress(OSError):  # The mail is accepted already.
                smtp.quit()
    except smtplib.SMTPAuthenticationError as error:
        # The server's words are left out, as they may quote the login.
        cause = f"SMTP {error.smtp_code}: the login was refused"
        raise SendFailure(cause, permanent=error.smtp_code >= 500) from None
    except smtplib.SMTPResponseException as error:
        cause = _reply(error.smtp_code, error.smtp_error)
        raise SendFailure(cause, permanent=error.smtp_code >= 500) from None
    except smtplib.SMTPRecipientsRefused as error:
        permanent = all(code >= 500 for code, _ in error.recipients.values())
        raise SendFailure(_refusals(error.recipients), permanent=permanent) from None
    except smtplib.SMTPNotSupportedError as error:
        raise SendFailure(str(error).rstrip(".")) from None


def _connect(target: Email) -> smtplib.SMTP:
    port = target.port or _PORTS[target.security]
    if target.security is Security.TLS:
        context = tls_context(target.ca_file)
        return smtplib.SMTP_SSL(target.host, port, timeout=target.timeout_seconds, context=context)
    return smtplib.SMTP(target.host, port, timeout=target.timeout_seconds)


def _refusals(refused: dict[str, tuple[int, bytes]]) -> str:
    return "; ".join(f"{to} was refused ({_reply(*reply)})" for to, reply in refused.items())


def _reply(code: int, words: bytes | str) -> str:
    text = words.decode(errors="replace") if isinstance(words, bytes) else words
    return f"SMTP {code} {_one_line(text)[:_LONGEST_REPLY]}"
