"""The recommended work as a workbook for the yard."""

from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from hullwatch.fleet.identity import identifier_heading
from hullwatch.fleet.locations import location_name
from hullwatch.fleet.ship import Ship
from hullwatch.planning.results import Docking, Plan, Reason
from hullwatch.report.files import Value, write_xlsx

_Rows = Iterator[list[Value]]
_Named = Callable[[str, list[str]], str]


def write_repair_list(path: Path, plan: Plan, ship: Ship) -> None:
    named = partial(location_name, ship)
    write_xlsx(
        path,
        {
            "Summary": _summary(plan),
            "Renewals": _renewals(plan, ship, named),
            "Recoating": _recoatings(plan, ship),
            "Gauging": _gaugings(plan, named),
            "Notes": _notes(plan),
            "Defects": _defects(plan),
            "Local repairs": _spots(plan, named),
        },
    )


def _when(plan: Plan, docking: Docking) -> list[Value]:
    occasion = "docking" if docking.scheduled else "extra docking"
    return [docking.date, "cannot wait" if plan.is_urgent(docking) else occasion]


def _quantities(estimated: bool) -> str:
    return "estimated" if estimated else "from ship file"


def _summary(plan: Plan) -> _Rows:
    yield [
        *("Ship", identifier_heading([plan.imo])),
        *("Date", "Occasion", "Compartments to recoat", "Coating, m²"),
        *("Members to renew", "Steel, t", f"Cost, {plan.currency}", "Defects, not priced"),
        "Local repairs, not priced",
    ]
    dockings = plan.recommended.dockings
    urgent = sum(each.docking is None for each in plan.defects)
    spots = len(plan.spots)
    if (urgent or spots) and not any(map(plan.is_urgent, dockings)):
        yield [plan.name, plan.imo, plan.today, "cannot wait", 0, 0, 0, 0, 0, urgent, spots]
    for docking in dockings:
        yield [
            *(plan.name, plan.imo, *_when(plan, docking)),
            *(len(docking.recoatings), round(docking.area_recoated_m2)),
            *(len(docking.renewals), round(docking.tonnes_renewed, 2), round(docking.cost)),
            urgent if plan.is_urgent(docking) else len(plan.defects_at(docking)),
            spots if plan.is_urgent(docking) else 0,
        ]


def _renewals(plan: Plan, ship: Ship, named: _Named) -> _Rows:
    yield [
        *("Date", "Occasion", "Compartment", "Member", "Action", "Kind", "Section"),
        *("Width or web height, mm", "Thickness, mm"),
        *("Flange width, mm", "Flange thickness, mm", "Yield, MPa", "Area, m²", "Weight, t"),
        *("Quantities", f"Cost, {plan.currency}", "Gauged", "Reason", "Why"),
    ]
    for docking in plan.recommended.dockings:
        for renewal in sorted(docking.renewals, key=lambda renewal: renewal.compartment):
            member = ship.member_by_id[renewal.member]
            yield [
                *(*_when(plan, docking), named(renewal.compartment, [member.id]), member.id),
                "renew" if renewal.reason is Reason.GAUGED else "gauge first",
                member.kind,
                member.strip.section if member.strip else None,
                round(1000 * member.strip.width_m) if member.strip else None,
                *(renewal.thickness_mm, member.flange_width_mm, renewal.flange_thickness_mm),
                *(member.yield_mpa, round(renewal.area_m2, 2), round(renewal.tonnes, 3)),
                *(_quantities(renewal.estimated), round(renewal.cost)),
                *("yes" if renewal.gauged else "no", renewal.reason, renewal.why),
            ]


def _recoatings(plan: Plan, ship: Ship) -> _Rows:
    yield [
        *("Date", "Occasion", "Compartment", "Kind", "Area, m²", "Quantities"),
        *(f"Cost, {plan.currency}", "Reason", "Why"),
    ]
    for docking in plan.recommended.dockings:
        for each in docking.recoatings:
            yield [
                *(
                    *_when(plan, docking),
                    each.compartment,
                    ship.compartment_by_id[each.compartment].kind,
                ),
                *(round(each.area_m2), _quantities(each.estimated), round(each.cost)),
                *(each.reason, each.why),
            ]


def _defects(plan: Plan) -> _Rows:
    yield [
        *("Date", "Occasion", "Defect", "Kind", "Compartment", "Member", "Frame", "Position"),
        *("Detail", "Description", "Severity", "Found", "Due", "State", "Cost", "Recurrence"),
        "Files",
    ]
    for each in plan.defects:
        defect = each.defect
        yield [
            *(each.docking or plan.today, "docking" if each.docking else "cannot wait"),
            *(defect.id, defect.kind.words),
            defect.space,
            *(defect.member, *defect.place, defect.detail, defect.description),
            defect.severity_on(plan.today),
            *(defect.found, defect.due, defect.state_on(plan.today), "not priced"),
            *(" ".join(defect.recurrences), ", ".join(defect.attachment_names)),
        ]


def _spots(plan: Plan, named: _Named) -> _Rows:
    yield [
        *("Date", "Occasion", "Compartment", "Member", "Part", "Frame", "Position", "Action"),
        *("Reading", "Gauged on", "Gauged, mm", "Limit, mm", "Cost"),
    ]
    for each in plan.spots:
        yield [
            *(plan.today, "cannot wait", named(each.compartment, [each.member])),
            *(each.member, each.part),
            *(*each.place, each.action, each.type, each.date, each.gauged_mm, each.minimum_mm),
            "not priced",
        ]


def _gaugings(plan: Plan, named: _Named) -> _Rows:
    yield ["Gauge by", "Compartment", "Member", "Last gauged", "Why", "State"]
    missed = plan.gauging_overdue_since
    for each in plan.gauge_next:
        yield [
            *(missed or plan.gauge_by, named(each.compartment, [each.member])),
            *(each.member, each.last_gauged),
            *(each.why, "overdue" if missed else "due"),
        ]


def _notes(plan: Plan) -> _Rows:
    yield [f"Plan of {plan.today} for {plan.name}"]
    breaches = (breach.message for breach in plan.recommended.breaches[1:])
    for sentence in (plan.verdict, *breaches, *plan.cannot_wait, *plan.notes):
        yield [sentence]
    if plan.placeholders:
        yield [f"These prices are placeholders: {', '.join(plan.placeholders)}."]
    yield ["'Gauge first' marks steel that is listed on a forecast. Confirm it before cutting."]
    yield ["A bulb flat stands as its equivalent angle. Order profiles from her drawings."]
    yield ["Quantities cover only the steel on record. Class decides the extent of repair."]
