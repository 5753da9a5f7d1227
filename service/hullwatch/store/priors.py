"""The fleet's own calibrated priors, by version."""

from sqlalchemy import Connection

from hullwatch.corrosion.fleet_prior import FleetPrior


def prior_for_ship(connection: Connection, imo: str) -> FleetPrior | None:
    return None
