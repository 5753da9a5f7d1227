"""Give each piece of steel its member id: the one it had last time, the ship file's, or a new one.

docs/survey-files.md states the rules.
"""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from typing import NamedTuple

from hullwatch.fleet.compartment import UNASSIGNED
from hullwatch.fleet.member import Member, Part
from hullwatch.fleet.position import Position
from hullwatch.intake.forms.keys import Key, Steel, grouped, keys_of, spelling, tank_of_sheet
from hullwatch.intake.forms.matching import frames_near, match_alike, match_reworded, near_misses
from hullwatch.intake.forms.naming import new_ids, where
from hullwatch.intake.forms.pieces import Piece, is_marked, name_of
from hullwatch.intake.forms.words import frame_in
from hullwatch.intake.survey_reading import SurveyReading, is_same_thickness

_Address = tuple[Position, float | None, str]
"""With the original thickness and, where the position names no tank, the tank of its sheet."""


class _Found(NamedTuple):
    ids: dict[Piece, str]
    now: dict[Key, Piece]
    known: dict[Key, str]
    """With `now`, the steel that had to be compared."""
    unlike: dict[Piece, Position]
    """The matches whose labels say different things."""


class Register:
    """The positions on record, and the member that each is."""

    def __init__(self, survey: SurveyReading) -> None:
        self._survey = survey
        self._known: dict[_Address, tuple[str, Steel]] = {}
        self._remembered: list[tuple[Piece, str]] = []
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
                steel = Steel(position, mm, reading.kind, sheet, inside)
                self._known[_address(steel)] = reading.member, steel
        listed = survey.members.keys() - {member_id for member_id, _ in self._known.values()}
        listed |= survey.filed.member_by_id.keys()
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

    def identify(self, pieces: Sequence[Piece]) -> dict[Piece, str]:
        for piece, member_id in self._remembered:
            steel = _steel(piece)
            self._known[_address(steel)] = member_id, steel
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
        self._tell_of_unlike(found)
        if len(ids) < len(pieces):
            known = [steel.position for _, steel in self._known.values()]
            new = new_ids(pieces, ids, known, self._survey.members)
            self._note_near_misses(found, new)
            ids |= new
        return ids

    def remember(self, piece: Piece, member_id: str) -> None:
        self._remembered.append((piece, member_id))

    def _match_known(self, pieces: Sequence[Piece]) -> _Found:
        """A match must be the only good one, both now and on record."""
        if not self._known:
            return _Found({}, {}, {}, {})
        ids, steel = {}, {piece: _steel(piece) for piece in pieces}
        for piece, address in zip(pieces, map(_address, steel.values()), strict=True):
            # Rows whose tank only a sheet's name tells are counted anew by `keys_of`.
            if not address[-1] and (on_record := self._known.get(address)):
                ids[piece] = on_record[0]
        if len(ids) == len(pieces):
            return _Found(ids, {}, {}, {})
        now, known = self._keys_near(steel, ids)
        matched = {key: ids[piece] for key, piece in now.items() if piece in ids}
        match_alike(list(now), known, matched)
        unlike = {}
        if len(matched) < len(now):
            for key, (record, likeness) in match_reworded(list(now), known, matched).items():
                if "item" in likeness.agreed or not self.listed_member(key.steel.position):
                    matched[key] = known[record]
                    words = likeness.words
                    if words.is_divergent or not (words.is_related or words.is_same):
                        unlike[now[key]] = record.steel.position
        ids.update((now[key], member_id) for key, member_id in matched.items())
        return _Found(ids, now, known, unlike)

    def _keys_near(
        self, pieces: dict[Piece, Steel], ids: dict[Piece, str]
    ) -> tuple[dict[Key, Piece], dict[Key, str]]:
        """Most rows stand as they did. Only those near one that does not are worth comparing."""
        records = list(self._known.values())
        unsettled = {piece.position.frame for piece in pieces if piece not in ids}
        frames = frames_near({steel.position.frame for _, steel in records}, unsettled)
        members = {member_id for member_id, steel in records if steel.position.frame in frames}
        records = [record for record in records if record[0] in members]
        frames = unsettled | frames_near({piece.position.frame for piece in pieces}, frames)
        near = [piece for piece in pieces if piece.position.frame in frames] if records else []
        now = keys_of([pieces[piece] for piece in near], self._survey.tanks)
        known = keys_of([steel for _, steel in records], self._survey.tanks)
        return (
            dict(zip(now, near, strict=True)),
            {key: record[0] for key, record in zip(known, records, strict=True)},
        )

    def _tell_of_unlike(self, found: _Found) -> None:
        for piece, before in found.unlike.items():
            if member_id := found.ids.get(piece):
                self._survey.findings.warn(
                    piece.rows[0].place,
                    f"'{piece.position.label}' is taken as {member_id}, which an earlier report "
                    f"calls '{before.label}'. Only the words differ. If it is other steel, give "
                    "it another item.",
                    "members are matched although their wording is unlike",
                )

    def _note_near_misses(self, found: _Found, new: dict[Piece, str]) -> None:
        matched = set(found.ids.values())
        unmatched = {key: member for key, member in found.known.items() if member not in matched}
        keys = [key for key, piece in found.now.items() if piece in new]
        for key, member_id in near_misses(keys, unmatched).items():
            self._survey.near_misses[new[found.now[key]]] = member_id

    def _match_listed(self, pieces: Sequence[Piece], ids: dict[Piece, str]) -> None:
        claims: dict[tuple[str, str], list[Piece]] = defaultdict(list)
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
            chosen = min(stations, key=lambda station: _unlikeness(station, member, kept))
            if len(stations) > 1 and chosen[0] not in kept:
                self._survey.findings.warn(
                    chosen[0].rows[0].place,
                    f"{member_id} is gauged in {len(stations)} places. This one "
                    f"({where(chosen[0].position)}) is taken as the listed member, and the "
                    "others as steel of their own.",
                    "listed members are gauged in several places",
                )
            for piece in claimants:
                ids.pop(piece, None)
            ids.update(dict.fromkeys(chosen, member_id))

    def _may_be(self, piece: Piece, member: Member) -> bool:
        """Item 1 of another tank is not the listed item 1."""
        position = piece.position
        if is_marked(position) or not position.tank:
            return True
        tank = self._survey.tanks.find(position.tank, position.side)
        return tank in (member.side_a, member.side_b)


def _steel(piece: Piece) -> Steel:
    return Steel(piece.position, piece.original_mm, piece.rows[0].kind, piece.rows[0].sheet)


def _address(steel: Steel) -> _Address:
    position = steel.position
    return position, steel.original_mm, "" if position.tank else tank_of_sheet(steel.sheet)


def _station(piece: Piece) -> Hashable:
    """A listed mark is one member across the ship, but not along her."""
    position = piece.position
    if not is_marked(position):
        return position._replace(side="")
    along = position.label if piece.rows[0].form == "TM1" else frame_in(position.label)
    return position.tank, position.frame, position.location, along


def _unlikeness(
    station: Sequence[Piece], member: Member, kept: set[Piece]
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
