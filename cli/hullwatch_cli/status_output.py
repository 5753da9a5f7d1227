"""The fleet ranked, and one ship by compartment."""

from collections.abc import Sequence

from rich.text import Text

from hullwatch.assessment.finding import Severity
from hullwatch.assessment.results import Detail, SectionResult
from hullwatch.monitoring.status import ShipStatus
from hullwatch_cli.alert_output import SEVERITY_STYLES, alert_counts
from hullwatch_cli.equipment_output import print_equipment
from hullwatch_cli.forecast_output import later_means, limit_years
from hullwatch_cli.output import band_text, print_table, probability_text, say, styled

_SHIPS_SHOWN = 15
_ACTIONS_SHOWN = 6


def print_fleet(fleet: Sequence[ShipStatus], show_all: bool = False) -> None:
    if not fleet:
        say("No ships yet. Add one with `hullwatch ship add SHIP.toml`, or try `hullwatch demo`.")
        return
    most = len(fleet) if show_all else _SHIPS_SHOWN
    shown = fleet[:most]
    print_table(
        ["Ship", "IMO", ">Age", "State", ">Crit", ">Warn", ">Used", ">Modulus", ">Pf/year"],
        map(_fleet_row, shown),
    )
    if len(fleet) > most:
        say(f"{len(fleet) - most} more ships rank lower: hullwatch status --all")
    say("Used: of the worst member's allowance. Modulus: of that required. Pf: nominal.", "dim")
    if stale := [each for each in fleet if each.stale]:
        say(f"\nNot current ({len(stale)}):", "bold")
        for each in sorted(stale, key=lambda each: not each.failed)[:_ACTIONS_SHOWN]:
            say(f"{each.ship.name}: {each.stale}.", "yellow", indent=2)
    if needy := [each for each in shown if each.alerts][: max(_SHIPS_SHOWN - len(shown), 3) // 2]:
        say("\nFirst things first:", "bold")
        for each in needy:
            finding = each.alerts[0].finding
            say(
                f"{each.ship.name}, {finding.rule} at {finding.location}: {finding.action}",
                indent=2,
            )


def _fleet_row(each: ShipStatus) -> list[str | Text]:
    summary = each.summary
    return [
        each.ship.name,
        each.ship.imo,
        f"{summary.age:.1f}" if summary else "-",
        _state(each),
        str(each.count(Severity.CRITICAL)),
        str(each.count(Severity.WARNING)),
        _percent(summary.allowance_used_pct if summary else None),
        _percent(summary.modulus_pct if summary else None),
        probability_text(summary.annual_pf) if summary and summary.basis else "-",
    ]


def _state(each: ShipStatus) -> Text:
    if each.stale:
        return styled(
            "FAILED" if each.failed else "pending" if each.pending else "stale", "magenta"
        )
    if each.severity:
        return styled(each.severity, SEVERITY_STYLES[each.severity])
    return styled("ok", "green")


def _percent(value: float | None) -> str:
    return "-" if value is None else f"{value:.0f} %"


def print_ship(one: ShipStatus, detail: Detail | None) -> None:
    say(f"{one.ship.name} (IMO {one.ship.imo}): {alert_counts(one)}", "bold")
    if one.stale:
        say(f"Not current: {one.stale}.", "yellow")
    if one.summary is None or detail is None:
        return
    say(
        f"Age {one.summary.age:.1f}, last survey {one.summary.last_survey or 'none'}, "
        f"assessed {one.summary.as_of}."
    )
    if detail.compartments:
        say()
        _print_compartments(one, detail)
    for section in detail.sections:
        _print_section(section)
    print_equipment(detail.equipment)
    if one.alerts:
        say("\nWhat to do:", "bold")
    for alert in one.alerts[:_ACTIONS_SHOWN]:
        finding = alert.finding
        label = styled(f"#{alert.id} {finding.rule}: ", SEVERITY_STYLES[finding.severity])
        say(Text.assemble(label, styled(finding.action)), indent=2)
    if one.alerts:
        say(f"All, with their figures: hullwatch alerts list {one.ship.imo}", indent=2)
    say()
    for note in detail.notes:
        say(f"Note: {note}", "dim")


def _print_compartments(one: ShipStatus, detail: Detail) -> None:
    worst = {alert.finding.location: alert.finding.severity for alert in reversed(one.alerts)}
    ranked = sorted(
        detail.compartments,
        key=lambda c: (-worst[c.id].rank if c.id in worst else 1, -(c.allowance_used_pct or 0)),
    )
    print_table(
        ["Space", "Alert", "Coating", ">Gauged", ">Worst loss, mm", ">Used", "Limit reached"],
        (
            [
                c.id,
                styled(worst[c.id], SEVERITY_STYLES[worst[c.id]]) if c.id in worst else "-",
                (c.coating or "-") + "*" * c.annual_examination,
                f"{c.members_gauged}/{c.members}",
                band_text(c.wastage_mm) if c.wastage_mm else "-",
                _percent(c.allowance_used_pct),
                limit_years(one, c.limit_age) if c.members else "-",
            ]
            for c in ranked
        ),
    )
    annual = " * On annual examination." * any(c.annual_examination for c in ranked)
    say(f"Today's median (5-95 %). {later_means(one)}{annual}", "dim")


def _print_section(section: SectionResult) -> None:
    today = section.today
    say(f"\nSection {section.trend.name} today:", "bold")
    for name, modulus, limit_m3 in (
        ("Deck", today.z_deck_m3, section.z_deck_limit_m3),
        ("Bottom", today.z_bottom_m3, section.z_bottom_limit_m3),
    ):
        say(f"{name} modulus {band_text(modulus)} m³, limit {limit_m3:.1f}", indent=2)
    say(
        f"Failure probability {probability_text(today.annual.pf)} a year "
        f"({section.trend.basis.replace('_', ' ')}), limit {section.annual_pf_limit:.1e}",
        indent=2,
    )
