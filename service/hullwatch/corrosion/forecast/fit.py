"""The per-ship corrosion fit: her history in, joint draws of every part's loss out."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from hullwatch.arrays import Floats, Indices
from hullwatch.corrosion.fleet_prior import FleetPrior
from hullwatch.corrosion.forecast import diagnostics
from hullwatch.corrosion.forecast.inference import Posterior, infer
from hullwatch.corrosion.forecast.prediction import PosteriorDraws, draw_posterior, project_mm
from hullwatch.fleet.history import History
from hullwatch.fleet.repair import Repair
from hullwatch.settings import CorrosionSettings


@dataclass(frozen=True)
class CorrosionFit:
    posterior: Posterior
    prior_name: str
    seed: int = 0

    def loss_draws_mm(
        self, ages: Sequence[float], planned: Sequence[Repair] = (), parts: Indices | None = None
    ) -> Floats:
        """Shaped (ages, draws, parts), in float32: the true mean loss, without gauge error.

        A posterior draw stays the same whatever ages, parts and planned repairs are asked for.
        A repair takes effect just after its date.
        """
        structure = self.posterior.structure
        return project_mm(
            self._draws,
            structure,
            self.posterior.repair_history.after(planned),
            np.asarray(ages, float),
            np.arange(len(structure.group_of)) if parts is None else np.asarray(parts, np.intp),
        )

    def redrawn(self, seed: int) -> "CorrosionFit":
        """The same fit with other draws, independent for each seed. The usual seed is 0."""
        return replace(self, seed=seed)

    @cached_property
    def own_data_share(self) -> Floats:
        """Per part, from 0 to 1: how much of its forecast rests on this ship's readings."""
        return diagnostics.own_data_share(self.posterior, self._draws)

    @cached_property
    def law_weights(self) -> dict[str, float]:
        return diagnostics.law_weights(self.posterior, self._draws)

    @cached_property
    def notes(self) -> tuple[str, ...]:
        """Sentences for the user: what was assumed, and what was down-weighted."""
        return tuple(diagnostics.notes(self.posterior))

    @cached_property
    def _draws(self) -> PosteriorDraws:
        return draw_posterior(self.posterior, self.seed)


def fit_corrosion(
    history: History, settings: CorrosionSettings, prior: FleetPrior | None = None
) -> CorrosionFit:
    """Deterministic, and independent of the order of the readings."""
    posterior = infer(history, settings, prior)
    return CorrosionFit(posterior, diagnostics.prior_name(posterior.structure, prior))
