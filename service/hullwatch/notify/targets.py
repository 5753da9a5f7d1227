"""The `[[notify]]` tables of the configuration file. Every command imports this: keep it light."""

import base64
import hashlib
import os
import re
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Annotated, TypeAlias
from urllib.parse import SplitResult, urlsplit

from msgspec import Meta

from hullwatch.alerts.finding import Severity

Name: TypeAlias = Annotated[str, Meta(pattern=r"^[\w.@-]{1,60}\Z")]
Variable: TypeAlias = Annotated[str, Meta(pattern=r"^[A-Za-z_][A-Za-z0-9_]*\Z")]

_ADDRESS = re.compile(r"[A-Za-z0-9.!#$%&'*+/=^_`{|}~-]+@[A-Za-z0-9.-]+")


class BadSetting(ValueError):
    """Says what is wrong with a setting, and never quotes a secret."""


@dataclass(frozen=True, kw_only=True)
class _Target:
    name: Name | None = None
    """Pending messages follow the name, so a named target's address can be corrected."""
    ships: tuple[str | int, ...] = ()
    """Numbers or names, present or former; empty for the whole fleet."""
    min_severity: Severity = Severity.INFO
    timeout_seconds: Annotated[float, Meta(gt=0, le=120)] = 10.0
    """For one whole try."""
    ca_file: str | None = None


@dataclass(frozen=True, kw_only=True)
class Webhook(_Target):
    url: str | None = field(default=None, repr=False)
    url_env: Variable | None = None
    secret: str | None = field(default=None, repr=False)
    secret_env: Variable | None = None

    def __post_init__(self) -> None:
        if (self.url is None) == (self.url_env is None):
            raise BadSetting("needs either url or url_env.")
        if self.secret is not None and self.secret_env:
            raise BadSetting("takes secret or secret_env, not both.")
        if self.url is not None:
            self.address()
        if self.secret is not None:
            self.signing_key()

    @property
    def label(self) -> str:
        """Safe to print and store: any part of a URL after the host may be a token."""
        if self.name or self.url_env:
            return self.name or f"webhook-{self.url_env}"
        url = self.address()
        return f"webhook-{url.hostname}-{_tag(url.port, url.path, url.query)}"

    def address(self) -> SplitResult:
        written = (_given(self.url, self.url_env) or "").strip()
        try:
            url = urlsplit(written)
            usable = url.scheme in ("http", "https") and url.hostname and url.port != 0
        except ValueError:
            usable = False
        if not usable or re.search(r"[\x00-\x20]", written):
            raise BadSetting("the url must look like https://host/path.")
        return url

    def signing_key(self) -> bytes | None:
        secret = _given(self.secret, self.secret_env)
        if secret is None:
            return None
        encoded = secret.strip().removeprefix("whsec_")
        try:
            key = base64.b64decode(encoded + "=" * (-len(encoded) % 4), validate=True)
        except ValueError:
            key = b""
        if not key:
            raise BadSetting(
                "the secret must be base64, as `openssl rand -base64 32` prints; whsec_ may lead."
            )
        return key


class Security(StrEnum):
    STARTTLS = "starttls"
    TLS = "tls"
    NONE = "none"


@dataclass(frozen=True, kw_only=True)
class Email(_Target):
    host: Annotated[str, Meta(pattern=r"^[\w.:-]+\Z")]
    sender: str
    to: tuple[str, ...]
    port: Annotated[int, Meta(ge=1, le=65535)] | None = None
    security: Security = Security.STARTTLS
    username: str | None = None
    password: str | None = field(default=None, repr=False)
    password_env: Variable | None = None

    def __post_init__(self) -> None:
        if not self.to:
            raise BadSetting("needs at least one address in to.")
        for address in (self.sender, *self.to):
            if not _ADDRESS.fullmatch(address):
                raise BadSetting(f"{address!r} is not a plain address such as ops@example.com.")
        if bool(self.password) + bool(self.password_env) != bool(self.username):
            raise BadSetting("a login takes username, and either password or password_env.")
        if self.username and self.security is Security.NONE:
            raise BadSetting('a login is never sent in clear. Set security to "starttls" or "tls".')

    @property
    def label(self) -> str:
        return self.name or f"email-{self.to[0]}-{_tag(*sorted(self.to))}"

    def login_password(self) -> str | None:
        return _given(self.password, self.password_env)


Target: TypeAlias = Webhook | Email

TARGET_TYPES: dict[str, type[Target]] = {"webhook": Webhook, "email": Email}


def _given(value: str | None, variable: str | None) -> str | None:
    """Looked up only when sending, so that other commands need none of the secrets."""
    if variable is None:
        return value
    if not os.environ.get(variable):
        raise BadSetting(f"the environment variable {variable} is not set.")
    return os.environ[variable]


def _tag(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:6]
