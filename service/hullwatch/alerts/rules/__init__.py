"""The alert rules: each turns an assessment into findings."""
