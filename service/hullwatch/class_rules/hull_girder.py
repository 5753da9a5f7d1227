"""The limits of the hull girder: flange area, section modulus and failure probability.

The alerts, the stored results, the strength study and the plan all take their limits from here.
"UR" is an IACS Unified Requirement, and "CSR" is the Common Structural Rules.
"""

from dataclasses import dataclass
from datetime import date

import numpy as np

from hullwatch.class_rules.loads import (
    design_loads,
    permissible_still_water_knm,
    rule_block_coefficient,
    size_factor_m3,
)
from hullwatch.fleet.ship import RuleSet, Ship
from hullwatch.quantities import KPA_PER_MPA
from hullwatch.settings import Thresholds

_PERMISSIBLE_STRESS_MPA = 175.0
_MATERIAL_FACTORS = {235.0: 1.0, 315.0: 0.78, 355.0: 0.72, 390.0: 0.68}
_S11_APPLIES_FROM = date(2002, 7, 1)
_LIKELIER_THAN_NOT = 0.5


@dataclass(frozen=True)
class Minimum:
    """A quantity must keep `least_pct` of `reference`, which is in that quantity's unit."""

    reference: float
    least_pct: float

    @property
    def value(self) -> float:
        return self.reference * self.least_pct / 100


@dataclass(frozen=True)
class GirderLimits:
    """Every limit of one section."""

    deck_flange_m2: Minimum
    bottom_flange_m2: Minimum
    z_deck_m3: Minimum
    z_bottom_m3: Minimum
    annual_pf: float
    """The critical annual failure probability. The other limits are least values."""
    annual_pf_source: str
    """Where that limit comes from, as a phrase for the user."""


@dataclass(frozen=True)
class RequiredModulus:
    """The moduli of which a ship in service must keep a share, and where they come from."""

    deck_m3: float
    bottom_m3: float
    source: str


def flange_area_limit(as_built_m2: float, thresholds: Thresholds) -> Minimum:
    """Return the least area of a deck or bottom flange.

    Parameters
    ----------
    as_built_m2
        The as-built area of the plating and its longitudinals, in m².
    thresholds
        The settings, of which `flange_loss_pct` is the permitted loss.

    Returns
    -------
    limit
        The limit, whose `value` is in m².

    References
    ----------
    IACS UR Z10.4, Annex III, allows a loss of 10 %, which is the default of `flange_loss_pct`.
    """
    return Minimum(as_built_m2, 100 - thresholds.flange_loss_pct)


def modulus_limit(required_m3: float, thresholds: Thresholds) -> Minimum:
    """Return the least section modulus at the deck or the bottom.

    Parameters
    ----------
    required_m3
        The modulus that `required_modulus` gives, in m³.
    thresholds
        The settings, of which `modulus_pct` is the share that must be kept.

    Returns
    -------
    limit
        The limit, whose `value` is in m³.

    References
    ----------
    IACS UR Z10.1, Annex III, 2.2, asks for 90 %, which is the default of `modulus_pct`.
    """
    return Minimum(required_m3, thresholds.modulus_pct)


def loss_at_limit_pct(
    as_built_m3: tuple[float, float], required: RequiredModulus, thresholds: Thresholds
) -> float:
    """Return the even wastage at which a section reaches the first of its girder limits.

    If every thickness loses the same share, so do both flange areas and both moduli. A modulus that
    is at or under its limit as built is left out, because no wastage brings it there.

    Parameters
    ----------
    as_built_m3
        The section's as-built modulus at the deck and at the bottom, in m³.
    required
        The moduli that it is measured against.
    thresholds
        The settings, with `flange_loss_pct` and `modulus_pct`.

    Returns
    -------
    loss_pct
        The share of every thickness that is then lost.
    """
    pairs = zip(as_built_m3, (required.deck_m3, required.bottom_m3), strict=True)
    least = [(modulus_limit(needed, thresholds).value, built) for built, needed in pairs]
    for_moduli = [100 * (1 - limit / built) for limit, built in least if built > limit]
    return min([thresholds.flange_loss_pct, *for_moduli])


