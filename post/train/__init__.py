"""Shafts and bearings under load, and the mismatch that they leave across the face."""
