"""One member's thickness over the years, with its limit, readings, repairs and forecast."""

from collections.abc import Sequence
from datetime import date
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from hullwatch.assessment.measurements import Measurement, Standing
from hullwatch.assessment.member_record import MemberRecord, PartRecord
from hullwatch.fleet.locations import in_location
from hullwatch.fleet.place import Place
from hullwatch.fleet.survey import ReadingType
from hullwatch.report.chart_style import (
    AMBER,
    BAND,
    GREEN,
    GREY,
    INK,
    LINES,
    POINT,
    RED,
    calendar_year,
)
from hullwatch.report.plots.picture import label, titled_figure
from hullwatch.text import mm

_PLACE_MARKERS = "os^Ph"
_OUT_OF_USE = (Standing.CUT_OUT, Standing.WELDED, Standing.OUTWEIGHED)


def member_figure(record: MemberRecord) -> Figure:
    member, ship = record.member, record.ship
    figure = titled_figure(
        f"{label(member.id)} {in_location(ship, record.location, [member.id])}",
        f"{ship.title}, {record.today}. The forecast is of general wastage, if nothing is done.",
        0.8 + 2.9 * len(record.parts),
    )
    for number, part in enumerate(record.parts, 1):
        _draw_part(figure.add_subplot(len(record.parts), 1, number), record, part)
    return figure


def _draw_part(axes: Axes, record: MemberRecord, part: PartRecord) -> None:
    original_mm, limit = part.result.original_mm, part.use.limit
    years = calendar_year(record.ship.delivered) + record.ages
    thickest_mm, median_mm, thinnest_mm = (original_mm - part.loss_mm).clip(min=0).T
    axes.fill_between(years, thinnest_mm, thickest_mm, label="5 to 95 %", **BAND)
    axes.plot(years, median_mm, label="Forecast", **LINES["Forecast"])
    axes.axhline(original_mm - limit.substantial_mm, label="Substantial", **LINES["Substantial"])
    axes.axhline(limit.renewal_mm, label=f"Limit, {mm(limit.renewal_mm)}", **LINES["Limit"])
    axes.axvline(calendar_year(record.today), label="Today", **LINES["Today"])
    _draw_measurements(axes, record.measurements_of(part))
    low_mm = min(axes.dataLim.ymin, limit.renewal_mm)
    high_mm = max(axes.dataLim.ymax, original_mm)
    room_mm = 0.1 * max(high_mm - low_mm, 1.0)
    axes.set_ylim(low_mm - room_mm, high_mm + 1.5 * room_mm)
    _draw_repairs(axes, record)
    axes.set_xlim(years[0], years[-1])
    axes.xaxis.set_major_locator(MaxNLocator(10, steps=[1, 2, 5, 10], integer=True))
    axes.set_ylabel(f"Thickness of the {part.result.part}, mm")
    axes.legend(loc="upper left", bbox_to_anchor=(1.01, 1), frameon=False, borderaxespad=0)


def _draw_measurements(axes: Axes, measured: Sequence[Measurement]) -> None:
    """Each of the worst places has a mark of its own. The ticks are a gauging's readings."""
    worst_first = sorted(measured, key=lambda m: (not m.counts, m.thickness_mm))
    places = dict.fromkeys(m.place for m in worst_first if m.type is ReadingType.GENERAL)
    markers = dict(zip(places, _PLACE_MARKERS, strict=False))
    labelled = set()
    for each in worst_first:
        name, style = _mark(each, markers)
        year = calendar_year(each.date)
        shown = None if name in labelled else name
        style = {**POINT, "markersize": 5, **style}
        axes.plot([year], [each.thickness_mm], label=shown, **style)
        labelled.add(name)
        if each.readings_mm[1:] and each.standing is not Standing.WITHDRAWN:
            years = [year] * len(each.readings_mm)
            axes.plot(years, each.readings_mm, "_", color=GREY, markersize=4, markeredgewidth=0.6)


def _mark(each: Measurement, markers: dict[Place, str]) -> tuple[str, dict[str, Any]]:
    if each.standing is Standing.WITHDRAWN:
        return "Withdrawn", {"marker": "+", "color": GREY}
    is_general = each.type is ReadingType.GENERAL
    if each.standing in _OUT_OF_USE:
        name = "Outweighed" if each.standing is Standing.OUTWEIGHED else "Repaired since"
        face = "w" if each.standing is Standing.OUTWEIGHED else "#b8c2c9"
        style = {"marker": "o" if is_general else "v", "color": GREY, "markerfacecolor": face}
        return name if is_general else f"{each.type.capitalize()}, repaired since", style
    if not is_general:
        name = each.type.capitalize() + ", past its limit" * each.is_past_limit
        return name, {"marker": "v", "color": RED if each.is_past_limit else AMBER}
    if each.suspect_reason:
        return "Suspect", LINES["Suspect"]
    if each.place not in markers:
        return "Gauged elsewhere", {"marker": ".", "color": INK}
    at = each.place.at or ", no place named" * (len(markers) > 1)
    return label(f"Gauged{at}", 32), {"marker": markers[each.place], "color": INK}


def _draw_repairs(axes: Axes, record: MemberRecord) -> None:
    days: dict[tuple[str, str], list[date]] = {}
    for repair in record.repairs:
        done = [("Renewed", "D")] * bool(repair.renewed) + [("Recoated", "*")] * bool(
            repair.recoated
        )
        done += [("Insert or weld", "d")] * bool(repair.local_repairs)
        for work in done:
            days.setdefault(work, []).append(repair.date)
    for row, ((name, marker), done_on) in enumerate(days.items()):
        axes.plot(
            [calendar_year(day) for day in done_on],
            [0.98 - 0.05 * row] * len(done_on),
            transform=axes.get_xaxis_transform(),
            scaley=False,
            label=name,
            marker=marker,
            markersize=6,
            color=GREEN,
            markerfacecolor="w",
            **POINT,
        )
