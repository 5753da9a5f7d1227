"""Simulated survey files: each face wastes once its coating fails, and the gauge adds error."""

import csv
from collections.abc import Iterable, Iterator
from datetime import date
from pathlib import Path

import numpy as np

from hullwatch.arrays import Floats
from hullwatch.condition.survey_cycle import add_months
from hullwatch.corrosion.laws import linear
from hullwatch.demo.fleet import DemoShip, Face
from hullwatch.fleet.compartment import AIR, SEA
from hullwatch.fleet.member import MemberKind
from hullwatch.fleet.ship import Ship

_OUTSIDE = {SEA: Face(SEA, 12, 0.015), AIR: Face(AIR, 10, 0.02)}
_UNDER_DECK_FACTOR = 1.8
_MEMBER_SCATTER = 0.15
_GAUGE_ERROR_MM = 0.1
_READINGS_PER_PART = 4
_STIFFENERS_GAUGED = 0.6
_BREAKDOWN_AT_END_OF_LIFE_PCT = 3.0


def write_survey(demo: DemoShip, ship: Ship, age_months: int, folder: Path) -> list[Path]:
    day = add_months(ship.delivered, age_months)
    folder.mkdir(exist_ok=True)
    return [
        _write(
            folder / f"{day}-gaugings.csv",
            ("date", "member", "part", "gauged_mm"),
            _gaugings(demo, ship, age_months, day),
        ),
        _write(
            folder / f"{day}-coating.csv",
            ("date", "compartment", "breakdown_pct"),
            ((day, space, _breakdown_pct(demo, space, age_months)) for space in demo.compartments),
        ),
    ]


def _gaugings(demo: DemoShip, ship: Ship, age_months: int, day: date) -> Iterator[Iterable[object]]:
    random = np.random.default_rng([int(ship.imo), age_months])
    for part, loss_mm in zip(ship.parts, true_loss_mm(demo, ship, age_months), strict=True):
        if not part.member.is_stiffener or random.random() < _STIFFENERS_GAUGED:
            readings = random.normal(
                part.original_mm - loss_mm, _GAUGE_ERROR_MM, _READINGS_PER_PART
            )
            yield from ((day, part.member.id, part.part, f"{mm:.1f}") for mm in readings)


def true_loss_mm(demo: DemoShip, ship: Ship, age_months: int) -> Floats:
    face_mm = {side: _face_loss_mm(demo, side, age_months) for side in demo.compartments | _OUTSIDE}
    loss_mm = []
    for member in (part.member for part in ship.parts):
        plate = ship.member_by_id[member.on] if member.on else member
        factor = _UNDER_DECK_FACTOR if plate.kind is MemberKind.DECK else 1.0
        loss_mm.append(factor * (face_mm[member.side_a] + face_mm[member.side_b]))
    scatter = np.random.default_rng(int(ship.imo)).lognormal(0, _MEMBER_SCATTER, len(loss_mm))
    return scatter * loss_mm


def _face_loss_mm(demo: DemoShip, side: str, age_months: int) -> float:
    face = (demo.compartments | _OUTSIDE)[side]
    years = np.diff([*_coated_at_months(demo, side, age_months), age_months]) / 12
    return float(linear(years, face.loss_mm_per_year, face.coating_life_years).sum())


def _breakdown_pct(demo: DemoShip, space: str, age_months: int) -> float:
    years = (age_months - _coated_at_months(demo, space, age_months)[-1]) / 12
    lives = years / demo.compartments[space].coating_life_years
    return round(min(_BREAKDOWN_AT_END_OF_LIFE_PCT * lives**2, 100.0), 1)


def _coated_at_months(demo: DemoShip, side: str, before_months: int) -> list[int]:
    recoated = (age for age, spaces in demo.recoated.items() if side in spaces)
    return [0, *sorted(age for age in recoated if age < before_months)]


def _write(path: Path, header: Iterable[str], rows: Iterable[Iterable[object]]) -> Path:
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows([header, *rows])
    return path
