"""What the user can say about a file that the file does not say itself."""

import datetime
from dataclasses import dataclass
from enum import StrEnum


class Unit(StrEnum):
    MM = "mm"
    INCH = "inch"


class DateOrder(StrEnum):
    DMY = "dmy"
    MDY = "mdy"
    YMD = "ymd"


class DecimalMark(StrEnum):
    POINT = "point"
    COMMA = "comma"


@dataclass(frozen=True)
class ReadOptions:
    date: datetime.date | None = None
    """Of the survey, for rows that carry no date."""
    encoding: str | None = None
    """Of text files that have no byte-order mark."""
    unit: Unit | None = None
    """Of thicknesses whose header and cell state none."""
    date_order: DateOrder | None = None
    decimal: DecimalMark | None = None
    ignore_imo: bool = False
    """Take a report that bears another ship's IMO number."""


NO_OPTIONS = ReadOptions()
