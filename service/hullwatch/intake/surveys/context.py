"""Where and when a row's steel is, as the sheet's name, title blocks and subheadings say."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from hullwatch.fleet.compartment import AIR, SEA
from hullwatch.intake.sheet import fold
from hullwatch.intake.surveys.text.labels import part_meant
from hullwatch.intake.surveys.text.notation import type_headed
from hullwatch.intake.surveys.text.occasions import (
    PRESENT,
    Occasion,
    heads_new_plate,
    is_occasion,
    occasion_in,
)
from hullwatch.intake.surveys.text.title_block import TitleEntry, TitleField
from hullwatch.intake.surveys.text.vocabulary import (
    SIDE_WORD,
    frame_in,
    frame_number,
    heading_side,
    is_side,
    side_in,
    without_frame,
    words,
)
from hullwatch.intake.values.tanks import Tanks, split_tank, tank_key
from hullwatch.intake.values.translation import structure_in_english

# A new value of a field ends what was said of the places inside it.
_INSIDE = {
    TitleField.TANK: (TitleField.HOLD, TitleField.LOCATION, TitleField.FRAME, TitleField.SIDE),
    TitleField.HOLD: (TitleField.TANK, TitleField.LOCATION, TitleField.FRAME, TitleField.SIDE),
    TitleField.LOCATION: (TitleField.FRAME,),
}
_DATES = (TitleField.LAST_DATE, TitleField.DATE, TitleField.BARE_DATE)
_SIDE_AT_END = re.compile(r"(?<=[\d -])[PS]$", re.IGNORECASE)
_TANK_TERMS = {"topside", "forepeak", "aftpeak", "doublebottom", "ballast", "hold", "fuel", "lube"}
_TANK_TERMS |= {"fresh", "cargo", "void", "duct", "engine", "slop", "cofferdam", "chain", "locker"}
_TANK_PLACES = {"pipe", "wing", "side", "hopper", "deep", "c", "lower", "upper"}
_ONE_OF_A_KIND = {"forepeak", "aftpeak", "slop", "locker", "engine", "duct"}
_NEIGHBOUR = re.compile(
    r"\b(in way of|i\.?w\.?o|(?<!\d )to(?! fr)|towards?|against|below|under|above|between"
    r"|facing)\W*(the )?$"
)
_CENTRE = re.compile(r"^(on |at )?(cent(re|er)( ?line)?|c[./]?l)\W*$")
_MAX_WORDS = 14


class RowContext(NamedTuple):
    """What applies to a row from the sheet above it."""

    tank: str
    location: str
    heading_frame: str
    frame: str
    side: str
    heading: str
    occasion: Occasion
    date: str
    subject: str
    """The title, subheading or sheet's name that says which part or what damage is gauged."""


