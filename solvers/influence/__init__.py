"""The fast solver: finite element compliance of the real teeth, plus exact local contact."""

from ._planet import SolidPlanet, SolidState
from ._solver import Influence
