"""A shaft with its bearings, its loads and the seats of the gears that it carries.

z runs along the shaft from any origin. Forces and moments are in the housing's axes.
"""

import math
from dataclasses import dataclass, field, replace

from .._material import Material

Vector = tuple[float, float, float]


@dataclass(frozen=True)
class ShaftSection:
    """A cylindrical length of a shaft, solid or hollow."""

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
    """A force and a moment at one z of a shaft, besides those of the pair that is solved."""

    z: float
    force: Vector = (0.0, 0.0, 0.0)
    moment: Vector = (0.0, 0.0, 0.0)  # N mm
    follows_torque: bool = False  # in proportion, as another gear's force does; else constant


@dataclass(frozen=True)
class Seat:
    """Where a gear sits on a shaft."""

    gear: str  # its name
    z: float  # of its mid-face


@dataclass(frozen=True)
class Shaft:
    """A stepped shaft on its bearings."""

    sections: tuple[ShaftSection, ...]  # end to end, by rising z
    bearings: tuple[Bearing, ...]
    torque_at: float  # where whatever torque is left enters or leaves
    loads: tuple[ShaftLoad, ...] = ()
    material: Material = field(default_factory=Material)
    seats: tuple[Seat, ...] = ()

    @property
    def gears(self) -> list[str]:
        """The names of the gears that it carries."""
        return [each.gear for each in self.seats]

    def seen_from(self, gear: str) -> "Shaft":
        """This shaft with every z measured from the mid-face of the gear of that name."""
        if not (origin := self.seats[self.gears.index(gear)].z):
            return self
        return replace(
            self,
            sections=tuple(
                replace(each, start=each.start - origin, end=each.end - origin)
                for each in self.sections
            ),
            bearings=tuple(replace(each, z=each.z - origin) for each in self.bearings),
            torque_at=self.torque_at - origin,
            loads=tuple(replace(each, z=each.z - origin) for each in self.loads),
            seats=tuple(replace(each, z=each.z - origin) for each in self.seats),
        )

    @property
    def ends(self) -> tuple[float, float]:
        return self.sections[0].start, self.sections[-1].end

    @property
    def stations(self) -> list[float]:
        """Every z at which something changes or acts, or a gear has its mid-face."""
        steps = (z for each in self.sections for z in (each.start, each.end))
        acting = [each.z for each in self.bearings] + [each.z for each in self.loads]
        return sorted({*(each.z for each in self.seats), self.torque_at, *steps, *acting})

    @property
    def axial_stiffnesses(self) -> list[float]:
        """Each bearing's axial stiffness. If none has any, there is no thrust, and the first is
        made rigid to locate the shaft."""
        given = [each.axial_stiffness for each in self.bearings]
        return given if any(given) else [math.inf, *given[1:]]

    def between(self, low: float, high: float) -> list[ShaftSection]:
        """The sections that reach into a stretch of z, or touch it."""
        return [each for each in self.sections if each.start <= high and each.end >= low]

    def annulus(self, z: float) -> tuple[float, float]:
        """The bore's radius and the outer radius at z. At a step it is the ring that both sides
        share."""
        here = self.between(z, z)
        return max(each.bore_radius for each in here), min(each.radius for each in here)
