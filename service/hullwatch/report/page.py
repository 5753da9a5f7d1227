"""The templates, and how they write figures. Everything is escaped unless it is `Markup`."""

import re
from functools import cache

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup, escape

from hullwatch import __version__
from hullwatch.planning.wording import counted, money
from hullwatch.quantities import Band
from hullwatch.report.allowance import GRADES, grade_of

_MISSING = "–"
_CONTROL_CODES = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")
_KEY_IN_BACKTICKS = re.compile(r"`([a-z_\[\]. -]+)`")

_HYPHENATED_FIGURE = re.compile(r"\b(\d{4}(-\d\d){1,2}|\d\.\de-\d+)\b")


def render(template: str, **context: object) -> str:
    page = _environment().get_template(template).render(context)
    # A direction override in a name would reverse the figures that follow it.
    return _CONTROL_CODES.sub("\ufffd", page)


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader("hullwatch.report"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals.update(version=__version__, GRADES=GRADES)
    environment.filters.update(
        counted=counted,
        grade=grade_of,
        money=money,
        number=_number,
        percent=_percent,
        probability=_probability,
        prose=_prose,
        spread=_spread,
        words=_words,
    )
    return environment


def _number(value: float | None, digits: int = 0) -> str:
    return _MISSING if value is None else f"{value:,.{digits}f}"


def _percent(value: float | None, digits: int = 0) -> str:
    return _MISSING if value is None else f"{value:,.{digits}f}\u00a0%"


def _probability(pf: float | None) -> str:
    return "not converged" if pf is None else f"{pf:.1e}"


def _spread(band: Band, digits: int = 1) -> str:
    return f"{band.p05:.{digits}f}–{band.p95:.{digits}f}"


def _words(key: str) -> str:
    return key.replace("_", " ")


def _prose(sentence: str) -> Markup:
    """Keys in backticks become code, and no line ends inside a date or a probability."""
    html = _KEY_IN_BACKTICKS.sub(r"<code>\1</code>", str(escape(sentence)))
    return Markup(_HYPHENATED_FIGURE.sub(r'<span class="whole">\g<0></span>', html))
