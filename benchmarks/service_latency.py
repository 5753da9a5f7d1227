"""From the start of `survey add` to the webhook's receipt of the alert, on an idle service.

    python -m benchmarks.service_latency [--surveys 10]

The ship is the demo's first, with her earlier surveys on record; each new survey turns a tank's
coating POOR or GOOD. The baseline is the same command with no broker, which does the work itself.
"""

import statistics
import time
from datetime import timedelta

from benchmarks.service_stack import size_option, stack, verdict
from hullwatch.demo.build import add_demo_ship
from hullwatch.demo.fleet import DOUBLE_HULL_VLCC
from tests.support.processes import wait_until

TARGET_SECONDS = 5
IMO, TANK = DOUBLE_HULL_VLCC.particulars["imo"], "WBT3P"


def latency(deployed, days_ago, **variables):
    day = deployed.service.today() - timedelta(days=days_ago)
    survey = deployed.folder / "coating.csv"
    survey.write_text(f"date,compartment,condition\n{day},{TANK},{('POOR', 'GOOD')[days_ago % 2]}")
    deployed.wait_until_idle()
    before, start = len(deployed.hook.requests), time.monotonic()
    deployed.json("survey", "add", IMO, survey, **variables)
    return wait_until(lambda: deployed.hook.requests[before:])[0].at - start


def main():
    count = size_option(__doc__, "surveys", 10)
    days_ago = iter(range(2 * count, 0, -1))
    with stack() as deployed:
        add_demo_ship(deployed.service, DOUBLE_HULL_VLCC, deployed.folder)
        deployed.ready("worker")
        deployed.ready("beat")
        for name, variables in (("Workers", {}), ("No broker", {"HULLWATCH_BROKER_URL": ""})):
            times = [latency(deployed, next(days_ago), **variables) for _ in range(count)]
            print(
                f"{name}: median {statistics.median(times):.1f} s, worst {max(times):.1f} s "
                f"(target {TARGET_SECONDS} s: {verdict(max(times) < TARGET_SECONDS)})"
            )


if __name__ == "__main__":
    main()
