import pytest

from hullwatch.class_rules.coating import coating_grade
from hullwatch.fleet.compartment import CompartmentKind
from hullwatch.fleet.survey import CoatingGrade, CoatingObservation


@pytest.mark.parametrize(
    ("seen", "kind", "grade"),
    [
        ({"breakdown_pct": 2.9}, "ballast", "GOOD"),
        ({"breakdown_pct": 3}, "ballast", "FAIR"),
        ({"breakdown_pct": 4.9}, "cargo_oil", "GOOD"),
        ({"breakdown_pct": 5}, "cargo_oil", "FAIR"),
        ({"breakdown_pct": 19.9}, "ballast", "FAIR"),
        ({"breakdown_pct": 20}, "ballast", "POOR"),
        ({"hard_scale_pct": 0}, "ballast", "GOOD"),
        ({"hard_scale_pct": 0.1}, "ballast", "FAIR"),
        ({"hard_scale_pct": 10}, "ballast", "POOR"),
        ({"edge_pct": 19.9}, "ballast", "GOOD"),
        ({"edge_pct": 20}, "ballast", "FAIR"),
        ({"edge_pct": 50}, "ballast", "FAIR"),
        ({"edge_pct": 50.1}, "ballast", "POOR"),
        ({"condition": CoatingGrade.GOOD, "breakdown_pct": 25}, "ballast", "POOR"),
        ({"condition": CoatingGrade.POOR, "breakdown_pct": 1}, "ballast", "POOR"),
    ],
)
def test_the_worst_column_decides(seen, kind, grade):
    assert coating_grade(CoatingObservation("T", **seen), CompartmentKind(kind)) == grade
