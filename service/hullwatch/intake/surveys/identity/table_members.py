"""Which member each row of a gaugings table is. One name in two places is two members."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import product
from typing import NamedTuple

from hullwatch.fleet.compartment import UNASSIGNED
from hullwatch.fleet.member import Member, MemberKind, Part
from hullwatch.fleet.place import Place
from hullwatch.fleet.survey import Position, Reading
from hullwatch.intake.sheet import fold
from hullwatch.intake.surveys.draft import SurveyDraft, is_same_thickness, original_of
from hullwatch.intake.surveys.rows.gauged_steel import (
    GaugedSteel,
    ReadingInFile,
    TableFields,
    readings_in,
)
from hullwatch.intake.surveys.text.vocabulary import side_in
from hullwatch.intake.values.tanks import tank_key

_UNSTATED = TableFields()
_ReadingTemplate = tuple[str, float, Callable[..., Reading]]
"""The member's id, the original thickness, and what the readings of alike rows share."""


class _NamedPlace(NamedTuple):
    """A name, and what tells it from other steel of that name."""

    name: str
    tank: str = ""
    frame: str = ""
    side: str = ""

    @property
    def id(self) -> str:
        where = "/".join(filter(None, (self.tank, self.frame and f"Fr{self.frame}")))
        return self.name + f"@{where}" * bool(where) + f"-{self.side}" * bool(self.side)


def table_readings(rows: Sequence[GaugedSteel], survey: SurveyDraft) -> Iterator[ReadingInFile]:
    """`rows` are of one day."""
    places = _places(rows, survey)
    ids = _ids(dict(zip(places, rows, strict=True)), survey)
    described: dict[tuple[str, bool], float] = {}
    # Any row may be the one that describes a new member. Webs go before flanges.
    describing = [
        (row, place)
        for row, place in zip(rows, places, strict=True)
        if row.scantling.original_mm or ids[place] != place.name
    ]
    for row, place in sorted(describing, key=lambda pair: pair[0].is_flange):
        _describe(row, place, ids[place], described, survey)
    models: dict[tuple[object, ...], _ReadingTemplate] = {}
    for row, place in zip(rows, places, strict=True):
        key = place, row.part, row.scantling, row.position.frame, row.stated
        if model := models.get(key):
            yield from map(_at_its_end, readings_in(row, *model, survey.messages))
        elif member := survey.member_named(ids[place]):
            count, model = survey.messages.count, _template(row, member, place, survey)
            if survey.messages.count == count and survey.location_of(member) != UNASSIGNED:
                models[key] = model
            yield from map(_at_its_end, readings_in(row, *model, survey.messages))
        else:
            hint = survey.member_names.hint(place.name)
            survey.messages.fault(
                row.place,
                f"'{ids[place]}' is an unknown member.{hint} Mend the name, or to add the member, "
                "give compartment, kind and original_mm.",
                "members are unknown",
            )


def _places(rows: Sequence[GaugedSteel], survey: SurveyDraft) -> list[_NamedPlace]:
    places = []
    last_tanks: dict[str, str] = {}
    for row in rows:
        name, side, written, frame, *_ = row.position
        stated, tank = row.stated or _UNSTATED, ""
        if written and stated.has_tank_column:
            tank = survey.compartment_named(written, stated.compartment_kind, row.place) or ""
        elif written:
            tank = survey.tanks.find(written, side) or survey.new_tank(written, row.place)
        tank = last_tanks[name] = "" if tank == UNASSIGNED else tank or last_tanks.get(name, "")
        if side and (side_in(name) or tank_key(tank).side == side.lower()):
            side = ""
        places.append(_NamedPlace(name, tank, "" if stated.has_frame_column else frame, side))
    return places


def _ids(places: dict[_NamedPlace, GaugedSteel], survey: SurveyDraft) -> dict[_NamedPlace, str]:
    ids = {
        place: _on_record(place, survey) or _NamedPlace(place.name, side=place.side).id
        for place in places
    }
    namesakes: dict[str, list[_NamedPlace]] = defaultdict(list)
    for place, member_id in ids.items():
        namesakes[fold(member_id)].append(place)
    for alike in namesakes.values():
        if len(alike) == 1 and not alike[0].tank:
            continue
        member = survey.member_named(ids[alike[0]])
        for place, member_id in _told_apart(alike, member, survey):
            survey.messages.warn(
                places[place].place,
                f"'{place.name}' stands for steel in more than one place. This is {member_id}.",
                "names stand for several members",
            )
            ids[place] = member_id
    return ids


def _on_record(place: _NamedPlace, survey: SurveyDraft) -> str | None:
    """The member whose id says the most of this place."""
    if not any(place[1:]):
        member = survey.member_named(place.name)
        return member.id if member else None
    sides = (place.side or tank_key(place.tank).side.upper(), "")
    is_exact = not place.side and survey.member_named(place.name)
    for tank, frame, side in product((place.tank, ""), (place.frame, ""), sides):
        if is_exact and side and not (tank or frame):
            continue
        if member := survey.member_named(_NamedPlace(place.name, tank, frame, side).id):
            return member.id
    return None


