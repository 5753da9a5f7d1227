"""The standard words of a report despite abbreviation and misspelling, and its sides and frames."""

import re
from difflib import get_close_matches
from functools import lru_cache

from hullwatch.intake.sheet import fold
from hullwatch.intake.values.tanks import split_tank
from hullwatch.intake.values.translation import header_in_english

# Each word, and a pattern for what else firms write for it.
_HEADER_WORDS = {
    "original": "org|orig|orgl|orgn|ori|origin|built|asbuilt|build|nominal|initial",
    "thickness": "thk|thks|thkn|thick|thickn|th|thck",
    "gauged": "gauge|gauging|gaugings|gaug|gau|gaged|gag|ggd|gauges|meas|actual|act|present"
    "|current|now|found|ut|utm|ultrasonic|measurement|measurements",
    "measured": "",
    "reading": "rdg|rdgs|read|readings",
    "diminution": "dim|dimin|dimn|dimi|wastage|loss|reduction|wear",
    "allowable": "alwb|allow|allowed|allowance|allw|alw|allwb|alwd|perm|permissible|permitted",
    "maximum": "max|limit",
    "minimum": "min",
    "renewal": "ren|tren|renew|renl|rnwl",
    "renewed": "replaced|repaired",
    "previous": "prev|last|earlier|former|prior|past|old",
    "point": "pt|spot|points|spots",
    "voluntary": "vol|volun|owner|owners",
    "addition": "add|addn",
    "remaining": "rem|remain|residual",
    "corrosion": "corr|cor",
    "substantial": "subst|tcoat",
    "mean": "average|avg|av",
    "forward": "fwd|fore|forwd|frwd|fw",
    "aft": "after|aftward",
    "port": "p|ps|prt|portside",
    "starboard": "s|sb|stb|stbd|starb",
    "centre": "center|ctr|cl",
    "upper": "upr|upp",
    "mid": "middle",
    "lower": "lwr|low",
    "1": "first",
    "2": "second",
    "3": "third",
    "transverse": "trans|transv|tr|trv",
    "section": "sect|sec",
    "frame": "fr|frm|frs",
    "number": "no|nos|nr|num",
    "letter": "ltr|let|lett",
    "item": "itm|id",
    "position": "pos|posn",
    "structural": "struct|str|structure",
    "description": "desc|descr",
    "plate": "plating|plt|pl|pltg|plates",
    "flange": "flg|fl|faceplate",
    "tank": "tk|compartment",
    "inch": "in|ins|inches",
    "remarks": "remark|comment|comments|note|notes|status|sketch",
    **dict.fromkeys(("member", "component", "strake", "stiffener", "location", "side"), ""),
    **dict.fromkeys(("part", "zone", "web", "area", "mm", "%", "as", "at", "or", "of"), ""),
    **dict.fromkeys(("date", "survey", "before", "new", "name", "year", "value", "result"), ""),
}
_STEEL_WORDS = {
    "longitudinal": "long|longl|longls|longi|longit|lgtl|longs",
    "stiffener": "stiff|stiffs|stif|stfr",
    "bulkhead": "bhd|blkhd|bhds",
    "bottom": "btm|bot|bott",
    "deck": "dk",
    "girder": "gdr|gird",
    "bracket": "bkt|brkt|bkts",
    "amidships": "midship|midships",
    "sheer": "sheerstrake",
    "inboard": "inbd",
    "outboard": "outbd",
    **dict.fromkeys(("stringer", "hopper", "topside", "coaming", "floor", "inner", "bilge"), ""),
    **dict.fromkeys(("stool", "hatch", "cover", "shell"), ""),
}
_SPELLINGS = {
    spelling: word
    for table in (_HEADER_WORDS, _STEEL_WORDS)
    for word, others in table.items()
    for spelling in (word, *others.split("|"))
} | {"measured": "gauged"}
_LONG_SPELLINGS = [spelling for spelling in _SPELLINGS if len(spelling) > 4]

