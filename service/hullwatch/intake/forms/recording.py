"""The steel of a file's forms, recorded as readings of members."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from hullwatch.fleet.compartment import UNASSIGNED
from hullwatch.fleet.history import member_from
from hullwatch.fleet.member import STIFFENER_KINDS, Member, Part
from hullwatch.fleet.survey import Reading
from hullwatch.intake.forms.identity import Register
from hullwatch.intake.forms.pages import FormContents
from hullwatch.intake.forms.pieces import Piece, gather, is_marked, name_of
from hullwatch.intake.forms.rows import GaugedSteel
from hullwatch.intake.forms.statements import survey_dates
from hullwatch.intake.numbers import allowable_problem
from hullwatch.intake.survey_reading import SurveyReading, is_same_thickness, original_of
from hullwatch.intake.tanks import tank_key


def record_forms(contents: FormContents, survey: SurveyReading) -> None:
    dates = survey_dates(contents.statements, survey)
    by_day: dict[date | None, list[GaugedSteel]] = defaultdict(list)
    for row in contents.steel:
        by_day[dates[row.date]].append(row)
    register = Register(survey)
    for day in sorted(by_day, key=lambda day: day or date.min):
        pieces = gather(by_day[day])
        ids = register.identify(pieces)
        for piece in pieces:
            for reading in _readings(piece, ids[piece], register, survey):
                survey.add_reading(day, reading)
            register.remember(piece, ids[piece])


def _readings(
    piece: Piece, member_id: str, register: Register, survey: SurveyReading
) -> Sequence[Reading]:
    known = survey.members.get(member_id)
    # The same mark at another frame is like the listed member, though it is not that steel.
    model = known or (register.listed_member(piece.position) if is_marked(piece.position) else None)
    compartment = _compartment(piece, model, survey)
    readings = []
    for row in piece.gauged_rows:
        part = _part(row, model, piece)
        stated_mm = row.scantling.original_mm
        if not (stated_mm or (known and original_of(known, part))):
            survey.findings.fault(row.place, f"'{member_id}' has no original thickness. Give it.")
            continue
        original_mm = survey.original_mm(known, part, stated_mm, row.place) if known else stated_mm
        allowable_mm = row.scantling.allowable_for(original_mm or 0.0)
        if problem := allowable_problem(allowable_mm, original_mm):
            survey.findings.fault(row.place, f"the limit of '{member_id}': {problem}")
        readings += [
            Reading(
                member=member_id,
                part=part,
                gauged_mm=gauged_mm,
                original_mm=original_mm or 0.0,
                kind=model.kind if model else piece.rows[0].kind,
                compartment=compartment,
                compartment_kind=survey.tanks.kind_to_record(compartment),
                allowable_mm=allowable_mm,
                frame=piece.position.frame or None,
                place=row.place,
                position=str(piece.position),
            )
            for gauged_mm in row.gauged_mm
        ]
    if readings and not known:
        _introduce(piece, readings, survey)
    return readings


def _introduce(piece: Piece, readings: Sequence[Reading], survey: SurveyReading) -> None:
    main = min(readings, key=lambda reading: reading.part is Part.FLANGE)
    flange_mm = next((each.original_mm for each in readings if each.part is Part.FLANGE), None)
    member = member_from(main, survey.filed)
    if survey.filed.members and is_marked(piece.position) and "@" not in member.id:
        survey.findings.warn(
            main.place,
            f"'{member.id}' is not in the ship file, and is added outside the hull girder."
            + survey.filed_names.hint(member.id),
            "items are not in the ship file",
        )
    if piece.position.repeat == 2:
        survey.findings.warn(
            main.place,
            f"several rows say only '{name_of(piece.position)}'. They are taken as different "
            "steel, and matched with other surveys by their order.",
            "names are repeated",
        )
    survey.introduce(replace(member, flange_thickness_mm=flange_mm) if flange_mm else member)


def _part(row: GaugedSteel, member: Member | None, piece: Piece) -> Part:
    """A row that does not say which part it is may show it by its original thickness."""
    if row.is_flange:
        return Part.FLANGE
    if member is None:
        has_web = row.kind in STIFFENER_KINDS or any(each.is_flange for each in piece.rows)
        return Part.WEB if has_web else Part.PLATE
    stated_mm = row.scantling.original_mm
    is_flange = is_same_thickness(stated_mm, member.flange_thickness_mm)
    is_web = row.part is Part.WEB or is_same_thickness(stated_mm, member.thickness_mm)
    return Part.FLANGE if is_flange and not is_web else member.main_part


def _compartment(piece: Piece, model: Member | None, survey: SurveyReading) -> str:
    """The ship file's word, else the form's. What only her map assigns is left to the map."""
    position, first, tanks = piece.position, piece.rows[0], survey.tanks
    found = tanks.find(position.tank, position.side) if position.tank else None
    if model and model.id in survey.filed.member_by_id:
        location = survey.location_of(model)
        faces = {tank_key(face).terms for face in (model.side_a, model.side_b)}
        if found and tank_key(found).terms not in faces:
            survey.warn_of_other_compartment(model, found, first.place)
        return location
    if position.tank:
        return found or _new_tank(position.tank, first.place, survey)
    named = tanks.named(position.location, position.side) or tanks.named(first.sheet, position.side)
    return named or survey.recorded_compartments.get(model.id if model else "", UNASSIGNED)


def _new_tank(description: str, place: str, survey: SurveyReading) -> str:
    if survey.tanks.are_listed:
        survey.findings.warn(
            place,
            f"'{description}' is not in the ship file, and is added as a compartment of kind "
            f"{tank_key(description).kind}.{survey.tanks.hint(description)} If she has it under "
            "another name, say so in her compartment_map.",
            "tanks are not in the ship file",
        )
    return survey.tanks.introduce(description)
