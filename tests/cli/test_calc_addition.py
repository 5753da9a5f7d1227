from pathlib import Path

import pytest

CASE = Path(__file__).parents[2] / "docs" / "cases" / "addition.toml"


def test_the_example_is_a_deck_over_ballast(cli):
    result = cli.json("calc", "addition", CASE)
    keys = ("t_c1_mm", "t_c2_mm", "t_c_mm", "substantial_below_mm", "renewal_mm")
    assert [result["csr"][key] for key in keys] == [1.7, 1.7, 4.0, 24.5, 24.0]
    assert [result["classnk"][key] for key in keys] == [1.0, 0.6, 2.5, 26.125, 25.5]
    assert "CSR t_c 1.7 + 1.7" in cli.text("calc", "addition", CASE)


@pytest.mark.parametrize(
    ("written", "mistake", "message"),
    [
        ('"ballast" ', '"balast" ', "Did you mean 'ballast'?"),
        ("= 28", "= 0", "thickness_mm"),
        ("# owner_extra_mm = 1", "owner_extra_mm = 28", "less than thickness_mm"),
    ],
)
def test_mistakes_are_explained(cli, tmp_path, written, mistake, message):
    case = tmp_path / "case.toml"
    case.write_text(CASE.read_text().replace(written, mistake))
    assert message in cli.error("calc", "addition", case)
