"""When class surveys and dockings fall due, and which tanks class examines every year.

The five-year cycle runs from the ship's `last_special_survey`, or from her delivery if she has
none. The intervals are those of IACS Unified Requirement (UR) Z7, 2.1, 3.1 and 4.1.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from itertools import count

from hullwatch.fleet.compartment import CompartmentKind
from hullwatch.fleet.dates import add_months
from hullwatch.fleet.ship import BULK_CARRIERS, TANKERS, Ship, ShipType
from hullwatch.fleet.survey import CoatingGrade

_ENHANCED_SURVEY_TYPES = TANKERS | BULK_CARRIERS
_CYCLE_MONTHS = 60
_WINDOW_MONTHS = 3
_SPECIAL_SURVEY_MAY_START_MONTHS = 15
_INTERMEDIATE_GAUGING_FROM_YEARS = 10


@dataclass(frozen=True)
class SurveyWindow:
    """The period in which a class survey may be held, from the day it `opens` until it is `due`."""

    name: str
    opens: date
    due: date


def special_surveys(ship: Ship, after: date) -> Iterator[date]:
    """Yield the due dates of the ship's special surveys later than `after`, without end.

    They are five years apart (IACS UR Z7 2.1).
    """
    dates = (add_months(_cycle_start(ship), _CYCLE_MONTHS * cycle) for cycle in count(1))
    return (due for due in dates if due > after)


def next_gauging_survey(ship: Ship, last_gauged: date) -> SurveyWindow:
    """Return the next class survey that needs new thickness measurements.

    Every special survey needs them. So does an intermediate survey of a tanker or bulk carrier that
    is over ten years old.

    Parameters
    ----------
    ship
        The ship, for her type, age and survey cycle.
    last_gauged
        The date of her latest thickness measurements.

    Returns
    -------
    window
        The first such survey that opens after `last_gauged`.

    References
    ----------
    IACS UR Z7 2.1 and 4.1, and UR Z10 4.2.
    """
    return next(window for window in _gauging_surveys(ship) if window.opens > last_gauged)


def next_annual_survey(ship: Ship, last_examined: date) -> SurveyWindow:
    """Return the next annual survey, which is held within three months of an anniversary.

    Parameters
    ----------
    ship
        The ship, for her survey cycle.
    last_examined
        The date of the latest examination.

    Returns
    -------
    window
        The first window that opens after `last_examined`. It is due three months after the
        anniversary.

    References
    ----------
    IACS UR Z7 3.1.
    """
    windows = (
        _window("annual survey", ship, 12 * year - _WINDOW_MONTHS, 12 * year + _WINDOW_MONTHS)
        for year in count(1)
    )
    return next(window for window in windows if window.opens > last_examined)


def annual_examination_reason(
    ship_type: ShipType,
    kind: CompartmentKind,
    grade: CoatingGrade | None,
    *,
    is_coated: bool,
    has_substantial_corrosion: bool,
) -> str | None:
    """Return why class examines a compartment every year, or None if it does not.

    Parameters
    ----------
    ship_type
        Tankers and bulk carriers are examined from a FAIR coating, and other ships from a POOR one.
    kind
        The kind of compartment. Only ballast tanks are examined.
    grade
        The latest grade of its coating, if any.
    is_coated
        Whether it has a protective coating.
    has_substantial_corrosion
        Whether any of its steel is substantially corroded. This counts only on tankers.

    Returns
    -------
    reason
        A phrase such as "it is uncoated", or None.

    References
    ----------
    IACS UR Z7, Z10.1, Z10.2 and Z10.4, on the protection of ballast tanks.
    """
    if kind is not CompartmentKind.BALLAST:
        return None
    if not is_coated:
        return "it is uncoated"
    least = CoatingGrade.FAIR if ship_type in _ENHANCED_SURVEY_TYPES else CoatingGrade.POOR
    if grade and grade.rank >= least.rank:
        return f"its coating is {grade}"
    if has_substantial_corrosion and ship_type in TANKERS:
        return "it has substantial corrosion"
    return None


def class_dockings(ship: Ship, after: date, intermediate_from_age_years: float) -> Iterator[date]:
    """Yield the dates of the dockings that class requires, in order and without end.

    The ship docks at each special survey and, from a given age, halfway between them.

    Parameters
    ----------
    ship
        The ship, for her age and survey cycle.
    after
        The dockings start with the first survey cycle that ends later than this. That cycle's
        halfway docking may itself be earlier.
    intermediate_from_age_years
        The age from which she also docks halfway, in years.

    Yields
    ------
    day
        The date of each docking.

    References
    ----------
    IACS UR Z3.1.3.
    """
    for special in special_surveys(ship, after):
        halfway = add_months(special, -_CYCLE_MONTHS // 2)
        if ship.age_on(halfway) >= intermediate_from_age_years:
            yield halfway
        yield special


def _gauging_surveys(ship: Ship) -> Iterator[SurveyWindow]:
    """Tankers and bulk carriers over ten are gauged at intermediate surveys too (UR Z10 4.2)."""
    for start in count(0, _CYCLE_MONTHS):
        intermediate = _window(
            "intermediate survey", ship, start + 24 - _WINDOW_MONTHS, start + 36 + _WINDOW_MONTHS
        )
        is_enhanced = ship.type in _ENHANCED_SURVEY_TYPES
        if is_enhanced and ship.age_on(intermediate.opens) > _INTERMEDIATE_GAUGING_FROM_YEARS:
            yield intermediate
        end = start + _CYCLE_MONTHS
        yield _window("special survey", ship, end - _SPECIAL_SURVEY_MAY_START_MONTHS, end)


def _window(name: str, ship: Ship, opens_month: int, due_month: int) -> SurveyWindow:
    start = _cycle_start(ship)
    return SurveyWindow(name, add_months(start, opens_month), add_months(start, due_month))


def _cycle_start(ship: Ship) -> date:
    return ship.last_special_survey or ship.delivered
