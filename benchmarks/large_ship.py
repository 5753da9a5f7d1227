"""A simulated tanker of 1,000 members, 20 years old and wasting, with four surveys."""

import csv
from dataclasses import replace
from datetime import UTC, datetime
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from hullwatch.demo.files import true_loss_mm, write_ship_file
from hullwatch.demo.fleet import DOUBLE_HULL_VLCC, SpaceWastage
from hullwatch.fleet.dates import add_months
from hullwatch.fleet.history import History, assemble_history
from hullwatch.intake.options import ReadOptions
from hullwatch.intake.ships.ship_file import read_ship_file
from hullwatch.intake.surveys.survey_file import read_survey_file

MEMBERS = 1000
TODAY = datetime.now(UTC).date()

_SHIP = replace(
    DOUBLE_HULL_VLCC,
    age_months=246,
    service_months=360,
    survey_ages_months=(59, 119, 179, 239),
    compartments={
        name: SpaceWastage(face.kind, 7 + number, 0.05)
        for number, (name, face) in enumerate(DOUBLE_HULL_VLCC.compartments.items())
    },
)


def write_large_ship(folder: Path, readings_per_survey: int = 5000) -> tuple[Path, Path]:
    """The ship file, and one file of all her gaugings."""
    ship_path = write_ship_file(_SHIP, folder, TODAY)
    _add_stiffeners(folder / "members.csv", MEMBERS - len(_read(ship_path).members))
    ship, random = _read(ship_path), np.random.default_rng(0)
    gaugings_path = folder / "gaugings.csv"
    with gaugings_path.open("w") as file:
        file.write("date,member,part,gauged_mm\n")
        for months in _SHIP.survey_ages_months:
            day, loss_mm = add_months(ship.delivered, months), true_loss_mm(_SHIP, ship, months)
            for index in random.integers(len(ship.parts), size=readings_per_survey):
                part = ship.parts[index]
                gauged_mm = random.normal(part.original_mm - loss_mm[index], 0.1)
                file.write(f"{day},{part.member.id},{part.part},{gauged_mm:.1f}\n")
    return ship_path, gaugings_path


def large_history(readings_per_survey: int = 5000) -> History:
    with TemporaryDirectory() as folder:
        ship_path, gaugings_path = write_large_ship(Path(folder), readings_per_survey)
        ship = _read(ship_path)
        surveys = read_survey_file(gaugings_path, ship, TODAY, ReadOptions()).surveys
    return assemble_history(ship, surveys)


def _read(path: Path):
    return read_ship_file(path, TODAY).ship


def _add_stiffeners(path: Path, wanted: int) -> None:
    """Row by row, until there are enough. A mirrored row gives two, any other one."""
    rows = list(csv.DictReader(path.read_text().splitlines()))
    stiffeners = [row for row in rows if row["count"]]
    centre = next(row for row in stiffeners if row["on"] == "GD1")
    stiffeners.remove(centre)
    extra = [centre] * (wanted % 2) + [stiffeners[n % len(stiffeners)] for n in range(wanted // 2)]
    for row in extra:
        row.update(count=int(row["count"]) + 1, spacing_m="", offset_m="")
    with path.open("w", newline="") as file:
        writer = csv.DictWriter(file, rows[0])
        writer.writeheader()
        writer.writerows(rows)
