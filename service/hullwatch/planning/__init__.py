"""Recoating, renewal and life-cycle cost."""
