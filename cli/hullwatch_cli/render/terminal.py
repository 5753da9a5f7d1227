"""Everything that reaches the terminal. Users' text is never read as markup or control codes."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import date
from typing import TYPE_CHECKING, Any, TypeVar

import click
import msgspec
from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from hullwatch.text import percent
from hullwatch_cli.json_output.values import Json

if TYPE_CHECKING:
    from hullwatch.quantities import Band

T = TypeVar("T")
_CONTROL_CODES = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")


def is_verbose() -> bool:
    return bool(click.get_current_context().meta.get("verbose"))


def printable(text: str) -> str:
    return _CONTROL_CODES.sub("\ufffd", text)


def print_json(result: Mapping[str, Json]) -> None:
    """Print an object that `json_output` built. NaN and infinity become null."""
    _require_plain([result], {str, int, float, bool, type(None)})
    encoded = msgspec.json.encode(result, enc_hook=lambda numpy_value: numpy_value.tolist())
    click.echo(msgspec.json.format(encoded, indent=2))


def _require_plain(values: Iterable[Any], scalar_types: set[type]) -> None:
    """The encoder would take a dataclass or a named tuple, and so publish its fields."""
    for value in values:
        kind = type(value)
        if kind in scalar_types:
            continue
        if kind is dict:
            _require_plain(value.values(), scalar_types)
        elif kind is list or kind is tuple:
            _require_plain(value, scalar_types)
        elif issubclass(kind, str | float | date) or kind.__module__ == "numpy":
            scalar_types.add(kind)
        else:
            raise TypeError(f"{kind.__name__} needs a function in json_output to name its keys.")


def styled(text: str, style: str = "") -> Text:
    return Text(printable(text), style=style)


def say(text: str | Text = "", style: str = "", indent: int = 0) -> None:
    """Print a paragraph, wrapped to the terminal."""
    console = _console()
    paragraph = styled(text, style) if isinstance(text, str) else text
    for line in paragraph.wrap(console, max(console.width - indent, 20)):
        line.rstrip()
        console.print(Text(" " * indent) + line, soft_wrap=True)


def say_command(command: str) -> None:
    """Print a line to be copied, which wrapping would break."""
    _console().print(styled(f"  {command}", "cyan"), soft_wrap=True)


def warn(text: str) -> None:
    _console(stderr=True).print(styled(f"Warning: {text}", "yellow"), soft_wrap=True)


def print_table(headers: Sequence[str], rows: Iterable[Sequence[str | Text]]) -> None:
    """A header that starts with ">" makes its column right-aligned."""
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for header in headers:
        table.add_column(
            styled(header.removeprefix(">")),
            justify="right" if header.startswith(">") else "left",
            overflow="fold",
        )
    for row in rows:
        table.add_row(*(styled(cell) if isinstance(cell, str) else cell for cell in row))
    _console().print(table)


def band_text(band: Band, digits: int = 1) -> str:
    return f"{band.p50:.{digits}f} ({band.p05:.{digits}f}-{band.p95:.{digits}f})"


def percent_text(value_pct: float | None, digits: int = 0) -> str:
    return "-" if value_pct is None else percent(value_pct, digits)


def share_text(share: float | None, digits: int = 0) -> str:
    """A share of one, as a percentage."""
    return percent_text(None if share is None else 100 * share, digits)


def progress(items: Sequence[T], description: str) -> Iterator[T]:
    """Yield the items under a progress bar on standard error, if that is a terminal."""
    from rich.progress import track

    console = _console(stderr=True)
    yield from track(
        items, description, console=console, transient=True, disable=not console.is_terminal
    )


def _console(*, stderr: bool = False) -> Console:
    return Console(stderr=stderr, markup=False, highlight=False, emoji=False)
