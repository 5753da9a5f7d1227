"""What the user can say about a file that the file does not say itself."""

import datetime
import re
from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from enum import StrEnum

from hullwatch.errors import HullwatchError, near_match
from hullwatch.intake.sheet import fold
from hullwatch.text import some_of

COLUMN_MEANINGS = (
    *("member", "item", "label", "tank", "frame", "side", "part", "type", "kind", "date"),
    *("original", "allowable", "renewal", "gauged", "diminution", "previous", "remarks"),
)
_QUALIFIER = re.compile(r"port|starboard|p|s|web|flange|forward|aft|upper|mid|lower|mm|inch|%|\d+")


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


class Hidden(StrEnum):
    READ = "read"
    SKIP = "skip"


@dataclass(frozen=True)
class FileOptions:
    """The options that hold for all files of one firm."""

    encoding: str | None = None
    """Of text files that have no byte-order mark."""
    unit: Unit | None = None
    """Of thicknesses whose header and cell state none."""
    date_order: DateOrder | None = None
    decimal: DecimalMark | None = None
    columns: dict[str, str] = field(default_factory=dict)
    """By a column's letter or caption, which may follow "Sheet!", one of `COLUMN_MEANINGS`."""
    skip_columns: tuple[str, ...] = ()
    skip_sheets: tuple[str, ...] = ()
    """Names, in which * is a wildcard. The pages of a PDF are called "page 1" and so on."""
    hidden: Hidden | None = None
    pool_sheets: bool = False
    """Average the readings that several sheets give for one member."""

    def __post_init__(self) -> None:
        for meaning in self.columns.values():
            column_meaning(meaning)


@dataclass(frozen=True)
class Firm(FileOptions):
    """A table [firms.NAME] of the configuration."""

    files: tuple[str, ...] = ()
    """The names of this firm's files, in which * is a wildcard."""


@dataclass(frozen=True)
class ReadOptions(FileOptions):
    date: datetime.date | None = None
    """Of the survey, for rows that carry no date."""
    ignore_imo: bool = False
    """Take a report that bears another ship's IMO number."""
    firm: str | None = None
    saved: frozenset[str] = frozenset()
    """The columns and sheets that the firm's options name. A file need not have them all."""

    def skips_sheet(self, name: str) -> bool:
        return any(fits(name, pattern) for pattern in self.skip_sheets)

    def with_firm(self, name: str, firm: Firm) -> "ReadOptions":
        """What is given for this file overrides what is saved for the firm."""
        saved = {
            f.name: getattr(self, f.name) or getattr(firm, f.name) for f in fields(FileOptions)
        }
        return replace(
            replace(self, **saved),
            firm=name,
            saved=frozenset(
                (*firm.columns.keys() - self.columns, *firm.skip_columns, *firm.skip_sheets)
            ),
            columns={
                **{spec: to for spec, to in firm.columns.items() if spec not in self.columns},
                **self.columns,
            },
            skip_columns=firm.skip_columns + self.skip_columns,
            skip_sheets=firm.skip_sheets + self.skip_sheets,
        )


def firm_of(file_name: str, firms: Mapping[str, Firm], named: str | None = None) -> str | None:
    """The firm that the user names, or else the one whose `files` fit the file's name."""
    if named is not None and named not in firms:
        raise HullwatchError(
            f"The configuration has no firm '{named}'.{near_match(named, firms)} "
            f"Add a table [firms.{named}] to the file that HULLWATCH_CONFIG names."
        )
    fitting = [name for name, firm in firms.items() if any(fits(file_name, p) for p in firm.files)]
    if named is None and len(fitting) > 1:
        raise HullwatchError(
            f"{file_name} fits the files of the firms {some_of(fitting)}. Rename the file, or "
            "give --firm."
        )
    return named or next(iter(fitting), None)


def column_meaning(written: str) -> tuple[str, str]:
    """One of `COLUMN_MEANINGS`, and what follows it: "gauged port" is gauged, and port."""
    meaning, *rest = re.findall(r"[^\W_]+|%", fold(written)) or [""]
    meaning = {"compartment": "tank", "description": "label"}.get(meaning, meaning)
    if meaning not in COLUMN_MEANINGS or not all(map(_QUALIFIER.fullmatch, rest)):
        raise ValueError(
            f"'{written[:40]}' is not what a column can be.{near_match(meaning, COLUMN_MEANINGS)} "
            f"Use one of {', '.join(COLUMN_MEANINGS)}; a side, part or unit may follow."
        )
    return meaning, " ".join(rest)


def fits(name: str, pattern: str) -> bool:
    """In any letter case. Only * is special, since brackets are common in names."""
    return bool(re.fullmatch(".*".join(map(re.escape, fold(pattern).split("*"))), fold(name)))


NO_OPTIONS = ReadOptions()
