"""The fast solver: finite element compliance of the real teeth, plus exact local contact."""

from ._solve import solve

__all__ = ["solve"]
