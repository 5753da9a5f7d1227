"""The alert rules. Each takes an assessment and yields at most one finding for each location.

The horizon is `horizon_years` of the `[thresholds]` table. A finding with no due date asks for
action now.
"""
