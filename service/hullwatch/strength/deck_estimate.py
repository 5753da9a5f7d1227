"""A rough range of the deck modulus from the wastage of deck plating alone.

The NMRI study found that a 25-year-old VLCC with 2 mm off her deck keeps 87 to 93 % of her deck
modulus. That one point is all that is published. The rest is assumed: that her deck was 20 mm
thick, and that deck plating makes 40 % of the modulus. Her deck then accounts for 4 points of the
loss, and the steel that was not gauged for 3 to 9.

References
----------
National Maritime Research Institute (NMRI). A study of the longitudinal strength of ageing
double-hull tankers. In Japanese.
"""

_DECK_SHARE = 0.4
_PAPER_WASTAGE = 2.0 / 20.0
_PAPER_AGE_YEARS = 25.0
_OTHER_STEEL_PCT = (3.0, 9.0)


def deck_modulus_range_pct(
    least_wastage: float, most_wastage: float, age_years: float
) -> tuple[float, float]:
    """Return a rough range of the deck modulus, for a ship with no section on file.

    The other steel may have wasted in step with the deck or with her age. Each end of the range
    takes whichever makes it wider, so that a renewed deck does not hide the wastage of an old hull.

    Parameters
    ----------
    least_wastage, most_wastage
        A low and a high estimate of the deck plating's loss, as fractions of its as-built
        thickness.
    age_years
        The ship's age, in years.

    Returns
    -------
    lowest_pct, highest_pct
        The ends of the range, in per cent of the as-built modulus.

    References
    ----------
    NMRI, section 5.3, for the one published point. The scaling from it is an assumption.
    """
    by_age = age_years / _PAPER_AGE_YEARS
    least_other = _OTHER_STEEL_PCT[0] * min(least_wastage / _PAPER_WASTAGE, by_age)
    most_other = _OTHER_STEEL_PCT[1] * max(most_wastage / _PAPER_WASTAGE, by_age)
    return (
        max(100 * (1 - _DECK_SHARE * most_wastage) - most_other, 0.0),
        max(100 * (1 - _DECK_SHARE * least_wastage) - least_other, 0.0),
    )
