"""A second model of the teeth, which shares no compliance with the contact solvers."""

from functools import cached_property, lru_cache
from typing import TYPE_CHECKING

import numpy as np

from ...rating import ToothPlate
from ...solvers import Position
from ...surfaces import Gear, NormalSection, Pair
from ..root._local import tooth_loads

if TYPE_CHECKING:
    from ...solvers.plane import LoadResponses


class PlateTeeth:
    """One gear's teeth: boundary elements in the normal section, and a plate along the face."""

    def __init__(self, pair: Pair, gear: Gear) -> None:
        self._pair, self._gear, self._section = pair, gear, NormalSection.of(gear)

    @cached_property
    def plate(self) -> ToothPlate:
        return ToothPlate(self._gear, self._pair.side)

    def root_extremes(self, position: Position) -> tuple[float, float]:
        """The highest and the lowest fillet stress under a position's solved line loads."""
        from ...solvers.plane import section_loads

        gear, responses, found = self._gear, self._responses, []
        z = np.linspace(-0.5, 0.5, 4 * self.plate.series.count) * gear.face_width
        for loads in tooth_loads(self._pair, gear, position).values():
            mix = section_loads(self._section, responses, self.plate, loads, z)
            found += [(mix @ curve.surface).ravel() for curve in responses.curves.values()]
        stresses = np.concatenate(found)
        return float(stresses.max()), float(stresses.min())

    def plane_tension(self, radius: float) -> float:
        """The fillet's highest stress under an even line load of 1 N/mm at a radius."""
        shift = self._section.reference_radius - self._gear.reference_radius
        mix = self._responses.weights(0, np.array([radius + shift]))
        return float((mix @ self._responses.curves[self._pair.side].surface).max())

    @cached_property
    def _responses(self) -> "LoadResponses":
        from ...solvers.plane import by_boundary_elements

        # Three teeth on the coarsest outline: finer ones cost more than a check may.
        material, side = self._gear.material, self._pair.side
        return by_boundary_elements(self._section, material, 3, 1, side, np.empty(0))


@lru_cache(maxsize=1)
def plate_teeth(pair: Pair) -> tuple[PlateTeeth, PlateTeeth]:
    """The pinion's and the gear's model. They are cached, since several checks ask in turn."""
    return PlateTeeth(pair, pair.pinion), PlateTeeth(pair, pair.gear)
