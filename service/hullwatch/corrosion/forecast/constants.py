"""Every assumed number of the forecast, in the order of docs/theory.md.

That page gives the reason for each, and how far the forecast's scores move with it. A standard
deviation with no unit in its name is that of a natural logarithm, so that 0.2 is about 20 %.
"""

from typing import NamedTuple


class FixedLaw(NamedTuple):
    """A corrosion law with fixed parameters, and its prior weight."""

    name: str
    exponent: float
    scale_years: float | None
    weight: float


# 1. The curves.
LAWS = (
    FixedLaw("three-phase", 0.42, None, 0.7),
    FixedLaw("three-phase", 0.6, None, 0.9),
    FixedLaw("three-phase", 0.8, None, 1.2),
    FixedLaw("linear", 1.0, None, 3.0),
    FixedLaw("paik", 1.3, None, 1.8),
    FixedLaw("guedes-soares-garbatov", 1.0, 5.5, 0.6),
    FixedLaw("guedes-soares-garbatov", 1.0, 11.0, 1.0),
    FixedLaw("qin-cui", 2.0, 6.5, 0.6),
    FixedLaw("qin-cui", 2.0, 9.0, 0.8),
    FixedLaw("qin-cui", 1.9, 12.5, 0.8),
    FixedLaw("bimodal", 0.8, 3.5, 0.3),
)
BARE_LAWS = 0.75
LIFE_DEVIATION = 0.35

# 2. The steps down the hierarchy.
FAMILY_LEVEL = 0.2
SPACE_LEVEL = 0.08
COMPARTMENT_LEVEL = 0.18
GROUP_LEVEL = 0.08
COMPARTMENT_ONSET = 0.16
OTHER_ONSET = 0.08
TAIL_SHARE = 0.05
TAIL = 0.5
GROUP_WANDER_MM = 0.025

# 3. The ship, about her fleet table.
OLD_SHIP_LEVEL = 0.12
SHIP_LEVEL = 0.4
UNUSUAL_OLD_SHIPS = 0.08
UNUSUAL_SHIPS = 0.12
UNUSUAL_SHIP_LEVEL = 0.6
UNUSUAL_SHIP_FACTOR = 5.0
TABLE_DOUBT = 8.0
FAR_FROM_TABLE = 1.2
OLD_ONSET_YEARS = 5.5
ONSET_YEARS = 7.0
SHIP_ONSET = 0.35
BARE_P90_RATIO = 2.2
FASTEST_MM_PER_YEAR = 0.16
FASTEST_OVER_TABLE = 1.5

# 4. A campaign.
OFFSET_MM = 0.27
CAREFUL_OFFSET_MM = 0.015
CAREFUL_FIRMS = 0.27
ONE_CARELESS_FIRM = 0.18
READS_THICK = 0.5
SHIP_ROLLED_MM = 0.02
CELL_ERROR_MM = 0.025
WILD_DEVIATIONS = 5.0
REPRESENTATIVE_SHARE = 0.25
HANDFUL = 12.0
PICKED_PROBABILITY = 0.7

# 5. A member. The first four are prior medians, which her own readings then correct.
MEMBER_LEVEL = 0.18
MEMBER_ROLLED_MM = 0.05
MEMBER_WANDER_MM = 0.1
SPOT_SHARE = 0.08
SCATTER_DOUBT = 0.8
OUTLIER_DEVIATIONS = 3.15
UNRECORDED_RENEWALS = 0.04
MOST_RENEWED = 0.85
LIKE_ITS_TWIN = 0.7

# 6. The preliminary mixed model.
GAUGED_FAMILY_LEVEL = 0.4
LEAST_SIZE_MM = 0.1

# 7. The fit. All but the first trade time for accuracy, and are no part of the model.
ERRATIC_MISFIT = 2.0
LEVEL_STEP = 0.26
ONSET_STEP = 0.19
PARTICLES = 1024
PILOT_GROUPS = 16
PILOT_PIECES = 400
FITTED_OFFSETS = 4
FITTED_GAUGINGS = 6

# 8. Other ships.
SISTER_LEVEL = 0.25
SISTER_ONSET = 0.15
SISTER_OTHER_LAW = 0.15
SISTER_UNLIKE = 0.03

# 9. Coating grades.
POOR_AFTER_YEARS = 4.5
GRADE_RATE_STEP = 0.12

# 10. The draws.
DRAWS = 400
RESUMING = 0.07
RESUMED_RATE = 2.8
CLOSE_MM = 0.2
HEAVY_SHARE = 0.1
