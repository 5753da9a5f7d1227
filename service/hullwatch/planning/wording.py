"""Phrases that a plan's sentences share."""

from collections.abc import Iterable

_NAMES_SHOWN = 4


def counted(count: int, noun: str = "member") -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def listed(names: Iterable[str]) -> str:
    """Each once, and only the first few."""
    distinct = list(dict.fromkeys(names))
    more = len(distinct) - _NAMES_SHOWN
    return ", ".join(distinct[:_NAMES_SHOWN]) + (f" and {more} more" if more > 0 else "")


def money(amount: float) -> str:
    """To three figures, since an estimate knows no better."""
    return f"{float(f'{amount:.3g}'):,.0f}"
