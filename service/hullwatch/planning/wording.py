"""Phrases that a plan's sentences share."""

from collections.abc import Iterable

from hullwatch.errors import some_of

_NAMES_SHOWN = 4


def counted(count: int, noun: str = "member") -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def listed(names: Iterable[str]) -> str:
    """Each once, and only the first few."""
    return some_of(dict.fromkeys(names), _NAMES_SHOWN)


def money(amount: float) -> str:
    """To three figures, since an estimate knows no better."""
    return f"{float(f'{amount:.3g}'):,.0f}"
