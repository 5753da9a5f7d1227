"""The interpolated collapse moment against the direct method: its error, and the time it saves.

    python -m benchmarks.collapse [SHIP.toml ...]

The states are simulated. Losses are lognormal, with a factor each for the ship, the compartment,
the kind of member and the member. Times are CPU time on one thread.
"""

import os

os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = "1"

import sys
import time
from pathlib import Path

import numpy as np

from benchmarks.large_ship import TODAY, large_history
from hullwatch.demo.files import demo_ship
from hullwatch.demo.fleet import CAPESIZE, DOUBLE_HULL_VLCC, SINGLE_HULL_VLCC
from hullwatch.intake.ships.ship_file import read_ship_file
from hullwatch.settings import AnnualModel
from hullwatch.strength.collapse import collapse_moment_knm
from hullwatch.strength.elements import divide
from hullwatch.strength.girder import Girder, section_years

STATES = 200
AGES, DRAWS = 35, 400
ERROR_TARGET_PCT, TIME_TARGET_S = 1.0, 0.5
MOST_WASTAGE = 0.5
"""Of the thickness: twice the usual renewal limit."""


def labels(names):
    return np.unique(names, return_inverse=True)[1]


def factors(ship, count, random):
    """Shaped (count, parts), with a median of one."""
    tank = labels([ship.location_of(part.member) for part in ship.parts])
    kind = labels([part.member.kind + part.part for part in ship.parts])
    levels = ((0.35, 0 * tank), (0.25, tank), (0.2, kind), (0.25, np.arange(tank.size)))
    return np.exp(sum(random.normal(0, sd, (count, of.max() + 1))[:, of] for sd, of in levels))


def scenarios(ship, random):
    tank = labels([ship.location_of(part.member) for part in ship.parts])
    one_tank = tank == random.integers(tank.max() + 1, size=(STATES, 1))
    original_mm = np.array([part.original_mm for part in ship.parts])
    in_deck = np.array([part.member.kind == "deck" for part in ship.parts])
    light, heavy = (mm * factors(ship, STATES, random) for mm in (0.7, 2.0))
    states = {
        "0.7 mm": light,
        "2 mm": heavy,
        "one tank 4 times worse": light * np.where(one_tank, 4, 1),
        "2 mm, one tank renewed": heavy * ~one_tank,
        "2 mm, deck renewed": heavy * ~in_deck,
        "2 mm, renewed past 20 %": heavy * (heavy < 0.2 * original_mm),
    }
    return {name: np.minimum(mm, MOST_WASTAGE * original_mm) for name, mm in states.items()}


def errors(ship):
    """Prints each scenario. Returns every error in per cent, and whether its state is flagged."""
    girder = Girder.of(ship, ship.section_names[0])
    elements, found = divide(girder.section), []
    print(f"\n{ship.name:26}  RMS %  lowest highest  flagged  worst unflagged")
    for name, loss_mm in scenarios(ship, np.random.default_rng(0)).items():
        direct = collapse_moment_knm(girder.section, elements, loss_mm)
        error = 100 * (girder.capacity_knm(loss_mm) / direct - 1)
        flagged = girder.strength.is_approximate(loss_mm)
        unflagged = np.abs(error[:, ~flagged]).max(initial=0)
        found.append([np.abs(error).max(axis=0), flagged])
        print(
            f"  {name:24}{np.sqrt(np.mean(error**2)):7.2f}{error.min():+8.2f}{error.max():+8.2f}"
            f"{flagged.mean():9.1%}{unflagged:17.2f}"
        )
    return np.hstack(found)


def cpu_s(function, *arguments):
    times = []
    for _ in range(5):
        start = time.process_time()
        function(*arguments)
        times.append(time.process_time() - start)
    return min(times)


def speed():
    ship = large_history(readings_per_survey=1).ship
    growth_mm = np.linspace(0, 2, AGES)[:, None, None]
    draws = factors(ship, DRAWS, np.random.default_rng(0))
    loss_mm = np.ascontiguousarray(growth_mm * draws, dtype=np.float32)

    def trend():
        section_years(Girder.of(ship, ship.section_names[0]), range(AGES), loss_mm, AnnualModel())

    ours = cpu_s(trend)
    section = Girder.of(ship, ship.section_names[0]).section
    direct = cpu_s(collapse_moment_knm, section, divide(section), loss_mm[:, :4]) * DRAWS / 4
    print(f"\n{len(ship.members)} members, {AGES} ages, {DRAWS} draws")
    print(f"  whole trend, all modes      {ours:6.2f} s (target {TIME_TARGET_S} s)")
    print(f"  direct collapse moment only {direct:6.1f} s (scaled from 1 % of the states)")
    return ours


def main():
    ships = [demo_ship(demo, TODAY) for demo in (DOUBLE_HULL_VLCC, SINGLE_HULL_VLCC, CAPESIZE)]
    ships += [read_ship_file(Path(path), TODAY).ship for path in sys.argv[1:]]
    error, flagged = np.hstack([errors(ship) for ship in ships])
    worst = error[flagged == 0].max()
    print(
        f"\nOf {error.size} states, {(error > ERROR_TARGET_PCT).sum()} are over "
        f"{ERROR_TARGET_PCT} % out. The worst is {error.max():.2f} %; unflagged, {worst:.2f} %."
    )
    if speed() > TIME_TARGET_S or worst > ERROR_TARGET_PCT:
        sys.exit("A target was missed.")


if __name__ == "__main__":
    main()
