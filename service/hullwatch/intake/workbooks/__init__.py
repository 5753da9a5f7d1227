"""Workbooks as sheets, keeping what a plain reader loses.

That is errors, percentages, merges, comments, and whatever is hidden, struck through or raised.
"""
