"""The assessment of a ship's stern panels, fenders and machinery parts.

The methods and their sources are in `hullwatch.equipment`. This module applies them to the ship's
file, her forecast and today's date.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from datetime import date, timedelta
from itertools import chain

import numpy as np

from hullwatch.assessment.assessment import Assessment
from hullwatch.assessment.wastage import WastageTable
from hullwatch.equipment.fender import BerthingModel, median_life_years, traffic_warnings
from hullwatch.equipment.fender_cost import (
    MOST_FAILURE_PER_YEAR,
    cheapest,
    cheapest_options,
    cost_warnings,
)
from hullwatch.equipment.machinery import LifeModel, by_part_and_group, life_model, record_warnings
from hullwatch.equipment.results import (
    BerthResult,
    EquipmentResults,
    MachineryResult,
    SternPanelResult,
)
from hullwatch.equipment.stern import check_panel, outside_range, range_caution
from hullwatch.fleet.dates import DAYS_PER_YEAR, date_at, years_between
from hullwatch.fleet.equipment import Berth, Equipment, FittedPart, Propeller, SternPanel
from hullwatch.fleet.member import Part
from hullwatch.quantities import Band

_THINNEST_MM = 0.1
"""A forecast loss may exceed the plate's thickness, but a frequency needs a thickness above 0."""


def assess_equipment(assessment: Assessment) -> EquipmentResults:
    """Assess the equipment in the ship's file on the day of the assessment.

    Parameters
    ----------
    assessment
        Gives the ship, the day, the discount rate and the forecast loss of the stern plating.

    Returns
    -------
    results
        One result for each stern panel, berth and fitted part, with notes for the user.
    """
    equipment, today = assessment.ship.equipment, assessment.today
    panels: tuple[SternPanelResult, ...] = ()
    if propeller := equipment.propeller:
        panels = tuple(_stern_panel(assessment, propeller, each) for each in equipment.stern_panels)
    berths = [_berth(assessment, berth) for berth in equipment.berths]
    parts = tuple(_parts(equipment, today))
    kinds = {part.part for part in parts}
    notes = (
        *(range_caution(panel.outside_range) for panel in panels[:1] if panel.outside_range),
        *(f"Berth {berth.id}: {warning}" for berth, warnings in berths for warning in warnings),
        *(note for part in parts for note in _part_notes(part, today)),
        *record_warnings(record for record in equipment.overhaul_records if record.part in kinds),
    )
    return EquipmentResults(panels, tuple(berth for berth, _ in berths), parts, notes)


def _stern_panel(
    assessment: Assessment, propeller: Propeller, panel: SternPanel
) -> SternPanelResult:
    ship = assessment.ship
    member, index = ship.member_by_id[panel.member], ship.part_index(panel.member, Part.PLATE)
    wastage = WastageTable(assessment.wastage.ages, assessment.wastage.loss_mm[:, :, [index]])
    left_mm = np.maximum(member.thickness_mm - wastage.at(assessment.age)[::-1, 0], _THINNEST_MM)
    thickness_mm = Band(*left_mm.tolist())
    check = check_panel(panel, propeller, thickness_mm.p50)
    margin_mm = np.array([member.thickness_mm - check.required_mm])
    earliest, likely, latest = (
        None if math.isinf(age) else ship.date_at(age)
        for age in wastage.ages_reaching(margin_mm, assessment.age)[:, 0].tolist()
    )
    gauging = assessment.screening.latest.get(index)
    result = SternPanelResult(
        member=member.id,
        location=ship.location_of(member),
        original_mm=member.thickness_mm,
        gauged_mm=gauging.mean_mm if gauging else None,
        gauged_on=gauging.date if gauging else None,
        thickness_mm=thickness_mm,
        thickness_for_frequency_mm=check.thickness_for_frequency_mm,
        thickness_for_fatigue_mm=check.thickness_for_fatigue_mm,
        required_mm=check.required_mm,
        dry_ratio=check.dry_ratio,
        wet_ratio=check.wet_ratio,
        below_on=likely,
        below_earliest=earliest,
        below_latest=latest,
        outside_range=outside_range(propeller, ship.length_m),
    )
    if result.is_gauged_below:
        return replace(result, below_on=assessment.today, below_earliest=assessment.today)
    return result


