"""The alert rules: each turns an outlook into findings."""
