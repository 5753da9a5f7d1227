"""A command that only reads takes the forecast from the store, if nothing has changed since."""

from dataclasses import replace
from datetime import timedelta

import numpy as np
import pytest
from sqlalchemy import update

from hullwatch.app.assessments import load_assessment
from hullwatch.app.jobs import request_reassessment, run_job_now
from hullwatch.app.ships import add_ship
from hullwatch.assessment import projection
from hullwatch.assessment.results import METHOD
from hullwatch.fleet.repair import Repair
from hullwatch.settings import CorrosionSettings
from hullwatch.store import assessments, records
from hullwatch.store.tables import latest_assessments
from tests.support.box_ship import IMO, PLATES, write_gaugings, write_ship, years_ago
from tests.support.small_fleet import add_survey_file


@pytest.fixture
def assessed(service, clock, tmp_path):
    clock.now = clock.now.replace(month=6, day=1)
    add_ship(service, write_ship(tmp_path))
    add_survey_file(service, IMO, write_gaugings(tmp_path, years_ago(3), dict.fromkeys(PLATES, 19)))
    renew(service, "DECK")
    assert run_job_now(service, IMO) is None
    return service


def renew(service, member):
    repair = Repair(years_ago(2) + timedelta(days=100), renewed=(member,))
    with service.database.write() as connection:
        records.append_repair(connection, IMO, repair, service.now())


def test_only_the_missing_ages_are_drawn_and_the_figures_are_the_same(assessed, clock, monkeypatch):
    drawn, from_draws = [], projection._from_draws

    def spy(fit, ship, ages, settings):
        drawn.extend(ages.tolist())
        return from_draws(fit, ship, ages, settings)

    monkeypatch.setattr(projection, "_from_draws", spy)
    for days, missing in (
        (0, lambda now: []),
        (1, lambda now: [0, now.age]),
        (5 * 365, lambda now: now.ages.tolist()),  # The forecast now runs past age 30.
    ):
        clock.advance(days=days)
        drawn.clear()
        reused, _ = load_assessment(assessed, IMO)
        sections = reused.sections
        assert drawn == missing(reused)
        fresh, _ = load_assessment(assessed, IMO, afresh=True)
        assert sections == fresh.sections
        assert np.array_equal(reused.wastage.ages, fresh.ages)
        assert np.array_equal(reused.wastage.loss_mm, fresh.wastage.loss_mm)


def test_a_forecast_of_other_inputs_or_another_release_is_not_used(assessed, tmp_path, monkeypatch):
    def is_used(service=assessed):
        return load_assessment(service, IMO)[0].earlier is not None

    def reassess():
        request_reassessment(assessed, IMO)
        assert run_job_now(assessed, IMO) is None

    assert is_used()
    other = replace(assessed.config, corrosion=CorrosionSettings(gauge_error_mm=0.3))
    assert not is_used(replace(assessed, config=other))
    for method in (METHOD - 1, METHOD + 1):
        with monkeypatch.context() as patch:
            patch.setattr(assessments, "METHOD", method)
            assert not is_used()

    add_survey_file(assessed, IMO, write_gaugings(tmp_path, years_ago(1), {"BOTTOM": 17}))
    assert not is_used()
    reassess()
    assert is_used()
    with assessed.database.write() as connection:
        connection.execute(update(latest_assessments).values(sections=None))
    assert not is_used()
