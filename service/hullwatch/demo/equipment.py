"""A berth's fenders and two engine parts for a demo ship. All of it is made up."""

from collections import Counter
from collections.abc import Iterator
from datetime import date

import numpy as np

from hullwatch.condition.survey_cycle import add_months
from hullwatch.fleet.equipment import PartStatus
from hullwatch.fleet.ship import Ship

_SEED = 820
_PARTS_PER_GROUP = 48
_OPENED_EVERY_HOURS = 4000
_WATCHED_HOURS = (8_000, 28_000)
_WEIBULL_LIVES = {
    ("exhaust valve", "normal"): (3.0, 30_000),
    ("exhaust valve", "heavy"): (3.0, 19_000),
    ("fuel pump", "normal"): (1.0, 150_000),
}
"""By part and load group: the shape, and the scale in hours."""


def simulated_equipment(ship: Ship, today: date) -> str:
    """TOML to end her ship file with. The fenders and the valve are due; the pump is not."""
    month = today.replace(day=1)
    records = "\n".join(_overhaul_records())
    running = (
        f"hours_read_on = {month}\nhours_per_year = 6000\nnext_overhaul = {add_months(month, 14)}"
    )
    return f"""
# Simulated equipment: the berth, the prices and the records are all made up.
[equipment]
# Usually the name of a spreadsheet with these columns: overhaul_records = "overhauls.csv"
overhaul_records = [
{records}
]

[[equipment.berths]]
id = "Crude jetty"
installed = {add_months(month, -230)}
rated_energy_knm = 1400
berthings_per_year = 8
traffic = [[{ship.deadweight_t or 250_000:.0f}, 0, 1]]
rated_reaction_kn = 1900
panel_area_m2 = 12
hulls = [{{ pressure_limit_kpa = 350, damage_cost = 2_000_000 }}]
prices = [[1000, 330e3], [1400, 450e3], [1800, 580e3], [2400, 760e3], [3000, 950e3]]

[[equipment.parts]]
id = "Exhaust valve 3"
part = "exhaust valve"
load_group = "heavy"
running_hours = 6500
{running}

[[equipment.parts]]
id = "Fuel pump 1"
part = "fuel pump"
running_hours = 1500
{running}
"""


def _overhaul_records() -> Iterator[str]:
    random = np.random.default_rng(_SEED)
    for (part, group), (shape, scale_hours) in _WEIBULL_LIVES.items():
        lives = scale_hours * random.weibull(shape, _PARTS_PER_GROUP)
        watched = random.choice(_WATCHED_HOURS, _PARTS_PER_GROUP)
        hours = np.ceil(np.minimum(lives, watched) / _OPENED_EVERY_HOURS) * _OPENED_EVERY_HOURS
        statuses = np.where(lives < watched, PartStatus.EXCHANGED, PartStatus.IN_SERVICE)
        for (ran, status), count in sorted(Counter(zip(hours, statuses, strict=True)).items()):
            found = ""
            if status == PartStatus.EXCHANGED:
                found = f", last_sound_hours = {ran - _OPENED_EVERY_HOURS:.0f}"
            yield (
                f'  {{ part = "{part}", load_group = "{group}", running_hours = {ran:.0f}, '
                f'status = "{status}", count = {count}{found} }},'
            )