class SheetContext:
    """Follows the titles and subheadings down one sheet. `where` applies to the current row."""

    def __init__(self, sheet_name: str, other_names: Sequence[str], tanks: Tanks) -> None:
        self._tanks = tanks
        self._name = sheet_name
        self._fields: dict[TitleField, str] = {}
        self._fresh: set[TitleField] = set()
        """The fields stated since the last readings."""
        self._heading = self._heading_frame = self._heading_side = self._heading_tank = ""
        self._sheet_tank = tank_in(sheet_name, tanks)
        # A sheet's name gives the side only where another sheet has the other side.
        own = _side_of_sheet(sheet_name)
        others = {_side_of_sheet(name) for name in other_names}
        self.sheet_side = own if own and (others - {"", own} or is_side(sheet_name)) else ""
        self._occasion = _occasion_of_sheet(sheet_name)
        self._is_after_renewal = False
        """Said among other words, as in "Port side after repair", so it ends with the next."""
        self._subject, self._is_subject_used = "", False
        self.where = self._where()

    def state(self, title_entries: Sequence[TitleEntry]) -> None:
        for key, value, _ in title_entries:
            is_new = value != self._fields.get(key)
            if is_new:
                for inner in set(_INSIDE.get(key, ())) - self._fresh:
                    self._fields.pop(inner, None)
            if key is TitleField.FRAME or (key in _INSIDE and (is_new or frame_in(value))):
                self._heading = self._heading_frame = ""
            if key is TitleField.SIDE or (key in (TitleField.TANK, TitleField.HOLD) and is_new):
                self._heading_side = ""
            self._fields[key] = value
            self._fresh.add(key)
        self.where = self._where()

    def read_heading(self, text: str) -> bool:
        """Take in a row of words alone. False if it names no tank, side, frame or occasion."""
        tank, frame, side = tank_in(text, self._tanks), frame_in(text), heading_side(text)
        is_titled = self.where.tank and self._fields.get(TitleField.TANK) != self._heading_tank
        if tank and is_titled and _is_neighbour(text):
            tank = ""
        if tank:
            self._fresh, self._heading_tank = set(), tank
            before, is_twin = dict(self._fields), _are_mirror_tanks(tank, self.where.tank)
            self.state([TitleEntry(TitleField.TANK, tank, "")])
            # The title block's structure holds on, but its frame only in the tank opposite.
            for key in before.keys() & {TitleField.LOCATION, TitleField.FRAME}:
                if is_twin or not (key is TitleField.FRAME or frame_in(before[key])):
                    self._fields[key] = before[key]
            self._heading_side = side if not tank_key(tank).side else ""
        elif side or {"port", "starboard"} <= {*words(text)} or _CENTRE.search(fold(text)):
            self._heading_side = side
        if is_dated := is_occasion(text):
            self._occasion = occasion_in(text)
        self._is_after_renewal = not is_dated and heads_new_plate(text)
        self._heading_frame = frame or self._heading_frame
        self._heading = text if frame else self._heading
        is_placing = bool(tank or frame or side or is_dated or self._is_after_renewal)
        if _is_subject(text):
            self._subject, self._is_subject_used = text, False
        elif self._is_subject_used and not is_placing:
            self._subject = ""
        self.where = self._where()
        return is_placing

    def start_table(self, *, is_other_form: bool) -> None:
        """A tank runs on over the pages of one form, but not into another."""
        if is_other_form:
            kept = self._fresh | {*_DATES}
            self._fields = {key: value for key, value in self._fields.items() if key in kept}
            self._heading = self._heading_frame = self._heading_side = ""
            self.where = self._where()

    def note_readings(self) -> None:
        self._fresh.clear()
        self._is_subject_used = True

    def _where(self) -> RowContext:
        fields = self._fields
        stated = (
            fields.get(key)
            for key in (TitleField.STRAKE, TitleField.STRUCTURE, TitleField.LOCATION)
        )
        location = ", ".join(filter(None, stated))
        tank = fields.get(TitleField.TANK) or hold_named(fields.get(TitleField.HOLD, ""))
        side = self._heading_side or side_in(fields.get(TitleField.SIDE, ""))
        if tank and self._heading_side and tank_key(tank).side.upper() not in ("", side):
            tank = f"{_SIDE_AT_END.sub('', SIDE_WORD.sub('', tank)).strip(' -')} ({side})"
        return RowContext(
            tank=tank or ("" if self._tanks.named(location, "P") else self._sheet_tank),
            location=location,
            heading_frame=self._heading_frame,
            frame=frame_number(fields.get(TitleField.FRAME, "")) or frame_in(location),
            side=side or ("" if tank else self.sheet_side),
            heading=self._heading,
            occasion=Occasion(is_renewed=True) if self._is_after_renewal else self._occasion,
            date=next(filter(None, map(fields.get, _DATES)), ""),
            subject=self._subject or (self._name if _is_subject(self._name) else ""),
        )

    def is_sheet_tank(self, tank: str) -> bool:
        return tank is self._sheet_tank

    def contradicts_sheet_name(self) -> bool:
        """A title block that was copied with its sheet may still name the tank before."""
        if not (self._sheet_tank and self.where.tank):
            return False
        named, stated = tank_key(self._sheet_tank), tank_key(self.where.tank)
        numbers = _numbers(self._sheet_tank), _numbers(self.where.tank)
        is_other_side = {named.side, stated.side} == {"p", "s"}
        return is_other_side or (all(numbers) and numbers[0].isdisjoint(numbers[1]))