def _told_apart(
    alike: Collection[_NamedPlace], member: Member | None, survey: SurveyDraft
) -> Iterator[tuple[_NamedPlace, str]]:
    """The places that need an id of their own. The ship file's member may span frames and sides."""
    tanks, frames, sides = ({*filter(None, said)} for said in list(zip(*alike, strict=True))[1:])
    is_in_ship_file = member is not None and member.id in survey.ship.member_by_id
    home = {member.side_a, member.side_b, survey.location_of(member)} if member else set()
    if (is_in_ship_file or home <= {UNASSIGNED} or UNASSIGNED in home) and not home & tanks:
        home = {next(place.tank for place in alike if place.tank)} if tanks else set()
        home = home if member or len(tanks) == 1 else set()
    for place in alike:
        tank = "" if place.tank in home else place.tank
        frame = place.frame if len(frames) > 1 and not is_in_ship_file else ""
        if tank or frame or (place.side and len(sides) > 1 and not is_in_ship_file):
            yield place, place._replace(tank=tank, frame=frame).id


def _describe(
    row: GaugedSteel,
    place: _NamedPlace,
    member_id: str,
    described: dict[tuple[str, bool], float],
    survey: SurveyDraft,
) -> None:
    """`described` holds the original thickness first given to each part."""
    member = survey.member_named(member_id) or _new_member(row, place, member_id, survey)
    if member is None or not (original_mm := row.scantling.original_mm):
        return
    if row.is_flange and member.flange_thickness_mm is None:
        survey.introduce(replace(member, flange_thickness_mm=original_mm))
    first_mm = described.setdefault((member.id, row.is_flange), original_mm)
    if not (is_same_thickness(first_mm, original_mm) or member.id in survey.ship.member_by_id):
        survey.messages.fault(
            row.place,
            f"another row gives '{place.name}' an original thickness of {first_mm:g} mm, not "
            f"{original_mm:g}. Different steel needs different ids.",
        )


def _new_member(
    row: GaugedSteel, place: _NamedPlace, member_id: str, survey: SurveyDraft
) -> Member | None:
    """Other steel of a known member's name is taken to be built like it."""
    model, kind = survey.member_named(place.name), (row.stated or _UNSTATED).kind
    kind = kind or (model.kind if model else None)
    thickness_mm = row.scantling.original_mm or (model.thickness_mm if model else None)
    # Where there is a member list, a bare original thickness may only accompany a slip.
    if not thickness_mm or (survey.ship.members and not (model or (kind and place.tank))):
        return None
    inside = place.tank or survey.ship.mapped_compartment(member_id) or UNASSIGNED
    if model and not place.tank:
        inside = survey.location_of(model)
    member = Member(member_id, kind or MemberKind.OTHER, inside, inside, thickness_mm)
    if model and not row.scantling.original_mm:
        member = replace(member, flange_thickness_mm=model.flange_thickness_mm)
    return survey.introduce(member)


def _template(
    row: GaugedSteel, member: Member, place: _NamedPlace, survey: SurveyDraft
) -> _ReadingTemplate:
    tank = place.tank
    part = Part.FLANGE if row.is_flange else member.main_part
    if original_of(member, part) is None:
        survey.messages.fault(
            row.place, f"'{member.id}' has no flange. Check the part, or give original_mm."
        )
    location = survey.location_of(member)
    if tank not in ("", location, member.side_a, member.side_b):
        if location == UNASSIGNED:
            location = survey.introduce(replace(member, side_a=tank, side_b=tank)).side_a
        else:
            survey.warn_of_other_compartment(member, tank, row.place)
    original_mm = survey.original_mm(member, part, row.scantling.original_mm, row.place)
    # One member of the ship file may stand for both sides, which are then two places.
    side = "" if place.side and side_in(member.id) else place.side
    make_reading = partial(
        Reading,
        member=member.id,
        part=part,
        original_mm=original_mm,
        kind=member.kind,
        compartment=location,
        compartment_kind=survey.tanks.kind_to_record(location),
        frame=row.position.frame or None,
        position=_position((row.stated or _UNSTATED).position, side),
    )
    return member.id, original_mm, make_reading


def _position(stated: str | None, side: str) -> str | None:
    if stated and side and side_in(stated) != side and not Position.parse(stated):
        return f"{Place.written(None, side).position}, {stated}"
    return stated or side or None


def _at_its_end(found: ReadingInFile) -> ReadingInFile:
    """A table's columns for forward and aft are two places."""
    if not (end := found.spot.column.end):
        return found
    position = ", ".join(filter(None, (found.reading.position, end)))
    return found._replace(reading=replace(found.reading, position=position))
