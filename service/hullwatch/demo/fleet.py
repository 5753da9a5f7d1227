"""The three ships of the demo, and what happens to them. All of it is made up.

Principal dimensions are those of the NMRI study (Table 1) and of Yang, Liu and Hsieh (Table 1).
The tankers' block coefficients and all scantlings are this project's own.
"""

from dataclasses import dataclass, field


@dataclass(frozen=True)
class SpaceWastage:
    """How fast steel wastes in one space, once its coating has failed."""

    kind: str
    coating_life_years: float
    loss_mm_per_year: float


@dataclass(frozen=True)
class DemoShip:
    slug: str
    """Names her folder, and her half section under sections/."""
    particulars: dict[str, str | float]
    age_months: int
    survey_ages_months: tuple[int, ...]
    compartments: dict[str, SpaceWastage]
    recoated: dict[int, tuple[str, ...]] = field(default_factory=dict)
    """Compartments, by her age in months."""
    service_months: int = 300
    has_equipment: bool = False


DOUBLE_HULL_VLCC = DemoShip(
    slug="double-hull-vlcc",
    particulars={
        "name": "Demo Petrel",
        "imo": "1000007",
        "type": "oil_tanker",
        "rules": "csr",
        "length_m": 320.0,
        "breadth_m": 60.0,
        "depth_m": 28.6,
        "draught_m": 18.8,
        "block_coefficient": 0.80,
        "deadweight_t": 258_000,
    },
    age_months=134,
    survey_ages_months=(59, 90, 119),
    compartments={
        "COT3C": SpaceWastage("cargo_oil", 14, 0.03),
        "COT3P": SpaceWastage("cargo_oil", 14, 0.03),
        "COT3S": SpaceWastage("cargo_oil", 14, 0.03),
        "WBT3P": SpaceWastage("ballast", 15, 0.03),
        "WBT3S": SpaceWastage("ballast", 16, 0.03),
    },
)

SINGLE_HULL_VLCC = DemoShip(
    slug="single-hull-vlcc",
    particulars={
        "name": "Demo Albatross",
        "imo": "1000019",
        "type": "oil_tanker",
        "rules": "percentage",
        "length_m": 322.0,
        "breadth_m": 58.0,
        "depth_m": 28.8,
        "draught_m": 19.3,
        "block_coefficient": 0.79,
        "deadweight_t": 258_000,
    },
    age_months=374,
    survey_ages_months=(179, 239, 299, 359),
    compartments={
        "COT3C": SpaceWastage("cargo_oil", 9, 0.030),
        "COT3P": SpaceWastage("cargo_oil", 8, 0.032),
        "COT3S": SpaceWastage("cargo_oil", 7, 0.052),
    },
    recoated={300: ("COT3C",)},
    service_months=480,
    has_equipment=True,
)

CAPESIZE = DemoShip(
    slug="capesize",
    particulars={
        "name": "Demo Gannet",
        "imo": "1000021",
        "type": "bulk_carrier",
        "rules": "csr",
        "length_m": 281.5,
        "breadth_m": 45.0,
        "depth_m": 24.1,
        "draught_m": 16.5,
        "block_coefficient": 0.876,
    },
    age_months=186,
    survey_ages_months=(59, 119, 150, 179),
    compartments={
        "HOLD5": SpaceWastage("dry_cargo", 9, 0.06),
        "TST5P": SpaceWastage("ballast", 8.5, 0.08),
        "TST5S": SpaceWastage("ballast", 12, 0.05),
        "WBT5P": SpaceWastage("ballast", 16, 0.03),
        "WBT5S": SpaceWastage("ballast", 17, 0.03),
        "DUCT": SpaceWastage("void", 20, 0.01),
    },
    recoated={180: ("HOLD5",)},
    service_months=360,
)

FLEET = (DOUBLE_HULL_VLCC, SINGLE_HULL_VLCC, CAPESIZE)
