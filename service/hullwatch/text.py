"""How counts, lists and figures are written in sentences."""

from collections.abc import Iterable

_NAMES_SHOWN = 4


def some_of(names: Iterable[str], shown: int = 5) -> str:
    """The first few, and how many more there are."""
    names = list(names)
    rest = f" and {len(names) - shown} more" if len(names) > shown else ""
    return ", ".join(names[:shown]) + rest


def counted(count: int, noun: str = "member") -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def listed(names: Iterable[str]) -> str:
    """Each once, and only the first few."""
    return some_of(dict.fromkeys(names), _NAMES_SHOWN)


def money(amount: float) -> str:
    """To three figures, since an estimate knows no better."""
    return f"{float(f'{amount:.3g}'):,.0f}"


def mm(thickness_mm: float) -> str:
    """To 0.01 mm, so that a mean just under its limit does not print as the limit."""
    return f"{thickness_mm:.2f}".removesuffix("0") + " mm"
