"""When class surveys fall due (IACS UR Z7 2.1, 3.1 and 4.1), and which tanks it sees yearly."""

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
    name: str
    opens: date
    due: date


def special_surveys(ship: Ship, after: date) -> Iterator[date]:
    """The due dates later than `after`, without end."""
    dates = (add_months(_cycle_start(ship), _CYCLE_MONTHS * cycle) for cycle in count(1))
    return (due for due in dates if due > after)


def next_gauging_survey(ship: Ship, last_gauged: date) -> SurveyWindow:
    """The first survey with thickness measurements that gaugings of `last_gauged` do not serve."""
    return next(window for window in _gauging_surveys(ship) if window.opens > last_gauged)


def next_annual_survey(ship: Ship, last_examined: date) -> SurveyWindow:
    """The first anniversary, three months either way, that opens after `last_examined`."""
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
    """Why class examines a compartment every year, as a phrase; None if it does not.

    `grade` is the coating's latest, if any. The source is IACS UR Z7, Z10.1, Z10.2 and Z10.4, on
    the protection of ballast tanks.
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
    """The dockings of each survey cycle that ends later than `after`, in order and without end.

    She docks at each special survey and, from the age given, halfway between (IACS UR Z3.1.3).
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
