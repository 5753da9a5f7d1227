"""Backtesting a ship's forecast on her own surveys."""

from hullwatch.condition.backtest import Backtest, NoBacktest, backtest
from hullwatch.monitoring.histories import load_history
from hullwatch.monitoring.service import Service
from hullwatch.store import priors


def backtest_ship(service: Service, imo: str) -> Backtest | NoBacktest:
    """Nothing is stored. An adopted calibration is used without her own readings."""
    with service.database.read() as connection:
        _, history = load_history(connection, imo)
        prior = priors.prior_for_ship(connection, imo)
    return backtest(history, service.config.screening, service.config.corrosion, prior)
