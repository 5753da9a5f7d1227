"""The corrosion fit of one ship, which turns her history into joint draws of every part's loss.

The model is a Bayesian hierarchy of ship, kind of space, compartment, group and member.
docs/forecast.md describes it and lists its assumptions. Its laws are in `corrosion.laws`, and the
tables behind its prior are in `corrosion.fleet_tables`, each with its source.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from hullwatch.arrays import Floats, Indices
from hullwatch.bands import loss_bands_mm
from hullwatch.corrosion.fleet_prior import FleetPrior
from hullwatch.corrosion.forecast import diagnostics
from hullwatch.corrosion.forecast.inference import Posterior, infer
from hullwatch.corrosion.forecast.offsets import Offset, Offsets
from hullwatch.corrosion.forecast.prediction import PosteriorDraws, draw_posterior, project_mm
from hullwatch.fleet.history import History, KnownThickness
from hullwatch.fleet.repair import Repair
from hullwatch.settings import CorrosionSettings

_PARTS_AT_ONCE = 2000


@dataclass(frozen=True)
class CorrosionFit:
    """The posterior of one ship's wastage. Build it with `fit_corrosion`."""

    posterior: Posterior
    prior_name: str
    """The sources of the prior, as a phrase for the user."""
    offsets: Offsets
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
        structure, at = self.posterior.structure, np.asarray(ages, float)
        parts = np.arange(len(structure.group_of)) if parts is None else np.asarray(parts, np.intp)
        repairs = self.posterior.repair_history.after(planned)
        draws_mm = project_mm(self._draws, structure, repairs, at, parts)
        self.offsets.add_to(draws_mm, at, planned, parts)
        return draws_mm

    def no_better_than(self, known: Iterable[KnownThickness]) -> "CorrosionFit":
        """Return the same fit, with no part's median loss less than it is known to have been.

        Every draw of such a part is raised by one amount, so its band and its rate are kept.

        Parameters
        ----------
        known
            Of steel that is still in the ship.

        Returns
        -------
        fit
            With the same posterior draws.
        """
        ship, repairs = self.offsets.ship, self.posterior.repair_history
        thinnest_mm: dict[float, dict[int, float]] = defaultdict(dict)
        for index, day, thickness_mm in known:
            of_day = thinnest_mm[ship.age_on(day)]
            of_day[index] = min(thickness_mm, of_day.get(index, np.inf))
        offsets: dict[int, Offset] = {}
        for age, of_day in sorted(thinnest_mm.items()):
            parts = np.array(list(of_day))
            median_mm = np.concatenate(
                [
                    loss_bands_mm(self.loss_draws_mm([age], parts=some))[0, 1]
                    for some in np.array_split(parts, len(parts) // _PARTS_AT_ONCE + 1)
                ]
            )
            for (index, gauged_mm), forecast_mm in zip(
                of_day.items(), median_mm.tolist(), strict=True
            ):
                part = ship.parts[index]
                if (short_mm := part.original_mm - gauged_mm - forecast_mm) > 0:
                    new = Offset(index, short_mm, repairs.born(part.member.id, age), age)
                    first = offsets.get(index, new)
                    offsets[index] = first._replace(loss_mm=max(first.loss_mm, short_mm))
        raised = replace(self, offsets=self.offsets.plus(offsets.values()))
        if "_draws" in vars(self):
            vars(raised)["_draws"] = self._draws  # They are costly, and have not changed.
        return raised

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
    return CorrosionFit(
        posterior,
        diagnostics.prior_name(posterior.structure, prior),
        Offsets.of_new_thicknesses(history),
    )
