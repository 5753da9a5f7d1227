"""The stand-alone calculations of hullwatch calc."""
