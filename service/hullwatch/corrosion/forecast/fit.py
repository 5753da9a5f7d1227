"""The corrosion fit of one ship, which turns her history into joint draws of every part's loss.

docs/theory.md gives the model. Its laws are in `corrosion.laws`, and the tables behind its prior
are in `corrosion.fleet_tables`, each with its source.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from hullwatch.arrays import Floats, Indices
from hullwatch.corrosion.campaign_offset import CampaignOffset
from hullwatch.corrosion.fleet_prior import FleetPrior
from hullwatch.corrosion.forecast import diagnostics
from hullwatch.corrosion.forecast.campaigns import Firms
from hullwatch.corrosion.forecast.coating import Grades, coating_grades, settled_repairs
from hullwatch.corrosion.forecast.cohorts import Cohorts
from hullwatch.corrosion.forecast.constants import DRAWS
from hullwatch.corrosion.forecast.data import data_of
from hullwatch.corrosion.forecast.group_draws import draw_groups
from hullwatch.corrosion.forecast.inference import Estimates, Posterior, infer
from hullwatch.corrosion.forecast.known import KnownLosses
from hullwatch.corrosion.forecast.model import Model
from hullwatch.corrosion.forecast.other_ships import OtherShips, ShipEvidence
from hullwatch.corrosion.forecast.prediction import Prediction
from hullwatch.corrosion.forecast.prior import prior_of
from hullwatch.corrosion.forecast.repairs import RepairHistory
from hullwatch.corrosion.forecast.structure import structure_of
from hullwatch.fleet.gaugings import Gauging, general_gaugings, worst_places
from hullwatch.fleet.history import History, KnownThickness
from hullwatch.fleet.repair import Repair
from hullwatch.settings import CorrosionSettings


@dataclass(frozen=True)
class CorrosionFit:
    """The posterior of one ship's wastage. Build it with `fit_corrosion`."""

    posterior: Posterior
    evidence: ShipEvidence | None
    """What her gaugings tell other ships. None if she has none, or was not fitted afresh."""
    grades: Grades
    starts: KnownLosses
    measured: KnownLosses
    prior_name: str
    """The sources of the prior, as a phrase for the user."""
    seed: int = 0
    """The seed of the posterior draws."""

    @property
    def model(self) -> Model:
        return self.posterior.model

    @property
    def estimates(self) -> Estimates:
        return self.posterior.estimates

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
        count, at = len(self.model.structure.group_of), np.asarray(ages, float)
        parts = np.arange(count) if parts is None else np.asarray(parts, np.intp)
        if not len(parts):
            return np.zeros((len(at), DRAWS, 0), np.float32)
        repairs = self.prediction.repairs.after(planned)
        rising, row = np.unique(at, return_inverse=True)
        loss_mm = self.prediction.loss_mm(repairs, rising, parts).swapaxes(1, 2)
        return loss_mm if np.array_equal(rising, at) else loss_mm[row]

    def in_drawing_order(self, parts: Indices) -> Indices:
        """Return the parts in the order in which `loss_draws_mm` is fastest."""
        return parts[np.argsort(self.model.structure.group_of[parts], kind="stable")]

    def no_better_than(self, thicknesses: Iterable[KnownThickness]) -> "CorrosionFit":
        """Return the same fit, with no part's median loss less than it is known to have been."""
        return replace(self, measured=self.measured.plus(KnownLosses.of(self.model, thicknesses)))

    def redrawn(self, seed: int) -> "CorrosionFit":
        """Return the same fit with other draws, independent for each seed. The usual seed is 0."""
        return self if seed == self.seed else replace(self, seed=seed)

    def gauging_error_mm(self, loss_mm: Floats, readings: Indices) -> Floats:
        """Return the deviation of a new gauging about the true loss, its firm's offset included."""
        estimates = self.estimates
        of_cases_mm = Firms.of(max(len(self.model.campaigns), 1)).deviation_mm
        offset_mm2 = estimates.weights @ (of_cases_mm**2).mean(axis=1)[estimates.particles.firms]
        reading_mm2 = estimates.summaries.scatter.reading_mm2(loss_mm)
        return np.asarray(np.sqrt(reading_mm2 / readings + offset_mm2))

    @cached_property
    def shares(self) -> dict[str, Floats]:
        """How much of each part's forecast rests on each of `diagnostics.SOURCES`, from 0 to 1."""
        if not self.model.structure.groups:
            return dict.fromkeys(diagnostics.SOURCES, np.zeros(0))
        return diagnostics.source_shares(self.estimates, self.prediction)

    @property
    def own_data_share(self) -> Floats:
        """How much of each part's forecast rests on her own readings: 0 to 1, shaped (parts,)."""
        return self.shares["own"]

    @property
    def law_weights(self) -> dict[str, float]:
        """The posterior probability of each law, by its name, greatest first."""
        return diagnostics.law_weights(self.estimates)

    @cached_property
    def offsets(self) -> tuple[CampaignOffset, ...]:
        """The offset of each campaign for which it was fitted, oldest first."""
        return (
            tuple(diagnostics.campaign_offsets(self.prediction))
            if len(self.model.data.cells)
            else ()
        )

    @cached_property
    def notes(self) -> tuple[str, ...]:
        """Sentences for the user: what was assumed, and what was down-weighted."""
        if not self.model.structure.groups:
            return ()
        return tuple(diagnostics.notes(self.estimates, self.prediction, self.shares, self.offsets))

    @cached_property
    def prediction(self) -> Prediction:
        """The posterior draws."""
        summaries = self.estimates.summaries
        groups = draw_groups(self.posterior, self.grades, self.seed)
        repairs = settled_repairs(self.model, self.grades, summaries.lives_years)
        cohorts = Cohorts(self.model, summaries, groups, self.seed)
        return Prediction(cohorts, repairs, self.starts, self.measured)


def fit_corrosion(
    history: History,
    settings: CorrosionSettings,
    prior: FleetPrior | None = None,
    others: OtherShips | None = None,
    *,
    gaugings: Sequence[Gauging] | None = None,
    estimates: Estimates | None = None,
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
    others
        The evidence of her sisters and of the owner's other ships.
    gaugings
        The `worst_places` of the history, if the caller has them already.
    estimates
        Those of an earlier fit to the same arguments. She is then not fitted again.

    Returns
    -------
    fit
        The posterior, from which `loss_draws_mm` gives the forecast.
    """
    if gaugings is None:
        gaugings = list(worst_places(history, general_gaugings(history)))
    structure = structure_of(history.ship, settings, prior)
    repairs = RepairHistory(history.ship, settings.recoating_life_years).after(history.repairs)
    data = data_of(gaugings, structure, repairs, settings.gauge_error_mm)
    model = Model(structure, prior_of(structure, prior), repairs, data, settings.gauge_error_mm)
    estimates, evidence = (estimates, None) if estimates else infer(model, others or OtherShips())
    return CorrosionFit(
        Posterior(model, estimates),
        evidence,
        coating_grades(history),
        KnownLosses.of_new_thicknesses(history),
        KnownLosses.of_renewed_steel(model),
        diagnostics.prior_name(structure, prior),
    )