@lru_cache(maxsize=4096)
def may_name_other_tank(text: str, tank: str, *, is_heading: bool) -> bool:
    """A tank like this one with another number, or a short heading such as "No.3 D.B. (P)"."""
    numbers = _numbers(tank)
    if not numbers:
        return False
    named = split_tank(fold(text[:200]))[0] or (text if is_heading else "")
    said = {*tank_key(named).terms} - _numbers(named)
    if not _numbers(named) or numbers & _numbers(named):
        return False
    if is_heading and not _is_neighbour(text):
        return said <= _TANK_TERMS | _TANK_PLACES and bool(said or tank_key(named).side)
    return said == {*tank_key(tank).terms} - numbers


def _is_subject(text: str) -> bool:
    return bool(part_meant(text) or type_headed(text))


def _is_neighbour(text: str) -> bool:
    """Under a title that names the tank, "in way of hold 4" says where in it the steel is."""
    said = fold(text)
    tank = split_tank(said)[0]
    return bool(tank and _NEIGHBOUR.search(said.partition(tank)[0]))


def hold_named(written: str) -> str:
    """Under "Cargo hold No." most write only the number."""
    return f"Hold {written}" if written and "hold" not in tank_key(written).terms else written


def tank_in(text: str, tanks: Tanks) -> str:
    """The longest run of words that names a tank: "No. 4 W.B.T. (S)" of a longer subheading."""
    if text and tanks.named(text, "P") not in (None, SEA, AIR) and not frame_in(text):
        return text
    runs = [run for run in _runs(text) if _is_tank_name(run)]
    if len(runs) > 1 and len(re.findall(r"\d+", without_frame(text))) > 1:
        # In "2. Hold 3" the first number only counts the sheets or subheadings.
        meant = split_tank(structure_in_english(text))[0]
        runs.sort(key=lambda r: (_numbers(r) != _numbers(meant), tank_key(r) != tank_key(meant)))
    return next(iter(runs), "")


def _numbers(tank: str) -> frozenset[str]:
    return frozenset(filter(str.isdecimal, tank_key(tank).terms))


@lru_cache(maxsize=4096)
def _runs(text: str) -> list[str]:
    said = re.sub(
        r"\b(fr(ame)?s?)\b[ .]*(no\.?)? ?\d+(\W{1,3}\d+)?", " | ", text, flags=re.I
    ).split()
    said = said[:_MAX_WORDS]
    spans = [(a, b) for a in range(len(said)) for b in range(a + 1, len(said) + 1)]
    runs = (" ".join(said[a:b]) for a, b in sorted(spans, key=lambda span: span[0] - span[1]))
    return [run.strip(" ,:-") for run in runs if "|" not in run]


@lru_cache(maxsize=1 << 14)
def _is_tank_name(text: str) -> bool:
    """Tank words and a number. "Topside 2" may be a plate, so it needs the word tank."""
    terms = set(tank_key(text).terms)
    numbers = _numbers(text)
    kinds = terms & _TANK_TERMS
    if terms - numbers - kinds - _TANK_PLACES or len(numbers) > 1:
        return False
    says_tank = re.search(r"\b(tanks?|tk)\b|(ts|wb|db|tw)t", fold(text).replace(".", ""))
    if kinds <= {"topside", "doublebottom", "cargo"} and not (says_tank or "cot" in fold(text)):
        return False
    return bool(numbers or kinds & _ONE_OF_A_KIND)


def _side_of_sheet(name: str) -> str:
    return side_in(without_frame(name))


def _occasion_of_sheet(name: str) -> Occasion:
    """ "Deck 2015" has a year. "Old hatch covers" and "Last hold" are not of another survey."""
    occasion = occasion_in(name)
    says_survey = re.search(r"prev|survey|gaug|read|supersed", fold(name))
    is_previous = occasion.is_previous and bool(says_survey or is_occasion(name))
    return occasion._replace(is_previous=is_previous) if name else PRESENT


def _are_mirror_tanks(tank: str, before: str) -> bool:
    return not before or tank_key(tank).terms == tank_key(before).terms
