"""Compartments worst first: those of one ship, and those of the fleet."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from rich.text import Text

from hullwatch.text import counted, some_of
from hullwatch_cli.render.alerts import SEVERITY_STYLES
from hullwatch_cli.render.figures import critical_rules, later_means, limit_text, used_text
from hullwatch_cli.render.terminal import print_table, say, styled

if TYPE_CHECKING:
    from hullwatch.app.compartments import FleetCompartments, RankedCompartment

_MEANING = (
    "Of the worst member's allowance: measured is what a gauging showed, and forecast is today's "
    "median, which is never less. Unknown: nothing there was gauged. Limit reached: median "
    "(5-95 %)."
)
_STALE_SHOWN = 6


def print_ship_compartments(ranked: Sequence[RankedCompartment]) -> None:
    print_table(
        ["Space", "Alert", "Coating", ">Gauged", ">Measured", ">Forecast", "Limit reached"],
        (
            [
                each.name,
                styled(each.severity, SEVERITY_STYLES[each.severity]) if each.severity else "-",
                (each.result.coating or "-") + "*" * each.result.annual_examination,
                f"{each.result.members_gauged}/{each.result.members}",
                *_figures(each),
            ]
            for each in ranked
        ),
    )
    annual = " * On annual examination." * any(each.result.annual_examination for each in ranked)
    say(f"{_MEANING} {later_means(ranked[0].status)}{annual}", "dim")


def print_fleet_compartments(fleet: FleetCompartments) -> None:
    if fleet.worst:
        print_table(
            ["Ship", "Space", "Worst alert", ">Measured", ">Forecast", "Limit reached"],
            ([_ship(each), each.name, _alert(each), *_figures(each)] for each in fleet.worst),
        )
        if more := fleet.total - len(fleet.worst):
            say(f"{more:,} more rank lower: raise --limit, or add --all.")
        say(f"{_MEANING} Later: beyond her forecast.", "dim")
    else:
        say("No compartment has been assessed yet.")
    if fleet.ungauged:
        say(f"Not gauged at all: {fleet.ungauged:,} of {counted(fleet.total, 'compartment')}.")
    if stale := [f"{each.ship.name} ({each.stale})" for each in fleet.ships if each.stale]:
        say(f"! Not current, and may be worse: {some_of(stale, _STALE_SHOWN)}.", "yellow")


def _ship(each: RankedCompartment) -> Text:
    name = each.status.ship.name
    return styled(f"{name} !", "magenta") if each.status.stale else styled(name)


def _alert(each: RankedCompartment) -> str | Text:
    if not each.severity:
        return "-"
    rule = each.findings[0].rule.replace("_", " ")
    return styled(f"{each.severity}: {rule}", SEVERITY_STYLES[each.severity])


def _figures(each: RankedCompartment) -> list[str]:
    result, rules = each.result, critical_rules(each.findings)
    if not result.is_space:
        return ["-"] * 3
    return [
        "unknown" if each.basis == "unknown" else used_text(result.gauged_used_pct),
        used_text(result.allowance_used_pct),
        limit_text(each.status, result.limit_age, rules) if result.members else "-",
    ]
