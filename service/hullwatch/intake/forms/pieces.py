"""Gather a survey's rows into pieces of steel. In doubt, two rows are two pieces."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field

from hullwatch.fleet.position import Position
from hullwatch.intake.forms.steel import GaugedSteel

_MARK = re.compile(r"[^\W\d_].*\d|\d.*[^\W\d_]")


@dataclass(eq=False, slots=True)
class Piece:
    position: Position
    rows: list[GaugedSteel] = field(default_factory=list)

    @property
    def original_mm(self) -> float | None:
        """Of the plate or web."""
        return next((r.scantling.original_mm for r in self.gauged_rows if not r.is_flange), None)

    @property
    def gauged_rows(self) -> list[GaugedSteel]:
        return [row for row in self.rows if row.spots]

    def stand_alone(self) -> None:
        """Make a flange whose web is not known into a plate of its own."""
        self.position = self.position._replace(label=f"{self.position.label} flange".strip())
        self.rows = [row._replace(part=None) for row in self.rows]


def is_marked(position: Position) -> bool:
    """An item such as D12 names one piece. A bare 8 or A may be a type of member, or a strake."""
    return bool(_MARK.search(position.item))


def name_of(position: Position) -> str:
    return position.item or position.label


def gather(steel: Iterable[GaugedSteel]) -> list[Piece]:
    """Rows are one piece if they are its web and flange, or repeat its mark and thickness."""
    alike: dict[Position, list[Piece]] = {}
    for row in steel:
        pieces = alike.setdefault(row.position, [])
        if not (pieces and _belongs(row, pieces[-1])):
            position = row.position._replace(repeat=len(pieces) + 1) if pieces else row.position
            pieces.append(Piece(position))
        pieces[-1].rows.append(row)
    return [piece for pieces in alike.values() for piece in pieces if piece.gauged_rows]


def _belongs(row: GaugedSteel, piece: Piece) -> bool:
    same_part = next((each for each in piece.rows if each.is_flange == row.is_flange), None)
    last = piece.rows[-1]
    if same_part is None or row.continues or (last.row, last.ledger) == (row.row, row.ledger):
        return True
    if _gives_way(row) or (_gives_way(same_part) and same_part is last):
        return True
    is_same_thickness = same_part.scantling.original_mm == row.scantling.original_mm
    return is_marked(row.position) and same_part.run == row.run and is_same_thickness


def _gives_way(row: GaugedSteel) -> bool:
    """A reading of new plate is of the steel beside it, and so is a hidden one of that item."""
    original_mm, has_item = row.scantling.original_mm or 0.0, bool(row.position.item)
    return bool(row.spots) and all(
        row.is_new_plate(spot, original_mm) or (spot.is_hidden and has_item) for spot in row.spots
    )
