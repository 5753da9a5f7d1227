import math
import subprocess
import sys

import pytest

from hullwatch.report.svg_chart import Chart, Scale, round_values
from tests.report.pages import drawn


@pytest.mark.parametrize(
    ("low", "high", "values"),
    [(0, 0.575, [0, 0.2, 0.4]), (62.4, 79.1, [65, 70, 75]), (-0.3, 4, [0, 1, 2, 3, 4])],
)
def test_ticks_are_round_and_within_the_scale(low, high, values):
    assert round_values(low, high, 5) == pytest.approx(values)


def test_a_line_is_broken_where_its_value_is_not_known():
    chart = Chart(2000.5, 10, 30, "A year", full_width=True)
    chart.plot("Forecast", [0, 10, 15, 20, 30], [1e-6, 3e-5, math.nan, 2e-4, 5e-3])
    assert chart.extent() == (1e-6, 5e-3)
    before, after = drawn(chart.svg(Scale(1e-7, 1e-2, is_log=True)), "Forecast")
    assert [*before[0], *after[0]] == pytest.approx([2000.5, 2010.5, 2020.5, 2030.5], abs=0.01)
    assert [*before[1], *after[1]] == pytest.approx([1e-6, 3e-5, 2e-4, 5e-3], rel=2e-3)


def test_a_ships_report_does_not_import_matplotlib():
    code = "import sys, hullwatch.report.ship_report; sys.exit('matplotlib' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
