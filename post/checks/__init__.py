"""Checks of a solution against independent methods, and of the design."""