def annual_pf_limit(
    as_built_pf: float | None, at_limit_pf: float | None, thresholds: Thresholds
) -> tuple[float, str]:
    """Return the annual failure probability above which a section is critical.

    Class sets no such limit, but it accepts a section until that reaches a girder limit, and so it
    accepts the probability of that state. A user may write a multiple of the as-built probability
    instead. Neither counts beyond one half, so that it can be passed, and neither makes a
    probability critical that meets the target.

    Parameters
    ----------
    as_built_pf
        The annual failure probability of the section as built; None if it did not converge.
    at_limit_pf
        The same, of the section wasted by `loss_at_limit_pct`.
    thresholds
        The settings, with the target and any multiple.

    Returns
    -------
    limit
        The probability.
    source
        Where it comes from, as a phrase for the user.
    """
    if times := thresholds.times_as_built:
        pf, source = times * (as_built_pf or 0.0), f"{times:g} times her probability as built"
    else:
        pf, source = at_limit_pf or 0.0, "that of this section wasted evenly to its girder limit"
    if pf > _LIKELIER_THAN_NOT:
        pf, source = _LIKELIER_THAN_NOT, "where failure becomes the likelier outcome"
    return (pf, source) if pf > thresholds.target_pf else (thresholds.target_pf, "the target")


def required_modulus(
    ship: Ship, as_built_m3: tuple[float, float], yield_mpa: tuple[float, float]
) -> RequiredModulus:
    """Return the moduli that a wasted section is measured against.

    A CSR ship is measured against her as-built moduli, and any other against the UR S7 minimum. For
    a ship delivered from July 2002, the UR S11 modulus for her own permissible still water moments
    applies if it is greater.

    Parameters
    ----------
    ship
        The ship, for her rules, delivery date, dimensions and permissible moments.
    as_built_m3
        The section's as-built modulus at the deck and at the bottom, in m³.
    yield_mpa
        The yield stress of most of the deck flange and of the bottom flange, in MPa.

    Returns
    -------
    required
        Both moduli in m³, and the name of the requirement that governs.

    References
    ----------
    IACS UR Z10.1, Annex III, 2.2.
    """
    if ship.rules is RuleSet.CSR:
        return RequiredModulus(*as_built_m3, "the as-built modulus (CSR)")
    modulus_m3, source = minimum_modulus_m3(ship), "the UR S7 minimum modulus"
    if ship.delivered >= _S11_APPLIES_FROM:
        # The stand-in still water moments are those at which S11 equals S7, so only hers count.
        waves_knm = design_loads(ship).wave_knm.tolist()
        totals_knm = [
            abs(still) + wave
            for still, wave in zip(permissible_still_water_knm(ship), waves_knm, strict=True)
            if still is not None
        ]
        for_loads_m3 = max(totals_knm, default=0) / (_PERMISSIBLE_STRESS_MPA * KPA_PER_MPA)
        if for_loads_m3 > modulus_m3:
            modulus_m3, source = for_loads_m3, "the UR S11 modulus for her permissible moments"
    deck_m3, bottom_m3 = (modulus_m3 * material_factor(grade) for grade in yield_mpa)
    return RequiredModulus(deck_m3, bottom_m3, source)


def minimum_modulus_m3(ship: Ship) -> float:
    """Return the least midship section modulus of a new ship of ordinary steel.

    Parameters
    ----------
    ship
        The ship, for her length L and breadth B in m, and her block coefficient Cb.

    Returns
    -------
    modulus_m3
        C L² B (Cb + 0.7) cm³, converted to m³.

    References
    ----------
    IACS UR S7.1.
    """
    return size_factor_m3(ship) * (rule_block_coefficient(ship) + 0.7) * 1e-6


def material_factor(yield_mpa: float) -> float:
    """Return the material factor k, by which stronger steel reduces the required modulus.

    Parameters
    ----------
    yield_mpa
        The nominal yield stress, in MPa.

    Returns
    -------
    k
        From 1 at 235 MPa to 0.68 at 390 MPa. It is interpolated between the rule's grades, and
        constant beyond them.

    References
    ----------
    IACS UR S4.
    """
    return float(np.interp(yield_mpa, list(_MATERIAL_FACTORS), list(_MATERIAL_FACTORS.values())))
