import click

from hullwatch.assessment.results import Detail, SectionResult
from hullwatch.errors import HullwatchError, near_match
from hullwatch.fleet.ship import date_at
from hullwatch.girder.results import SectionYear
from hullwatch.monitoring.status import ShipStatus, assessed, ship_status
from hullwatch_cli.alert_output import warn_if_stale
from hullwatch_cli.context import open_service
from hullwatch_cli.json_output.assessments import trend_json
from hullwatch_cli.output import (
    band_text,
    json_option,
    print_json,
    print_table,
    probability_text,
    say,
)


@click.command()
@click.argument("ship")
@click.option("--section", "name", help="Default: the section most likely to fail today.")
@json_option
def trend(ship: str, name: str | None, as_json: bool) -> None:
    """Show section modulus and failure probability year by year."""
    status, stored = ship_status(open_service(), ship)
    _, detail = assessed(status, stored)
    warn_if_stale(status)
    section = _named(detail, name) if name else detail.governing_section
    if as_json:
        print_json(trend_json(status, detail, section))
        return
    if section:
        _print(status, section)
    if others := [each.trend.name for each in detail.sections if each is not section]:
        say(f"Other sections, with --section: {', '.join(others)}.")
    for note in detail.notes:
        say(f"Note: {note}", "dim" if section else "")


def _named(detail: Detail, name: str) -> SectionResult:
    sections = {section.trend.name: section for section in detail.sections}
    if name not in sections:
        raise HullwatchError(f"She has no section '{name}'.{near_match(name, sections)}")
    return sections[name]


def _print(status: ShipStatus, section: SectionResult) -> None:
    def row(year: SectionYear) -> list[str]:
        pf, beta = year.annual.pf, year.annual.beta
        return [
            f"{year.age:.0f}",
            str(date_at(status.ship.delivered, year.age).year),
            band_text(year.z_deck_m3) + _mark(year.z_deck_m3.p50 < section.z_deck_limit_m3),
            band_text(year.z_bottom_m3) + _mark(year.z_bottom_m3.p50 < section.z_bottom_limit_m3),
            probability_text(pf) + _mark(pf is not None and pf > section.annual_pf_limit),
            "-" if beta is None else f"{beta:.2f}",
            "< now" if int(section.today.age) == year.age else "",
        ]

    say(f"{status.ship.name}, section {section.trend.name}\n", "bold")
    print_table(
        [">Age", "Year", ">Deck Z, m³  ", ">Bottom Z, m³  ", ">Pf/year  ", ">Beta", ""],
        map(row, section.trend.years),
    )
    say(
        f"\nMedian (5-95 %). ! Past its limit: deck {section.z_deck_limit_m3:.1f} m³, bottom "
        f"{section.z_bottom_limit_m3:.1f} m³, Pf {section.annual_pf_limit:.1e}. Pf rests on "
        f"{section.trend.basis.replace('_', ' ')} and is nominal: for trends and ranking."
    )


def _mark(is_past: bool) -> str:
    return " !" if is_past else "  "
