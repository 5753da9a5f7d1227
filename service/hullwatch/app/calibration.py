"""Gathering the fleet's gaugings for a calibration."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

from hullwatch.app.service import Service
from hullwatch.assessment.screening import screen
from hullwatch.class_rules.exposure import ExposurePair
from hullwatch.class_rules.wastage_limits import wastage_limits
from hullwatch.corrosion.calibration.results import LeftOut
from hullwatch.corrosion.calibration.samples import Sample, ship_samples
from hullwatch.fleet.history import History


@dataclass(frozen=True)
class FleetReadings:
    samples: dict[str, dict[ExposurePair, Sample]]
    """By IMO number, of the ships that have a usable reading."""
    left_out: dict[LeftOut, int]

    @property
    def count(self) -> int:
        return sum(len(each.ages_years) for ship in self.samples.values() for each in ship.values())


def fleet_readings(service: Service, histories: Iterable[History]) -> FleetReadings:
    """Every reading is either sampled or counted as left out."""
    samples = {}
    left_out: Counter[LeftOut] = Counter()
    for history in histories:
        limits = wastage_limits(history, service.config.limits)
        trusted = screen(history, service.config.screening, limits).trusted
        of_ship, unusable = ship_samples(trusted)
        if of_ship:
            samples[history.ship.imo] = of_ship
        left_out += unusable
        left_out[LeftOut.SUSPECT] += _reading_count(history) - _reading_count(trusted)
    return FleetReadings(samples, {reason: left_out[reason] for reason in LeftOut})


def _reading_count(history: History) -> int:
    return sum(len(survey.readings) for survey in history.surveys)
