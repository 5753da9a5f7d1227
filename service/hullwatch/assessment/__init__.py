"""One ship on one day: the evidence, and every governing figure."""
