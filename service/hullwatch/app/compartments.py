"""Compartments ranked worst first, of one ship or of the fleet, from stored results alone."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from hullwatch.alerts.finding import Finding, Severity
from hullwatch.app.service import Service
from hullwatch.app.status import ShipStatus, fleet_status
from hullwatch.assessment.results import CompartmentResult
from hullwatch.store import assessments


@dataclass(frozen=True)
class RankedCompartment:
    status: ShipStatus
    result: CompartmentResult
    findings: tuple[Finding, ...]
    """Those of its unresolved alerts, worst first."""

    @property
    def name(self) -> str:
        return self.result.name or self.result.id

    @property
    def severity(self) -> Severity | None:
        return self.findings[0].severity if self.findings else None

    @property
    def basis(self) -> str:
        """What its allowance used rests on: "measured", "forecast" or "unknown".

        It is unknown where nothing was gauged, because the figure is then only what is expected of
        such steel.
        """
        result = self.result
        if not result.members_gauged:
            return "unknown"
        return "measured" if result.gauged_used_pct == result.allowance_used_pct else "forecast"


@dataclass(frozen=True)
class FleetCompartments:
    worst: list[RankedCompartment]
    total: int
    """Of the whole fleet, and so is the next."""
    ungauged: int
    ships: list[ShipStatus]


def ranked_compartments(
    status: ShipStatus, compartments: Iterable[CompartmentResult]
) -> list[RankedCompartment]:
    findings: dict[str, list[Finding]] = defaultdict(list)
    for alert in status.alerts:
        findings[alert.finding.counts_under].append(alert.finding)
    ranked = (RankedCompartment(status, each, tuple(findings[each.id])) for each in compartments)
    return sorted(ranked, key=_worst_first)


def fleet_compartments(service: Service, most: int | None = None) -> FleetCompartments:
    fleet = fleet_status(service)
    ranked = []
    with service.database.read() as connection:
        for status in fleet:
            if detail := assessments.latest_detail(connection, status.ship.imo):
                ranked += ranked_compartments(status, detail.compartments)
    ranked.sort(key=_worst_first)
    ungauged = sum(each.basis == "unknown" and each.result.is_space for each in ranked)
    return FleetCompartments(ranked[:most], len(ranked), ungauged, fleet)


def _worst_first(each: RankedCompartment) -> tuple[int, float]:
    """A warning comes before any percentage, which knows nothing of pits, cracks or coating."""
    return -(each.severity or Severity.INFO).rank, -(each.result.allowance_used_pct or 0.0)
