"""The mean failure probability under a wide forecast, against quadrature."""

from dataclasses import dataclass, field, replace
from types import SimpleNamespace

import numpy as np
import pytest

from hullwatch.assessment.sections import forecast_sections, forecast_year
from hullwatch.assessment.strength_study import study_strength
from hullwatch.settings import AssessmentSettings
from hullwatch.strength.girder import Girder
from tests.support.box_girder import BOX
from tests.support.known_forecast import wasting_at
from tests.support.records import DELIVERED, at_age
from tests.support.sections import stiffened_box

pytestmark = pytest.mark.full_tails

SETTINGS = AssessmentSettings()
SHIP = replace(BOX, length_m=130.0)
GIRDER = Girder.of(SHIP, "midship")
AGES = np.array([0, 8, 17.3, 25])


@dataclass(frozen=True)
class Lognormal:
    """Every plate loses 0.05 mm a year times one lognormal factor, held within 3 deviations."""

    spread: float
    seed: int = 0
    renewed_at: float = np.inf
    gauged_parts: int = 0
    redraws: list = field(default_factory=list)

    @property
    def own_data_share(self):
        return np.ones(self.gauged_parts)

    @property
    def model(self):
        return SimpleNamespace(data=SimpleNamespace(cells=range(self.gauged_parts)))

    def redrawn(self, seed):
        self.redraws.append(seed)
        return replace(self, seed=seed)

    def loss_mm(self, ages, normal):
        ages = np.array(ages, float)
        years = np.where(ages > self.renewed_at, ages - self.renewed_at, ages)
        return 0.05 * np.outer(years, np.exp(self.spread * normal.clip(-3, 3)))[..., None]

    def loss_draws_mm(self, ages, parts=None):
        return self.loss_mm(ages, np.random.default_rng(self.seed).normal(size=400)).repeat(4, -1)

    def exact_pf(self, age):
        normal = np.linspace(-7, 7, 701)
        loss_mm = self.loss_mm([age], normal).repeat(4, -1)[0, :, None]
        pf = GIRDER.annual_pf(loss_mm, SETTINGS.reliability)
        return np.average(pf, weights=np.exp(-(normal**2) / 2))


def years_of(fit, ages=AGES):
    (trend,) = forecast_sections(fit, SHIP, ages, fit.loss_draws_mm(ages), SETTINGS)
    return trend.years


@pytest.mark.parametrize(("seed", "renewed_at"), [(0, np.inf), (1, np.inf), (2, np.inf), (3, 18)])
def test_the_mean_is_within_20_pct_of_the_exact_one_whatever_the_seed(seed, renewed_at):
    fit = Lognormal(0.6, seed, renewed_at)
    _, *years = years_of(fit)
    assert [y.annual.pf for y in years] == pytest.approx([*map(fit.exact_pf, AGES[1:])], rel=0.2)
    assert years[1].annual.pf > 2 * years[1].at_median.pf
    assert years[1].modes["first_yield"].sagging == years[1].sagging


def test_another_mode_is_resolved_too():
    plastic = [years_of(Lognormal(0.6, seed))[-1].modes["plastic"].sagging.pf for seed in range(3)]
    assert max(plastic) < 1.3 * min(plastic)


def test_the_figure_at_an_age_is_the_same_alone_as_in_any_trend():
    fit = Lognormal(0.6)
    (alone,) = forecast_year(fit, SHIP, [GIRDER], 17.3, SETTINGS.reliability)
    assert fit.redraws
    assert alone.annual.pf == pytest.approx(years_of(fit)[2].annual.pf, rel=1e-6)


def test_the_strength_study_gives_the_trends_figures_for_steel_too_uneven_to_interpolate():
    ship = replace(stiffened_box(), delivered=DELIVERED)
    assessment = wasting_at(ship, at_age(15), {m.id: 0.6 for m in ship.members[::2]})
    (trend,), (study,) = assessment.sections, study_strength(assessment).sections
    today = assessment.years_ahead(trend)[0]
    assert "interpolated" in trend.notes[-1]
    assert study.modes.annual.pf == pytest.approx(today.annual.pf, rel=1e-4)
    assert study.modes.annual_at_median.pf == pytest.approx(today.at_median.pf, rel=1e-4)
    collapse = study.modes.sagging.modes["collapse"].annual
    assert collapse.pf == pytest.approx(today.sagging.pf, rel=1e-4)


def test_a_narrow_forecast_draws_nothing_more():
    fit = Lognormal(0.1, gauged_parts=4)
    assert years_of(fit)[-1].annual.pf == pytest.approx(fit.exact_pf(25), rel=0.05)
    assert fit.redraws == []


def test_a_large_gauged_ship_draws_nothing_more_and_gives_her_error():
    fit = Lognormal(0.6, gauged_parts=2000)
    assert years_of(fit)[-1].sampling_error > 0.1
    assert fit.redraws == []
