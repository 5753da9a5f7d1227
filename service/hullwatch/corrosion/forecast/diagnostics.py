"""What a fit rests on, in the terms that its user is given."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator

import numpy as np

from hullwatch.arrays import Floats
from hullwatch.corrosion.fleet_prior import FleetPrior
from hullwatch.corrosion.fleet_tables import PriorSource
from hullwatch.corrosion.forecast.curves import ONSETS_YEARS, SHAPES
from hullwatch.corrosion.forecast.grid import LEVELS
from hullwatch.corrosion.forecast.inference import Posterior
from hullwatch.corrosion.forecast.prediction import PosteriorDraws, picked_probabilities
from hullwatch.corrosion.forecast.prior import new_steel, part_probabilities
from hullwatch.corrosion.forecast.structure import Structure
from hullwatch.fleet.compartment import CompartmentKind
from hullwatch.fleet.locations import in_locations
from hullwatch.fleet.ship import TANKERS
from hullwatch.text import some_of

_FIRST_PSPC_YEARS = {CompartmentKind.BALLAST: 2008, CompartmentKind.CARGO_OIL: 2013}
_SHARE_FROM_AGE = 15.0
_ONE_SURVEY_YEARS = 1.0
_PICKED_WORTH_NOTING = 0.1


def prior_name(structure: Structure, prior: FleetPrior | None) -> str:
    """Name every source of the prior, starting with the one that serves the most parts."""
    used = Counter(table.source for table in structure.tables)
    names = {PriorSource.FLEET: f"{PriorSource.FLEET}, version {prior.version}"} if prior else {}
    in_order = sorted(used, key=lambda source: (-used[source], source))
    return "; ".join(names.get(source, source) for source in in_order) or "none (no members)"


def law_weights(posterior: Posterior, draws: PosteriorDraws) -> dict[str, float]:
    """Return the share of the draws under each law, over her gauged steel if she has any."""
    parts = len(posterior.structure.group_of)
    curves = draws.curve[parts:] if len(posterior.pieces) else draws.curve
    counts = np.bincount(curves.ravel() // len(ONSETS_YEARS), minlength=len(SHAPES))
    by_shape = counts if counts.any() else np.array([shape.coated_weight for shape in SHAPES])
    weights: dict[str, float] = defaultdict(float)
    for shape, weight in zip(SHAPES, by_shape / by_shape.sum(), strict=True):
        weights[shape.law] += float(weight)
    return dict(sorted(weights.items(), key=lambda item: -item[1]))


def own_data_share(posterior: Posterior, draws: PosteriorDraws) -> Floats:
    """Return, per part, the share of the table's mean square error that her readings removed.

    It is taken on the logarithm of the loss of the steel now in place, were it never repaired, at
    her last gauging or at 15 years, whichever is later.
    """
    structure, tree = posterior.structure, posterior.tree
    share = np.zeros(len(structure.group_of))
    if not len(posterior.pieces):
        return share
    age = np.array([max(draws.anchor.max(), _SHARE_FROM_AGE)])
    columns = np.array(
        [
            draws.column_of.get(
                (index, posterior.repair_history.born(part.member.id, np.inf)), index
            )
            for index, part in enumerate(structure.ship.parts)
        ]
    )
    fleet = tree.expectation.fleet
    probabilities = part_probabilities(
        fleet, round(structure.bare_share, 1), fleet.family_deviation
    ).ravel()
    timelines = [new_steel(group) for group in structure.groups]
    for timeline in set(timelines):
        curve = timeline.curves(age).ravel().astype(np.float32)
        expected = np.log(np.outer(np.exp(LEVELS), curve).ravel() + 0.1)
        mean = probabilities @ expected
        parts = np.flatnonzero(
            np.take([each == timeline for each in timelines], structure.group_of)
        )
        loss_mm = draws.amplitude_mm[columns[parts]] * curve[draws.curve[columns[parts]]]
        drawn = np.log(loss_mm / posterior.table_amplitude_mm[parts, np.newaxis] + 0.1)
        error = probabilities @ (expected - mean) ** 2 + (drawn.mean(axis=1) - mean) ** 2
        share[parts] = np.maximum(1 - drawn.var(axis=1) / error, 0)
    return share


def notes(posterior: Posterior) -> Iterator[str]:
    """Yield sentences for the user on what was assumed and what was down-weighted."""
    yield from _table_notes(posterior.structure)
    structure, gaugings = posterior.structure, posterior.gaugings
    member_ids = np.array([part.member.id for part in structure.ship.parts], str)
    if len(gaugings.age) and np.ptp(gaugings.age) < _ONE_SURVEY_YEARS:
        yield (
            "One survey cannot show how fast she is wasting now, so that leans on the prior. If "
            "she is worse than the prior's ships, the band is too low."
        )
    if gaugings.wild.any():
        yield (
            "A reading far from the others on the same member was down-weighted in the forecast: "
            f"{_listed(member_ids[gaugings.part[gaugings.wild > 0]])}. Gauge there again."
        )
    if (surging := posterior.surge_mm_per_year > 0).any():
        yield (
            "Loss has lately been faster than any of the laws allows, and the forecast follows "
            f"the last gauging: {_listed(member_ids[posterior.pieces.part[surging]])}."
        )
    if (sparse := picked_probabilities(structure, posterior.pieces) > _PICKED_WORTH_NOTING).any():
        wide = np.compress(sparse, structure.locations).tolist()
        yield (
            "Few members were gauged, perhaps because they looked bad, so the forecast of the "
            f"ungauged steel is wide {in_locations(structure.ship, wide)}. "
            "Gauge a representative sample."
        )
    if posterior.repair_history.recoatings:
        yield (
            "A recoating is assumed to stop the loss of its faces for about "
            f"{posterior.repair_history.life_years:g} years, unless later surveys show otherwise."
        )


def _table_notes(structure: Structure) -> Iterator[str]:
    ship = structure.ship
    sources = {table.source for table in structure.tables}
    has_pspc = any(
        space.coated and ship.delivered.year >= _FIRST_PSPC_YEARS.get(space.kind, np.inf)
        for space in ship.compartments
    )
    if has_pspc and PriorSource.CLASSNK in sources:
        yield (
            "No published table covers the 15-year coatings of ballast tanks from 2008 and cargo "
            "oil tanks from 2013. The older table stands in until her surveys show better."
        )
    if PriorSource.NMRI in sources and ship.type not in TANKERS:
        yield "The table for ships delivered before 1996 is of tankers; it is assumed to suit her."
    if PriorSource.BARE in sources:
        yield (
            "Uncoated spaces, and members with the sea on both faces, are taken to corrode from "
            "the first day."
        )


def _listed(names: Iterable[str]) -> str:
    return some_of(sorted(set(map(str, names))))
