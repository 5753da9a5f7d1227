"""The plan's CPU time on 1,000 members, and its cost beside brute force on small ships.

    python -m benchmarks.plan

The baseline for time is the fit and forecast of the same ship, which every plan starts from.
"""

import os

os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = "1"

import time
from dataclasses import replace
from unittest.mock import patch

import numpy as np

from benchmarks.large_ship import MEMBERS, TODAY, large_history
from hullwatch.alerts.rules.coating import recoating_due
from hullwatch.app.plans import plan_for
from hullwatch.assessment.assessment import assess
from hullwatch.planning import problem as problems
from hullwatch.planning.problem import PlanningProblem
from hullwatch.settings import AssessmentSettings
from tests.support.planning import box_case, plan_under, two_tank_case

TARGET_SECONDS = 10
CASES = 20


def timed(work):
    start = time.process_time()
    return work(), time.process_time() - start


def time_plan(title, history):
    settings = AssessmentSettings()
    assessment, fit_s = timed(lambda: assess(history, TODAY, settings))
    _, forecast_s = timed(lambda: assessment.sections)
    _, rule_s = timed(lambda: list(recoating_due(assessment)))
    _, plan_s = timed(lambda: plan_for(assessment))
    problem = PlanningProblem(assessment)
    print(
        f"  {title}: {len(problem.calendar.scheduled)} dockings, {problem.at_risk.sum()} members "
        f"at risk\n    fit and forecast {fit_s + forecast_s:.2f} s, recoating_due {rule_s:.2f} s, "
        f"plan with fit and forecast {fit_s + forecast_s + plan_s:.2f} s"
    )


def compare(title, case):
    """Small ships are searched more widely than large ones, so both searches are shown."""
    cases = [case(seed) for seed in range(CASES)]
    least = np.array([each.least_cost() for each in cases])
    for search, few_parts in (("", problems._FEW_PARTS), (", searched as a large ship", 0)):
        with patch.object(problems, "_FEW_PARTS", few_parts):
            plans = [plan_under(each.assessment, each.settings).recommended for each in cases]
        excess_pct = 100 * ([plan.costs.total for plan in plans] / least - 1)
        print(
            f"  {title}{search}: {np.sum(abs(excess_pct) < 0.5)} of {CASES} within 0.5 %; excess "
            f"{excess_pct.mean():.2f} % on average, {excess_pct.max():.1f} % at worst"
        )


def main():
    print(f"CPU time for {MEMBERS} members; the target for a plan is {TARGET_SECONDS} s")
    history = large_history()
    time_plan("to age 30", history)
    longer = replace(history.ship, end_of_service=history.ship.date_at(39.9))
    time_plan("to age 40", replace(history, ship=longer))
    print("Against brute force")
    compare("two tanks, no section", two_tank_case)
    compare("box girder", box_case)


if __name__ == "__main__":
    main()
