"""A ship's readings as losses at the age of the steel, sorted by pair of exposures."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date

import numpy as np

from hullwatch.arrays import Floats
from hullwatch.class_rules.exposure import ExposurePair, exposure_pair
from hullwatch.corrosion.calibration.model import OLDEST_YEARS
from hullwatch.corrosion.calibration.results import LeftOut
from hullwatch.fleet.dates import years_between
from hullwatch.fleet.history import History
from hullwatch.fleet.place import place_of
from hullwatch.fleet.survey import ReadingType


@dataclass(frozen=True)
class Sample:
    """General readings as losses. Both arrays are shaped (readings,)."""

    ages_years: Floats
    """The age of the steel when it was gauged, counted from its last renewal if it had one."""
    losses_mm: Floats
    """The as-built thickness minus the reading, which may be negative."""

    @classmethod
    def pooled(cls, samples: Iterable["Sample"]) -> "Sample":
        """Join the samples into one, in the order given."""
        every = [cls(np.empty(0), np.empty(0)), *samples]
        return cls(
            np.concatenate([sample.ages_years for sample in every]),
            np.concatenate([sample.losses_mm for sample in every]),
        )


def ship_samples(history: History) -> tuple[dict[ExposurePair, Sample], Counter[LeftOut]]:
    """Collect the readings of one ship that can calibrate the fleet.

    Renewed steel counts at its own age. The model has one coating life, so steel that has been
    recoated since it was fitted is left out. So are local readings, and steel over 50 years old.

    Parameters
    ----------
    history
        The ship's records. Suspect readings are not screened out here.

    Returns
    -------
    samples
        The ages in years and the losses in mm, by pair of exposures.
    left_out
        The number of readings left out for each reason.
    """
    ship = history.ship
    pair_of = {member.id: exposure_pair(ship, member) for member in ship.members}
    points: dict[ExposurePair, list[tuple[float, float]]] = defaultdict(list)
    left_out: Counter[LeftOut] = Counter()
    for survey in history.surveys:
        recoated_on = _last_recoatings(history, before=survey.date)
        for reading in survey.readings:
            part = ship.parts[ship.part_index(reading.member, reading.part)]
            member = part.member
            fitted_on, fitted_mm, *_ = history.steel_at(part, place_of(reading), survey.date)
            age_years = years_between(fitted_on, survey.date)
            sides = (member.side_a, member.side_b)
            if reading.type is not ReadingType.GENERAL:
                left_out[LeftOut.LOCAL] += 1
            elif any(recoated_on.get(side, fitted_on) > fitted_on for side in sides):
                left_out[LeftOut.RECOATED] += 1
            elif age_years > OLDEST_YEARS:
                left_out[LeftOut.TOO_OLD] += 1
            else:
                points[pair_of[member.id]].append((age_years, fitted_mm - reading.gauged_mm))
    return {pair: Sample(*np.array(each).T) for pair, each in points.items()}, left_out


def _last_recoatings(history: History, before: date) -> dict[str, date]:
    done = (repair for repair in history.repairs if repair.date < before)
    return {compartment: repair.date for repair in done for compartment in repair.recoated}
