import pytest

from hullwatch.text import counted, percent


@pytest.mark.parametrize(
    ("value_pct", "digits", "text"),
    [(90.0, None, "90 %"), (97.5, None, "97.5 %"), (12.34, 1, "12.3 %"), (-0.2, 0, "0 %")],
)
def test_a_percentage(value_pct, digits, text):
    assert percent(value_pct, digits) == text


def test_only_one_is_singular():
    assert [counted(n, "ship") for n in (0, 1, 1200)] == ["0 ships", "1 ship", "1,200 ships"]
