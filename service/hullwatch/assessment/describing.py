"""An outlook turned into the results that are stored."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from hullwatch.arrays import Floats
from hullwatch.assessment.results import (
    CompartmentResult,
    Detail,
    LimitAge,
    PartResult,
    SectionResult,
    Summary,
)
from hullwatch.assessment.rules.annual_examination import examination_reason
from hullwatch.assessment.rules.hull_girder import pf_limit
from hullwatch.assessment.rules.wording import member_ids
from hullwatch.assessment.settings import Thresholds
from hullwatch.condition.outlook import Outlook
from hullwatch.equipment.results import EquipmentResults
from hullwatch.fleet.compartment import UNASSIGNED
from hullwatch.girder.results import SectionTrend
from hullwatch.quantities import Band

_LEAST_ALLOWANCE_MM = 0.01


def describe(outlook: Outlook, equipment: EquipmentResults, thresholds: Thresholds) -> Detail:
    parts = _parts(outlook)
    loss_mm = outlook.wastage.at(outlook.age)
    return Detail(
        prior=outlook.fit.prior_name,
        law_weights={law: float(weight) for law, weight in outlook.fit.law_weights.items()},
        notes=tuple(dict.fromkeys([*_notes(outlook, thresholds), *equipment.notes])),
        compartments=tuple(
            _compartment(outlook, location, parts, loss_mm)
            for location in outlook.parts_by_location
        ),
        sections=tuple(_section(outlook, trend, thresholds) for trend in outlook.sections),
        parts=parts,
        equipment=equipment,
    )


def summarise(outlook: Outlook, detail: Detail) -> Summary:
    used_pct = [
        c.allowance_used_pct for c in detail.compartments if c.allowance_used_pct is not None
    ]
    modulus_pct = [
        100 * modulus.p50 / required_m3
        for section in detail.sections
        for modulus, required_m3 in (
            (section.today.z_deck_m3, section.trend.required_z_deck_m3),
            (section.today.z_bottom_m3, section.trend.required_z_bottom_m3),
        )
    ]
    governing = detail.governing_section
    return Summary(
        as_of=outlook.today,
        age=outlook.age,
        last_survey=max((survey.date for survey in outlook.history.surveys), default=None),
        allowance_used_pct=max(used_pct, default=None),
        modulus_pct=min(modulus_pct, default=None),
        annual_pf=governing.today.annual.pf if governing else None,
        beta=governing.today.annual.beta if governing else None,
        basis=governing.trend.basis if governing else None,
        forecast_to_age=int(outlook.ages[-1]),
    )


def _parts(outlook: Outlook) -> tuple[PartResult, ...]:
    results = []
    shares = np.round(outlook.fit.own_data_share.astype(float), 2).tolist()
    limit_ages = np.round(outlook.limit_ages.T, 2).tolist()
    for index, (part, limit) in enumerate(zip(outlook.ship.parts, outlook.limits, strict=True)):
        gauging = outlook.screening.latest.get(index)
        results.append(
            PartResult(
                id=part.member.id,
                part=part.part,
                compartment=outlook.ship.location_of(part.member),
                original_mm=part.original_mm,
                allowable_mm=limit.allowable_mm,
                limit_source=limit.source,
                limit_is_default=limit.is_default,
                gauged_mm=round(gauging.mean_mm, 3) if gauging else None,
                gauged_on=gauging.date if gauging else None,
                condition=outlook.conditions.get(index),
                own_data_share=shares[index],
                limit_age=LimitAge(*(None if math.isinf(a) else a for a in limit_ages[index])),
            )
        )
    return tuple(results)


def _compartment(
    outlook: Outlook, location: str, parts: Sequence[PartResult], loss_mm: Floats
) -> CompartmentResult:
    inside = outlook.parts_by_location[location]
    compartment = outlook.ship.compartment_by_id.get(location)
    coating = outlook.coatings.get(location)
    result = CompartmentResult(
        id=location,
        kind=compartment.kind if compartment else None,
        coating=coating.grade if coating else None,
        coating_on=coating.date if coating else None,
        annual_examination=bool(examination_reason(outlook, location)),
        members=len(member_ids(outlook, inside)),
        members_gauged=len(member_ids(outlook, outlook.screening.latest.keys() & inside)),
        worst_member=None,
        wastage_mm=None,
        allowable_mm=None,
        allowance_used_pct=None,
        limit_age=LimitAge(None, None, None),
    )
    if not inside:
        return result
    used_pct = (
        100 * loss_mm[1, inside] / np.maximum(outlook.allowable_mm[inside], _LEAST_ALLOWANCE_MM)
    )
    worst = inside[int(used_pct.argmax())]
    early, likely, _ = outlook.limit_ages
    first = min(inside, key=lambda index: (likely[index], early[index]))
    return replace(
        result,
        worst_member=parts[worst].id,
        wastage_mm=Band(*np.round(loss_mm[:, worst].astype(float), 3).tolist()),
        allowable_mm=parts[worst].allowable_mm,
        allowance_used_pct=round(float(used_pct.max()), 1),
        limit_age=parts[first].limit_age,
    )


def _section(outlook: Outlook, trend: SectionTrend, thresholds: Thresholds) -> SectionResult:
    whole_years = tuple(year for year in trend.years if float(year.age).is_integer())
    return SectionResult(
        trend=replace(trend, years=whole_years),
        today=outlook.years_ahead(trend)[0],
        z_deck_limit_m3=trend.required_z_deck_m3 * thresholds.modulus_pct / 100,
        z_bottom_limit_m3=trend.required_z_bottom_m3 * thresholds.modulus_pct / 100,
        annual_pf_limit=pf_limit(trend, thresholds),
    )


def _notes(outlook: Outlook, thresholds: Thresholds) -> Iterator[str]:
    ship = outlook.ship
    if not ship.parts:
        yield "No members are known yet. List them in the ship file, or add a survey."
    elif not outlook.screening.gaugings:
        yield "No gaugings are on record, so the forecast is the fleet's and not her own."
    if not ship.section_names:
        yield (
            "No section is on file, so modulus, flange area and failure probability are not "
            "assessed. Give the hull girder members their section, coordinates and yield stress."
        )
    if UNASSIGNED in ship.compartment_by_id:
        yield "Some steel is in no compartment. Place it with compartment_map in the ship file."
    for trend in outlook.sections:
        yield from trend.notes
        as_built_pf = trend.years[0].annual.pf
        if as_built_pf is not None and as_built_pf > thresholds.annual_pf:
            yield (
                f"Section {trend.name} is above the target of {thresholds.annual_pf:.1e} a year "
                f"as built ({as_built_pf:.1e}), so its alert limit is "
                f"{pf_limit(trend, thresholds):.1e}."
            )
    repaired = {name for r in outlook.history.repairs for name in (*r.renewed, *r.recoated)}
    if lost := sorted(repaired - ship.member_by_id.keys() - ship.compartment_by_id.keys()):
        yield f"Repairs name what she no longer has, and do not count there: {', '.join(lost)}."
    yield from outlook.fit.notes
