"""The HTML report and spreadsheets."""
