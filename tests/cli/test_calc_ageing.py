"""The study over time of Yang, Liu and Hsieh (2006)."""

import json
from functools import partial

import pytest

from tests.support.cli import Cli
from tests.support.hull_reliability import CASES, MODES, pf_by_quadrature, write_changed

EXAMPLE = CASES / "ageing.toml"
QIN_CUI_MM = {0: 0, 5: 0.2377, 10: 0.9600, 15: 1.4561, 20: 1.6122, 25: 1.6376}
ONE_LAW = (r'(?s)\[\[laws\]\]\nmodel = "guedes.*', "")
ONE_MODE = (r'"(Fully|Stiffener|Girder).*\n', "")


@pytest.fixture(scope="module")
def study():
    return Cli().run("calc", "ageing", EXAMPLE, "--json")


@pytest.fixture(scope="module")
def years(study):
    return {
        (curve["model"], curve["recoat_every_years"], curve["mode"]): curve["years"]
        for curve in json.loads(study.stdout)["curves"]
    }


@pytest.fixture
def changed(tmp_path):
    return partial(write_changed, EXAMPLE, tmp_path)


def test_every_law_period_and_mode_grows_riskier_with_age(years):
    assert len(years) == 3 * 3 * 5
    for curve in years.values():
        assert [year["age"] for year in curve] == list(range(26))
        for method in ("form", "sorm", "exact"):
            pf = [year[method]["pf"] for year in curve]
            assert pf == sorted(pf)
            assert pf[0] < pf[-1]


@pytest.mark.parametrize("mode", MODES)
def test_qin_cui_against_quadrature_of_the_thinned_section(years, mode):
    modulus_m3, stress_mpa = MODES[mode]
    for age, wastage_mm in QIN_CUI_MM.items():
        year = years["qin-cui", None, mode][age]
        expected = pf_by_quadrature(modulus_m3 * (1 - wastage_mm / 23), stress_mpa)
        assert year["wastage_mm"] == pytest.approx(wastage_mm, abs=1e-4)
        assert year["exact"]["pf"] == pytest.approx(expected, rel=0.01)
        assert 0 < year["exact"]["standard_error"] < 0.003 * expected


@pytest.mark.parametrize(("period", "saved"), [(3, 0.751), (5, 0.274)])
def test_recoating_saves_steel_and_risk(years, period, saved):
    never, recoated = (years["qin-cui", every, "First yield"][25] for every in (None, period))
    assert 1 - recoated["wastage_mm"] / never["wastage_mm"] == pytest.approx(saved, abs=1e-3)
    assert recoated["exact"]["pf"] < never["exact"]["pf"]


def test_only_the_law_that_recoating_makes_worse_is_warned_of(study):
    (warning,) = study.stderr.splitlines()
    assert "guedes-soares-garbatov, recoating adds to the loss" in warning


def test_a_buckling_stress_may_fall_with_the_thickness(cli, changed):
    path = changed(ONE_LAW, ONE_MODE, ("353.16 }", "353.16, stress_exponent = 2 }"))
    last = cli.json("calc", "ageing", path)["curves"][0]["years"][-1]
    left = 1 - QIN_CUI_MM[25] / 23
    expected = pf_by_quadrature(42.357 * left, 353.16 * left**2)
    assert last["exact"]["pf"] == pytest.approx(expected, rel=0.01)


def test_the_text_names_its_assumption_within_80_columns(cli, changed):
    text = cli.text("calc", "ageing", changed(ONE_MODE))
    assert "First yield: 3.18e-02 as built" in text
    assert "thins evenly from an effective 23 mm" in " ".join(text.split())
    assert max(map(len, text.splitlines())) <= 80


def test_points_that_do_not_converge_are_left_empty(cli, changed):
    bounded = (r'distribution = "\w+"', 'distribution = "uniform"')
    path = changed(ONE_LAW, ONE_MODE, bounded, ("= 42.357, critical", "= 300, critical"))
    result = cli.run("calc", "ageing", path, "--json")
    exact = json.loads(result.stdout)["curves"][0]["years"][0]["exact"]
    assert exact == {"beta": None, "pf": None, "standard_error": None}
    assert "78 points did not converge" in result.stderr
    assert "no result" in cli.text("calc", "ageing", path)


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("effective_thickness_mm = 23", "effective_thickness_mm = 1", "leaves nothing"),
        ("age_years = 25", "age_years = 0", "age_years"),
        (r"\[3, 5\]", "[3, 0]", "recoat_every_years[2]"),
        (r"\[3, 5\]", str(list(range(1, 60))), "Split the study"),
        ('model = "paik"', 'model = "paik"\nrecoat_every_years = 3', "not in a law"),
        ("c1 = 0.0694, ", "", "c1 is missing"),
        (r'(?m)^"\w+ \w+" = .*', "", "[modes]"),
    ],
)
def test_a_bad_study_names_its_fault(cli, changed, old, new, expected):
    assert expected in " ".join(cli.error("calc", "ageing", changed((old, new))).split())
