"""Quadrilaterals and bricks, their grids, and the ties between them."""
