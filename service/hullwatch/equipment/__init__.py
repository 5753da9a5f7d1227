"""Fenders, stern panels and machinery parts. docs/equipment.md describes the methods.

- `stern` checks shell plating near the propeller against vibration cracks.
- `fender` gives the risk of a berthing, and `fender_cost` the rating of least cost.
- `lives` holds the statistics of part lives, and `machinery` applies them to overhaul records.
- `results` holds what is stored and printed for a ship.
"""
