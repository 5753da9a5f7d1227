"""The coating grade, GOOD, FAIR or POOR, from what the surveyor saw."""

from hullwatch.fleet.compartment import CompartmentKind
from hullwatch.fleet.survey import CoatingGrade, CoatingObservation


def coating_grade(seen: CoatingObservation, kind: CompartmentKind) -> CoatingGrade:
    """Return the worst of the stated grade and the grade of each measured percentage.

    Parameters
    ----------
    seen
        The surveyor's grade, and the extent of breakdown, hard scale and rust at edges and welds,
        each in per cent. A missing value counts as GOOD.
    kind
        The kind of compartment. A GOOD coating has under 5 % breakdown in a cargo oil tank, and
        under 3 % elsewhere.

    Returns
    -------
    grade
        GOOD, FAIR or POOR.

    References
    ----------
    IMO MSC.1/Circ.1330 and Circ.1399, 4.1, for the bounds. Exactly 20 % breakdown is POOR, as in
    IACS UR Z7 1.2.10.
    """
    breakdown_pct = seen.breakdown_pct or 0.0
    hard_scale_pct = seen.hard_scale_pct or 0.0
    edge_pct = seen.edge_pct or 0.0
    good_below_pct = 5.0 if kind is CompartmentKind.CARGO_OIL else 3.0
    if breakdown_pct >= 20 or hard_scale_pct >= 10 or edge_pct > 50:
        measured = CoatingGrade.POOR
    elif breakdown_pct >= good_below_pct or hard_scale_pct > 0 or edge_pct >= 20:
        measured = CoatingGrade.FAIR
    else:
        measured = CoatingGrade.GOOD
    return max(measured, seen.condition or CoatingGrade.GOOD, key=lambda grade: grade.rank)
