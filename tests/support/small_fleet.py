"""Box ships with coating surveys: the shortest way to open, change and resolve an alert."""

from datetime import timedelta

from hullwatch.app.history import ship_history
from hullwatch.app.ships import add_ship
from hullwatch.app.surveys import add_surveys, read_survey_files
from hullwatch.intake.options import ReadOptions
from tests.support.box_ship import write_ship, years_ago

NO_GIRDER = """\
id,kind,side_a,side_b,thickness_mm
DECK,deck,WBT1,air,20
BOTTOM,bottom,WBT2,sea,20
"""


def imo_number(index):
    stem = str(900_000 + index)
    return stem + str(sum(int(digit) * (7 - place) for place, digit in enumerate(stem)) % 10)


def write_young_ship(folder, index=0, name=None):
    """Too young for any alert of her own."""
    return write_ship(folder, name or f"Box {index}", imo_number(index), age=1, members=NO_GIRDER)


def write_coatings(folder, day, **grades):
    """`day` counts from the young ship's delivery."""
    date = years_ago(1) + timedelta(days=day)
    path = folder / f"coatings-{date}-{'-'.join(map('-'.join, grades.items()))}.csv"
    rows = [f"{date},{tank},{grade}" for tank, grade in grades.items()]
    path.write_text("\n".join(["date,compartment,condition", *rows]))
    return path


def add_young_ship(service, folder, index=0, name=None):
    return add_ship(service, write_young_ship(folder, index, name)).ship.imo


def add_survey_file(service, imo, path):
    files = read_survey_files(service, ship_history(service, imo), [path], ReadOptions())
    return add_surveys(service, imo, files)
