"""Backtests and strength studies of one ship. Nothing is stored."""

from hullwatch.app.assessments import load_assessment
from hullwatch.app.history import load_history
from hullwatch.app.other_ships import load_other_ships
from hullwatch.app.service import Service
from hullwatch.assessment.backtest import Backtest, NoBacktest, backtest
from hullwatch.assessment.strength_study import StrengthStudy, Track, study_strength
from hullwatch.store import priors, ships
from hullwatch.strength.limit_state import Storm


def backtest_ship(service: Service, imo: str) -> Backtest | NoBacktest:
    """Nothing is stored. An adopted calibration is used without her own readings."""
    with service.database.read() as connection:
        _, history = load_history(connection, imo)
        prior = priors.prior_for_ship(connection, imo)
        others, _ = load_other_ships(connection, history.ship, prior.version if prior else None)
    return backtest(history, service.config.screening, service.config.corrosion, prior, others)


def study_ship_strength(
    service: Service,
    ship: str,
    age: float | None = None,
    section: str | None = None,
    storm: Storm | None = None,
    track: Track = iter,
) -> StrengthStudy:
    """Today and every section, unless told otherwise. `track` may show progress in drawing."""
    with service.database.read() as connection:
        imo = ships.find_ship(connection, ship, only_to_read=True).imo
    assessment, _ = load_assessment(service, imo)
    return study_strength(assessment, age, section, storm, track)
