from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from datetime import date, datetime, timedelta, timezone

import pytest

from hullwatch.app.jobs import pending_jobs, run_job_now
from hullwatch.app.ships import add_ship, find_ship, list_ships
from hullwatch.app.surveys import list_surveys
from hullwatch.errors import HullwatchError
from hullwatch.fleet.compartment import CompartmentKind
from hullwatch.fleet.member import MemberKind, Part
from hullwatch.fleet.repair import Repair
from hullwatch.fleet.survey import CoatingGrade, CoatingObservation, Reading, ReadingType, Survey
from hullwatch.intake.ships.ship_file import read_ship_file
from hullwatch.store import jobs, records, ships, surveys
from hullwatch.store.surveys import SourceFile
from tests.support.box_ship import write_ship
from tests.support.small_fleet import add_survey_file, add_young_ship, write_coatings

AWKWARD = "甲板 '); DROP TABLE ships;-- \\N\t%s \\"
FILE = SourceFile(AWKWARD, "0" * 64)
SURVEY = Survey(
    date(2020, 2, 29),
    readings=(
        Reading("DECK", Part.PLATE, 0.1 + 0.2, 20.0, MemberKind.DECK, "WBT1"),
        Reading(
            *(AWKWARD, Part.FLANGE, 9.5, 12.0, MemberKind.FRAME, "WBT9", CompartmentKind.BALLAST),
            *(ReadingType.PIT, 2.5, "", "TM4, row 12", "a|b"),
        ),
    ),
    coatings=(
        CoatingObservation("WBT1", CoatingGrade.FAIR),
        CoatingObservation("WBT2", None, 22.0, 4.0, 0.0),
    ),
)


def test_a_ship_comes_back_as_she_went_in(service, tmp_path):
    path = write_ship(tmp_path)
    imo = add_ship(service, path).ship.imo
    with service.database.read() as connection:
        assert (
            ships.latest_revision(connection, imo)[1] == read_ship_file(path, service.today()).ship
        )


def test_a_survey_comes_back_as_it_went_in(service, imo):
    in_tokyo = datetime(2024, 1, 1, 3, 4, 5, 678901, timezone(timedelta(hours=9)))
    with service.database.write() as connection:
        survey_id = surveys.append_survey(connection, imo, [(FILE, SURVEY)], in_tokyo)
        assert surveys.load_surveys(connection, imo) == [replace(SURVEY, id=survey_id)]
    (entry,) = list_surveys(service, imo)
    assert (entry.readings, entry.coatings, entry.files) == (2, 2, (FILE,))
    assert entry.added_at == in_tokyo


def test_an_interrupted_transaction_leaves_neither_survey_nor_job(service, imo):
    run_job_now(service, imo)
    with pytest.raises(KeyboardInterrupt), service.database.write() as connection:
        surveys.append_survey(connection, imo, [(FILE, SURVEY)], service.now())
        jobs.request(connection, imo, service.now())
        raise KeyboardInterrupt
    assert (list_surveys(service, imo), pending_jobs(service)) == ([], {})


def test_a_withdrawn_record_stays_on_file_and_out_of_the_history(service, imo):
    now = service.now()
    with service.database.write() as connection:
        survey_id = surveys.append_survey(connection, imo, [(FILE, SURVEY)], now)
        repair_id = records.append_repair(connection, imo, Repair(SURVEY.date, ("WBT1",)), now)
        assert records.load_repairs(connection, imo) == [
            Repair(SURVEY.date, ("WBT1",), (), repair_id)
        ]
        assert records.withdraw(connection, "survey", imo, survey_id, "wrong ship", now)
        assert not records.withdraw(connection, "survey", imo, survey_id, "again", now)
        assert records.withdraw(connection, "repair", imo, repair_id, None, now)
        assert surveys.load_surveys(connection, imo) == records.load_repairs(connection, imo) == []
        with pytest.raises(HullwatchError, match="has no survey"):
            records.withdraw(connection, "survey", imo, 10**30, None, now)
    assert list_surveys(service, imo)[0].withdrawn_reason == "wrong ship"


def test_the_same_ship_and_survey_added_at_once_are_stored_once(service, tmp_path):
    ship_file, survey = write_ship(tmp_path), write_coatings(tmp_path, 1, WBT1="FAIR")

    def add(_):
        return add_survey_file(service, add_ship(service, ship_file).ship.imo, survey)[0].duplicate

    with ThreadPoolExecutor(4) as pool:
        assert sorted(pool.map(add, range(4))) == [False, True, True, True]
    (ship,) = list_ships(service)
    assert len(list_surveys(service, ship.imo)) == 1


def test_a_ship_is_found_by_number_before_name(service, tmp_path):
    first = add_young_ship(service, tmp_path, 0, "Straße")
    add_young_ship(service, tmp_path, 1, first)
    assert {find_ship(service, each).imo for each in (first, f"IMO {first}", "STRASSE")} == {first}
    add_young_ship(service, tmp_path, 2, "strasse")
    with pytest.raises(HullwatchError, match="Several ships"):
        find_ship(service, "Strasse")
