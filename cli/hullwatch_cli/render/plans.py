"""Plans and budgets."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from rich.text import Text

from hullwatch.fleet.locations import in_location, in_locations, location_name
from hullwatch.planning.results import Reason
from hullwatch.text import counted, listed, mm, money, percent, probability
from hullwatch_cli.render.terminal import percent_text, print_table, say, styled

if TYPE_CHECKING:
    from hullwatch.fleet.ship import Ship
    from hullwatch.planning.results import BudgetYear, Docking, Plan, Renewal, ShipBudget, Strategy

_ROWS_SHOWN = 8
_RENEWED_FOR = {
    Reason.GAUGED: "Gauged below the limit.",
    Reason.WASTAGE: "Would pass the limit.",
    Reason.GIRDER: "For the hull girder.",
    Reason.ASKED: "As asked.",
}


def print_plan(plan: Plan, ship: Ship, show_all: bool, repair_list: Path | None) -> None:
    if plan.what_if:
        _print_what_if(plan)
    else:
        _print_recommended(plan, ship)
    if show_all:
        _print_details(plan, ship)
    if repair_list:
        say(f"Wrote the repair list to {repair_list}.")


def _print_recommended(plan: Plan, ship: Ship) -> None:
    _print_verdict(plan)
    later = []
    for docking in plan.recommended.dockings:
        if docking is plan.next_docking or plan.is_urgent(docking):
            _print_docking(plan, ship, docking)
        elif docking.cost or plan.defects_at(docking):
            later.append(docking)
    if later:
        say()
    for docking in later:
        work = f"{_summary(docking)}; {plan.currency} {money(docking.cost)}"
        extra = ", an extra docking" * (not docking.scheduled)
        say(f"Then {docking.date}{extra}: {work if docking.cost else 'defects only'}.")
        _print_defects(plan, docking)
    _print_comparison(plan, (plan.recommended, *plan.alternatives))
    if plan.gauge_next:
        where = in_locations(
            ship, (t.compartment for t in plan.gauge_next), (t.member for t in plan.gauge_next)
        )
        say(f"Gauge {plan.gauge_when}: {counted(len(plan.gauge_next))} {where} (see --all).")
    _print_notes(plan)


def _print_what_if(plan: Plan) -> None:
    assert plan.what_if
    completed = plan.alternatives[-1]
    say(f"{plan.name}: what if, until {plan.end_of_service}. Nothing is stored.", "bold")
    if plan.is_archived:
        say("She is archived.", "yellow")
    for docking in plan.what_if.dockings:
        if docking.cost:
            say(
                f"{docking.date}: {_summary(docking)}; {plan.currency} {money(docking.cost)}.",
                indent=2,
            )
    if plan.what_if.holds:
        say(f"That alone holds the limits at {percent(100 * plan.confidence)} confidence.", "green")
    else:
        say(
            f"That alone does not hold the limits at {percent(100 * plan.confidence)} confidence:",
            "red",
        )
        _print_breaches(plan.what_if)
        added = [
            r for each in completed.dockings for r in each.renewals if r.reason is not Reason.ASKED
        ]
        tonnes = sum(renewal.tonnes for renewal in added)
        if added:
            say(f"'{completed.title}' adds {counted(len(added), 'renewal')}, {tonnes:,.1f} t.")
    _print_cannot_wait(plan)
    _print_comparison(plan, (plan.what_if, completed, plan.recommended, *plan.alternatives[:2]))
    _print_notes(plan)


def _print_details(plan: Plan, ship: Ship) -> None:
    """Every piece of work, of the what-if with its renewals if there is one, and every gauging."""
    for docking in (plan.alternatives[-1] if plan.what_if else plan.recommended).dockings:
        if docking.cost:
            say(f"\n{_heading(docking)}", "bold")
            renewals = (
                [f"Renew {r.member}", _tonnes([r]), money(r.cost), r.why] for r in docking.renewals
            )
            print_table(_work_headers(plan), [*_recoating_rows(docking), *renewals])
    if plan.spots:
        say("\nBelow the local limit, not priced", "bold")
        print_table(
            ["Where", "Reading", ">Gauged", ">Limit", "Action"],
            (
                [s.member + s.place.at, s.type, mm(s.gauged_mm), mm(s.minimum_mm), s.action]
                for s in plan.spots
            ),
        )
    if plan.gauge_next:
        say(f"\nGauge {plan.gauge_when}", "bold")
        print_table(
            ["Member", "Space", "Last gauged", "Why"],
            (
                [
                    t.member,
                    location_name(ship, t.compartment, [t.member]),
                    str(t.last_gauged or "never"),
                    t.why,
                ]
                for t in plan.gauge_next
            ),
        )


def print_budget(currency: str, years: Sequence[BudgetYear], ships: Sequence[ShipBudget]) -> None:
    if not ships:
        say("There are no ships to plan for. Add one with `hullwatch ship add`.")
        return
    say(f"Budget for {counted(len(ships), 'ship')}, in {currency} at today's prices\n", "bold")
    if years:
        print_table(["Year", ">Coating", ">Steel", ">Total", "Ships"], _budget_rows(years, ships))
    else:
        say("No recoating or renewal is planned.")
    if urgent := [ship.name for ship in ships if ship.cannot_wait]:
        say(f"\nWork that cannot wait for a docking: {', '.join(urgent)}.", "red")
    if defects := [f"{ship.name} ({ship.open_defects})" for ship in ships if ship.open_defects]:
        say(f"Open defects, which are not priced: {', '.join(defects)}.")
    if failing := [ship.name for ship in ships if not ship.holds]:
        say(f"No plan was found that holds every limit for: {', '.join(failing)}.", "red")
    if any(ship.placeholders for ship in ships):
        say("Prices are placeholders: set your own under [plan].", "dim")
    say("Only the steel on record is priced. `hullwatch plan SHIP` gives the reasons.", "dim")


def _budget_rows(years: Sequence[BudgetYear], ships: Sequence[ShipBudget]) -> Iterator[list[str]]:
    for year in years:
        spent = [(-y.total, ship.name) for ship in ships for y in ship.years if y.year == year.year]
        names = listed(name for _, name in sorted(spent))
        yield [str(year.year), money(year.coating), money(year.steel), money(year.total), names]


def _print_verdict(plan: Plan) -> None:
    say(plan.name, "bold")
    say(plan.verdict, "" if plan.recommended.holds else "bold red")
    _print_breaches(plan.recommended, skipped=1)
    _print_cannot_wait(plan)


def _print_breaches(strategy: Strategy, skipped: int = 0) -> None:
    breaches = strategy.breaches[skipped:]
    for breach in breaches[:_ROWS_SHOWN]:
        say(breach.message, indent=2)
    if len(breaches) > _ROWS_SHOWN:
        say(f"{len(breaches) - _ROWS_SHOWN} more: add --json.", indent=2)


def _print_cannot_wait(plan: Plan) -> None:
    if plan.cannot_wait:
        say("\nCannot wait for a docking:", "bold red")
    for sentence in plan.cannot_wait:
        say(sentence, indent=2)


def _heading(docking: Docking) -> str:
    return (
        f"Docking of {docking.date}" if docking.scheduled else f"Outside a docking, {docking.date}"
    )


def _print_docking(plan: Plan, ship: Ship, docking: Docking) -> None:
    cost = f"{plan.currency} {money(docking.cost)}"
    if not docking.scheduled:
        say(
            f"If all that steel is renewed now: {_tonnes(docking.renewals).strip()}, {cost}.",
            indent=2,
        )
        return
    unpriced = "defects only" if plan.defects_at(docking) else "no work"
    say(f"\nNext docking, {docking.date}: {cost if docking.cost else unpriced}", "bold")
    if rows := [*_recoating_rows(docking), *_renewal_rows(ship, docking)]:
        print_table(_work_headers(plan), rows[:_ROWS_SHOWN])
    if len(rows) > _ROWS_SHOWN:
        say(f"{len(rows) - _ROWS_SHOWN} more: add --all.")
    _print_defects(plan, docking)


def _print_defects(plan: Plan, docking: Docking) -> None:
    for each in plan.defects_at(docking):
        say(each.message, indent=2)


def _work_headers(plan: Plan) -> list[str]:
    return ["Work", ">Quantity", f">{plan.currency}", "Why"]


def _recoating_rows(docking: Docking) -> Iterator[list[str]]:
    for each in sorted(docking.recoatings, key=lambda recoating: -recoating.cost):
        area = f"{'~' * each.estimated}{each.area_m2:,.0f} m²"
        yield [f"Recoat {each.compartment}", area, money(each.cost), each.why]


def _renewal_rows(ship: Ship, docking: Docking) -> Iterator[list[str]]:
    """One for each compartment and reason, dearest first."""
    groups: dict[tuple[str, Reason], list[Renewal]] = defaultdict(list)
    for renewal in docking.renewals:
        groups[renewal.compartment, renewal.reason].append(renewal)
    costs = {key: sum(renewal.cost for renewal in group) for key, group in groups.items()}
    for key in sorted(groups, key=lambda key: -costs[key]):
        (compartment, reason), group = key, groups[key]
        several = f"{len(group)} {in_location(ship, compartment, (r.member for r in group))}"
        what = group[0].member if len(group) == 1 else several
        ungauged = sum(not renewal.gauged for renewal in group)
        why = _RENEWED_FOR[reason] + f" {ungauged} ungauged." * bool(ungauged)
        yield [f"Renew {what}", _tonnes(group), money(costs[key]), why]


def _tonnes(renewals: Sequence[Renewal]) -> str:
    estimated = any(renewal.estimated for renewal in renewals)
    return f"{'~' * estimated}{sum(renewal.tonnes for renewal in renewals):,.1f} t"


def _summary(docking: Docking) -> str:
    work = []
    if docking.recoatings:
        work.append(f"recoat {listed(recoating.compartment for recoating in docking.recoatings)}")
    if docking.renewals:
        work.append(f"renew {counted(len(docking.renewals))}, {_tonnes(docking.renewals)}")
    return "; ".join(work)


def _print_comparison(plan: Plan, strategies: Sequence[Strategy]) -> None:
    has_girder = bool(plan.recommended.sections)
    rate = percent(100 * plan.discount_rate)
    say(f"\nTo {plan.end_of_service}, in {plan.currency} discounted at {rate}", "bold")
    held = styled("held", "green") if plan.is_condition_known else styled("unknown", "yellow")
    rows: list[list[str | Text]] = []
    for each in strategies:
        work, failure = each.costs.coating + each.costs.steel, each.costs.failure
        girder = [
            "?" if failure is None else money(failure),
            money(each.costs.total),
            percent_text(each.lowest_modulus_pct or 0, 1),
            probability(each.highest_pf_at_median),
        ]
        limits = styled("gauge", "yellow") if each.to_gauge else held
        limits = limits if each.holds else styled("broken", "red")
        rows.append([each.title, money(work), *girder * has_girder, limits])
    girder = [">Risk", ">Total", ">Least Z", ">Most pf"] * has_girder
    print_table(["", ">Work", *girder, "Limits"], rows)
    if plan.defects or plan.spots:
        say("Limits are held only if the work that is not priced is done too.", "dim")
    say()


def _print_notes(plan: Plan) -> None:
    for note in plan.notes:
        say(note, "dim")
    legend = [
        "Risk: expected failure cost. Z: of the required modulus. "
        "pf: nominal, a year, at the median wastage." * bool(plan.recommended.sections),
        "Prices are placeholders: set your own under [plan]." * bool(plan.placeholders),
        "Only steel on record is priced; ~ marks a placeholder size.",
    ]
    say(" ".join(filter(None, legend)), "dim")
