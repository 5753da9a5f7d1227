"""`member show`: one member's figures, readings, repairs, defects and alerts."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import TYPE_CHECKING

from rich.text import Text

from hullwatch.alerts.finding import Rule
from hullwatch.fleet.locations import in_location
from hullwatch.fleet.survey import ReadingType
from hullwatch.text import mm, some_of
from hullwatch_cli.render.alerts import print_alerts
from hullwatch_cli.render.figures import later_means, limit_text, thickness_text, used_text
from hullwatch_cli.render.terminal import band_text, print_table, say, share_text, styled

if TYPE_CHECKING:
    from hullwatch.app.member_records import ShownMember
    from hullwatch.app.status import ShipStatus
    from hullwatch.assessment.measurements import Measurement
    from hullwatch.assessment.member_record import MemberRecord, PartRecord
    from hullwatch.fleet.repair import Repair

_READINGS_SHOWN = 6
_YEARS_AHEAD = (1, 5, 10)


def print_member(shown: ShownMember) -> None:
    record = shown.record
    member, ship = record.member, record.ship
    kind = member.kind.replace("_", " ")
    where = in_location(ship, record.location, [member.id])
    say(f"{member.id}, {kind} {where}: {ship.title}", "bold")
    if record.other_names:
        say(f"Also called {', '.join(record.other_names)}.")
    for part in record.parts:
        _print_figures(shown.status, record, part)
    say(f"Forecast: median (5-95 %), if nothing is done. {later_means(shown.status)}", "dim")
    _print_measurements(record)
    say("\nRepairs" if record.repairs else "\nNo repairs are on record.", "bold")
    for repair in record.repairs:
        say(f"{repair.date}, repair {repair.id}: {'; '.join(_work(repair))}.", indent=2)
    say("\nDefects" if record.defects else "No defects are on record.", "bold")
    for defect in record.defects:
        closed = [f"It was closed on {defect.closing.date}."] if defect.closing else []
        sentences = [defect.account_on(record.today), *closed, *defect.recurrences]
        say(f"Defect {defect.id}. {' '.join(sentences)}", indent=2)
    say("\nOpen alerts" if shown.alerts else "No open alert names it.", "bold")
    if shown.status.stale:
        say(f"The alerts are not current: {shown.status.stale}.", "yellow")
    print_alerts(shown.alerts)
    if nearby := [f"#{alert.id} {alert.finding.rule}" for alert in shown.alerts_nearby]:
        say(f"\nOther alerts {in_location(ship, record.location)}: {some_of(nearby)}.")


def _print_figures(status: ShipStatus, record: MemberRecord, part: PartRecord) -> None:
    result, use, limit = part.result, part.use, part.use.limit
    spots = [each for each in record.measurements_of(part) if each.is_thin_spot]
    rules = [Rule.RENEWAL] * use.is_gauged_over + [Rule.LOCAL_CORROSION] * bool(spots)
    say(f"\n{result.part.capitalize()}, {mm(result.original_mm)} as built", "bold")
    source = limit.source + ", a default" * limit.is_default
    say(
        f"Limit: renew under {mm(limit.renewal_mm)}, a loss of {mm(limit.allowable_mm)} "
        f"({source}). Substantial corrosion under {mm(result.original_mm - limit.substantial_mm)}.",
        indent=2,
    )
    if (looser := limit.looser) and not looser.applies:
        allows = f"Survey {looser.survey_id} allows a loss of {mm(looser.reported_mm)}"
        say(f"{allows}, which has not been accepted.", indent=2)
    if gauging := use.gauging:
        say(
            f"Measured: {mm(gauging.mean_mm)}{gauging.place.at} on {gauging.date}, "
            f"{used_text(use.gauged_pct)} of the allowance used."
            + " It is past its limit."
            * use.is_gauged_over,
            "bold red" if use.is_gauged_over else "",
            indent=2,
        )
    else:
        say("Measured: unknown. No gauging of the steel now in the ship counts.", indent=2)
    for each in spots:
        found = f"{each.type} of {mm(each.thickness_mm)}{each.place.at} on {each.date}"
        say(f"Measured: {found}, past its limit of {mm(each.minimum_mm or 0)}.", "bold red", 2)
    say(
        f"Forecast for today: {band_text(part.thickness_mm(use.loss_mm))} mm, "
        f"{used_text(result.allowance_used_pct)} used. {share_text(result.own_data_share)} of it "
        "rests on her own readings.",
        indent=2,
    )
    ahead = (
        f"{record.ship.date_at(age).year}: {band_text(part.thickness_mm(loss_mm))}"
        for years, (age, loss_mm) in enumerate(record.years_ahead(part), 1)
        if years in _YEARS_AHEAD
    )
    say(f"Forecast in mm for {', '.join(ahead)}.", indent=2)
    say(f"Limit reached: {limit_text(status, result.limit_age, rules)}.", indent=2)


def _print_measurements(record: MemberRecord) -> None:
    general = [each for each in record.measurements if each.type is ReadingType.GENERAL]
    spots = [each for each in record.measurements if each.type is not ReadingType.GENERAL]
    say("\nGaugings, in mm" if general else "\nNo gaugings are on record.", "bold")
    if general:
        print_table(
            ["Campaign", ">Survey", "Place", "Readings", ">Mean", "Standing"],
            _gauging_rows(record, general),
        )
    if spots:
        say("\nPits, grooves and edges: thickness left, in mm", "bold")
        print_table(
            ["Date", ">Survey", "Type", "Place", ">Left", ">Limit", "Standing"],
            (
                [
                    *(str(each.date), _surveys(each), each.type, _place(each)),
                    *(thickness_text(each.thickness_mm), thickness_text(each.minimum_mm)),
                    _standing(each),
                ]
                for each in spots
            ),
        )


def _gauging_rows(
    record: MemberRecord, general: Sequence[Measurement]
) -> Iterator[list[str | Text]]:
    for (first, last), campaign in groupby(general, lambda each: record.campaigns[each.date]):
        heading = str(first) + f" to {last}" * (last != first)
        for each in sorted(campaign, key=lambda m: (m.part.part == "flange", m.thickness_mm)):
            readings = some_of(
                (f"{value:g}" for value in sorted(each.readings_mm)), _READINGS_SHOWN
            )
            mean = thickness_text(each.thickness_mm)
            yield [heading, _surveys(each), _place(each), readings, mean, _standing(each)]
            heading = ""


def _surveys(each: Measurement) -> str:
    return ", ".join(map(str, each.survey_ids))


def _place(each: Measurement) -> str:
    part = "" if each.part.part == "plate" else each.part.part
    return ", ".join(filter(None, (part, str(each.place)))) or "-"


def _standing(each: Measurement) -> Text:
    if each.counts:
        return styled(each.remark, "bold red" if each.is_past_limit else "bold")
    return styled(each.remark, "yellow" if each.suspect_reason else "dim")


def _work(repair: Repair) -> Iterator[str]:
    yield from ["renewed"] * bool(repair.renewed)
    yield from (f"{each.work} in {each}" for each in repair.local_repairs)
    yield from (f"new {new.part} of {mm(new.thickness_mm)}" for new in repair.new_thicknesses)
    yield from (f"{name} recoated" for name in repair.recoated)
