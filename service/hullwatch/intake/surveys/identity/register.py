"""The member id of each piece of steel: the one it had last time, the ship file's, or a new one.

A new id is <item>-P, or <item>@<where>-P if other steel has the same item. docs/survey-files.md
states the rules.
"""

from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import count
from typing import NamedTuple

from hullwatch.fleet.compartment import UNASSIGNED
from hullwatch.fleet.member import Member, Part
from hullwatch.fleet.survey import Position
from hullwatch.intake.sheet import fold
from hullwatch.intake.surveys.draft import SurveyDraft, is_same_thickness
from hullwatch.intake.surveys.identity.keys import (
    DescribedSteel,
    MatchKey,
    grouped,
    is_marked,
    keys_of,
    keywords,
    name_of,
    spelling,
    tank_of_sheet,
)
from hullwatch.intake.surveys.identity.matching import (
    frames_near,
    match_alike,
    match_reworded,
    near_misses,
)
from hullwatch.intake.surveys.rows.gauged_steel import GaugedSteel
from hullwatch.intake.surveys.text.vocabulary import frame_in
from hullwatch.intake.values.tanks import literal_tank_key

_RecordKey = tuple[Position, float | None, str]
"""With the original thickness and, where the position names no tank, the tank of its sheet."""

_ALL_QUALIFIERS = (0, 1, 2, 3, 4)


@dataclass(eq=False, slots=True)
class GaugedPiece:
    """The rows of one survey that describe one piece of steel."""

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


def gather_pieces(steel: Iterable[GaugedSteel]) -> list[GaugedPiece]:
    """Rows are one piece if they are its web and flange, or repeat its mark and thickness.

    Where that is ambiguous, two rows are two pieces.
    """
    alike: dict[Position, list[GaugedPiece]] = {}
    for row in steel:
        pieces = alike.setdefault(row.position, [])
        if not (pieces and _belongs(row, pieces[-1])):
            position = row.position._replace(repeat=len(pieces) + 1) if pieces else row.position
            pieces.append(GaugedPiece(position))
        pieces[-1].rows.append(row)
    return [piece for pieces in alike.values() for piece in pieces if piece.gauged_rows]


def _belongs(row: GaugedSteel, piece: GaugedPiece) -> bool:
    same_part = next((each for each in piece.rows if each.is_flange == row.is_flange), None)
    last = piece.rows[-1]
    if same_part is None or row.continues or (last.row, last.ledger) == (row.row, row.ledger):
        return True
    if _follows_neighbour(row) or (_follows_neighbour(same_part) and same_part is last):
        return True
    is_same_thickness = same_part.scantling.original_mm == row.scantling.original_mm
    return (
        is_marked(row.position)
        and same_part.heading_place == row.heading_place
        and is_same_thickness
    )


def _follows_neighbour(row: GaugedSteel) -> bool:
    """A reading of new plate is of the steel beside it, and so is a hidden one of that item."""
    original_mm, has_item = row.scantling.original_mm or 0.0, bool(row.position.item)
    return bool(row.spots) and all(
        row.is_new_plate(spot, original_mm) or (spot.is_hidden and has_item) for spot in row.spots
    )


class _Matches(NamedTuple):
    ids: dict[GaugedPiece, str]
    now: dict[MatchKey, GaugedPiece]
    known: dict[MatchKey, str]
    """With `now`, the steel that had to be compared."""
    uncertain: dict[GaugedPiece, Position]
    """The matches whose labels say different things."""


