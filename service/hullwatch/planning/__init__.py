"""The plan of recoating and renewal that holds a ship's limits at the least life-cycle cost.

`plan.plan_repairs` is the entry point. The modules, in reading order:

- `results`: a plan and its budget, as they are printed and reported.
- `prices`: the area, weight and cost of each recoating and renewal.
- `problem`: one ship's dockings, prices and forecast losses, as arrays.
- `girder`: the hull girder's limits, and how each member's loss bears on them.
- `renewals`: the renewals that hold the limits, found on the posterior draws.
- `strategy`: the cost, strength and breaches of a given list of work.
- `estimate`: a fast, approximate cost of many recoating schedules, which guides the search.
- `recoatings`: the search for the cheapest recoating schedule, and the recoatings that are due.
- `timing`: when to renew steel for the hull girder, as a mixed-integer linear programme.
- `optimiser`: the recommended strategy, from those two searches.
- `outstanding`: the work that no forecast shows, such as defects and pits.
- `gauging`: when and where the next survey should gauge.
- `wording`: phrases that the sentences share.
- `plan`: the recommended strategy beside its alternatives, with a verdict and notes.
"""
