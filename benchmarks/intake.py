"""Reading a 50,000-reading workbook, beside openpyxl merely listing the same cells.

    python -m benchmarks.intake

The reports are simulated. Hullwatch's time covers opening, checking and naming every reading, but
not storing it. Times are CPU time, the best of three. The exit status is 1 if a reading is lost
or the target is missed.
"""

import random
import sys
import tempfile
import time
from dataclasses import replace
from datetime import date
from pathlib import Path

import openpyxl

from hullwatch.intake.options import ReadOptions
from hullwatch.intake.surveys.survey_file import read_survey_file
from hullwatch.report.files import write_xlsx
from tests.support.intake_ship import BARE_SHIP, TODAY
from tests.support.tm_forms import Steel, form_page

READINGS = 50_000
TARGET_SECONDS = 5.0
ROWS_A_PAGE = 50
SHEETS = 25


def gauged(rng):
    return round(rng.uniform(12, 14), 1)


def table(rng):
    """Ten readings a member."""
    rows = [["member", "compartment", "kind", "original_mm", "gauged_mm"]]
    for member in range(READINGS // 10):
        rows += [
            [f"F{member}", f"WBT{member % SHEETS}", "floor", 14, gauged(rng)] for _ in range(10)
        ]
    return {"Gaugings": rows}


def forms(rng):
    """Every reading is a member of its own, and the items repeat on every page."""
    sheets = {f"Tank {number}": [] for number in range(SHEETS)}
    for page in range(READINGS // (2 * ROWS_A_PAGE)):
        tank = page % SHEETS
        rows = [("Floor", Steel(n, 14, gauged(rng), gauged(rng))) for n in range(ROWS_A_PAGE)]
        fields = {"TANK DESCRIPTION:": f"No.{tank} WBT", "LOCATION OF STRUCTURE:": f"Frame {page}"}
        sheets[f"Tank {tank}"] += form_page("TM4", rows, fields)
    return sheets


def best_of_three(work, *args):
    seconds = []
    for _ in range(3):
        start = time.process_time()
        result = work(*args)
        seconds.append(time.process_time() - start)
    return min(seconds), result


def list_cells(path):
    book = openpyxl.load_workbook(path, read_only=True)
    return sum(len(row) for sheet in book for row in sheet.values)


def read(path, earlier):
    return read_survey_file(path, BARE_SHIP, TODAY, ReadOptions(date=date(2024, 5, 6)), earlier)


def compare(name, path, earlier=()):
    baseline, _ = best_of_three(list_cells, path)
    seconds, file = best_of_three(read, path, earlier)
    (survey,) = file.surveys
    print(
        f"{name:30}{len(survey.readings):9}{len(file.new_members):13}{seconds:11.2f}{baseline:10.2f}"
    )
    return survey, seconds <= TARGET_SECONDS and len(survey.readings) == READINGS


def main():
    print(f"{'Workbook':30}{'Readings':>9}{'New members':>13}{'Hullwatch':>11}{'openpyxl':>10}")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "report.xlsx")
        write_xlsx(path, table(random.Random(1)))
        _, table_met = compare("Gaugings table", path)
        write_xlsx(path, forms(random.Random(2)))
        first, first_met = compare("TM4 forms, first report", path)
        earlier = [replace(first, date=date(2019, 5, 6))]
        _, next_met = compare("TM4 forms, matched to the last", path, earlier)
    is_met = table_met and first_met and next_met
    print(f"Target of {TARGET_SECONDS:g} s: {'met' if is_met else 'MISSED'}")
    return 0 if is_met else 1


if __name__ == "__main__":
    sys.exit(main())
