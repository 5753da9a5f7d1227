"""What a label and a location say about steel, and where two descriptions agree or contradict."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from hullwatch.fleet.member import MemberKind
from hullwatch.intake.surveys.text.vocabulary import words

# Looked up before `words`, which would take "shedder" for a misspelt "sheer".
_SYNONYMS = {
    "shedder": "shedders|shed|slant",
    "stay": "stays",
    "bracket": "brackets|knee|brk",
    "corrugation": "corrugations|corrugated|corrug|corr",
    "double bottom": "db",
    "inner bottom": "ib|tanktop|tt",
    "side shell": "sideshell",
    "coaming": "coam|cmg|coamg",
    "hopper": "hop|hopp|hpr",
    "floor": "flr|flor",
    "stringer": "str|strg|strgr",
    "strake": "stk|strk|strakes",
    "deck": "maindeck|upperdeck",
    "longitudinal": "lg|lng",
    "side shell longitudinal": "ssl",
    "side longitudinal": "sl",
    "bottom longitudinal": "bl",
    "inner bottom longitudinal": "ibl",
    "deck longitudinal": "dl|udl",
    "transverse bulkhead": "tbhd",
    "longitudinal bulkhead": "lbhd",
    "web frame": "wf",
    "cross tie": "crosstie|strut",
    "topside": "tst",
    "forecastle": "focsle|fcsle|fcle",
    "swash": "wash|nwt",
    "amidships": "ms|amid",
    "forward": "front|ford",
    "aft": "rear",
    "centre": "central|centreline|centerline",
    "sloping": "slope|sloped|inclined",
    "vertical": "vert",
    "horizontal": "horiz|hor",
    "watertight": "wt|tight",
    "2": "two|ii",
    "3": "three|iii",
    "4": "four|fourth|iv",
    "5": "five|fifth",
    "6": "six|sixth",
    "7": "seven|seventh",
    "8": "eight|eighth",
    "9": "nine|ninth",
    "10": "ten|tenth",
    "1": "one",
    **dict.fromkeys(("gusset", "diaphragm", "doubler", "collar", "pillar", "shelf", "outer"), ""),
    **dict.fromkeys(("below", "above", "under", "adjacent", "garboard", "margin"), ""),
}
_MEANT = {s: word for word, others in _SYNONYMS.items() for s in (word, *others.split("|")) if s}
_FILLER = {"number", "at", "of", "the", "inch", "on", "to", "for", "and", "or", "way", "iwo"}
_FILLER |= {"part", "area", "item", "position", "member", "structural", "tank", "main", "hatch"}
_FILLER |= {"port", "starboard", "frame", "flange", "hold", "cargo", "solid", "ring", "between"}
_FILLER |= {"de", "del", "da", "do", "la", "du", "der", "des", "von"}
_TOKEN = re.compile(r"\d+|[^\W\d_]+")
_NOISE = re.compile(
    r"\d+(?:\.\d+)?(?: ?[x*] ?\d+(?:\.\d+)?)+|(?<=\d)(?:st|nd|rd|th|er|re|ème|[oa]\b(?= \w))\b"
    r"|\b(?:port|starboard|stbd)\.? side\b(?! shell)|\bupper (?=deck|dk)"
)
_LOWER_DECK = re.compile(r"\b(?:2nd|second|lower)(?= (?:deck|dk)\.?(?: pl\w*\.?)?$)")
_INITIALS = re.compile(r"\b([a-z])[./] ?([a-z])\b")

# The first pattern that fits says what the steel may be. Steel that may be the same is compatible.
_ELEMENTS = {
    **{name: name for name in ("shedder", "diaphragm", "doubler", "collar", "pillar")},
    "gusset": "gusset bracket",
    "stay": "bracket stay",
    "bracket": "bracket",
    "stiffener|flat bar": "stiffener longitudinal stay",
    "duct keel": "duct",
    "horizontal girder": "stringer",
    r"(side|horizontal) stringer|stringer (number )?\d+|\d+ stringer": "stringer",
    "(longitudinal )?girder": "girder",
    "longitudinal(?! (side |hatch )*(bulkhead|coaming))": "longitudinal",
    "floor": "floor",
    "cross tie": "tie",
    "web frame|transverse(?! (end |hatch |watertight |corrugation )*(bulkhead|coaming|section))": (
        "floor web"
    ),
    "(hold|side|shell|main) frame": "frame",
    "web": "floor web frame",
}
_PLATING = re.compile(r"\b(plate|strake|shell|keel|sheer|corrugation|inboard|outboard)\b")
_REGIONS = {
    "coaming": "coaming",
    "cover": "cover",
    "shedder|gusset": "bulkhead stool",
    "stool": "stool",
    "bulkhead|corrugation": "bulkhead",
    "inner bottom|tank top": "tanktop",
    "inner (side|hull|skin)": "skin",
    "hopper": "hopper",
    "topside|top side": "topside",
    "double bottom|floor": "bottom tanktop",
    "deck|stringer plate|inboard (of |from )?stringer": "deck",
    "bottom|keel|garboard": "bottom",
    "bilge": "bottom side hopper",
    "sheer|side shell": "side",
}
_REGION_PATTERNS, _ELEMENT_PATTERNS = (
    [(re.compile(rf"\b(?:{said})\b"), frozenset(meant.split())) for said, meant in table.items()]
    for table in (_REGIONS, _ELEMENTS)
)
_STRUCTURE_WORDS = frozenset(_TOKEN.findall(" ".join((*_ELEMENTS, *_REGIONS, "plate strake"))))

# Words of one aspect exclude each other.
_ASPECTS = {
    "end": {"forward", "amidships", "aft"},
    "level": {"upper", "mid", "lower"},
    "across": {"inboard", "outboard"},
    "skin": {"inner", "outer"},
    "direction": {"vertical", "horizontal"},
    "run": {"longitudinal", "transverse"},
    "tightness": {"watertight", "swash"},
    "deck": {"weather", "cross", "tween", "forecastle", "poop", "platform"},
    "face": {"side", "end", "top", "centre", "base"},
    "strake": {"keel", "garboard", "bilge", "sheer", "stringer", "margin", "counted"},
}
ASPECTS = frozenset((*_ASPECTS, "number", "letter"))
_COUNTING = {"inboard", "outboard", "below", "above", "under", "from", "next", "adjacent"}
_FACES = {"longitudinal": "side", "sloping": "side", "transverse": "end", "shelf": "top"}
_FACES |= {"forward": "end", "aft": "end", "bottom": "base"}
_LEVELS = {"top": "upper", "bottom": "lower"}
_KNOWN = _STRUCTURE_WORDS.union(_FILLER, _COUNTING, _FACES, *_ASPECTS.values())
_LETTER = re.compile(r"\b(?:strake (?:number )?([a-z])|([a-z]) strake)\b")


class ParsedText(NamedTuple):
    """A label or a location."""

    aspects: dict[str, tuple[str, ...]]
    element: frozenset[str]
    """Empty for plating, too."""
    is_plating: bool
    region: frozenset[str]
    rest: frozenset[str]
    """Words of unknown meaning."""
    words: frozenset[str]


class Description:
    """Compared by identity, which makes the cache of `compare_descriptions` cheap."""

    __slots__ = ("element", "is_foreign", "is_plate_of_strake", "label", "location", "region")

    def __init__(
        self, label: ParsedText, location: ParsedText, kind: MemberKind, is_foreign: bool
    ) -> None:
        self.label, self.location, self.is_foreign = label, location, is_foreign
        self.region = label.region or location.region or _region_by_default(label, location, kind)
        self.element = _element(label, location, kind)
        self.is_plate_of_strake = (
            "end" in label.aspects
            and not (label.element or label.region)
            and ("number" in label.aspects or "amidships" in label.words)
        )


class DescriptionComparison(NamedTuple):
    agreed: frozenset[str]
    """Aspects, "element" and "region" that both state alike, and the words that they share."""
    conflicts: frozenset[str]
    is_related: bool
    """The labels have something in common."""
    is_divergent: bool
    """Each says something that the other does not, in one language."""
    is_same: bool


@lru_cache(maxsize=1 << 16)
def description_of(label: str, location: str, kind: MemberKind, is_foreign: bool) -> Description:
    """Of folded English texts, from which the tank and the frame have been taken."""
    return Description(_text(label, location), _text(location, ""), kind, is_foreign)


@lru_cache(maxsize=1 << 16)
def _tokens(text: str) -> tuple[str, ...]:
    text = _INITIALS.sub(r"\1\2", _NOISE.sub(" ", _LOWER_DECK.sub("tween", text)))
    meant = (
        token if len(token) == 1 else _MEANT.get(token) or " ".join(words(token))
        for token in _TOKEN.findall(text)
    )
    said = " ".join(meant).replace("mid ship", "amidships").replace("non watertight", "swash")
    return tuple(said.split())


def _text(text: str, context: str) -> ParsedText:
    return _text_within(text, _first(_REGION_PATTERNS, " ".join(_tokens(context))))


@lru_cache(maxsize=1 << 16)
def _text_within(text: str, within: frozenset[str]) -> ParsedText:
    tokens = _tokens(text)
    said = " ".join(tokens)
    element, region = _first(_ELEMENT_PATTERNS, said), _first(_REGION_PATTERNS, said)
    if within & {"coaming", "cover", "stool"} and region & {"bottom", "deck"}:
        region = within
    aspects = _aspects(tokens, element, region or within)
    if letters := tuple(first or second for first, second in _LETTER.findall(said)):
        aspects["letter"] = letters
    rest = {token for token in tokens if token not in _KNOWN and not token.isdecimal()}
    if single := tuple(sorted(t for t in rest - {"p", "s"} if len(t) == 1 and t.isascii())):
        aspects.setdefault("letter", single)
    return ParsedText(
        aspects=aspects,
        element=element,
        is_plating=bool(_PLATING.search(said)),
        region=region,
        rest=frozenset(token for token in rest if len(token) > 1 or not token.isascii()),
        words=frozenset(tokens) - _FILLER - {"plate", "strake"},
    )


def _aspects(
    tokens: Sequence[str], element: frozenset[str], region: frozenset[str]
) -> dict[str, tuple[str, ...]]:
    said = set(tokens)
    numbers = tuple(token for token in tokens if token.isdecimal())
    if "bracket" in element and not said & {"inner", "double", "tank", "side"}:
        said |= {_LEVELS[token] for token in said & _LEVELS.keys()}
    if "deck" not in said:
        said -= _ASPECTS["deck"]
    elif not said & _ASPECTS["deck"]:
        said.add("weather")
    if region & {"coaming", "cover", "stool"} and not element:
        said |= {_FACES[token] for token in said & _FACES.keys()}
    elif "girder" not in element:
        said -= _ASPECTS["face"]
    if "bulkhead" not in said or (element and "stiffener" not in said):
        said -= _ASPECTS["run"]
    if element:
        said -= _ASPECTS["strake"]
    elif said & _COUNTING or (numbers and "strake" in said and not said & _ASPECTS["strake"]):
        # "1st below sheer strake" is not the sheer strake.
        said = said - _ASPECTS["strake"] | {"counted"}
    aspects = {name: tuple(sorted(said & options)) for name, options in _ASPECTS.items()}
    return {name: found for name, found in (*aspects.items(), ("number", numbers)) if found}


def _first(patterns: Sequence[tuple[re.Pattern[str], frozenset[str]]], said: str) -> frozenset[str]:
    return next((meant for pattern, meant in patterns if pattern.search(said)), frozenset())


def _region_by_default(label: ParsedText, location: ParsedText, kind: MemberKind) -> frozenset[str]:
    """A side girder is in the bottom, and a side plate may be a coaming's."""
    if "side" in label.words | location.words and "girder" not in label.element:
        return frozenset({"side", "hopper"} if "web" in label.element else {"side"})
    return frozenset({"bulkhead"} if kind is MemberKind.BULKHEAD else ())


