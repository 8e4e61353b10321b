"""Mesh files and STEP solids for other programs."""
