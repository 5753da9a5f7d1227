"""Backtests and strength studies of one ship. Nothing is stored."""

from dataclasses import replace

import numpy as np

from hullwatch.app.assessments import load_assessment
from hullwatch.app.history import load_history
from hullwatch.app.service import Service
from hullwatch.assessment.backtest import Backtest, NoBacktest, backtest
from hullwatch.assessment.strength_study import (
    SectionStudy,
    StrengthStudy,
    Track,
    _checked_age,
    _checked_names,
    _deck_estimate,
    _many_draws_mm,
)
from hullwatch.store import priors, ships
from hullwatch.strength.girder import Girder
from hullwatch.strength.limit_state import Storm
from hullwatch.strength.studies import (
    study_modes,
    study_moduli,
)


def backtest_ship(service: Service, imo: str) -> Backtest | NoBacktest:
    """Nothing is stored. An adopted calibration is used without her own readings."""
    with service.database.read() as connection:
        _, history = load_history(connection, imo)
        prior = priors.prior_for_ship(connection, imo)
    return backtest(history, service.config.screening, service.config.corrosion, prior)


def study_strength(
    service: Service,
    ship: str,
    age: float | None = None,
    section: str | None = None,
    storm: Storm | None = None,
    track: Track = iter,
) -> StrengthStudy:
    """Today and every section, unless told otherwise. `track` may show progress in drawing."""
    with service.database.read() as connection:
        imo = ships.find_ship(connection, ship).imo
    assessment, _ = load_assessment(service, imo)
    age, names = _checked_age(assessment, age), _checked_names(assessment.ship, section)
    if not names:
        return StrengthStudy(
            assessment.ship, age, (), _deck_estimate(assessment, age), assessment.fit.notes
        )
    hull = replace(assessment.ship, members=tuple(m for m in assessment.ship.members if m.strip))
    parts = np.flatnonzero([part.member.strip is not None for part in assessment.ship.parts])
    usual_mm = assessment.fit.loss_draws_mm([age], parts=parts)[0]
    many_mm = _many_draws_mm(assessment.fit, age, parts, len(usual_mm), track)

    def study(girder: Girder) -> SectionStudy:
        # The assessment's own draws, so that the probabilities are those of `trend`.
        modes = study_modes(girder, usual_mm, assessment.annual_model, storm)
        moduli = study_moduli(hull, girder.section, many_mm, service.config.thresholds.modulus_pct)
        return SectionStudy(girder.section.name, girder.basis, modes, moduli, girder.notes)

    sections = tuple(study(Girder.of(hull, name)) for name in names)
    return StrengthStudy(assessment.ship, age, sections, None, assessment.fit.notes)
