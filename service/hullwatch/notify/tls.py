"""Certificates are always checked: against the system's authorities, or a target's own."""

import ssl

from hullwatch.notify.failure import SendFailure


def tls_context(ca_file: str | None) -> ssl.SSLContext:
    try:
        return ssl.create_default_context(cafile=ca_file)
    except OSError as error:
        raise SendFailure(f"ca_file {ca_file} cannot be used: {error.strerror}") from None
