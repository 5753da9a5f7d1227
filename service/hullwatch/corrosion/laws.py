"""The published laws of wastage against time, and what recoating does to any of them.

Each law gives the loss in mm, `years` after the steel was coated. Arguments broadcast.
"Yang" is Yang, Liu and Hsieh (2006), Reliability analysis of a double hull bulk carrier with
corrosion effects. "ClassNK" is Sugimoto, Yamamoto and Ishibashi's paper on corrosion additions.
"""

from collections.abc import Callable

import numpy as np

from hullwatch.arrays import Floats

Value = Floats | float


def paik(years: Value, c1: Value, c2: Value, t_cl_years: Value) -> Floats:
    """c1 (t − Tcl)^c2, once the coating life Tcl is over. Yang eq. 17, which misprints c2 as 2."""
    loss_mm: Floats = c1 * np.maximum(years - t_cl_years, 0.0) ** c2
    return loss_mm


def linear(years: Value, rate_mm_per_year: Value, t_cl_years: Value = 0.0) -> Floats:
    """A steady rate once the coating life is over: Paik's law with c2 = 1."""
    return paik(years, rate_mm_per_year, 1.0, t_cl_years)


def three_phase(years: Value, a: Value, b: Value, t0_years: Value, tr_years: Value) -> Floats:
    """a (t − T0 − Tr)^b: pitting points form in T0 and become active in a further Tr.

    Yamamoto's model, ClassNK eq. 3, for one value of each of its random variables.
    """
    return paik(years, a, b, t0_years + tr_years)


def qin_cui(
    years: Value, d_inf_mm: Value, beta: Value, eta_years: Value, t_st_years: Value
) -> Floats:
    """d∞ (1 − exp(−((t − Tst)/η)^β)): speeds up, slows, and levels off. Yang eq. 18-20."""
    scaled = np.maximum(years - t_st_years, 0.0) / eta_years
    loss_mm: Floats = -d_inf_mm * np.expm1(-(scaled**beta))
    return loss_mm


def guedes_soares_garbatov(
    years: Value, d_inf_mm: Value, eta_years: Value, t_st_years: Value
) -> Floats:
    """Fastest at the onset, levelling off at d∞: Qin and Cui's law with β = 1. Yang eq. 16."""
    return qin_cui(years, d_inf_mm, 1.0, eta_years, t_st_years)


def with_recoating(
    law: Callable[[Floats], Floats], ages_years: Floats, every_years: float
) -> Floats:
    """Loss under `law` when each recoating keeps the loss so far and restarts the clock."""
    coatings_outlived, years_since_last = np.divmod(ages_years, every_years)
    return coatings_outlived * law(np.minimum(ages_years, every_years)) + law(years_since_last)
