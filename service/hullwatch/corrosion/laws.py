"""The published laws of wastage against time, and what recoating does to any of them.

Each law gives the loss in mm, `years` after the steel was coated. The arguments are numbers or
arrays that broadcast together, and the result has their common shape. The laws of Paik, of Qin and
Cui, and of Guedes Soares and Garbatov are taken as Yang quotes them.

References
----------
Yang: Yang, Liu and Hsieh (2006), "Reliability analysis of a double hull bulk carrier with corrosion
effects" (in Chinese).
ClassNK: Sugimoto, Yamamoto and Ishibashi, "Setting corrosion additions from the latest thickness
measurements" (in Japanese; the title is translated).
"""

from collections.abc import Callable

import numpy as np

from hullwatch.arrays import Floats

Value = Floats | float


def paik(years: Value, c1: Value, c2: Value, t_cl_years: Value) -> Floats:
    """Return the loss by Paik's power law, c1 (t − Tcl)^c2.

    Parameters
    ----------
    years
        The time t since the steel was coated.
    c1
        The loss one year after the coating fails, in mm.
    c2
        The exponent. Below 1 the corrosion slows down, and above 1 it speeds up.
    t_cl_years
        The coating life Tcl.

    Returns
    -------
    loss_mm
        The loss, which is zero until the coating life is over.

    References
    ----------
    Yang eq. 17, which misprints c2 as 2.
    """
    loss_mm: Floats = c1 * np.maximum(years - t_cl_years, 0.0) ** c2
    return loss_mm


def linear(years: Value, rate_mm_per_year: Value, t_cl_years: Value = 0.0) -> Floats:
    """Return the loss at a steady rate, which is Paik's law with c2 = 1.

    Parameters
    ----------
    years
        The time since the steel was coated.
    rate_mm_per_year
        The corrosion rate once the coating has failed.
    t_cl_years
        The coating life. By default the steel corrodes from the first day.

    Returns
    -------
    loss_mm
        The loss, which is zero until the coating life is over.

    References
    ----------
    Yang eq. 17.
    """
    return paik(years, rate_mm_per_year, 1.0, t_cl_years)


def three_phase(years: Value, a: Value, b: Value, t0_years: Value, tr_years: Value) -> Floats:
    """Return the loss by Yamamoto's three-phase model, a (t − T0 − Tr)^b.

    This is the loss for one value of each of the model's random variables. `calibration.model`
    gives its distribution.

    Parameters
    ----------
    years
        The time t since the steel was coated.
    a
        The loss after one year of corrosion, in mm.
    b
        The exponent.
    t0_years
        The time T0 in which pitting points form.
    tr_years
        The further time Tr in which they become active.

    Returns
    -------
    loss_mm
        The loss, which is zero until T0 + Tr.

    References
    ----------
    ClassNK eq. 3.
    """
    return paik(years, a, b, t0_years + tr_years)


def qin_cui(
    years: Value, d_inf_mm: Value, beta: Value, eta_years: Value, t_st_years: Value
) -> Floats:
    """Return the loss by Qin and Cui's law, d∞ (1 − exp(−((t − Tst)/η)^β)).

    With β above 1 the corrosion speeds up, slows down, and levels off.

    Parameters
    ----------
    years
        The time t since the steel was coated.
    d_inf_mm
        The long-term loss d∞, at which the curve levels off.
    beta
        The shape parameter β.
    eta_years
        The time scale η. At η after the onset, the loss is 63 % of d∞.
    t_st_years
        The time Tst at which corrosion starts.

    Returns
    -------
    loss_mm
        The loss, which is zero until Tst.

    References
    ----------
    Yang eq. 18-20.
    """
    scaled = np.maximum(years - t_st_years, 0.0) / eta_years
    loss_mm: Floats = -d_inf_mm * np.expm1(-(scaled**beta))
    return loss_mm


def guedes_soares_garbatov(
    years: Value, d_inf_mm: Value, eta_years: Value, t_st_years: Value
) -> Floats:
    """Return the loss by Guedes Soares and Garbatov's law, d∞ (1 − exp(−(t − Tst)/η)).

    It is Qin and Cui's law with β = 1, so the corrosion is fastest at the onset.

    Parameters
    ----------
    years
        The time t since the steel was coated.
    d_inf_mm
        The long-term loss d∞, at which the curve levels off.
    eta_years
        The time scale η. At η after the onset, the loss is 63 % of d∞.
    t_st_years
        The time Tst at which corrosion starts.

    Returns
    -------
    loss_mm
        The loss, which is zero until Tst.

    References
    ----------
    Yang eq. 16.
    """
    return qin_cui(years, d_inf_mm, 1.0, eta_years, t_st_years)


def with_recoating(
    law: Callable[[Floats], Floats], ages_years: Floats, every_years: float
) -> Floats:
    """Return the loss of steel that is recoated at a fixed interval.

    Each recoating keeps the loss so far, and the law then starts again from time zero.

    Parameters
    ----------
    law
        The loss in mm as a function of the years since coating.
    ages_years
        The ages of the steel.
    every_years
        The interval between recoatings.

    Returns
    -------
    loss_mm
        The total loss, in the shape of `ages_years`.
    """
    coatings_outlived, years_since_last = np.divmod(ages_years, every_years)
    return coatings_outlived * law(np.minimum(ages_years, every_years)) + law(years_since_last)
