"""ISO 6336: stresses, load factors, limits and damage."""
