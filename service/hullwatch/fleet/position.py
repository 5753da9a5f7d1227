"""Where a report form says that steel is. The next report is matched to it by this."""

from typing import NamedTuple

_SEPARATOR = "|"


class Position(NamedTuple):
    """In the report's own words. What it leaves out is empty."""

    item: str
    side: str
    """P or S."""
    tank: str
    frame: str
    location: str
    """The title block's strake position, or its structure and where that is."""
    label: str
    """The row's first column."""
    repeat: int = 1
    """Counts the rows that are alike in all the rest."""

    def __str__(self) -> str:
        texts: tuple[str, ...] = self[:-1]
        if _SEPARATOR in "".join(texts):
            texts = tuple(text.replace(_SEPARATOR, "/") for text in texts)
        return f"{_SEPARATOR.join(texts)}{_SEPARATOR}{self.repeat}"

    @classmethod
    def parse(cls, text: str | None) -> "Position | None":
        match (text or "").split(_SEPARATOR):
            case [item, side, tank, frame, location, label, repeat] if repeat.isdecimal():
                return cls(item, side, tank, frame, location, label, int(repeat))
        return None

    @property
    def descriptions(self) -> list[str]:
        """What a pattern of the ship's compartment map may fit, with the side and without."""
        said = [text for text in (self.label, self.location) if text]
        return [*(f"{text}-{self.side}" for text in said), *said]
