"""What class requires, as tables and small functions that name their clause."""
