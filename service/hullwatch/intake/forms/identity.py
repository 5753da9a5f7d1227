"""Give each piece of steel its member id: the one it had last time, the ship file's, or a new one.

docs/survey-files.md states the rules.
"""

from collections import defaultdict
from collections.abc import Hashable, Sequence

from hullwatch.fleet.member import Member, Part
from hullwatch.fleet.position import Position
from hullwatch.intake.forms.keys import MATCHES, grouped, key_of, spelling, vicinity
from hullwatch.intake.forms.naming import plain_id, possible_ids, telling_qualifiers, where
from hullwatch.intake.forms.pieces import Piece, is_marked, name_of
from hullwatch.intake.forms.words import frame_in
from hullwatch.intake.sheet import fold
from hullwatch.intake.survey_reading import SurveyReading, is_same_thickness


class Register:
    """The positions on record, and the member that each is."""

    def __init__(self, survey: SurveyReading) -> None:
        self._survey = survey
        self._known: dict[Position, tuple[str, float | None]] = {}
        stated = {
            reading.position: (reading.member, reading.original_mm)
            for earlier in survey.history.surveys
            for reading in earlier.readings
            if reading.part is not Part.FLANGE
        }
        for text, steel in stated.items():
            if position := Position.parse(text):
                self._known[position] = steel
        listed = survey.members.keys() - {member_id for member_id, _ in self._known.values()}
        listed |= survey.filed.member_by_id.keys()
        self._listed = {spelling(member_id): member_id for member_id in sorted(listed)}
        """Members whose ids the owner chose, in the ship file or a gaugings table."""

    def listed_member(self, position: Position) -> Member | None:
        name = name_of(position)
        for written in (f"{name}-{position.side}", name):
            if found := self._listed.get(spelling(written)):
                exact = self._survey.member_names.find(written)
                return self._survey.members[exact or found]
        return None

    def identify(self, pieces: Sequence[Piece]) -> dict[Piece, str]:
        ids = self._match_known(pieces)
        lone_flanges = [
            piece
            for piece in pieces
            if all(row.is_flange for row in piece.rows)
            and not (piece in ids or self.listed_member(piece.position))
        ]
        for piece in lone_flanges:
            piece.stand_alone()
        if lone_flanges:
            ids = self._match_known(pieces)
        self._match_listed(pieces, ids)
        self._name_new(pieces, ids)
        return ids

    def remember(self, piece: Piece, member_id: str) -> None:
        self._known[piece.position] = member_id, piece.original_mm

    def _match_known(self, pieces: Sequence[Piece]) -> dict[Piece, str]:
        """A match must be the only one of its kind, both now and on record."""
        ids = {
            piece: on_record[0]
            for piece in pieces
            if (on_record := self._known.get(piece.position)) and on_record[1] == piece.original_mm
        }
        if not self._known:
            return ids
        # Most rows stand as they did. Only those near one that does not are worth comparing.
        unsettled = {vicinity(piece.position) for piece in pieces if piece not in ids}
        tanks = self._survey.tanks
        known = {
            key_of(position, original_mm, tanks): member_id
            for position, (member_id, original_mm) in self._known.items()
            if vicinity(position) in unsettled
        }
        now = {
            key_of(piece.position, piece.original_mm, tanks): piece
            for piece in pieces
            if vicinity(piece.position) in unsettled
        }
        for match in MATCHES:
            taken, before = set(ids.values()), grouped(known, match)
            for common, (key, *others) in grouped(now, match).items():
                members = {known[each] for each in before.get(common, ())}
                if len(members) == 1 and not (others or now[key] in ids or members & taken):
                    ids[now[key]] = members.pop()
        return ids

    def _match_listed(self, pieces: Sequence[Piece], ids: dict[Piece, str]) -> None:
        claims: dict[tuple[str, str], list[Piece]] = defaultdict(list)
        for piece in pieces:
            member = self.listed_member(piece.position)
            if member and ids.get(piece, member.id) == member.id and self._may_be(piece, member):
                form = piece.rows[0].form if is_marked(piece.position) else ""
                claims[member.id, form].append(piece)
        for (member_id, _), claimants in claims.items():
            stations = list(grouped(claimants, _station).values())
            member = self._survey.members[member_id]
            chosen = min(stations, key=lambda station: _unlikeness(station, member, ids))
            if len(stations) > 1 and chosen[0] not in ids:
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

    def _name_new(self, pieces: Sequence[Piece], ids: dict[Piece, str]) -> None:
        if len(ids) == len(pieces):
            return
        known = grouped(self._known, plain_id)
        matched = set(ids.values())
        used = {fold(member_id) for member_id in self._survey.members}
        for shared, rivals in grouped(pieces, lambda piece: plain_id(piece.position)).items():
            new = [piece for piece in rivals if piece not in ids]
            others = known.get(shared, [])
            telling = (
                telling_qualifiers({*others, *(piece.position for piece in rivals)}) if new else []
            )
            missed = {
                (at.tank, at.frame): member_id
                for at in others
                if (member_id := self._known[at][0]) not in matched
            }
            for piece in new:
                ids[piece] = next(
                    i for i in possible_ids(piece.position, telling) if fold(i) not in used
                )
                used.add(fold(ids[piece]))
                if near := missed.get((piece.position.tank, piece.position.frame)):
                    self._survey.findings.warn(
                        piece.rows[0].place,
                        f"{ids[piece]} is taken as other steel than {near}, which an earlier "
                        "report describes differently.",
                        "items are described differently from before",
                    )


def _station(piece: Piece) -> Hashable:
    """A listed mark is one member across the ship, but not along her."""
    position = piece.position
    if not is_marked(position):
        return position._replace(side="")
    along = position.label if piece.rows[0].form == "TM1" else ""
    return position.tank, position.frame, position.location, along


def _unlikeness(
    station: Sequence[Piece], member: Member, ids: dict[Piece, str]
) -> tuple[bool, bool, bool, float]:
    """The place on record, else that of its section and thickness, else the thinnest."""
    first = station[0]
    section_frame = frame_in(member.strip.section) if member.strip else ""
    stated_mm = first.original_mm or member.thickness_mm
    gauged = [mm for each in station for r in each.rows if not r.is_flange for mm in r.gauged_mm]
    return (
        not any(piece in ids for piece in station),
        not section_frame or section_frame != first.position.frame,
        not is_same_thickness(stated_mm, member.thickness_mm),
        sum(gauged) / len(gauged) if gauged else member.thickness_mm,
    )
