"""The hullwatch command."""
