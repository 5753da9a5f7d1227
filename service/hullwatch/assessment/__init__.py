"""A ship's history in; forecasts, trends and findings out."""
