"""Whether a file only repeats what is on record for its day.

A file is known by what it says, whatever its name, order or encoding.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from hullwatch.fleet.member import Part
from hullwatch.fleet.place import Place, place_of
from hullwatch.fleet.survey import Reading, ReadingType, Survey


class _Lot(NamedTuple):
    """The readings of one type at one place. Only some of them would have another mean."""

    member: str
    is_flange: bool
    place: Place
    type: ReadingType
    gauged_mm: tuple[float, ...]


def repeated_survey(new: Survey, on_record: Sequence[Survey]) -> Survey | None:
    """Find the survey that `new` repeats.

    Parameters
    ----------
    new
        What one file holds for one day.
    on_record
        The surveys of that day, with the same member ids.

    Returns
    -------
    survey
        The one that holds most of `new`. None if `new` says anything that none of them says: a
        reading, its place, a coating grade, an allowance or an as-built thickness.
    """
    if not on_record:
        return None
    said = {*_lots(new.readings), *_particulars(new)}
    held = [
        {lot for of_file in _by_file(each) for lot in _lots(of_file)} | _particulars(each)
        for each in on_record
    ]
    # An export has the readings of all the day's reports together.
    together = _lots(reading for each in on_record for reading in each.readings)
    if said.difference(together, *held):
        return None
    shared = [len(said & facts) for facts in held]
    return on_record[shared.index(max(shared))]


def _by_file(survey: Survey) -> Iterable[list[Reading]]:
    by_file = defaultdict(list)
    for reading in survey.readings:
        by_file[reading.file_id].append(reading)
    return by_file.values()


def _lots(readings: Iterable[Reading]) -> Iterator[_Lot]:
    values_mm = defaultdict(list)
    for each in readings:
        key = each.member, each.part is Part.FLANGE, place_of(each), each.type
        values_mm[key].append(each.gauged_mm)
    return (_Lot(*key, tuple(sorted(values))) for key, values in values_mm.items())


def _particulars(survey: Survey) -> set[object]:
    stated = {
        (each.member, each.part is Part.FLANGE, each.type, each.original_mm, allowable_mm)
        for each in survey.readings
        for allowable_mm in (None, each.allowable_mm)
    }
    return {*stated, *survey.coatings}