# The forms' own algebra, "(c1)=(b1)-(a)", and the endings of ordinals.
_NOISE = re.compile(r"\( ?[abc] ?\d? ?\)|(?<=\d)(st|nd|rd|th)\b|\bin(?= \(?(mm|inch|%))")
_MEASURED_SYMBOL = re.compile(r"\bt ?m\b(?![ -]?\d)")
_SECOND_LANGUAGE = re.compile(r"[/(]")
_WORD = re.compile(r"\d+|[^\W\d_]+|%")
_FRAME_WORD = r"(?:\b(?:frames?|fr[ms]?)[ .]*(?:nos?|number|nr)?[ .:#]*(?:- )?|#)"
_THROUGH = r"(?: ?(?:-+|to|thru|through|and|[~〜∼÷&_]|\.{2,}) ?|/| / )"
_FRAME = re.compile(
    rf"{_FRAME_WORD}(-?\d+(?:[.,]\d+|[a-z]\b| ?\+ ?\d+)?)"
    rf"(?:{_THROUGH}(?:{_FRAME_WORD}|f\.? ?)?(-?\d+(?:\.\d+)?))?"
)
SIDE_WORD = re.compile(
    r"\(?\b(port|starboard|stbd|stb|[ps]\.?s\.?|sb)\b( ?side)?\)?|\([ps]\)", re.I
)


@lru_cache(maxsize=1 << 16)
def words(text: str) -> tuple[str, ...]:
    text = _MEASURED_SYMBOL.sub("gauged", _NOISE.sub(" ", header_in_english(text[:300])))
    return tuple(_meant(word) for word in _WORD.findall(text))


@lru_cache(maxsize=1 << 16)
def _meant(word: str) -> str:
    if word.isdecimal():
        return word.lstrip("0") or "0"
    if word not in _SPELLINGS and len(word) > 4:
        word = next(iter(get_close_matches(word, _LONG_SPELLINGS, n=1, cutoff=0.8)), word)
    return _SPELLINGS.get(word, word)


@lru_cache(maxsize=1 << 16)
def is_header_text(text: str) -> bool:
    """Mostly header words. Of a caption in two languages, one may be unknown."""
    said = [word for word in words(text) if word.isascii() and not word.isdecimal()]
    known = sum(word in _HEADER_WORDS for word in said)
    if 2 * known > sum(len(word) > 1 for word in said):
        return True
    halves = _SECOND_LANGUAGE.split(text)
    return len(halves) > 1 and any(len(half) > 3 and is_header_text(half) for half in halves)


@lru_cache(maxsize=4096)
def side_in(text: str) -> str:
    """P or S; empty for both or neither."""
    sides = {"port", "starboard"}.intersection(words(text))
    return sides.pop()[0].upper() if len(sides) == 1 else ""


@lru_cache(maxsize=4096)
def frame_in(text: str) -> str:
    """The 120 of "Web at Fr. No. 120", or 91-92 for any range; empty if no frame is named."""
    found = _FRAME.search(_spell_tank_number(fold(text)))
    if not found:
        return ""
    return "-".join(filter(None, found.groups())).replace(" ", "").replace(",", ".")


@lru_cache(maxsize=4096)
def frame_number(text: str) -> str:
    """Of a cell that is known to hold one."""
    return frame_in(text) or frame_in(f"frame {text}") or text


@lru_cache(maxsize=4096)
def is_frame(text: str) -> bool:
    """Whether a cell of a frame column names one, and not a part of the frame above."""
    return any(map(str.isdigit, text)) or fold(text).replace(".", "") in ("ap", "fp")


def without_frame(text: str) -> str:
    return _FRAME.sub(" ", _spell_tank_number(fold(text)))


def _spell_tank_number(text: str) -> str:
    """A # marks a frame, except in "Hold #3". No ship has a tank #92."""
    tank = split_tank(text)[0] if "#" in text else ""
    number = re.search(r"# ?1?\d(?!\d)", tank)
    return text.replace(number[0], f"no.{number[0][1:]}", 1) if number else text


@lru_cache(maxsize=4096)
def heading_side(text: str) -> str:
    """A lone P or S may be a strake's letter, and "Portable" is no side."""
    return side_in(text) if (is_side(text) and len(text) > 1) or SIDE_WORD.search(text) else ""


@lru_cache(maxsize=4096)
def is_side(text: str) -> bool:
    return bool(side_in(text)) and {*words(text)} <= {"port", "starboard", "side"}
