"""Time and memory of the main commands on a whole ship, beside an earlier release.

    python -m benchmarks.whole_ship [--baseline COMMIT | --no-baseline] [--runs N]

The ship is a simulated tanker of 10,000 members in 40 tanks, 20 years old, with a midship section
and 35,000 readings from four surveys. `survey add` takes all four at once, and reassesses her.
The last row is the reassessment of the 1,000 members of `benchmarks.large_ship`. Each time is the
best of several runs, with start-up. The releases take turns, so that both meet the same load.
"""

import argparse
import csv
import shutil
from collections import defaultdict
from dataclasses import replace
from itertools import count, cycle, islice
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from benchmarks.large_ship import TODAY, write_large_ship
from benchmarks.measuring import HULLWATCH, Cost, Release, measure
from hullwatch.demo.files import true_loss_mm, write_ship_file
from hullwatch.demo.fleet import DOUBLE_HULL_VLCC, SpaceWastage
from hullwatch.fleet.dates import add_months
from hullwatch.intake.ships.ship_file import read_ship_file

MEMBERS = 10_000
SHIP = "Demo Petrel"

_READINGS_BY_AGE_MONTHS = {59: 3000, 119: 7000, 179: 11_000, 239: 14_000}
"""Class asks for more gaugings at each special survey."""
_TANKS = range(1, 9)
_TANK_OF_SECTION = 3
_GAUGE_ERROR_MM = 0.1
_STIFFENERS_PER_PLATE = 4


def _spaces() -> dict[str, SpaceWastage]:
    """Most waste slowly. A few ballast tanks lost their coating early, and near their limits."""
    random = np.random.default_rng(0)
    spaces = {}
    for tank in _TANKS:
        for name, space in DOUBLE_HULL_VLCC.compartments.items():
            is_bad = space.kind == "ballast" and tank % 3 == 0
            life_years, rate = (8, 0.055) if is_bad else (12, 0.035)
            spaces[name.replace(str(_TANK_OF_SECTION), str(tank))] = SpaceWastage(
                space.kind, life_years + random.uniform(-2, 2), rate * random.uniform(0.8, 1.2)
            )
    return spaces


_DEMO = replace(DOUBLE_HULL_VLCC, age_months=246, service_months=360, compartments=_spaces())


def write_whole_ship(folder: Path) -> tuple[Path, Path]:
    """The ship file, and one file of all her gaugings."""
    ship_path = write_ship_file(_DEMO, folder, TODAY)
    in_section = len(read_ship_file(ship_path, TODAY).ship.members)
    _add_members(folder / "members.csv", MEMBERS - in_section)
    ship, random = read_ship_file(ship_path, TODAY).ship, np.random.default_rng(0)
    # A later survey gauges the same steel again, and more. A plate takes two readings.
    spots = [
        index
        for index in random.permutation(len(ship.parts))
        for _ in range(1 if ship.parts[index].member.is_stiffener else 2)
    ]
    gaugings_path = folder / "gaugings.csv"
    with gaugings_path.open("w") as file:
        file.write("date,member,part,gauged_mm\n")
        for months, readings in _READINGS_BY_AGE_MONTHS.items():
            day, loss_mm = add_months(ship.delivered, months), true_loss_mm(_DEMO, ship, months)
            for index in sorted(spots[:readings]):
                part = ship.parts[index]
                gauged_mm = random.normal(part.original_mm - loss_mm[index], _GAUGE_ERROR_MM)
                file.write(f"{day},{part.member.id},{part.part},{gauged_mm:.1f}\n")
    return ship_path, gaugings_path


def _add_members(path: Path, wanted: int) -> None:
    """Add steel outside the section. Each row is mirrored, and so gives two members."""
    rows = list(csv.DictReader(path.read_text().splitlines()))
    extra = list(islice(_rows_outside_section(), (wanted + 1) // 2))
    if wanted % 2:
        extra[-1]["mirror"] = "no"
    with path.open("w", newline="") as file:
        writer = csv.DictWriter(file, [*rows[0], "mirror"])
        writer.writeheader()
        writer.writerows(rows + extra)


def _rows_outside_section():
    """Plates with their stiffeners, tank by tank, without end."""
    panels = [
        panel
        for n in _TANKS
        for panel in (
            ("deck", f"COT{n}P", "air", 19.5, "longitudinal", "T 400x13+150x20"),
            ("bottom", f"WBT{n}P", "sea", 20, "longitudinal", "T 600x13+200x25"),
            ("side", f"WBT{n}P", "sea", 19, "longitudinal", "T 500x12+150x22"),
            ("inner_side", f"WBT{n}P", f"COT{n}P", 17, "longitudinal", "T 450x12+150x20"),
            ("bulkhead", f"COT{n}C", f"COT{n}P", 16, "stiffener", "T 450x12+150x18"),
            ("web_frame", f"WBT{n}P", f"WBT{n}P", 14, "stiffener", "FB 180x13"),
        )
    ]
    for number, (kind, inside, outside, thickness_mm, stiffener, profile) in zip(
        count(1), cycle(panels)
    ):
        plate = {"id": f"PL{number}", "kind": kind, "side_a": inside, "side_b": outside}
        yield plate | {"thickness_mm": thickness_mm}
        for place in range(1, _STIFFENERS_PER_PLATE + 1):
            names = {"id": f"PL{number}L{place}", "kind": stiffener}
            yield plate | names | {"side_b": inside, "profile": profile}


def _one_run(release: Release, folder: Path, whole, large):
    """Yield the name and cost of each command. Every run starts from an empty database."""
    shutil.rmtree(folder, ignore_errors=True)

    def on(database):
        environment = release.environment(folder / database)
        return lambda *words: measure(*HULLWATCH, *words, environment=environment)

    run = on("whole.db")
    run("ship", "add", whole[0])
    yield "survey add", run("survey", "add", SHIP, whole[1])
    yield "plan", run("plan", SHIP)
    yield "report", run("report", SHIP, "--output", folder / "report.html")
    yield "strength", run("strength", SHIP)
    run = on("large.db")
    run("ship", "add", large[0])
    run("survey", "add", SHIP, large[1])
    yield "reassess, 1,000 members", run("reassess")


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--baseline", default="416051d", metavar="COMMIT")
    parser.add_argument("--no-baseline", action="store_const", const=None, dest="baseline")
    parser.add_argument("--runs", type=int, default=3)
    options = parser.parse_args()
    costs = defaultdict(lambda: defaultdict(list))
    with TemporaryDirectory() as name:
        folder, releases = Path(name), [Release()]
        if options.baseline:
            releases.insert(0, Release.extract(options.baseline, folder / "baseline"))
        ships = write_whole_ship(folder / "whole"), write_large_ship(folder / "large")
        for release in releases * options.runs:
            for command, cost in _one_run(release, folder / "run", *ships):
                costs[command][release.name].append(cost)
    print(f"{MEMBERS:,} members and {sum(_READINGS_BY_AGE_MONTHS.values()):,} readings")
    for command, by_release in costs.items():
        print(command)
        best = {name: Cost.best_of(runs) for name, runs in by_release.items()}
        for name, (wall_s, cpu_s, megabytes) in best.items():
            print(f"  {name:14} {wall_s:6.2f} s wall {cpu_s:6.2f} s CPU {megabytes:5.0f} MB")
        if options.baseline:
            then, now = best.values()
            wall, cpu, memory = np.divide(now, then)
            print(f"  {'ratio':14} {wall:6.2f}        {cpu:6.2f}       {memory:5.2f}")


if __name__ == "__main__":
    main()
