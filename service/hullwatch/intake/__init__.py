"""People's files in; checked records out."""
