"""From a report's words for a tank, "No. 4 W.B.T. (Port)", to the ship's compartment, WBT4P."""

import re
from functools import lru_cache
from typing import NamedTuple

from hullwatch.fleet.compartment import AIR, SEA, UNASSIGNED, CompartmentKind
from hullwatch.fleet.ship import Ship
from hullwatch.intake.sheet import fold
from hullwatch.intake.values.identifiers import Names
from hullwatch.intake.values.translation import structure_in_english

# Tried in order, so a longer phrase stands before the words that it contains.
_TERMS = {
    "topside": r"top ?side|upper wing|ts(wb)?t|twt",
    "forepeak": r"fore ?peak|fpt?",
    "aftpeak": r"aft(er)? ?peak|apt",
    "doublebottom ballast": r"dbwbt|wbdbt",
    "doublebottom": r"double bottom|dbt?",
    "ballast": r"((sea )?water )?ballast( water)?|s?wbt?|bw?t",
    "hold": r"(cargo )?holds?|c ?h",
    "fuel": r"(heavy )?(fuel|diesel)( oil)?|bunker|h?fot?|m?dot?|mgo",
    "lube": r"lub(e|ricating)?( oil)?|lot",
    "fresh": r"fresh ?water|fwt?",
    "cargo": r"(cargo|crude) oil|cargo(?=( \w+)? (tank|tk))|cot?",
    "void": r"void( space)?",
    "duct": r"duct( keel)?",
    "engine": r"engine ?room|e ?r",
    "p": r"port( ?side)?|ps",
    "s": r"(starboard|stbd?)( ?side)?|sb",
    "c": r"cent(re|er)|ctr",
    "": r"no|nr|number|tanks?|tk|and",
}
_NUMERALS = "one|i two|ii three|iii four|iv five|v six|vi seven|vii eight|viii nine|ix"
# Rarer spellings, and the usual one of each.
_RESPELLINGS = [
    (re.compile(rf"\b(?:{rare})\b"), usual)
    for rare, usual in (
        *((numeral, str(number)) for number, numeral in enumerate(_NUMERALS.split(), 1)),
        (r"(\d+)(?:st|nd|rd|th)", r"\1"),
        (r"([a-z])/([bo])", r"\1\2"),
        (r"([af])\.? ?p\.? (?:tank|tk)", r"\1pt"),
        (r"(wb|db|ts|fo|co|fw)tk", r"\1t"),
        (r"(?:s\.? ?w\.?|salt water) ballast|balast", "ballast"),
        ("rm", "room"),
        ("nos|n(?=°)|de", ""),
    )
]
_TERM_PATTERNS = [(re.compile(rf"\b(?:{words})\b"), term) for term, words in _TERMS.items()]
# A number and the words for a space, in either order. "Double bottom" alone is not a tank.
_SPACE = (
    r"(?:(?:(?:sea|fresh|water|ballast|cargo|fuel|oil|heavy|diesel|slop|void|wing|side|hopper|upper"
    r"|top ?side|double bottom|cent(?:re|er)|d\.?b\.?|w\.?b\.?|f\.?o\.?) )*"
    r"(?:tanks?(?! ?top)(?: (?:de )?ballast)?|tk|ballast|holds?(?! frame)|c[/.]?h|cofferdam"
    r"|(?:d\.?b\.?|t\.?s\.?|s\.?)?w\.?b\.?(?:t\.?)?|(?:t\.?s|d\.?b|[cfd]\.?o|f\.?w)\.?t)"
    r")(?:(?![a-z])|(?=no\b))\.?"
)
_NO = r"(?:no\b\.?|no(?=\d)|nr\.?|n°|#) ?"
_NUMBER = r"\d+(?!\d|st|nd|rd|th)(?: no\b(?![ .]*\d))?"
_TANK_SIDE = r"(?:[ -]?\(?(?:p ?[&/] ?s|port|starboard|stbd|[psc])\b\)?)?"
_TANK_PHRASES = [
    re.compile(rf"(?<![a-z\d]){phrase}{_TANK_SIDE}")
    for phrase in (
        rf"{_NO}{_NUMBER}{_TANK_SIDE} ?{_SPACE}(?! ?(?:{_NO})?\d+(?![\da-z]))",
        rf"{_SPACE}[ -]?(?:{_NO})?{_NUMBER}",
        rf"(?:{_NO})?{_NUMBER}{_TANK_SIDE} ?{_SPACE}",
        r"(?:(?:fore|aft(?:er)?) ?peak(?: tank)?|[fa]\.?p\.?t\b\.?|engine room)",
    )
]
_HATCH = re.compile(
    rf"(?:{_NO})?(\d+) (?:no )?(?:cargo )?(hatch)|(hatch(?: coaming| cover)?)[ ,]*(?:{_NO})?(\d+)"
)
_KINDS = {
    "hold": CompartmentKind.DRY_CARGO,
    "fuel": CompartmentKind.FUEL,
    "lube": CompartmentKind.LUBE_OIL,
    "fresh": CompartmentKind.FRESH_WATER,
    "cargo": CompartmentKind.CARGO_OIL,
    "slop": CompartmentKind.CARGO_OIL,
    "engine": CompartmentKind.ENGINE_ROOM,
    "chain": CompartmentKind.CHAIN_LOCKER,
    **dict.fromkeys(("void", "cofferdam", "duct"), CompartmentKind.VOID),
    **dict.fromkeys(
        ("ballast", "topside", "forepeak", "aftpeak", "hopper", "doublebottom"),
        CompartmentKind.BALLAST,
    ),
}


