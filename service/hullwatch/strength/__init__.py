"""A section's properties, buckling and collapse, and its failure probability over the years."""