def _berth(assessment: Assessment, berth: Berth) -> tuple[BerthResult, list[str]]:
    if not berth.traffic and assessment.ship.deadweight_t:
        berth = replace(berth, traffic=((assessment.ship.deadweight_t, 0.0, 1.0),))
    age_years = max(years_between(berth.installed, assessment.today), 0.0)
    risk = BerthingModel(berth, np.array([age_years])).risk(berth.rated_energy_knm)
    discount_rate = assessment.settings.plan.discount_rate
    options = cheapest_options(berth, berth.prices, discount_rate) if berth.prices else []
    years, basis = min(
        [(median_life_years(berth.life_years), "the median life to 85 % of capacity")]
        + [
            (float(option.replace_every_years), "the interval of least life-cycle cost")
            for option in options
            if option.rated_energy_knm == berth.rated_energy_knm
        ]
    )
    result = BerthResult(
        id=berth.id,
        rated_energy_knm=berth.rated_energy_knm,
        installed=berth.installed,
        age_years=age_years,
        fender_pf=float(risk.fender.per_berthing[0]),
        fender_annual_pf=float(risk.fender.per_year[0]),
        hull_pf=float(risk.hull.per_berthing[0]) if risk.hull else None,
        hull_annual_pf=float(risk.hull.per_year[0]) if risk.hull else None,
        replace_after_years=years,
        replace_basis=basis,
        due=date_at(berth.installed, years),
        best=cheapest(options),
    )
    warnings = traffic_warnings(berth) + (
        cost_warnings(options, berth.prices) if berth.prices else []
    )
    if max(result.fender_annual_pf, result.hull_annual_pf or 0) > MOST_FAILURE_PER_YEAR:
        warnings.append(
            "An overloaded fender or a damaged hull within the year is more likely than not. "
            "Check the rating and the panel against the traffic."
        )
    return result, warnings


def _parts(equipment: Equipment, today: date) -> Iterator[MachineryResult]:
    grouped = by_part_and_group(equipment.overhaul_records)
    models = {
        (kind, group): life_model(
            grouped[kind][group] if group else list(chain(*grouped[kind].values()))
        )
        for kind, group in {(part.part, part.load_group) for part in equipment.parts}
    }
    return (_part(part, models[part.part, part.load_group], today) for part in equipment.parts)


def _part(part: FittedPart, model: LifeModel, today: date) -> MachineryResult:
    hours_per_day = part.hours_per_year / DAYS_PER_YEAR

    def hours_on(day: date) -> float:
        return part.running_hours + max((day - part.hours_read_on).days, 0) * hours_per_day

    at_overhaul = hours_on(max(part.next_overhaul, today))
    at_target = model.hours_at(part.reliability_target)
    due = None
    if at_target is not None and at_target <= at_overhaul:
        days = max(at_target - part.running_hours, 0) / hours_per_day
        due = part.hours_read_on + timedelta(days=math.floor(days))
    return MachineryResult(
        id=part.id,
        part=part.part,
        load_group=part.load_group,
        records=model.lives.parts,
        exchanged=model.lives.exchanges,
        mtbf_hours=model.lives.mtbf_hours,
        weibull=model.weibull,
        running_hours=hours_on(today),
        next_overhaul=part.next_overhaul,
        hours_at_overhaul=at_overhaul,
        reliability_at_overhaul=model.reliability(at_overhaul),
        reliability_target=part.reliability_target,
        hours_at_target=at_target,
        due=due,
    )


def _part_notes(part: MachineryResult, today: date) -> Iterator[str]:
    if part.next_overhaul < today:
        yield (
            f"{part.id}: no overhaul is recorded for {part.next_overhaul}, so it is taken to be "
            "running still. Correct its hours and dates in the ship file."
        )
    if part.weibull is None:
        reach = (
            f"they do not reach its {part.hours_at_overhaul:,.0f} h at the overhaul, so its "
            "reliability then is unknown"
            if part.reliability_at_overhaul is None
            else "its reliability is their plain survival, which is rough"
        )
        yield (
            f"{part.id}: the records ({part.exchanged} of {part.records} exchanged) allow no "
            f"Weibull fit; {reach}."
        )
