"""What a fit rests on, in the terms that its user is given (theory, section 11)."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from datetime import date

import numpy as np

from hullwatch.arrays import Flags, Floats, Indices
from hullwatch.bands import bands
from hullwatch.corrosion.campaign_offset import CampaignOffset
from hullwatch.corrosion.fleet_prior import FleetPrior
from hullwatch.corrosion.fleet_tables import PriorSource
from hullwatch.corrosion.forecast import constants as c
from hullwatch.corrosion.forecast.campaigns import picked_probabilities
from hullwatch.corrosion.forecast.curves import LAW_NAMES, Timeline
from hullwatch.corrosion.forecast.hierarchy import LEVELS
from hullwatch.corrosion.forecast.inference import Estimates
from hullwatch.corrosion.forecast.prediction import Prediction
from hullwatch.corrosion.forecast.prior import part_probabilities
from hullwatch.corrosion.forecast.structure import Structure
from hullwatch.fleet.compartment import CompartmentKind
from hullwatch.fleet.locations import in_locations
from hullwatch.fleet.ship import TANKERS
from hullwatch.quantities import Band
from hullwatch.text import counted, percent, some_of

SOURCES = ("own", "sisters", "other_ships", "tables")

_FIRST_PSPC_YEARS = {CompartmentKind.BALLAST: 2008, CompartmentKind.CARGO_OIL: 2013}
_SHARE_FROM_AGE, _SHARE_YEARS_AHEAD = 15.0, 5.0
_LEAST_VARIANCE = 1e-3
_ONE_SURVEY_YEARS = 1.0
_PICKED_WORTH_NOTING = 0.1
_EXCESS_WORTH_NOTING_MM_PER_YEAR = 0.1
_REFUTED_WORTH_NOTING_MM = 0.2
_STANDS_OUT_MM = 0.15
_CAMPAIGNS_TO_COMPARE = 3


def prior_name(structure: Structure, prior: FleetPrior | None) -> str:
    """Name every source of the prior, starting with the one that serves the most parts."""
    used = Counter(table.source for table in structure.tables)
    names = {PriorSource.FLEET: f"{PriorSource.FLEET}, version {prior.version}"} if prior else {}
    in_order = sorted(used, key=lambda source: (-used[source], source))
    return "; ".join(names.get(source, source) for source in in_order) or "none (no members)"


def law_weights(estimates: Estimates) -> dict[str, float]:
    """Return the posterior probability of each law, by its name, greatest first."""
    of_laws = np.bincount(estimates.particles.law, estimates.weights, len(LAW_NAMES))
    weights: dict[str, float] = defaultdict(float)
    for name, weight in zip(LAW_NAMES, of_laws.tolist(), strict=True):
        weights[name] += weight
    return dict(sorted(weights.items(), key=lambda item: -item[1]))


def campaign_offsets(prediction: Prediction) -> Iterator[CampaignOffset]:
    """Yield each fitted offset, and how far it stands out if that is large and beyond doubt."""
    model, too_thick_mm = prediction.cohorts.model, -prediction.cohorts.groups.offsets_mm
    # The gaugings show how campaigns differ far better than what they have in common.
    is_comparable = len(too_thick_mm) >= _CAMPAIGNS_TO_COMPARE
    apart_mm = too_thick_mm - np.median(too_thick_mm, axis=0) * is_comparable
    for campaign, own, apart in zip(
        model.campaigns, bands(too_thick_mm.round(3)), bands(apart_mm.round(3)), strict=True
    ):
        stands_out = abs(apart.p50) >= _STANDS_OUT_MM and apart.p05 * apart.p95 > 0
        yield CampaignOffset(
            model.data.campaign_dates[campaign], own, apart if stands_out else None
        )


def source_shares(estimates: Estimates, prediction: Prediction) -> dict[str, Floats]:
    """Return, per part, the share of the table's mean square error that each source removed.

    The error is of the logarithm of the loss, five years after her last gauging and at 15 years at
    the earliest. What no source removed is the share of the tables.
    """
    model, repairs = prediction.cohorts.model, prediction.repairs
    structure, cells = model.structure, model.data.cells
    age = np.array([max(cells.age.max(initial=0) + _SHARE_YEARS_AHEAD, _SHARE_FROM_AGE)])
    of_ship = model.prior.ship.probabilities * estimates.priors / estimates.priors[0]
    of_ship /= of_ship.sum(axis=(1, 2, 3), keepdims=True)
    priors = part_probabilities(of_ship, model.prior.ship.family_level).reshape(len(of_ship), -1)
    errors = np.zeros((len(SOURCES), len(structure.group_of)))
    moments: dict[tuple[Timeline, float], tuple[Floats, Floats]] = {}
    for group, parts in enumerate(structure.parts_of):
        drawn = np.log(prediction.loss_mm(repairs, age, parts)[0] + np.float32(c.LEAST_SIZE_MM))
        born = repairs.borns(parts, age.repeat(len(parts)))
        for fitted in np.unique(born).tolist():
            timeline = repairs.timeline(structure.groups[group], fitted)
            if (key := (timeline, model.prior.amplitude_mm[group])) not in moments:
                losses_mm = np.outer(timeline.curves(age).mean(axis=1), key[1] * np.exp(LEVELS))
                logs = np.log(losses_mm.ravel() + c.LEAST_SIZE_MM)
                moments[key] = priors @ logs, priors @ logs**2 - (priors @ logs) ** 2
            (mean, variance), own = moments[key], drawn[born == fitted]
            before = variance[:, np.newaxis] + (own.mean(axis=1) - mean[:, np.newaxis]) ** 2
            after = own.var(axis=1) if len(cells) else before[-1]
            errors[:, parts[born == fitted]] = after, *before[::-1]
    errors = np.maximum.accumulate(errors) + _LEAST_VARIANCE
    return dict(zip(SOURCES, (*np.diff(errors, axis=0), errors[0]) / errors[-1], strict=True))


def notes(
    estimates: Estimates,
    prediction: Prediction,
    shares: dict[str, Floats],
    offsets: Sequence[CampaignOffset],
) -> Iterator[str]:
    """Yield sentences for the user on what was assumed and what was down-weighted."""
    model = prediction.cohorts.model
    structure, cells = model.structure, model.data.cells
    yield from _table_notes(structure)
    if any(estimates.ships):
        yield _sources_note(estimates, shares)
    yield from (
        _offset_note(each.date, each.stands_out_mm) for each in offsets if each.stands_out_mm
    )
    if len(cells):
        yield from _gauging_notes(prediction, offsets)
    if model.repairs.recoatings:
        yield (
            "A recoating is assumed to stop the loss of its faces for about "
            f"{model.repairs.life_years:g} years, unless later surveys show otherwise."
        )


def _sources_note(estimates: Estimates, shares: dict[str, Floats]) -> str:
    sisters, others = estimates.ships
    names = {
        "own": "her own gaugings",
        "sisters": counted(sisters, "sister ship") if sisters else "",
        "other_ships": counted(others, "other ship") + " of the fleet" if others else "",
        "tables": "the prior",
    }
    parts = [f"{percent(100 * shares[k].mean(), 0)} on {name}" for k, name in names.items() if name]
    return f"On average her forecast rests {', '.join(parts[:-1])} and {parts[-1]}."


def _offset_note(day: date, band: Band) -> str:
    least_mm, most_mm = sorted((abs(band.p05), abs(band.p95)))
    effect = (
        "thick, which hides wastage. The forecast allows for it, but what was measured does not"
        if band.p50 > 0
        else "thin, unless the whole ship has wasted unusually. What was measured still counts"
    )
    return (
        f"The gaugings of {day} stand out. All of them seem to read about "
        f"{abs(band.p50):.2f} mm ({least_mm:.2f} to {most_mm:.2f}) too {effect}. Ask the firm for "
        "its calibration record, or gauge a few of the same spots again."
    )


def _may_hide_wastage(offset: CampaignOffset) -> bool:
    return offset.too_thick_mm.p95 >= _STANDS_OUT_MM and not offset.stands_out_mm


def _gauging_notes(prediction: Prediction, offsets: Sequence[CampaignOffset]) -> Iterator[str]:
    model, posteriors = prediction.cohorts.model, prediction.cohorts.posteriors
    structure, data = model.structure, model.data

    def members(parts: Indices) -> str:
        return some_of(sorted(set(structure.member_ids[parts])))

    def places(locations: Flags | Indices) -> str:
        return in_locations(structure.ship, np.array(structure.locations)[locations].tolist())

    if np.ptp(data.cells.age) < _ONE_SURVEY_YEARS:
        yield (
            "One survey cannot show how fast she is wasting now, nor its firm's offset, so both "
            "lean on the prior."
        )
    elif (are_two := len(offsets) == _CAMPAIGNS_TO_COMPARE - 1) or _may_hide_wastage(offsets[-1]):
        yield (
            f"{'Two' if are_two else 'Her'} surveys can hardly tell a firm's offset from a change "
            "of rate. If the latest reads too thick, she is wasting faster than her forecast."
        )
    is_refuted = posteriors.refuted_mm > _REFUTED_WORTH_NOTING_MM
    if len(doubted := np.union1d(data.wild_parts, data.pieces.part[is_refuted])):
        yield (
            "A reading far from the others on the same member was down-weighted in the forecast: "
            f"{members(doubted)}. Gauge there again."
        )
    is_renewed = posteriors.renewed > 0.5
    is_surging = posteriors.excess_mm_per_year[:, 1] > _EXCESS_WORTH_NOTING_MM_PER_YEAR
    is_surging &= ~is_renewed
    of_group_mm = prediction.cohorts.groups.surge_mm_per_year[
        data.cells.last[data.pieces.cell[:, 0]]
    ]
    if (is_surging := is_surging | (of_group_mm > _EXCESS_WORTH_NOTING_MM_PER_YEAR)).any():
        yield (
            "Loss has been faster than its neighbours or any of the laws allow, and the forecast "
            f"follows the last gauging: {members(data.pieces.part[is_surging])}."
        )
    if is_renewed.any():
        yield (
            "This steel reads like new, though no renewal is on record: "
            f"{members(data.pieces.part[is_renewed])}. If it was renewed, record that with "
            "`hullwatch repair add`. Until then the top of its band is that of the old steel."
        )
    is_follow_up = (model.doubt > _PICKED_WORTH_NOTING) & (
        data.cells.last == np.arange(len(data.cells))
    )
    if is_follow_up.any():
        where = places(np.unique(structure.location_of[data.cells.group[is_follow_up]]))
        yield (
            f"Only a few members were gauged again {where}, perhaps because they looked bad, so "
            "they say little about the rest. Gauge a representative sample."
        )
    if (sparse := picked_probabilities(structure, data) > _PICKED_WORTH_NOTING).any():
        yield (
            "Few members were gauged, perhaps because they looked bad, so the forecast of the "
            f"ungauged steel is wide {places(sparse)}. Gauge a representative sample."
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
