"""Fenders, stern panels and machinery parts."""
