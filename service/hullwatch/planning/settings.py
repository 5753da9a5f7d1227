"""Prices and aims of the plan: the [plan] table."""

from dataclasses import dataclass
from typing import Annotated, TypeAlias

from msgspec import Meta

Price: TypeAlias = Annotated[float, Meta(gt=0, le=1e15)]
PriceOrNil: TypeAlias = Annotated[float, Meta(ge=0, le=1e15)]
Size: TypeAlias = Annotated[float, Meta(ge=0.01, le=1e6)]
Age: TypeAlias = Annotated[float, Meta(ge=0, le=100)]


@dataclass(frozen=True)
class PlanSettings:
    """Every price and size is a placeholder: a round figure with no source."""

    discount_rate: Annotated[float, Meta(ge=0, le=1)] = 0.04
    confidence: Annotated[float, Meta(ge=0.5, le=0.99)] = 0.9
    """With which each member, modulus and flange is to stay within its limit."""
    service_life_years: Age = 25.0
    """For a ship whose file gives no end_of_service."""
    intermediate_docking_from_age_years: Age = 15.0
    """From this age she also docks halfway between special surveys (IACS UR Z3.1.3)."""
    recoat_poor_coating: bool = True
    """At the next docking, whether or not it pays."""

    currency: Annotated[str, Meta(min_length=1, max_length=8)] = "USD"
    coating_cost_per_m2: Price = 60.0
    coating_cost_per_compartment: PriceOrNil = 10_000.0
    """Cleaning and staging, each time."""
    steel_cost_per_tonne: Price = 5_000.0
    """Cut out, fitted and painted."""
    failure_cost: PriceOrNil = 50_000_000.0

    member_length_m: Size = 20.0
    """Fore and aft, of a section's member that has no area_m2."""
    plate_area_m2: Size = 20.0
    """Of a plate with neither area_m2 nor a place in a section, as is the next of a web."""
    stiffener_area_m2: Size = 4.0
    compartment_area_m2: Size = 2_000.0
    """Of a compartment with no steel on record."""
