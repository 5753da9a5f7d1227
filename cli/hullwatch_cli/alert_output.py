"""Alerts and staleness as the terminal shows them."""

from collections.abc import Iterable

from hullwatch.assessment.finding import Severity
from hullwatch.assessment.life_cycle import Alert
from hullwatch.monitoring.status import ShipStatus
from hullwatch_cli.output import say, styled, warn

SEVERITY_STYLES = {Severity.CRITICAL: "bold red", Severity.WARNING: "yellow", Severity.INFO: "cyan"}


def alert_counts(status: ShipStatus) -> str:
    counts = [f"{status.count(s)} {s}" for s in reversed(Severity) if status.count(s)]
    noun = "alert" if len(status.alerts) == 1 else "alerts"
    return f"{len(status.alerts)} {noun} ({', '.join(counts)})" if counts else "no alerts"


def print_alerts(alerts: Iterable[Alert]) -> None:
    for alert in alerts:
        finding = alert.finding
        state = ""
        if alert.resolved_at:
            state = f"  (resolved {alert.resolved_at:%Y-%m-%d})"
        elif alert.acknowledged_at:
            state = f"  (acknowledged by {alert.acknowledged_by})"
        say()
        say(
            styled(f"#{alert.id} ")
            + styled(finding.severity.upper(), SEVERITY_STYLES[finding.severity])
            + styled(f" {finding.rule} at {finding.location}", "bold")
            + styled(state, "dim")
        )
        say(finding.observation, indent=2)
        say(finding.action, "bold", indent=2)


def warn_if_stale(status: ShipStatus) -> None:
    if status.stale:
        warn(f"The figures for {status.ship.name} are not current: {status.stale}.")
