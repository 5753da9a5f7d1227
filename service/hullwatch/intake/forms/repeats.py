"""A long gaugings table repeats each member's row with another reading, so it is read only once."""

from itertools import chain

from hullwatch.intake.forms.labels import is_ditto, split_part
from hullwatch.intake.forms.rows import Page
from hullwatch.intake.forms.steel import GaugedSteel
from hullwatch.intake.sheet import Cell, text_of


class Repeats:
    """Of a table in which no row depends on the row above."""

    def __init__(self, page: Page) -> None:
        self._sheet = page.ledger.sheet
        self._figures = page.figures
        (self._block,) = page.header.blocks
        self._at = self._block.gauged[0].index
        self._models: dict[tuple[Cell, ...], GaugedSteel] = {}

    @classmethod
    def of(cls, page: Page) -> "Repeats | None":
        sheet, header = page.ledger.sheet, page.header
        blocks, member = header.blocks, header.member_column
        if not member or sheet.merged_down or len(blocks) > 1:
            return None
        if len(blocks[0].gauged) != 1 or blocks[0].checks:
            return None
        rows = sheet.rows[page.body.start : page.body.stop]
        names = {text_of(sheet.own(i, member.index)) for i in page.body if any(sheet.rows[i])}
        is_named = all(split_part(name)[0].strip("-–—_. ") for name in names)
        has_ditto = any(is_ditto(text_of(cell)) for cell in {*chain.from_iterable(rows)})
        is_within = max(map(len, rows), default=0) <= header.columns[-1].index + 1
        return cls(page) if is_named and is_within and not has_ditto else None

    def remember(self, index: int, steel: GaugedSteel) -> None:
        if steel.spots == (self._figures.plain_spot(index, self._block.gauged[0]),):
            self._models[self._key(index)] = steel

    def forget(self) -> None:
        self._models.clear()

    def recall(self, index: int) -> GaugedSteel | None:
        model = self._models.get(self._key(index))
        if model is None or not (spot := self._figures.plain_spot(index, model.spots[0].column)):
            return None
        return model._replace(spots=(spot,), row=index, place=self._sheet.place(index))

    def _key(self, index: int) -> tuple[Cell, ...]:
        row = self._sheet.rows[index]
        return *row[: self._at], *row[self._at + 1 :]
