"""The demo's ship files, with dates counted back from today so that the story stays the same."""

import json
from datetime import date
from importlib.resources import files
from pathlib import Path
from tempfile import TemporaryDirectory

from hullwatch.condition.survey_cycle import add_months
from hullwatch.demo.fleet import DemoShip
from hullwatch.fleet.ship import Ship
from hullwatch.intake.ship_file import read_ship_file


def write_ship_file(demo: DemoShip, folder: Path, today: date) -> Path:
    delivered = add_months(today.replace(day=1), -demo.age_months)
    lines = [
        "# A simulated ship. Copy this file and members.csv to describe one of your own.",
        *(f"{key} = {json.dumps(value)}" for key, value in demo.particulars.items()),
        f"delivered = {delivered}",
        f"end_of_service = {add_months(delivered, demo.service_months)}",
        'members = "members.csv"',
        "mirror = true  # members.csv gives the port half",
        "",
        "compartments = [",
        *(f'  {{ id = "{id}", kind = "{face.kind}" }},' for id, face in demo.compartments.items()),
        "]",
    ]
    folder.mkdir(parents=True, exist_ok=True)
    section = files("hullwatch.demo") / "sections" / f"{demo.slug}.csv"
    (folder / "members.csv").write_bytes(section.read_bytes())
    path = folder / "ship.toml"
    path.write_text("\n".join(lines) + "\n", encoding="utf-8")
    return path


def demo_ship(demo: DemoShip, today: date) -> Ship:
    with TemporaryDirectory() as folder:
        return read_ship_file(write_ship_file(demo, Path(folder), today), today).ship