class TankKey(NamedTuple):
    """What is left of a description when its spelling is taken away."""

    terms: tuple[str, ...]
    side: str
    """p, s, or empty for both or neither."""

    @property
    def kind(self) -> CompartmentKind:
        found = (kind for term, kind in _KINDS.items() if term in self.terms)
        return next(found, CompartmentKind.OTHER)


@lru_cache(maxsize=4096)
def tank_key(description: str) -> TankKey:
    text = structure_in_english(description)
    for rare, usual in _RESPELLINGS:
        text = rare.sub(usual, text)
    return literal_tank_key(text)


@lru_cache(maxsize=4096)
def literal_tank_key(description: str) -> TankKey:
    """Member ids depend on this, so new spellings belong in `tank_key`."""
    text = re.sub(r"(?<![a-z])(?:[a-z]\. ?)+[a-z]\b", _joined, fold(description))
    text = " ".join(word.lstrip("0") or "0" for word in re.findall(r"\d+|[^\W\d_]+", text))
    for pattern, term in _TERM_PATTERNS:
        text = pattern.sub(term, text)
    words = text.split()
    terms = [word for word in words if word not in ("p", "s")]
    if {"topside", "forepeak", "aftpeak"} & set(terms):
        terms = [term for term in terms if term != "ballast"]
    sides = {"p", "s"} & set(words)
    return TankKey(tuple(sorted(terms)), sides.pop() if len(sides) == 1 else "")


def split_tank(text: str) -> tuple[str, str]:
    """The tank or hold that a folded text names, and the rest. A hatch stands for its hold."""
    text = " ".join(text.split())
    for phrase in _TANK_PHRASES:
        if found := phrase.search(text):
            return found[0], f"{text[: found.start()]}, {text[found.end() :]}"
    if found := _HATCH.search(text):
        rest = f"{text[: found.start()]} {found[2] or found[3]}{text[found.end() :]}"
        return f"hold {found[1] or found[4]}", rest
    return "", text


def _joined(initials: re.Match[str]) -> str:
    """ "w.b.t" as "wbt", leaving a side that follows it apart."""
    letters = re.sub(r"[. ]", "", initials[0])
    return re.sub(r"(?<=t)([psc])$", r" \1", letters)


class Tanks:
    """The ship's compartments, and those that a file introduces as it is read."""

    def __init__(self, ship: Ship, whole: Ship) -> None:
        self._ship = ship
        self._kinds = {each.id: each.kind for each in whole.compartments}
        self._names = Names([SEA, AIR, UNASSIGNED, *self._kinds])
        self._by_key = {tank_key(name): name for name in reversed(self._kinds)}
        self.introduced: list[str] = []

    @property
    def are_listed(self) -> bool:
        return bool(self._ship.compartments)

    def is_in_ship_file(self, compartment: str) -> bool:
        return compartment in self._ship.compartment_by_id

    def find(self, description: str, side: str = "") -> str | None:
        """`side` picks one of a pair of tanks that the description names together."""
        return self.named(description, side) or self._ship.mapped_compartment(
            f"{description}-{side}" if side else description, description
        )

    def named(self, description: str, side: str = "") -> str | None:
        """As `find`, but without the ship's compartment map."""
        key = tank_key(description)
        if not key.terms:
            return self._names.find(description)
        return (
            self._names.find(description)
            or self._by_key.get(key)
            or (None if key.side else self._by_key.get(TankKey(key.terms, side.lower())))
        )

    def keyed(self, key: TankKey) -> str | None:
        return self._by_key.get(key)

    def introduce(self, description: str, kind: CompartmentKind | None = None) -> str:
        key = tank_key(description)
        self._kinds[description] = kind or key.kind
        self._by_key[key] = self._names.add(description)
        self.introduced.append(description)
        return description

    def kind_to_record(self, compartment: str) -> CompartmentKind | None:
        """A reading carries the kind of a compartment that the ship file lacks."""
        is_described = self.is_in_ship_file(compartment) or compartment == UNASSIGNED
        return None if is_described else self._kinds.get(compartment)

    def hint(self, description: str) -> str:
        return self._names.hint(description)
