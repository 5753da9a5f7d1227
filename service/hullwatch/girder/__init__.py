"""Draws of wastage in; hull girder strength and failure probability per year out."""
