import json
import re
from functools import partial
from math import log, sqrt

import numpy as np
import pytest

from tests.support.hull_reliability import CASES, write_changed

EXAMPLE = CASES / "reliability.toml"
WAVE = 'wave_knm = { distribution = "gumbel", mean = 6.916e6, cov = 0.089 }'


@pytest.fixture
def changed(tmp_path):
    return partial(write_changed, EXAMPLE, tmp_path)


def test_the_example_gives_all_three_methods(cli):
    result = cli.json("calc", "reliability", EXAMPLE)
    assert result["form"]["beta"] == pytest.approx(1.9036, abs=1e-4)
    assert result["form"]["pf"] == pytest.approx(0.028483, rel=1e-4)
    assert result["sorm"]["pf"] == pytest.approx(0.031570, rel=1e-4)
    assert result["exact"]["pf"] == pytest.approx(
        0.03181, abs=4 * result["exact"]["standard_error"]
    )
    assert result["exact"]["standard_error"] < 0.001 * result["exact"]["pf"]
    assert result["form"]["beta"] > result["sorm"]["beta"] > result["exact"]["beta"]
    assert list(result["sorm_variants"]) == ["zhao_ono", "zhao_ono_point_fitted", "breitung"]


def test_the_design_point_lies_on_the_limit_state(cli):
    rows = cli.json("calc", "reliability", EXAMPLE)["sensitivities"]
    x_u, modulus, stress, x_sw, still_water, x_w, x_s, wave = (row["design_value"] for row in rows)
    load_knm = x_sw * still_water + x_w * x_s * wave
    assert 1000 * x_u * modulus * stress == pytest.approx(load_knm, rel=1e-5)
    assert [row["alpha"] < 0 for row in rows] == [True] * 3 + [False] * 5
    assert sum(row["alpha"] ** 2 for row in rows) == pytest.approx(1)


def test_the_text_fits_80_columns_and_says_what_the_figure_means(cli):
    result = cli.run("calc", "reliability", EXAMPLE)
    assert re.search(r"FORM +1\.9036 +2\.8483e-02", result.stdout)
    assert "nominal" in result.stdout
    assert max(map(len, result.stdout.splitlines())) <= 80
    assert result.stderr == ""


def test_sagging_given_as_negative_changes_nothing(cli, changed):
    negative = changed(("2.34e6", "-2.34e6"), ("6.916e6", "-6.916e6"))
    assert cli.json("calc", "reliability", negative) == cli.json("calc", "reliability", EXAMPLE)


def test_moments_of_opposite_sign_are_added_with_a_warning(cli, changed):
    result = cli.run("calc", "reliability", changed(("2.34e6", "-2.34e6")), "--json")
    assert json.loads(result.stdout)["form"]["beta"] == pytest.approx(1.9036, abs=1e-4)
    assert "still_water_relieves" in result.stderr


def test_still_water_relieves_only_when_the_case_says_so(cli, changed):
    path = changed(
        (r"\[variables\]", "still_water_relieves = true\n[variables]"),
        (r"cov = 0\.(?!40)\d+", "cov = 0"),
    )
    margin_knm = 1000 * 42.357 * 353.16 + 2.34e6 - 0.9 * 1.15 * 6.916e6
    beta = cli.json("calc", "reliability", path)["exact"]["beta"]
    assert beta == pytest.approx(margin_knm / (0.4 * 2.34e6), abs=1e-4)


def test_a_storm_serves_instead_of_the_wave_moment(cli, changed):
    root = sqrt(2 * log(1000))
    rms_knm = 6.916e6 / (root + np.euler_gamma / root)
    result = cli.json("calc", "reliability", changed((WAVE, f"[storm]\nrms_knm = {rms_knm}")))
    assert result["form"]["beta"] == pytest.approx(1.9036, abs=1e-3)
    longer = changed((WAVE, f"[storm]\nrms_knm = {rms_knm}\npeaks = 8000"))
    assert cli.json("calc", "reliability", longer)["form"]["beta"] < 1.7


@pytest.mark.parametrize(("modulus", "pf"), [("42.357", 0), ("20", 1)])
def test_without_scatter_the_outcome_is_certain(cli, changed, modulus, pf):
    path = changed((r"cov = [\d.]+", "cov = 0"), ("42.357", modulus))
    result = cli.json("calc", "reliability", path)
    assert result["form"] == {"beta": None, "pf": pf, "converged": True}
    assert result["exact"]["pf"] == result["sorm"]["pf"] == pf
    assert "certain" in cli.text("calc", "reliability", path)


def test_no_convergence_is_an_error_and_prints_no_number(cli, changed):
    path = changed((r'distribution = "\w+"', 'distribution = "uniform"'), ("42.357", "200"))
    result = cli.run("calc", "reliability", path, "--json")
    assert result.exit_code != 0
    assert "did not converge" in result.stderr
    assert result.stdout == ""


def test_sampling_that_does_not_converge_is_null_beside_form(cli, monkeypatch):
    monkeypatch.setattr("hullwatch.reliability.sampling._USABLE_ERROR", -1)
    monkeypatch.setattr("hullwatch.reliability.sampling._ROUND", 8192)
    result = cli.run("calc", "reliability", EXAMPLE, "--json")
    exact = json.loads(result.stdout)["exact"]
    assert exact == {"beta": None, "pf": None, "converged": False, "standard_error": None}
    assert "exact estimate did not converge" in result.stderr


@pytest.mark.parametrize(
    ("old", "new", "warning"),
    [("353.16", "353.16e6", "Check its unit"), ("cov = 0.07", "cov = 7", "not a percentage")],
)
def test_a_likely_slip_is_warned_of(cli, changed, old, new, warning):
    assert warning in cli.run("calc", "reliability", changed((old, new))).stderr


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ('"gumbel"', '"gumble"', ["wave_knm.distribution", "gumbel"]),
        ("cov = 0.04", "cov = -0.04", ["section_modulus_m3.cov"]),
        ("42.357", "nan", ["section_modulus_m3.mean", "finite"]),
        ("42.357", '"42"', ["section_modulus_m3.mean"]),
        ("42.357", "0", ["section_modulus_m3", "above zero"]),
        ("353.16", "-353.16", ["critical_stress_mpa", "above zero"]),
        ("2.34e6", "1e300", ["still_water_knm.mean"]),
        ("x_sw =", "x_ws =", ["x_ws", "x_sw", "missing"]),
        (WAVE, "", ["wave moment once"]),
        (WAVE, f"{WAVE}\n[storm]\nrms_knm = 1e6", ["wave moment once"]),
        (WAVE, "[storm]\nrms_knm = 1e6\npeaks = 1", ["storm.peaks"]),
        (r"\[variables\]", "[variables", ["not valid TOML"]),
    ],
)
def test_a_bad_case_names_its_file_and_fault(cli, changed, old, new, expected):
    message = cli.error("calc", "reliability", changed((old, new)))
    for words in ["case.toml", *expected]:
        assert words in " ".join(message.split())


def test_a_missing_file(cli, tmp_path):
    assert "cannot be read" in cli.error("calc", "reliability", tmp_path / "none.toml")
