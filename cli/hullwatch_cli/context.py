"""The service that a command works on."""

from dataclasses import replace
from typing import TYPE_CHECKING

import click

if TYPE_CHECKING:
    from hullwatch.app.service import Service


def open_service() -> "Service":
    """From the environment; closed when the command ends."""
    from hullwatch.app.service import service_from_environment

    service = service_from_environment()
    context = click.get_current_context()
    context.call_on_close(service.database.close)
    return replace(service, author=context.meta.get("author") or service.author)
