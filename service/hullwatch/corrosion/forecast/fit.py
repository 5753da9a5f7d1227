"""The corrosion fit of one ship, which turns her history into joint draws of every part's loss.

The model is a Bayesian hierarchy of ship, kind of space, compartment, group and member.
docs/forecast.md describes it and lists its assumptions. Its laws are in `corrosion.laws`, and the
tables behind its prior are in `corrosion.fleet_tables`, each with its source.
"""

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
    """The posterior of one ship's wastage. Build it with `fit_corrosion`."""

    posterior: Posterior
    prior_name: str
    """The sources of the prior, as a phrase for the user."""
    seed: int = 0
    """The seed of the posterior draws."""

    def loss_draws_mm(
        self, ages: Sequence[float], planned: Sequence[Repair] = (), parts: Indices | None = None
    ) -> Floats:
        """Return joint posterior draws of the loss of each part at each age.

        A posterior draw stays the same whatever ages, parts and planned repairs are asked for, so
        the results of several calls can be compared draw by draw.

        Parameters
        ----------
        ages
            The ship's ages, in years since delivery. They may be past or future.
        planned
            Repairs to apply besides the recorded ones. A repair takes effect just after its date.
        parts
            Indices in `ship.parts`, shaped (parts,). None takes every part.

        Returns
        -------
        loss_mm
            The true mean loss of both faces, without gauge error, of the steel that is in the ship
            at each age. It is in float32 and shaped (ages, draws, parts), with 400 draws.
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
        """Return the same fit with other draws, independent for each seed. The usual seed is 0."""
        return replace(self, seed=seed)

    @cached_property
    def own_data_share(self) -> Floats:
        """How much of each part's forecast rests on her own readings: 0 to 1, shaped (parts,)."""
        return diagnostics.own_data_share(self.posterior, self._draws)

    @cached_property
    def law_weights(self) -> dict[str, float]:
        """The share of the draws that follow each law, by its name, greatest first."""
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
    """Fit the corrosion model to one ship's records.

    The fit is deterministic, and does not depend on the order of the readings.

    Parameters
    ----------
    history
        The ship with her surveys and repairs. Its general readings and coating grades are used, and
        suspect readings are not screened out here. With no survey the result is the prior.
    settings
        The gauge error in mm, the life of a recoating in years, and the corrosion rate of bare
        steel in mm a year.
    prior
        The fleet's adopted calibration. The published tables serve for the pairs of exposures that
        it lacks, and for all of them if it is None.

    Returns
    -------
    fit
        The posterior, from which `loss_draws_mm` gives the forecast.
    """
    posterior = infer(history, settings, prior)
    return CorrosionFit(posterior, diagnostics.prior_name(posterior.structure, prior))
