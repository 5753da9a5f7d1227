"""Every failure mode of one section at one age."""

from dataclasses import dataclass

import numpy as np

from hullwatch.arrays import Floats
from hullwatch.girder.girder import Girder
from hullwatch.girder.results import Risk
from hullwatch.girder.storm import storm_case, storm_failure
from hullwatch.girder.trend import bands, risks
from hullwatch.quantities import Band
from hullwatch.reliability.case import Storm
from hullwatch.reliability.estimate import either_direction
from hullwatch.reliability.settings import AnnualModel
from hullwatch.strength.loads import DIRECTIONS


@dataclass(frozen=True)
class ModeResult:
    as_built_knm: float
    moment_knm: Band
    annual: Risk
    storm: Risk | None
    """Given that the storm is met."""
    starts_at: str | None
    """For a local mode, the member that buckles first at the median loss."""


@dataclass(frozen=True)
class DirectionResult:
    still_water_knm: float
    wave_knm: float
    modes: dict[str, ModeResult]


@dataclass(frozen=True)
class ModeStudy:
    sagging: DirectionResult
    hogging: DirectionResult
    annual: Risk
    """Failure in either direction, on the girder's basis."""


def study_modes(
    girder: Girder, loss_draws_mm: Floats, model: AnnualModel, storm: Storm | None = None
) -> ModeStudy:
    """From joint draws of the losses, shape (draws, ship.parts)."""
    strength, loads = girder.strength, girder.loads
    as_built = strength.evaluate(np.zeros(loss_draws_mm.shape[-1]))[1]
    by_mode = strength.evaluate(loss_draws_mm, thorough=True)[1]
    moments = np.stack(list(by_mode.values()), axis=1)
    failure = girder.failure(moments, model)
    weakest = strength.weakest_members(np.median(loss_draws_mm, axis=0))

    def direction(way: int) -> DirectionResult:
        still_water = float(loads.still_water_knm[way])
        moment, annual = bands(moments[way]), risks(failure[way])
        case = storm and storm_case(DIRECTIONS[way], still_water, storm)
        in_storm = risks(storm_failure(moments[way], case)) if case else None
        modes = {
            mode: ModeResult(
                as_built_knm=float(as_built[mode][way]),
                moment_knm=moment[row],
                annual=annual[row],
                storm=in_storm[row] if in_storm else None,
                starts_at=weakest[way].get(mode),
            )
            for row, mode in enumerate(by_mode)
        }
        return DirectionResult(still_water, float(loads.wave_knm[way]), modes)

    either = risks(either_direction(*failure))[list(by_mode).index(girder.basis)]
    return ModeStudy(direction(0), direction(1), either)
