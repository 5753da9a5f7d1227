"""However a survey is disguised, it gives the same readings or a refusal with a remedy."""

from dataclasses import replace

import pytest

from hullwatch.errors import InputError
from hullwatch.fleet.compartment import Compartment, CompartmentKind
from hullwatch.fleet.survey import Position
from tests.support.disguises import DAY, TANKS, Gauging, disguise
from tests.support.intake_ship import BARE_SHIP
from tests.support.workbooks import FORMATS, styled_xlsx

SHIP = replace(
    BARE_SHIP, compartments=tuple(Compartment(t, CompartmentKind.BALLAST) for t in TANKS)
)
SEEDS = 300


def read_disguised(read, made, seed):
    if made.hidden_sheets or made.hidden_rows or made.struck:
        book = styled_xlsx(made.sheets, made.hidden_sheets, made.hidden_rows, (), made.struck)
        return read(book, SHIP, date=None)
    formats = FORMATS if list(made.sheets) == ["UT"] else FORMATS[1:]
    return read(made.sheets, SHIP, suffix=formats[seed % len(formats)], date=None)


def gauging_of(reading):
    position = Position.parse(reading.position)
    figures = reading.original_mm, round(reading.gauged_mm, 6)
    return Gauging(reading.compartment, int(position.item), position.side, *figures)


@pytest.mark.parametrize("seed", range(SEEDS))
def test_a_disguised_survey_gives_its_own_readings(read, seed):
    made = disguise(seed)
    if "same caption" in made.habits:
        with pytest.raises(InputError, match="--skip-column"):
            read_disguised(read, made, seed)
        return
    (survey,) = read_disguised(read, made, seed).surveys
    assert survey.date == DAY
    assert sorted(map(gauging_of, survey.readings)) == sorted(made.truth), made.habits
    steel = {(reading.member, *gauging_of(reading)[:3]) for reading in survey.readings}
    assert len(steel) == len({each[0] for each in steel}) == len({each[1:] for each in steel})