def _element(label: ParsedText, location: ParsedText, kind: MemberKind) -> frozenset[str]:
    if label.element:
        return label.element
    if label.region:
        # The reader takes a last word "web" off a label, so "Hopper" may have been "Hopper web".
        return frozenset({"plate"} if label.is_plating else {"plate", "web"})
    if location.element:
        return location.element
    if label.is_plating or location.is_plating:
        return frozenset({"plate"})
    return frozenset({"frame"} if kind is MemberKind.FRAME else ())


@lru_cache(maxsize=1 << 16)
def compare_descriptions(first: Description, second: Description) -> DescriptionComparison:
    agreements = {
        name: _same_aspect(name, first, second) for name in _stated(first) & _stated(second)
    }
    if first.element and second.element:
        agreements["element"] = bool(first.element & second.element)
    if first.region and second.region:
        agreements["region"] = _same_region(first, second)
    agreed = {name for name, is_same in agreements.items() if is_same}
    shared = _all_words(first) & _all_words(second)
    in_a_label = first.label.words | second.label.words
    is_one_language = first.is_foreign == second.is_foreign
    return DescriptionComparison(
        agreed=frozenset(agreed | {f"word {word}" for word in shared}),
        conflicts=frozenset(agreements.keys() - agreed),
        is_related=bool(
            shared & first.label.words & second.label.words
            or (shared & in_a_label and not (first.label.words and second.label.words))
            or agreed & first.label.aspects.keys() & second.label.aspects.keys()
            or ("element" in agreed and ("plate" not in first.element or "region" in agreed))
        ),
        is_divergent=is_one_language and _says_more(first, second) and _says_more(second, first),
        is_same=first.label.words == second.label.words,
    )


def _stated(description: Description) -> set[str]:
    return {*description.label.aspects, *description.location.aspects}


def _all_words(description: Description) -> frozenset[str]:
    return description.label.words | description.location.words


def _same_aspect(name: str, first: Description, second: Description) -> bool:
    """Label against label and location against location, or else wherever it stands."""
    ours, theirs = (
        [text.aspects.get(name, ()) for text in (each.label, each.location)]
        for each in (first, second)
    )
    if pairs := [(a, b) for a, b in zip(ours, theirs, strict=True) if a and b]:
        return all(a == b for a, b in pairs)
    return max(ours) == max(theirs)


def _same_region(first: Description, second: Description) -> bool:
    ours, theirs = first.location.region, second.location.region
    if ours and theirs and not ours & theirs and not (first.label.region and second.label.region):
        return False
    return bool(first.region & second.region)


def _says_more(first: Description, second: Description) -> bool:
    unknown = (first.label.rest | first.location.rest) - _all_words(second)
    return bool(unknown or (first.region and not second.region))
