"""What the user can say about a file that the file does not say itself."""

import datetime
import re
from dataclasses import dataclass
from enum import StrEnum

from hullwatch.intake.sheet import fold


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
    skip_sheets: tuple[str, ...] = ()
    """Names, in which * is a wildcard. The pages of a PDF are called "page 1" and so on."""

    def skips_sheet(self, name: str) -> bool:
        return any(fits(name, pattern) for pattern in self.skip_sheets)


def fits(name: str, pattern: str) -> bool:
    """In any letter case. Only * is special, since brackets are common in names."""
    return bool(re.fullmatch(".*".join(map(re.escape, fold(pattern).split("*"))), fold(name)))


NO_OPTIONS = ReadOptions()
