"""The stored forecast of every member, at one age."""

from dataclasses import dataclass

from hullwatch.app.service import Service
from hullwatch.app.status import ShipStatus, assessed, read_ship_status
from hullwatch.assessment.results import Detail, PartResult
from hullwatch.assessment.wastage import require_forecast_age
from hullwatch.errors import HullwatchError, near_match
from hullwatch.fleet.locations import structures_in
from hullwatch.quantities import Band
from hullwatch.store import assessments
from hullwatch.store.wastage import unpack_wastage


@dataclass(frozen=True)
class Forecast:
    status: ShipStatus
    detail: Detail
    age: float
    wastage_mm: tuple[Band, ...]
    """One per part of the detail."""

    def rows(self, compartment: str | None = None) -> list[tuple[PartResult, Band]]:
        """Each part with its loss: all, or those of the compartment with this id or name."""
        rows = list(zip(self.detail.parts, self.wastage_mm, strict=True))
        if not compartment:
            return rows
        names = {each.id: each.name or each.id for each in self.detail.compartments}
        asked = compartment.casefold()
        ids = {key for key, name in names.items() if asked in (key.casefold(), name.casefold())}
        if ids:
            return [row for row in rows if row[0].compartment in ids]
        if found := [row for row in rows if row[0].where in structures_in(compartment)]:
            return found
        hint = near_match(compartment, names.values())
        raise HullwatchError(f"She has no compartment '{compartment}'.{hint}")


def forecast_at(service: Service, ship: str, age: float | None = None) -> Forecast:
    """Without an age: on the day of the assessment."""
    with service.database.read() as connection:
        status, detail = read_ship_status(service, connection, ship)
        summary, detail = assessed(status, detail)
        table = unpack_wastage(assessments.latest_wastage(connection, status.ship.imo))
    age = summary.age if age is None else age
    require_forecast_age(status.ship.name, age, table.ages[-1])
    bands = tuple(Band(*levels) for levels in table.at(age).T.round(3).tolist())
    return Forecast(status, detail, age, bands)
