"""The service's health checks, and what was done to its database."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING

from hullwatch_cli.render.terminal import print_table, say, styled

if TYPE_CHECKING:
    from hullwatch.app.health import Check


def print_checks(checks: Iterable[Check]) -> None:
    from hullwatch.app.health import Health

    styles = {Health.OK: "green", Health.WARNING: "yellow", Health.FAILED: "bold red"}
    print_table(
        ["Check", "Health", "Detail"],
        ([c.name, styled(c.health, styles[c.health]), c.detail] for c in checks),
    )


def print_upgrade(database: str, before: str | None, latest: str) -> None:
    has = "already has" if before == latest else "now has"
    say(f"{database} {has} schema {latest}.")


def print_database_copy(destination: str, rows: Mapping[str, int]) -> None:
    counts = ", ".join(f"{name} {rows[name]:,}" for name in ("ships", "surveys", "readings"))
    say(f"Copied everything to {destination}: {counts}.")