class MemberRegister:
    """The positions on record, and the member that each is."""

    def __init__(self, survey: SurveyDraft) -> None:
        self._survey = survey
        self._known: dict[_RecordKey, tuple[str, DescribedSteel]] = {}
        self._remembered: list[tuple[GaugedPiece, str]] = []
        """Not yet in `_known`, since most files have no later day to match."""
        latest = {
            (each.position, each.original_mm, each.place.rpartition(", row ")[0]): (number, each)
            for number, earlier in enumerate(survey.history.surveys)
            for each in earlier.readings
            if each.part is not Part.FLANGE
        }
        for (text, mm, sheet), (_, reading) in sorted(latest.items(), key=lambda each: each[1][0]):
            if position := Position.parse(text):
                inside = "" if reading.compartment == UNASSIGNED else reading.compartment
                steel = DescribedSteel(position, mm, reading.kind, sheet, inside)
                self._known[_record_key(steel)] = reading.member, steel
        listed = survey.members.keys() - {member_id for member_id, _ in self._known.values()}
        listed |= survey.ship.member_by_id.keys()
        self._listed = {spelling(member_id): member_id for member_id in sorted(listed)}
        """Members whose ids the owner chose, in the ship file or a gaugings table."""

    def listed_member(self, position: Position) -> Member | None:
        if not self._listed:
            return None
        name = name_of(position)
        for written in (f"{name}-{position.side}", name):
            if found := self._listed.get(spelling(written)):
                exact = self._survey.member_names.find(written)
                return self._survey.members[exact or found]
        return None

    def identify(self, pieces: Sequence[GaugedPiece]) -> dict[GaugedPiece, str]:
        for piece, member_id in self._remembered:
            steel = _steel(piece)
            self._known[_record_key(steel)] = member_id, steel
        self._remembered.clear()
        found = self._match_known(pieces)
        lone_flanges = [
            piece
            for piece in pieces
            if piece.rows[0].is_flange
            and all(row.is_flange for row in piece.rows)
            and not (piece in found.ids or self.listed_member(piece.position))
        ]
        for piece in lone_flanges:
            piece.stand_alone()
        if lone_flanges:
            found = self._match_known(pieces)
        ids = found.ids
        if self._listed:
            self._match_listed(pieces, ids)
        self._warn_of_uncertain_matches(found)
        self._warn_of_missing_namesakes(pieces, ids)
        if len(ids) < len(pieces):
            known = [steel.position for _, steel in self._known.values()]
            new = _new_ids(pieces, ids, known, self._survey.members)
            self._note_near_misses(found, new)
            ids |= new
        return ids

    def remember(self, piece: GaugedPiece, member_id: str) -> None:
        self._remembered.append((piece, member_id))

    def _match_known(self, pieces: Sequence[GaugedPiece]) -> _Matches:
        """A match must be the only good one, both now and on record."""
        if not self._known:
            return _Matches({}, {}, {}, {})
        ids, steel = {}, {piece: _steel(piece) for piece in pieces}
        for piece, address in zip(pieces, map(_record_key, steel.values()), strict=True):
            # Rows whose tank only a sheet's name tells are counted anew by `keys_of`.
            if not address[-1] and (on_record := self._known.get(address)):
                ids[piece] = on_record[0]
        if len(ids) == len(pieces):
            return _Matches(ids, {}, {}, {})
        now, known = self._keys_near(steel, ids)
        matched = {key: ids[piece] for key, piece in now.items() if piece in ids}
        match_alike(list(now), known, matched)
        uncertain = {}
        if len(matched) < len(now):
            for key, (record, similarity) in match_reworded(list(now), known, matched).items():
                if "item" in similarity.agreed or not self.listed_member(key.steel.position):
                    matched[key] = known[record]
                    words = similarity.words
                    if words.is_divergent or not (words.is_related or words.is_same):
                        uncertain[now[key]] = record.steel.position
        ids.update((now[key], member_id) for key, member_id in matched.items())
        return _Matches(ids, now, known, uncertain)

    def _keys_near(
        self, pieces: dict[GaugedPiece, DescribedSteel], ids: dict[GaugedPiece, str]
    ) -> tuple[dict[MatchKey, GaugedPiece], dict[MatchKey, str]]:
        """Most rows stand as they did. Only those near one that does not are worth comparing."""
        records = list(self._known.values())
        unmatched_frames = {piece.position.frame for piece in pieces if piece not in ids}
        frames = frames_near({steel.position.frame for _, steel in records}, unmatched_frames)
        members = {member_id for member_id, steel in records if steel.position.frame in frames}
        records = [record for record in records if record[0] in members]
        frames = unmatched_frames | frames_near({piece.position.frame for piece in pieces}, frames)
        near = [piece for piece in pieces if piece.position.frame in frames] if records else []
        now = keys_of([pieces[piece] for piece in near], self._survey.tanks)
        known = keys_of([steel for _, steel in records], self._survey.tanks)
        return (
            dict(zip(now, near, strict=True)),
            {key: record[0] for key, record in zip(known, records, strict=True)},
        )

    def _warn_of_uncertain_matches(self, found: _Matches) -> None:
        for piece, before in found.uncertain.items():
            if member_id := found.ids.get(piece):
                self._survey.messages.warn(
                    piece.rows[0].place,
                    f"'{piece.position.label}' is taken as {member_id}, which an earlier report "
                    f"calls '{before.label}'. Only the words differ. If it is other steel, give "
                    "it another item.",
                    "members are matched although their wording is unlike",
                )

    def _warn_of_missing_namesakes(
        self, pieces: Sequence[GaugedPiece], ids: Mapping[GaugedPiece, str]
    ) -> None:
        """Rows that are alike are matched by their order, which says little if one is missing."""
        repeated = [
            steel.position for _, steel in self._known.values() if steel.position.repeat > 1
        ]
        now = {piece.position: piece for piece in pieces} if repeated else {}
        missing = {position._replace(repeat=1) for position in repeated if position not in now}
        for piece in (now[position] for position in sorted(missing) if now.get(position) in ids):
            self._survey.messages.warn_first(
                piece.rows[0].place,
                f"an earlier report had more rows that say only '{name_of(piece.position)}'. This "
                f"one is taken as the first, {ids[piece]}, and may clear its finding. If it is "
                "another, put a row with a dash for each one before it.",
                "repeated names have fewer rows than before",
            )

    def _note_near_misses(self, found: _Matches, new: dict[GaugedPiece, str]) -> None:
        matched = set(found.ids.values())
        unmatched = {key: member for key, member in found.known.items() if member not in matched}
        keys = [key for key, piece in found.now.items() if piece in new]
        for key, member_id in near_misses(keys, unmatched).items():
            self._survey.near_misses[new[found.now[key]]] = member_id

    def _match_listed(self, pieces: Sequence[GaugedPiece], ids: dict[GaugedPiece, str]) -> None:
        claims: dict[tuple[str, str], list[GaugedPiece]] = defaultdict(list)
        for piece in pieces:
            member = self.listed_member(piece.position)
            if member and ids.get(piece, member.id) == member.id and self._may_be(piece, member):
                form = piece.rows[0].form if is_marked(piece.position) else ""
                claims[member.id, form].append(piece)
        on_record = {(member_id, steel.position) for member_id, steel in self._known.values()}
        for (member_id, _), claimants in claims.items():
            kept = {p for p in claimants if p in ids or (member_id, p.position) in on_record}
            stations = list(grouped(claimants, _station).values())
            member = self._survey.members[member_id]
            chosen = min(stations, key=lambda station: _dissimilarity(station, member, kept))
            if len(stations) > 1 and chosen[0] not in kept:
                self._survey.messages.warn(
                    chosen[0].rows[0].place,
                    f"{member_id} is gauged in {len(stations)} places. This one "
                    f"({_place_text(chosen[0].position)}) is taken as the listed member, and the "
                    "others as steel of their own.",
                    "listed members are gauged in several places",
                )
            for piece in claimants:
                ids.pop(piece, None)
            ids.update(dict.fromkeys(chosen, member_id))

    def _may_be(self, piece: GaugedPiece, member: Member) -> bool:
        """Item 1 of another tank is not the listed item 1."""
        position = piece.position
        if is_marked(position) or not position.tank:
            return True
        tank = self._survey.tanks.find(position.tank, position.side)
        return tank in (member.side_a, member.side_b)


