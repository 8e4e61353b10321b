"""Plane methods for root stress: finite elements, boundary elements, and a planet on its pin."""

from ._boundary_elements import LoadResponses, by_boundary_elements
from ._finite_elements import by_finite_elements
from ._lines import FilletCurve
from ._local import local_stress
from ._planet import Planet, PlanetState

__all__ = [
    "FilletCurve",
    "LoadResponses",
    "Planet",
    "PlanetState",
    "by_boundary_elements",
    "by_finite_elements",
    "local_stress",
]
