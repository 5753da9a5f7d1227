"""How often made-up surveys are suspect, and honest ones. All are simulated.

python -m benchmarks.screening
"""

import random
import tempfile
from datetime import date
from itertools import combinations, product
from pathlib import Path

from benchmarks.simulated_fleet import LAWS, simulate_ship
from hullwatch.assessment.copies import copied_members
from hullwatch.assessment.screening import SuspectReason, screen
from hullwatch.demo.files import demo_ship, write_survey
from hullwatch.demo.fleet import FLEET
from hullwatch.fleet.history import assemble_history
from hullwatch.intake.options import ReadOptions
from hullwatch.intake.surveys.survey_file import read_survey_file
from hullwatch.settings import ScreeningSettings
from tests.support.reports import MADE_UP, honest, made_up, plated_ship

SETTINGS = ScreeningSettings()
TODAY = date(2026, 1, 1)
TRIALS = 200
SEEDS = range(125, 250)
"""The thresholds were chosen on the seeds below these."""
SHIPS = [plated_ship(tanks) for tanks in ([20] * 2, [20] * 3, [75] * 4)]


def narrow_days(ship, surveys):
    suspicions = screen(assemble_history(ship, surveys), SETTINGS).suspicions
    return len(
        {each.gauging.date for each in suspicions if each.reason is SuspectReason.NARROW_SPREAD}
    )


def print_rates(title, simulate, *args, **more):
    rng = random.Random(1)
    suspect = (
        sum(narrow_days(ship, [simulate(rng, ship, *args, **more)]) for _ in range(TRIALS))
        for ship in SHIPS
    )
    print(f"{title:52}", *(f"{100 * count / TRIALS:6.1f}" for count in suspect))


def demo_surveys(demo, ship):
    """Yearly from new, so that her young and well-coated years are tried too."""
    with tempfile.TemporaryDirectory() as folder:
        for months in range(12, demo.age_months, 12):
            path, _ = write_survey(demo, ship, months, Path(folder))
            yield read_survey_file(path, ship, TODAY, ReadOptions()).surveys[0]


def main():
    print(f"{'Narrow spread: % suspect, by readings':52}", *(f"{len(s.members):6}" for s in SHIPS))
    for pattern in MADE_UP:
        print_rates(f"Made up: {pattern}", made_up, pattern)
    for scatter, median_mm, error_mm in product((0.3, 0), (0.1, 0.2, 0.3, 0.5), (0.1, 0.2)):
        title = f"Honest: loss {median_mm} mm, error {error_mm} mm, scatter {scatter}"
        print_rates(title, honest, median_mm, error_mm, scatter=scatter)

    for tanks in (2, 6):
        fleet = [simulate_ship(law, seed, tanks) for law in LAWS for seed in SEEDS]
        suspect = sum(narrow_days(each.ship, each.surveys) for each in fleet)
        surveys = sum(len(each.surveys) for each in fleet)
        print(f"Simulated fleet, {tanks} tanks: {suspect} of {surveys} surveys suspect")
    pairs = list(combinations((each.surveys[0] for each in fleet[::4]), 2))
    copies = sum(bool(copied_members(*pair, SETTINGS)) for pair in pairs)
    print(f"First surveys of those sisters: {copies} of {len(pairs)} pairs taken for copies")
    for demo in FLEET:
        ship = demo_ship(demo, TODAY)
        days = [narrow_days(ship, [survey]) for survey in demo_surveys(demo, ship)]
        print(f"{ship.name}: {sum(days)} of {len(days)} surveys suspect")


if __name__ == "__main__":
    main()
