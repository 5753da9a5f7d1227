"""What the records say of a ship today, and what the fit expects of her."""
