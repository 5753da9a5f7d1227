import pytest

from hullwatch.assessment.backtest import Score, Scores, backtest, pooled
from hullwatch.fleet.history import assemble_history
from hullwatch.settings import CorrosionSettings, ScreeningSettings
from tests.support.fitting import about, repair, survey, tanks

SHIP = tanks()


def run(surveys, repairs=()):
    history = assemble_history(SHIP, surveys, repairs)
    return backtest(history, ScreeningSettings(), CorrosionSettings(), None)


def test_a_survey_spread_over_weeks_is_hidden_whole():
    first = survey(SHIP, 10, about(1.0) | about(1.0, "B"))
    result = run([first, survey(SHIP, 14.9, about(1.5)), survey(SHIP, 15, about(1.5, "B"))])
    assert result.scores.parts == 20
    assert result.years_ahead == pytest.approx(4.95, abs=0.01)


def test_the_line_of_renewed_steel_starts_at_its_renewal():
    surveys = [survey(SHIP, 15, {"A0": 0.5}), survey(SHIP, 20, {"A0": 0.8})]
    result = run(surveys, [repair(SHIP, 10, renewed=("A0",))])
    assert result.scores.straight_line.bias_mm == pytest.approx(1.0 - 0.8, abs=0.001)


def test_ships_are_pooled_by_their_parts():
    small = Scores(1, Score(1.0, 1.0, 0.0, 1.0), Score(2.0, -2.0), Score(3.0, 3.0, 0.0, 0.0))
    large = Scores(3, Score(0.0, 0.0, 1.0, 0.0), Score(2.0, 2.0), Score(1.0, -1.0, 1.0, 0.0))
    expected = Scores(4, Score(0.25, 0.25, 0.75, 0.25), Score(2.0, 1.0), Score(1.5, 0.0, 0.75, 0.0))
    assert pooled([small, large]) == expected
