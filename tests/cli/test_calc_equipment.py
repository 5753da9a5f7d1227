from pathlib import Path

import pytest

CASES = Path(__file__).parents[2] / "docs" / "cases"
BARE_FENDER = "rated_energy_knm = 300\ntraffic = [[17000, 300, 1]]\n"


def case(folder, text):
    path = folder / "case.toml"
    path.write_text(text)
    return path


@pytest.mark.parametrize(
    ("name", "phrase"),
    [("stern", "11 mm is enough"), ("fender", "Least cost"), ("machinery", "Wear-out failure")],
)
def test_the_example_cases_run_without_warnings_in_80_columns(cli, name, phrase):
    result = cli.run("calc", name, CASES / f"{name}.toml")
    assert (result.exit_code, result.stderr) == (0, "")
    assert phrase in result.stdout
    assert max(map(len, (result.stdout + cli.text("calc", name, "--help")).splitlines())) <= 80


def test_stern_gives_both_thicknesses_and_says_when_the_ship_is_out_of_range(cli, tmp_path):
    answer = cli.json("calc", "stern", CASES / "stern.toml")
    assert answer["thickness_for_frequency_mm"] == pytest.approx(9.6, abs=0.05)
    assert answer["thickness_for_fatigue_mm"] == pytest.approx(10.9, abs=0.05)
    longer = case(tmp_path, (CASES / "stern.toml").read_text().replace("= 105", "= 240"))
    assert "240 m long" in cli.run("calc", "stern", longer).stderr


def test_stern_refuses_swapped_sides(cli, tmp_path):
    swapped = case(tmp_path, (CASES / "stern.toml").read_text().replace("= 0.6", "= 2.6"))
    assert "Swap them" in cli.error("calc", "stern", swapped)


def test_fender_needs_only_a_rating_and_traffic(cli, tmp_path):
    answer = cli.json("calc", "fender", case(tmp_path, BARE_FENDER))
    assert [year["age"] for year in answer["years"]] == list(range(51))
    new = answer["years"][0]
    assert (new["fender_annual_pf"], new["hull_pf"]) == (pytest.approx(new["fender_pf"]), None)
    assert answer["prices"] == "published"
    assert answer["best"] == min(answer["options"], key=lambda option: option["cost"])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("rated_energy_knm = 300", "traffic is missing"),
        ("rated_energy_knm = 300\ntraffic = [[17000, 300, 0]]", "Every share"),
        ("rated_energy_knm = 300\ntraffic = [[17000, 1]]", "traffic[1]"),
        (BARE_FENDER + "panel_area_m2 = 4", "Hull damage needs all of"),
        (BARE_FENDER + "prices = [[400, 1e5]]", "no row for 300 kNm"),
        (BARE_FENDER + "hulls = [{pressure_limit_kpa = 200, damage_cost = 1}]", "one currency"),
        (BARE_FENDER + "hulls = [{pressure_limit_kpa = 200, from_deadweight_t = 9}]", "start at 0"),
    ],
)
def test_fender_names_what_is_wrong(cli, tmp_path, text, message):
    assert message in cli.error("calc", "fender", case(tmp_path, text))


def test_machinery_takes_the_table_itself_or_a_case(cli):
    answer = cli.json("calc", "machinery", CASES / "overhauls.csv")
    assert answer == cli.json("calc", "machinery", CASES / "machinery.toml")
    valve, gasket = answer["parts"]
    assert [group["weibull"]["pattern"] for group in valve["groups"]] == ["wear_out"] * 2
    assert valve["comparisons"][0]["differs"]
    assert gasket["groups"][0]["weibull"]["pattern"] == "early"
    assert gasket["groups"][0]["mtbf_hours"] == pytest.approx((11_770 + 41 * 11_900) / 7)


def test_machinery_gives_only_a_bound_while_nothing_has_failed(cli, tmp_path):
    record = "{part = 'pump', running_hours = 3000, status = 'in_service', count = 10}"
    text = cli.text("calc", "machinery", case(tmp_path, f"overhaul_records = [{record}]"))
    # 30,000 h / −ln 0.05
    assert "MTBF over 10,014 h" in text
    assert "No Weibull fit" in text