def _steel(piece: GaugedPiece) -> DescribedSteel:
    return DescribedSteel(
        piece.position, piece.original_mm, piece.rows[0].kind, piece.rows[0].sheet
    )


def _record_key(steel: DescribedSteel) -> _RecordKey:
    position = steel.position
    return position, steel.original_mm, "" if position.tank else tank_of_sheet(steel.sheet)


def _station(piece: GaugedPiece) -> Hashable:
    """A listed mark is one member across the ship, but not along her."""
    position = piece.position
    if not is_marked(position):
        return position._replace(side="")
    along = position.label if piece.rows[0].form == "TM1" else frame_in(position.label)
    return position.tank, position.frame, position.location, along


def _dissimilarity(
    station: Sequence[GaugedPiece], member: Member, kept: set[GaugedPiece]
) -> tuple[bool, bool, bool, float]:
    """The place on record, else that of its section and thickness, else the thinnest."""
    first = station[0]
    section_frame = frame_in(member.strip.section) if member.strip else ""
    stated_mm = first.original_mm or member.thickness_mm
    gauged = [mm for each in station for r in each.rows if not r.is_flange for mm in r.gauged_mm]
    return (
        kept.isdisjoint(station),
        not section_frame or section_frame != first.position.frame,
        not is_same_thickness(stated_mm, member.thickness_mm),
        sum(gauged) / len(gauged) if gauged else member.thickness_mm,
    )


