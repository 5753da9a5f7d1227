"""Writing the demo's files, and taking them in as a user would."""

from datetime import date
from pathlib import Path

from hullwatch.app.history import ship_history
from hullwatch.app.jobs import request_reassessment, run_job_now
from hullwatch.app.repairs import add_repair
from hullwatch.app.service import Service
from hullwatch.app.ships import add_ship
from hullwatch.app.surveys import add_surveys, read_survey_files
from hullwatch.demo.files import simulated_equipment, write_ship_file, write_survey
from hullwatch.demo.fleet import DemoShip
from hullwatch.errors import HullwatchError
from hullwatch.fleet.dates import add_months
from hullwatch.fleet.repair import Repair
from hullwatch.intake.options import ReadOptions
from hullwatch.intake.ships.ship_file import read_ship_file
from hullwatch.store.schema import open_database

SURVEYS = "surveys"
NEXT_SURVEY = "next-survey"
"""Written but not added, so that the user has one to try."""


def demo_service(folder: Path) -> Service:
    """Its own database and the default settings, so the user's fleet and targets are left alone."""
    return Service(open_database(f"sqlite:///{folder.resolve() / 'demo.db'}"))


def add_demo_ship(service: Service, demo: DemoShip, demo_folder: Path) -> None:
    """Files from an earlier run are kept, since they may have been edited."""
    folder = demo_folder / demo.slug
    if not (folder / NEXT_SURVEY).exists():
        _write_files(demo, folder, service.today())
    ship = add_ship(service, folder / "ship.toml").ship
    paths = sorted((folder / SURVEYS).glob("*.csv"))
    files = read_survey_files(service, ship_history(service, ship.imo), paths, ReadOptions())
    add_surveys(service, ship.imo, files)
    for age_months, spaces in demo.recoated.items():
        add_repair(service, ship.imo, Repair(add_months(ship.delivered, age_months), spaces))
    request_reassessment(service, ship.imo)
    if error := run_job_now(service, ship.imo):
        raise HullwatchError(f"{ship.name} could not be assessed: {error}")


def _write_files(demo: DemoShip, folder: Path, today: date) -> None:
    try:
        path = write_ship_file(demo, folder, today)
        ship = read_ship_file(path, today).ship
        if demo.has_equipment:
            with path.open("a", encoding="utf-8") as file:
                file.write(simulated_equipment(ship, today))
        for age_months in demo.survey_ages_months:
            write_survey(demo, ship, age_months, folder / SURVEYS)
        write_survey(demo, ship, demo.age_months, folder / NEXT_SURVEY)
    except OSError as error:
        raise HullwatchError(
            f"{folder} cannot be written ({error.strerror}). Name another with --folder."
        ) from error
