"""The per-ship fit: one power law, whose logarithmic scale is shared by ship, space and member."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from hullwatch.arrays import Floats, Indices
from hullwatch.corrosion import laws
from hullwatch.corrosion.exposure import exposure_pair
from hullwatch.corrosion.fleet_prior import CLASSNK_P90_MM, FleetPrior
from hullwatch.corrosion.settings import CorrosionSettings
from hullwatch.fleet.history import History
from hullwatch.fleet.ship import Ship
from hullwatch.fleet.survey import ReadingType, Repair

DRAWS = 400
_ONSET_YEARS = 4.0
_SPREADS = (0.35, 0.25, 0.25)
"""Of the logarithm, between ships, compartments and members."""


@dataclass(frozen=True)
class CorrosionFit:
    history: History
    scale_mm: Floats
    own_data_share: Floats
    prior_name: str
    law_weights: dict[str, float]
    notes: tuple[str, ...] = ()

    def loss_draws_mm(
        self, ages: Sequence[float], planned: Sequence[Repair] = (), parts: Indices | None = None
    ) -> Floats:
        """Shaped (ages, draws, parts): joint draws of the true mean loss."""
        chosen = np.arange(self.scale_mm.shape[1]) if parts is None else np.asarray(parts, np.intp)
        repairs = (*self.history.repairs, *planned)
        shape = _shapes(self.history.ship, repairs, chosen, np.asarray(ages, float))
        return shape.astype(np.float32)[:, np.newaxis] * self.scale_mm[:, chosen]


def fit_corrosion(
    history: History, settings: CorrosionSettings, prior: FleetPrior | None = None
) -> CorrosionFit:
    ship = history.ship
    count = len(ship.parts)
    median_mm = np.array(
        [CLASSNK_P90_MM.get(exposure_pair(ship, p.member), 0.7) / 1.9 for p in ship.parts]
    ) * (3.5 if ship.delivered.year < 1996 else 1.0)
    ages = np.array([ship.age_on(survey.date) for survey in history.surveys])
    expected_mm = median_mm * _shapes(ship, history.repairs, np.arange(count), ages)
    precision, weighted = np.zeros(count), np.zeros(count)
    for survey, at_survey_mm in zip(history.surveys, expected_mm, strict=True):
        losses = defaultdict(list)
        for reading in survey.readings:
            if reading.type is ReadingType.GENERAL:
                index = ship.part_index(reading.member, reading.part)
                losses[index].append(ship.parts[index].original_mm - reading.gauged_mm)
        for index, values in losses.items():
            if at_survey_mm[index] > 0:
                loss_mm = max(sum(sorted(values)) / len(values), 0.03)
                weight = 1 / (0.01 + (settings.gauge_error_mm / loss_mm) ** 2 / len(values))
                precision[index] += weight
                weighted[index] += weight * np.log(loss_mm / at_survey_mm[index])
    spaces = np.unique([ship.location_of(p.member) for p in ship.parts], return_inverse=True)[1]
    scale_mm = median_mm * np.exp(_log_factors(precision, weighted, spaces))
    share = precision / (precision + _SPREADS[2] ** -2)
    name = "ClassNK Table 3"
    return CorrosionFit(history, scale_mm.astype(np.float32), share, name, {"paik": 1.0})


def _log_factors(precision: Floats, weighted: Floats, spaces: Indices) -> Floats:
    """Exact draws from the three-level normal hierarchy."""
    rng = np.random.default_rng(0)
    ship_sd, space_sd, member_sd = _SPREADS

    def draw(own: Floats, sums: Floats, above: Floats, spread: float) -> Floats:
        total = own + spread**-2
        noise = rng.standard_normal((DRAWS, len(own)))
        return np.asarray((sums + above / spread**2) / total + noise / np.sqrt(total))

    kept = 1 / (1 + precision * member_sd**2)
    by_space, space_sums = (np.bincount(spaces, kept * x) for x in (precision, weighted))
    kept = 1 / (1 + by_space * space_sd**2)
    by_ship, ship_sums = (np.array([kept @ x]) for x in (by_space, space_sums))
    of_ship = draw(by_ship, ship_sums, np.zeros(1), ship_sd)
    of_space = draw(by_space, space_sums, of_ship, space_sd)
    return draw(precision, weighted, of_space[:, spaces], member_sd)


def _shapes(ship: Ship, repairs: Sequence[Repair], parts: Indices, ages: Floats) -> Floats:
    """Shaped (ages, parts): the loss as a share of that of 25 years without repair."""
    shapes = np.zeros((len(ages), len(parts)))
    for column, index in enumerate(parts):
        member = ship.parts[index].member
        renewals = [ship.age_on(r.date) for r in repairs if member.id in r.renewed]
        born = np.zeros(len(ages))
        for renewal in sorted(renewals):
            born[ages > renewal] = renewal
        for side in (member.side_a, member.side_b):
            starts = sorted(
                [0, *renewals, *(ship.age_on(r.date) for r in repairs if side in r.recoated)]
            )
            for start, end in zip(starts, [*starts[1:], np.inf], strict=True):
                grown = laws.linear(np.minimum(ages, end) - start, 0.5 / 21, _ONSET_YEARS)
                shapes[:, column] += np.where(start >= born, grown, 0.0)
    return shapes
