"""Choosing the prior that the fleet's forecasts start from."""

from dataclasses import dataclass

from hullwatch.app.changes import log_change
from hullwatch.app.service import Service
from hullwatch.corrosion.calibration.results import CalibratedPriors
from hullwatch.errors import HullwatchError
from hullwatch.store import jobs, priors, ships
from hullwatch.store.priors import PriorVersion


@dataclass(frozen=True)
class Adoption:
    version: int | None
    """The version now in force; None if the fleet has never left the published tables."""
    is_published: bool
    changed: bool
    pending: tuple[str, ...] = ()
    """The ships that now have a reassessment pending."""


def adopt(service: Service, calibrated: CalibratedPriors | None) -> Adoption:
    """Put these priors in force or, with None, the published tables. The fleet is reassessed."""
    if calibrated and not calibrated.pairs:
        raise HullwatchError(
            "Nothing was adopted, because no pair of exposures could be fitted. "
            "`hullwatch calibrate` says what each pair lacks."
        )
    is_published = calibrated is None
    with service.database.write() as connection:
        in_force = priors.version_in_force(connection)
        if calibrated == (in_force.calibrated if in_force else None):
            return Adoption(in_force.version if in_force else None, is_published, changed=False)
        # The request locks every job, so rival adoptions commit in the order of their versions.
        jobs.request(connection, None, service.now())
        version = priors.append_version(connection, calibrated, service.now())
        note = "The published tables." if is_published else "Fitted to the fleet's surveys."
        log_change(service, connection, None, "prior", "adopted", version, note)
        imos = tuple(entry.imo for entry in ships.list_ships(connection))
    return Adoption(version, is_published, changed=True, pending=imos)


def prior_versions(service: Service) -> list[PriorVersion]:
    with service.database.read() as connection:
        return priors.list_versions(connection)
