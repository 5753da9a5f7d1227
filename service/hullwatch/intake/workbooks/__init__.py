"""Workbooks as sheets, keeping what a plain reader loses: errors, percentages and merges."""
