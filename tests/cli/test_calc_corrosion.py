from pathlib import Path

import pytest

CASE = Path(__file__).parents[2] / "docs" / "cases" / "corrosion.toml"


@pytest.fixture
def changed(tmp_path):
    def write(old, new):
        path = tmp_path / "case.toml"
        path.write_text(CASE.read_text().replace(f"\n{old}", f"\n{new}"))
        return path

    return write


def test_the_example(cli):
    result = cli.json("calc", "corrosion", CASE)
    assert result["wastage_mm"] == pytest.approx(1.1887, abs=5e-5)
    assert [year["age"] for year in result["years"]] == list(range(26))
    assert result["years"][5]["wastage_mm"] == pytest.approx(0.2377, abs=5e-5)
    assert cli.text("calc", "corrosion", CASE).startswith("1.1887 mm at 25 years")


@pytest.mark.parametrize(("line", "loss_mm"), [("recoat_every_years = 3", 0.4083), ("", 1.6376)])
def test_other_recoating(cli, changed, line, loss_mm):
    result = cli.json("calc", "corrosion", changed("recoat_every_years = 5", line))
    assert result["wastage_mm"] == pytest.approx(loss_mm, abs=5e-5)


@pytest.mark.parametrize(
    ("model", "parameters", "loss_mm"),
    [
        ("three-phase", "a = 0.4, b = 0.5, t0_years = 3.5, tr_years = 2", 1.2),
        ("guedes-soares-garbatov", "d_inf_mm = 2, eta_years = 9, t_st_years = 5.5", 1.26424),
        ("paik", "c1 = 0.03, c2 = 1.5, t_cl_years = 5.5", 0.81),
        ("linear", "rate_mm_per_year = 0.1", 1.45),
    ],
)
def test_every_other_law(cli, tmp_path, model, parameters, loss_mm):
    path = tmp_path / "case.toml"
    path.write_text(f'model = "{model}"\nage_years = 14.5\nparameters = {{ {parameters} }}')
    assert cli.json("calc", "corrosion", path)["wastage_mm"] == pytest.approx(loss_mm, abs=1e-5)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("eta_years", "eta_year", "Did you mean 'eta_years'?"),
        ("eta_years = 9.19", "eta_years = 0", "eta_years must be from"),
        ("beta = 1.99", "beta = nan", "beta"),
        ("age_years = 25", "age_years = 1e9", "age_years"),
        ("recoat_every_years = 5", "recoat_every_years = 0", "recoat_every_years"),
        ('model = "qin-cui"', 'model = "quin-cui"', "qin-cui"),
    ],
)
def test_a_wrong_case_is_named(cli, changed, old, new, message):
    assert message in cli.error("calc", "corrosion", changed(old, new))