def _new_ids(
    pieces: Sequence[GaugedPiece],
    ids: Mapping[GaugedPiece, str],
    known: Iterable[Position],
    used: Iterable[str],
) -> dict[GaugedPiece, str]:
    """For the pieces that are not in `ids`."""
    on_record = grouped(known, _plain_id)
    taken = set(map(_folded, used))
    named = {}
    for shared, namesakes in grouped(pieces, lambda piece: _plain_id(piece.position)).items():
        if not (new := [piece for piece in namesakes if piece not in ids]):
            continue
        distinguishing = _distinguishing_qualifiers(
            [*on_record.get(shared, ()), *(p.position for p in namesakes)]
        )
        for piece in new:
            name = _id(piece.position, distinguishing)
            if _folded(name) in taken:
                name = next(i for i in _other_ids(piece.position) if _folded(i) not in taken)
            named[piece] = name
            taken.add(_folded(name))
    return named


def _folded(name: str) -> str:
    """Each id is met once, so the cache of `fold` would only cost time."""
    is_plain = name.isascii() and name.isprintable()
    return " ".join(name.lower().split()) if is_plain else fold(name)


def _plain_id(position: Position) -> Hashable:
    """Equal for positions that would get the same id without qualifiers."""
    return spelling(position.item or position.label), position.side


def _distinguishing_qualifiers(namesakes: Collection[Position]) -> tuple[int, ...]:
    """Which of tank, frame, location, label and repeat it takes to tell these positions apart."""
    if len(namesakes) < 2:
        return ()
    _, _, tanks, frames, locations, labels, repeats = zip(*namesakes, strict=True)
    tank_keys = map(literal_tank_key, tanks)
    meanings = (tank_keys, frames, map(keywords, locations), map(keywords, labels), repeats)
    distinguishing: dict[int, Sequence[Hashable]] = {}
    told_apart = 1
    for index, meaning in enumerate(meanings):
        if told_apart == len(namesakes):
            break
        column = tuple(meaning)
        distinct = len(set(zip(*distinguishing.values(), column, strict=True)))
        if distinct > told_apart:
            distinguishing[index] = column
            told_apart = distinct
    return tuple(distinguishing)


def _id(position: Position, indices: tuple[int, ...], number: str = "") -> str:
    side = f"-{position.side}" if position.side else ""
    name = name_of(position).removesuffix(side)
    qualifier = _place_text(position, indices) + number
    return f"{name}@{qualifier}{side}" if qualifier else name + side


def _other_ids(position: Position) -> Iterator[str]:
    yield _id(position, _ALL_QUALIFIERS)
    for number in count(2):
        yield _id(position, _ALL_QUALIFIERS, f"({number})")


def _place_text(position: Position, indices: tuple[int, ...] = _ALL_QUALIFIERS[:-1]) -> str:
    item, _, tank, frame, location, label, repeat = position
    return _joined_qualifiers(tank, frame, location, item and label, repeat, indices)


@lru_cache(maxsize=4096)
def _joined_qualifiers(
    tank: str, frame: str, location: str, label: str, repeat: int, indices: tuple[int, ...]
) -> str:
    qualifiers = (tank, frame and f"Fr{frame}", location, label, f"#{repeat}")
    return "/".join(filter(None, (qualifiers[index] for index in indices)))
