"""The steps in which a used allowance is shown."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Grade:
    """Each step has a line width of its own, and the last two a mark, for print without colour."""

    up_to_pct: float
    label: str
    colour: str
    line_width: float
    mark: str = ""
    """An SVG path around the current point."""


GRADES = (
    Grade(25, "up to 25 %", "#8fa8ba", 1.3),
    Grade(50, "25 to 50 %", "#3f88b5", 2.1),
    Grade(75, "50 to 75 %", "#e5a410", 3.0),
    Grade(100, "75 to 100 %", "#dd5a1c", 3.9, "m-3.2 0a3.2 3.2 0 1 0 6.4 0a3.2 3.2 0 1 0-6.4 0"),
    Grade(float("inf"), "over 100 %", "#8c0d2a", 4.8, "m0-6.5l6 10.5h-12z"),
)

_ROUNDING_PCT = 1e-4
_LEAST_ALLOWANCE_MM = 0.01


def used_pct(loss_mm: float, allowable_mm: float) -> float:
    return 100 * loss_mm / max(allowable_mm, _LEAST_ALLOWANCE_MM)


def grade_of(pct: float) -> Grade:
    """Steel exactly on its limit is not over it."""
    return next(grade for grade in GRADES if pct <= grade.up_to_pct + _ROUNDING_PCT)
