"""The alert rules, and the life cycle of the alerts that they raise."""
