"""What a row says of one piece of steel, before it is known which member that is."""

from enum import StrEnum
from typing import NamedTuple

from hullwatch.fleet.compartment import CompartmentKind
from hullwatch.fleet.member import MemberKind, Part
from hullwatch.fleet.position import Position
from hullwatch.fleet.survey import ReadingType
from hullwatch.intake.forms.columns import FormColumn
from hullwatch.intake.forms.occasions import Occasion
from hullwatch.intake.ledger import Fate, Ledger

_NEW_PLATE_SHARE = 0.9


class Measure(StrEnum):
    THICKNESS_MM = "thickness"
    LOSS_MM = "mm"
    LOSS_PCT = "%"


class Spot(NamedTuple):
    """One reading. A hole is a pit with no thickness left."""

    value: float
    column: FormColumn
    side: str
    measure: Measure = Measure.THICKNESS_MM
    type: ReadingType | None = None
    is_flange: bool = False
    """The second of "11.2/14.8"."""
    is_hidden: bool = False
    says_renewed: bool = False

    def thickness_mm(self, original_mm: float) -> float:
        if self.measure is Measure.THICKNESS_MM:
            return self.value
        loss_mm = self.value * (original_mm / 100 if self.measure is Measure.LOSS_PCT else 1)
        return round(original_mm - loss_mm, 6)

    def is_sound(self, original_mm: float) -> bool:
        """Thick enough to be of new plate."""
        return self.thickness_mm(original_mm) >= _NEW_PLATE_SHARE * original_mm


class Scantling(NamedTuple):
    """What a row states of the steel as built. Any of it may be left out."""

    original_mm: float | None = None
    allowable_mm: float | None = None
    allowable_pct: float | None = None
    renewal_mm: float | None = None

    def allowable_for(self, original_mm: float) -> float | None:
        """The strictest of what is stated."""
        losses = (
            self.allowable_mm,
            self.allowable_pct and original_mm * self.allowable_pct / 100,
            self.renewal_mm and original_mm - self.renewal_mm,
        )
        return min((round(loss, 9) for loss in losses if loss is not None), default=None)


class Stated(NamedTuple):
    """What only a gaugings table says."""

    kind: MemberKind | None = None
    compartment_kind: CompartmentKind | None = None
    position: str | None = None
    has_tank_column: bool = False
    has_frame_column: bool = False


class GaugedSteel(NamedTuple):
    """One side of one block of a row."""

    position: Position
    """Without the words web and flange, so that the two are found to be one member."""
    part: Part | None
    """As far as the row says."""
    spots: tuple[Spot, ...]
    """Empty for steel that was not gauged, which still counts among rows that are alike."""
    scantling: Scantling
    kind: MemberKind
    form: str
    run: str
    """The place of the header or subheading above. Only rows of one run can be one piece."""
    ledger: Ledger
    row: int
    place: str
    occasion: Occasion
    page_date: str
    type: ReadingType = ReadingType.GENERAL
    continues: bool = False
    """It names nothing, and is more of the row above."""
    stated: Stated | None = None

    @property
    def is_flange(self) -> bool:
        return self.part is Part.FLANGE

    @property
    def sheet(self) -> str:
        return self.ledger.sheet.name

    @property
    def gauged_mm(self) -> tuple[float, ...]:
        original_mm = self.scantling.original_mm
        return tuple(
            spot.thickness_mm(original_mm or 0.0)
            for spot in self.spots
            if original_mm or spot.measure is Measure.THICKNESS_MM
        )

    def is_new_plate(self, spot: Spot, original_mm: float) -> bool:
        """A thin reading that is marked "renewed" is of the steel that was cut out."""
        return self.occasion.is_renewed or (spot.says_renewed and spot.is_sound(original_mm))

    def leave_out(self, spot: Spot) -> None:
        self.ledger.cell(self.row, spot.column.index, Fate.LEFT_OUT)
