"""`survey compare`: what changed between two surveys, worst first."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from statistics import median
from typing import TypeVar

from hullwatch.app.comparisons import ComparedSurveys
from hullwatch.assessment.comparison import (
    CoatingChange,
    Difference,
    PlaceChange,
    SpotChange,
    SurveyComparison,
)
from hullwatch.assessment.measurements import Measurement, Standing
from hullwatch.fleet.locations import location_name
from hullwatch.fleet.survey import ReadingType
from hullwatch.text import counted
from hullwatch_cli.render.figures import thickness_text, used_text
from hullwatch_cli.render.terminal import print_table, say

T = TypeVar("T")
_ROWS_SHOWN = 8
_REPAIRED = {Standing.CUT_OUT: "cut out since", Standing.WELDED: "welded up since"}


def print_comparison(compared: ComparedSurveys, show_all: bool) -> None:
    comparison = compared.comparison
    ship = comparison.ship
    say(f"{ship.title}: from {comparison.earlier} to {comparison.later}", "bold")
    _print_counts(comparison)

    def start(change: PlaceChange | SpotChange) -> list[str]:
        last = change.last
        kind = f", {last.type}" * (last.type is not ReadingType.GENERAL)
        thicknesses = (m.thickness_mm if m else None for m in (change.earlier, change.later))
        space = location_name(ship, ship.location_of(last.part.member), [last.part.member.id])
        return [last.name + kind, space, *map(thickness_text, thicknesses)]

    def against_limit(change: PlaceChange | SpotChange) -> list[str]:
        return [*start(change), thickness_text(change.last.minimum_mm), _remark(change)]

    def with_loss(change: PlaceChange) -> list[str]:
        figures = map(thickness_text, (change.loss_mm, change.rate_mm_per_year))
        return [*start(change), *figures, used_text(change.used_pct(change.last)), _remark(change)]

    table = partial(_print_worst, most=None if show_all else _ROWS_SHOWN)
    headers = ["Place", "Space", ">Before", ">After"]
    limited = [*headers, ">Limit", "Note"]
    thicker = comparison.of(Difference.THICKER)[::-1]
    table("Newly past the limit", limited, comparison.newly_past_limit, against_limit)
    losses = [*headers, ">Loss", ">A year", ">Used", "Note"]
    table("Loss, greatest first", losses, comparison.of(Difference.LOSS), with_loss)
    for title, changes in (
        ("Thicker, and suspect", [each for each in thicker if each.is_suspect]),
        ("Thicker, within scatter", [e for e in thicker if show_all and not e.is_suspect]),
        ("Renewed between the two, so not subtracted", comparison.of(Difference.RENEWED)),
        ("Gauged only in the earlier", comparison.of(Difference.ONLY_EARLIER)),
        ("Gauged only in the later", comparison.of(Difference.ONLY_LATER)),
    ):
        table(title, limited, changes, against_limit)
    table(
        "Pits, grooves and edges, the deepest at each place",
        limited,
        comparison.spots,
        against_limit,
    )
    table("Coating", ["Space", "Before", "After", "Note"], comparison.coatings, _coating_row)
    say(
        "\nAll are measured, in mm, and held against today's limits. Used: of the allowance, in "
        "the later survey. Pits are not subtracted, because a shallower pit is another pit.",
        "dim",
    )
    for note in compared.notes:
        say(f"Note: {note}")


def _print_counts(comparison: SurveyComparison) -> None:
    both = comparison.of(Difference.LOSS, Difference.THICKER)
    if both:
        thicker = comparison.of(Difference.THICKER)
        typical = thickness_text(median(each.loss_mm or 0.0 for each in both))
        scatter = sum(not each.is_suspect for each in thicker)
        say(
            f"The same steel was gauged in both at {counted(len(both), 'place')}, with a median "
            f"loss of {typical} mm."
            + f" Thicker than before: {len(thicker):,}, of which {scatter:,} within the scatter of "
            "readings." * bool(thicker)
        )
    else:
        say("No place has the same steel gauged in both, so no loss can be worked out.")
    past = sum(bool(each.later and each.later.is_past_limit) for each in comparison.places)
    newly = len(comparison.newly_past_limit)
    still = past - sum(each.is_newly_past_limit for each in comparison.places)
    left = [each.last for each in comparison.of(Difference.ONLY_EARLIER)]
    left += (each.last for each in comparison.spots if not each.later)
    standing = sum(each.counts and each.is_past_limit for each in left)
    say(
        (f"Newly past the limit: {newly:,}." if newly else "Nothing is newly past its limit.")
        + f" Past it in both: {still:,}." * bool(still)
        + f" Past it in the earlier, and not gauged again: {standing:,}." * bool(standing),
        "bold red" if newly or still or standing else "",
    )


def _print_worst(
    title: str,
    headers: Sequence[str],
    changes: Sequence[T],
    row: Callable[[T], list[str]],
    most: int | None,
) -> None:
    if changes:
        say(f"\n{title} ({len(changes):,})", "bold")
        print_table(headers, map(row, changes[:most]))
        if most and changes[most:]:
            say(f"{len(changes) - most:,} more: add --all.")


def _remark(change: PlaceChange | SpotChange) -> str:
    last = change.last
    words = ["past limit"] * last.is_past_limit
    words += _place_words(change) if isinstance(change, PlaceChange) else _spot_words(change)
    return "; ".join(filter(None, [*words, _repaired(last)]))


def _place_words(change: PlaceChange) -> Iterator[str]:
    earlier, later = change.earlier, change.later
    if change.renewed_on:
        yield f"steel of {change.renewed_on}"
    if earlier and change.is_place_uncertain:
        yield f"may be another place: before{earlier.place.at or ', none was named'}"
    if change.last.has_low_reading:
        yield "one reading below the pit limit"
    doubts = [f"the earlier is {earlier.doubt}"] if earlier and later and earlier.doubt else []
    doubts += filter(None, [change.last.doubt])
    yield from doubts or ["more gain than readings scatter"] * change.is_suspect


def _spot_words(change: SpotChange) -> Iterator[str]:
    earlier = change.earlier
    if earlier and change.later:
        stands = "stands past its limit" if earlier.is_past_limit else ""
        if state := _repaired(earlier) or stands:
            yield f"the earlier {'was ' * (not earlier.counts)}{state}"


def _repaired(measured: Measurement) -> str:
    return _REPAIRED.get(measured.standing, "")


def _coating_row(change: CoatingChange) -> list[str]:
    words = ["worse"] * (change.steps_worse > 0)
    if change.recoated_on:
        words.append(f"recoated on {change.recoated_on}")
    elif change.steps_worse < 0:
        words.append("better, with no recoating on record")
    return [change.compartment, change.earlier or "-", change.later or "-", "; ".join(words)]
