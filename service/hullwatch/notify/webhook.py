"""POSTing a message as Standard Webhooks 1.0 describes."""

import base64
import hmac
import logging
import socket
import ssl
import urllib.request
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime

import httpx

from hullwatch import __version__
from hullwatch.notify.message import Message, to_body
from hullwatch.notify.targets import Webhook
from hullwatch.notify.transport import SendFailure, tls_context

# httpx logs every URL, and with it any token.
logging.getLogger("httpx").setLevel(logging.WARNING)

_PASSING_REFUSALS = (408, 425, 429)
_LONGEST_RETRY_AFTER_SECONDS = 86_400.0


def post(target: Webhook, message: Message, now: datetime) -> None:
    body = to_body(message).encode()
    timestamp = str(int(now.timestamp()))
    headers = {
        "content-type": "application/json",
        "user-agent": f"hullwatch/{__version__}",
        "webhook-id": message.id,
        "webhook-timestamp": timestamp,
    }
    if key := target.signing_key():
        signed = hmac.digest(key, f"{message.id}.{timestamp}.".encode() + body, "sha256")
        headers["webhook-signature"] = f"v1,{base64.b64encode(signed).decode()}"
    # Streamed, so that the answer's body, which may be endless, is never read.
    with httpx.stream(
        "POST",
        target.address().geturl(),
        content=body,
        headers=headers,
        timeout=target.timeout_seconds,
        verify=_context(target),
    ) as response:
        status = response.status_code
        if not response.is_success:
            raise SendFailure(
                f"HTTP {status} {httpx.codes.get_reason_phrase(status)}".strip(),
                permanent=status < 500 and status not in _PASSING_REFUSALS,
                retry_after_seconds=retry_after_seconds(response.headers.get("retry-after"), now),
            )


def probe_webhook(target: Webhook) -> str:
    """Connect and check the certificate, but make no request."""
    url = target.address()
    host = url.hostname or ""
    target.signing_key()
    if url.scheme in urllib.request.getproxies() and not urllib.request.proxy_bypass(host):
        return "is behind a proxy, so only `hullwatch alerts test` can try it"
    port = url.port or (443 if url.scheme == "https" else 80)
    with socket.create_connection((host, port), target.timeout_seconds) as connection:
        if url.scheme == "https":
            _context(target).wrap_socket(connection, server_hostname=host).close()
    return "accepts connections"


def retry_after_seconds(header: str | None, now: datetime) -> float | None:
    """The header is a number of seconds or a date (RFC 9110, 10.2.3)."""
    if not header:
        return None
    try:
        if header.isdecimal():
            seconds = float(header)
        else:
            until = parsedate_to_datetime(header)
            seconds = (until.replace(tzinfo=until.tzinfo or UTC) - now).total_seconds()
    except (ValueError, OverflowError):
        return None
    return min(max(seconds, 0.0), _LONGEST_RETRY_AFTER_SECONDS)


def _context(target: Webhook) -> ssl.SSLContext:
    # Some Python builds find no system authorities, so httpx's own bundle is the default.
    return tls_context(target.ca_file) if target.ca_file else httpx.create_ssl_context()
