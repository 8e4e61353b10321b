"""AGMA 2101: stress numbers, their factors, and life."""
