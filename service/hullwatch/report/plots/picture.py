"""Saving a figure as SVG or PNG, with users' names in it."""

import io
import re
import warnings
from collections.abc import Callable
from pathlib import Path

import matplotlib.style
from matplotlib.figure import Figure

from hullwatch.report.chart_style import GREY, GRID, INK
from hullwatch.report.files import save

WIDTH_INCHES = 8.0
_PNG_DOTS_PER_INCH = 170
_NOT_IN_XML = re.compile("[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")
_STYLE = {
    "svg.fonttype": "none",
    "svg.hashsalt": "hullwatch",
    "font.size": 7.5,
    "text.color": INK,
    "text.parse_math": False,
    "axes.edgecolor": GREY,
    "axes.labelcolor": GREY,
    "axes.linewidth": 0.6,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.grid.axis": "y",
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "grid.color": GRID,
    "grid.linewidth": 0.6,
    "xtick.color": GREY,
    "ytick.color": GREY,
    "ytick.major.size": 0,
}


def label(text: str, longest: int = 40) -> str:
    """A user's text on one line. A long one loses its middle, since names differ at their ends."""
    text = _NOT_IN_XML.sub("\ufffd", text)
    half = longest // 2
    return text if len(text) <= longest else f"{text[:half]}…{text[1 - half :]}"


def titled_figure(title: str, subtitle: str, height_inches: float) -> Figure:
    figure = Figure(figsize=(WIDTH_INCHES, height_inches))
    figure.set_layout_engine("constrained", rect=(0, 0, 1, 1 - 0.55 / height_inches))
    figure.text(0.01, 1 - 0.24 / height_inches, label(title, 80), size=11, weight="bold")
    figure.text(0.01, 1 - 0.43 / height_inches, label(subtitle, 140))
    return figure


def save_plot(path: Path, draw: Callable[[], Figure]) -> list[str]:
    """The file's ending chooses its format. Returns warnings for the user."""
    buffer, is_svg = io.BytesIO(), path.suffix.lower() == ".svg"
    # After a reset, the user's own matplotlib settings have no say.
    style = matplotlib.style.context(_STYLE, after_reset=True)
    with style, warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", UserWarning)
        if is_svg:
            draw().savefig(buffer, format="svg", metadata={"Date": None})
        else:
            draw().savefig(buffer, format="png", dpi=_PNG_DOTS_PER_INCH)
    save(path, buffer.getvalue())
    # An SVG keeps its text as text, which the viewer draws in its own fonts.
    if not is_svg and any("missing from" in str(each.message) for each in caught):
        return [f"Some letters in {path} are not in the font. A plot that ends in .svg has them."]
    return []
