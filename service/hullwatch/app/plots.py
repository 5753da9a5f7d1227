"""Writing the pictures of `--plot`. Each function returns warnings for the user."""

from datetime import date
from pathlib import Path

from hullwatch.app.compartments import FleetCompartments
from hullwatch.assessment.comparison import SurveyComparison
from hullwatch.assessment.member_record import MemberRecord
from hullwatch.report.plots.comparison import comparison_figure
from hullwatch.report.plots.compartments import MOST_BARS, CompartmentBar, compartments_figure
from hullwatch.report.plots.member import member_figure
from hullwatch.report.plots.picture import save_plot


def plot_member(path: Path, record: MemberRecord) -> list[str]:
    return save_plot(path, lambda: member_figure(record))


def plot_comparison(path: Path, comparison: SurveyComparison) -> list[str]:
    return save_plot(path, lambda: comparison_figure(comparison))


def plot_compartments(path: Path, fleet: FleetCompartments, today: date) -> list[str]:
    bars = [
        CompartmentBar(c.status.ship.name, c.name, c.result, c.findings, bool(c.status.stale))
        for c in fleet.worst
    ]
    warnings = save_plot(path, lambda: compartments_figure(bars, fleet.total, today))
    return warnings + [f"The plot shows only the worst {MOST_BARS}."] * (len(bars) > MOST_BARS)
