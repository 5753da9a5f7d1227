"""Section properties, buckling, collapse and rule loads."""
