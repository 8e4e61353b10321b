"""What carries a gear's toothed rim: a web and hub, a shaft, and bearings.

Every z is from the gear's own mid-face. Forces and moments are in the housing's axes.
"""

import math
from dataclasses import dataclass, field

from .._material import Material

Vector = tuple[float, float, float]


@dataclass(frozen=True)
class Web:
    thickness: float
    offset: float  # of its middle
    hub_radius: float  # where it meets the hub, which is as wide as the face

    @property
    def faces(self) -> tuple[float, float]:
        return self.offset - self.thickness / 2, self.offset + self.thickness / 2


@dataclass(frozen=True)
class ShaftSection:
    start: float
    end: float
    radius: float
    bore_radius: float = 0.0


@dataclass(frozen=True)
class Bearing:
    """A support of the whole cross-section at one z. An infinite stiffness is rigid."""

    z: float
    radial_stiffness: float = math.inf  # N/mm
    axial_stiffness: float = 0.0  # N/mm
    tilt_stiffness: float = 0.0  # N mm for each radian
    is_assumed: bool = False  # its radial stiffness


@dataclass(frozen=True)
class ShaftLoad:
    z: float
    force: Vector = (0.0, 0.0, 0.0)
    moment: Vector = (0.0, 0.0, 0.0)  # N mm
    follows_torque: bool = False  # in proportion, as another gear's force does; else constant


@dataclass(frozen=True)
class Shaft:
    sections: tuple[ShaftSection, ...]  # end to end, by rising z
    bearings: tuple[Bearing, ...]
    torque_at: float  # where whatever torque is left enters or leaves
    loads: tuple[ShaftLoad, ...] = ()
    material: Material = field(default_factory=Material)

    @property
    def ends(self) -> tuple[float, float]:
        return self.sections[0].start, self.sections[-1].end

    @property
    def stations(self) -> list[float]:
        """Every z at which something changes or acts, and mid-face."""
        steps = (z for each in self.sections for z in (each.start, each.end))
        acting = [each.z for each in self.bearings] + [each.z for each in self.loads]
        return sorted({0.0, self.torque_at, *steps, *acting})

    @property
    def axial_stiffnesses(self) -> list[float]:
        """By bearing. If none is axial, nothing pushes that way, and the first keeps it put."""
        given = [each.axial_stiffness for each in self.bearings]
        return given if any(given) else [math.inf, *given[1:]]

    def between(self, low: float, high: float) -> list[ShaftSection]:
        """The sections that reach into a stretch of z, or touch it."""
        return [each for each in self.sections if each.start <= high and each.end >= low]

    def annulus(self, z: float) -> tuple[float, float]:
        """The bore's and the outer radius at z. At a step, what both sides have."""
        here = self.between(z, z)
        return max(each.bore_radius for each in here), min(each.radius for each in here)


@dataclass(frozen=True)
class Support:
    """A gear with no seat is one piece with its shaft. Without a shaft, the seat is held."""

    seat_radius: float | None  # of the bore, or of a ring's outside
    web: Web | None = None
    shaft: Shaft | None = None
