"""The same forecast with one member thinner, which sets the plan's own faults apart."""

from dataclasses import replace

import numpy as np


class OneThinner:
    """Stands in for the fit. The member has lost more from today until a plan renews it."""

    def __init__(self, assessment, member, extra_mm):
        self.fit, self.ship, self.member = assessment.fit, assessment.ship, member
        self.from_age = self.ship.age_on(assessment.today)
        self.extra_mm = np.float32([extra_mm * (p.member.id == member) for p in self.ship.parts])

    def __getattr__(self, name):
        return getattr(self.fit, name)

    def loss_draws_mm(self, ages, planned=(), parts=None):
        renewals = [self.ship.age_on(r.date) for r in planned if self.member in r.renewed]
        at = np.reshape(ages, (-1, 1, 1))
        is_old = (self.from_age <= at) & (at <= min(renewals, default=np.inf))
        extra_mm = self.extra_mm[slice(None) if parts is None else parts]
        return self.fit.loss_draws_mm(ages, planned, parts) + is_old * extra_mm


def with_one_thinner(assessment, member, extra_mm):
    return replace(assessment, fit=OneThinner(assessment, member, extra_mm))
