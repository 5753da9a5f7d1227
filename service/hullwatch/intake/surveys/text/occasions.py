"""When figures were taken, as far as a caption, a subheading or a sheet's name says."""

import re
from functools import lru_cache
from typing import NamedTuple

from hullwatch.intake.surveys.text.vocabulary import without_frame
from hullwatch.intake.values.dates import is_date
from hullwatch.intake.values.translation import header_in_english

_PREVIOUS = r"\b(previous(ly)?|prev|last|earlier|former|prior(?! to)|past|old|superseded)\b"
_WORK = r"(renewal|repair|replacement|cropping|insert)s?\b"
_RENEWED = re.compile(
    rf"\b(after|post)[ -]?(steel )?{_WORK}|\b(renewed|replaced|repaired|as left)\b"
    r"|\bnew (plate|plating|steel|insert|thickness|thk)"
)
_NOT_YET = re.compile(r"\b(not|to be|before|prior to)\b")
_AS_FOUND = rf"(before|pre|prior to)[ -]?{_WORK}|as found|present|current|this|before"
_NEUTRAL = (
    r"(special |intermediate |annual )?surveys?|gaugings?|gauged|readings?|measurements?|report"
    r"|results?|data|thickness(es)?|docking|year|dated|on|of|utm?|ss ?\d?|in"
)
_YEAR = re.compile(r"(?<![\d.,])(?:19[5-9]|20[0-9])\d(?![.,]?\d)")
_DATE = re.compile(
    r"\d{1,4}[-./]\d{1,2}[-./]\d{1,4}|\b\d{1,2}[ -][a-z]{3,9}[ -]\d{2,4}"
    r"|[a-z]{3,9} \d{1,2},? \d{4}"
)
_MONTH_AND_YEAR = re.compile(
    r"\b(?:\d\d?[./-](?=\d{4}\b)|(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*[ .'-]*"
    r"(?=\d{4}\b))|(?<=\d{4})[./-]\d\d?\b(?![./-])"
)
_NUMBERED_SURVEY = re.compile(r"\b(survey|ss|rev|revision|report|docking|campaign|year|age)\b")
_STATED = re.compile(rf"{_PREVIOUS}|{_RENEWED.pattern}|\b({_AS_FOUND})\b")
_NEUTRAL_WORDS = re.compile(rf"\b({_NEUTRAL})\b|[\W_]")


class Occasion(NamedTuple):
    """The default is the present survey, with the steel as it was found."""

    is_previous: bool = False
    is_renewed: bool = False
    year: int | None = None
    date: str = ""
    """As it is written."""

    def within(self, outer: "Occasion") -> "Occasion":
        """What a column's caption says overrides what its sheet says."""
        return self if any(self) else outer


PRESENT = Occasion()


@lru_cache(maxsize=4096)
def occasion_in(text: str) -> Occasion:
    said = _said(text)
    day = next((found for found in _DATE.findall(said) if is_date(found)), "")
    years = [] if day else _YEAR.findall(_MONTH_AND_YEAR.sub(" ", said))
    return Occasion(
        is_previous=bool(re.search(_PREVIOUS, said)),
        is_renewed=says_renewed(said),
        year=int(years[0]) if len(set(years)) == 1 else None,
        date=day,
    )


@lru_cache(maxsize=4096)
def is_occasion(text: str) -> bool:
    """Whether it says when, and nothing else: "2015", "Previous survey", "As found"."""
    said = _said(text)
    rest = _STATED.sub(" ", without_dates(said))
    return rest != said and not _NEUTRAL_WORDS.sub("", rest)


@lru_cache(maxsize=4096)
def says_renewed(text: str) -> bool:
    said = header_in_english(text)
    # An insert may also be as built, so `without_renewal` leaves it in a name.
    return bool(_RENEWED.search(said) or "(insert)" in said) and not _NOT_YET.search(said)


@lru_cache(maxsize=4096)
def without_renewal(text: str) -> str:
    """ "Floor (after renewal)" as "Floor"."""
    bare = re.sub(
        rf"{_RENEWED.pattern}|\b(?:before|pre)[ -]?{_WORK}|as found", "", text, flags=re.I
    )
    return text if bare == text else re.sub(r"\(\s*\)", "", bare).strip(" ,-:")


def heads_new_plate(text: str) -> bool:
    """Of a subheading. "Floor, renewed" is rather one row that was not gauged."""
    said = header_in_english(text[:200])
    return says_renewed(said) and bool(re.search(r"\b(after|post|reading|gaug|measur)", said))


def names_survey(caption: str) -> bool:
    """Whether what it counts or heads is surveys, and not readings."""
    return bool(_NUMBERED_SURVEY.search(caption.casefold()))


def without_dates(said: str) -> str:
    undated = _DATE.sub(lambda found: " " if is_date(found[0]) else found[0], said)
    return _YEAR.sub(" ", _MONTH_AND_YEAR.sub(" ", undated))


def _said(text: str) -> str:
    return without_frame(header_in_english(text[:200].replace("_", " ")))
