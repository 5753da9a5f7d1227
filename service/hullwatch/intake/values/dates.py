"""Dates in their usual spellings. Day and month are never guessed."""

import re
from collections.abc import Iterable
from datetime import date, timedelta
from typing import TypeAlias

from hullwatch.intake.options import DateOrder, ReadOptions
from hullwatch.intake.sheet import Cell, fold, is_error, text_of
from hullwatch.intake.values.numbers import CellError, is_number, refuse_error

ServicePeriod: TypeAlias = tuple[date, date]
"""A ship's delivery, and today."""

_MONTH_NAMES = "january february march april may june july august september october november"
_MONTHS = (*_MONTH_NAMES.split(), "december")
_EXCEL_EPOCH = date(1899, 12, 30)
_EXCEL_SERIAL = re.compile(r"[1-7]\d{4}([.,]\d+)?")
_TIME = re.compile(r"(t|,? |,? at )\d{1,2}:\d\d[\d:.,]* ?([ap]m)? ?(z|utc|gmt)? ?([-+][\d:]+)?$")
_FILLER = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*|(?<=\d)(st|nd|rd|th)\b|\bof\b")
_PERIOD_START = re.compile(r"^\d{1,2}(st|nd|rd|th)?-|^.*( - | to | ?~ ?)")
_PARTS = re.compile(r"\d+|[a-z]+")
_SPELLING = re.compile(r"[\da-z ,./'年月日년월일-]{6,40}")


def read_date(
    cell: Cell, order: DateOrder | None, service_period: ServicePeriod | None = None
) -> date:
    meanings = _meanings(cell) if order else _likely(cell, service_period)
    if len(set(meanings.values())) == 1 and (order is None or not _is_all_digits(meanings)):
        return next(iter(meanings.values()))
    if order in meanings:
        return meanings[order]
    if order is not None or not meanings:
        how = f" in the order {order}" if meanings else ""
        raise CellError(f"'{text_of(cell)[:40]}' is not a date{how}. Write it as 2024-03-31.")
    raise CellError(
        f"'{cell}' is ambiguous: it may be {' or '.join(map(str, meanings.values()))}. Give the "
        f"order of day and month with --date-order {' or --date-order '.join(map(str, meanings))}."
    )


def is_date(cell: Cell) -> bool:
    """Spelt as one. A bare serial number is a date only in a column of dates."""
    return not (is_error(cell) or is_number(cell)) and bool(_meanings(cell))


def last_day(text: str) -> str:
    """Of a period such as "12 - 14 May 2024". Any other text stays as it is."""
    end = _PERIOD_START.sub("", fold(text))
    return end if not is_date(text) and is_date(end) else text


def date_order(
    cells: Iterable[Cell], options: ReadOptions, service_period: ServicePeriod | None = None
) -> DateOrder | None:
    """As the user says, or the only order that fits all the dates, or the one that gives --date."""
    if options.date_order:
        return options.date_order
    possible = set(DateOrder)
    hinted = set()
    for cell in set(cells):
        try:
            meanings = _likely(cell, service_period)
        except CellError:
            continue
        if _is_all_digits(meanings):
            possible &= set(meanings)
            hinted |= {order for order, day in meanings.items() if day == options.date}
    if len(possible) > 1 and hinted:
        possible &= hinted
    return possible.pop() if len(possible) == 1 else None


def _likely(cell: Cell, service_period: ServicePeriod | None) -> dict[DateOrder | None, date]:
    """31.03.20 is not in 2031 if that year has yet to come. Only the year is settled so."""
    meanings = _meanings(cell)
    if text_of(cell).count(".") == 2 and DateOrder.DMY in meanings:
        meanings.pop(DateOrder.MDY, None)
    years = range(service_period[0].year, service_period[1].year + 1) if service_period else ()
    return {order: day for order, day in meanings.items() if day.year in years} or meanings


def _is_all_digits(meanings: dict[DateOrder | None, date]) -> bool:
    return bool(meanings) and None not in meanings


def _meanings(cell: Cell) -> dict[DateOrder | None, date]:
    """The day under each order that fits. The key is None where the spelling fixes the order."""
    if isinstance(cell, date):
        return {None: cell}
    refuse_error(cell)
    text = _TIME.sub("", fold(text_of(cell)[:80]))
    if _EXCEL_SERIAL.fullmatch(text):
        return {None: _EXCEL_EPOCH + timedelta(days=int(text[:5]))}
    if re.fullmatch(r"(19|20)\d{6}", text):
        text = f"{text[:4]}-{text[4:6]}-{text[6:]}"
    parts = _PARTS.findall(_FILLER.sub("", text))
    if len(parts) != 3 or not _SPELLING.fullmatch(text):
        return {}
    days = {order: _day(*fields) for order, fields in _orders(text, *parts).items()}
    return {order: day for order, day in days.items() if day}


def _orders(text: str, a: str, b: str, c: str) -> dict[DateOrder | None, tuple[str, str, str]]:
    """Year, month and day."""
    if a.isalpha():
        return {None: (c, a, b)}
    if len(a) == 4:
        return {None: (a, b, c)}
    # Nobody who writes 31.03.2024 puts the month first.
    if b.isalpha() or (len(c) == 4 and text.count(".") == 2 and int(b) <= 12):
        return {None: (c, b, a)}
    orders: dict[DateOrder | None, tuple[str, str, str]]
    orders = {DateOrder.DMY: (c, b, a), DateOrder.MDY: (c, a, b)}
    return orders | ({DateOrder.YMD: (a, b, c)} if len(a) == len(c) == 2 else {})


def _day(year: str, month: str, day: str) -> date | None:
    named = (n for n, name in enumerate(_MONTHS, 1) if len(month) > 2 and name.startswith(month))
    try:
        century = {2: 1900 if int(year) > 69 else 2000, 4: 0}[len(year)]
        return date(century + int(year), next(named, None) or int(month), int(day))
    except (KeyError, ValueError, OverflowError):
        return None
