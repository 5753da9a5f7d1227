"""One problem solved all three ways."""

from dataclasses import dataclass

from hullwatch.reliability.form import DesignPoint, form
from hullwatch.reliability.problem import Problem
from hullwatch.reliability.sampling import SampledEstimate, Sampling, line_sampling
from hullwatch.reliability.sorm import SecondOrder, sorm


@dataclass(frozen=True)
class Solution:
    form: DesignPoint
    sorm: SecondOrder
    exact: SampledEstimate


def solve(problem: Problem, sampling: Sampling) -> Solution:
    point = form(problem)
    return Solution(point, sorm(problem, point), line_sampling(problem, point, sampling))
