"""The plane normal section of a tooth, as a spur gear that the plane methods can work on."""

import math
from dataclasses import dataclass, fields, replace
from functools import cached_property

import numpy as np

from .._numerics import Array, Values, unit
from ..tools._blank import LEFT, RIGHT
from ._gear import Gear, to_plane
from ._modifications import Modifications


@dataclass(frozen=True, eq=False, kw_only=True)
class NormalSection(Gear):
    """The real mid-face tooth, cut square to its reference helix and repeated about the centre of
    curvature of that cut. For a spur gear it is the transverse section. Build it with `of`."""

    source: Gear

    @classmethod
    def of(cls, gear: Gear) -> "NormalSection":
        gear = replace(gear, modifications=Modifications())
        values = {field.name: getattr(gear, field.name) for field in fields(Gear)}
        values |= {
            "helix_angle": 0.0,
            "face_width": gear.face_width / math.cos(gear.helix_angle),
            "tip_radius": gear.tip_radius + _center_shift(gear),
            "rim": gear.rim_thickness,
        }
        return cls(**values, source=gear)

    @property
    def reference_radius(self) -> float:
        return self.source.reference_radius + _center_shift(self.source)

    @property
    def pitch_angle(self) -> float:
        return float(sum(fillet[0, 1] for fillet in self._fillets.values()))

    @property
    def root_radius(self) -> float:
        return self.source.root_radius + _center_shift(self.source)

    @property
    def flank_end_radius(self) -> float:
        if not self.tip_rounding:
            return super().flank_end_radius
        return self.source.flank_end_radius + _center_shift(self.source)

    def flank_end(self, side: int) -> float:
        if not self.tip_rounding:
            return self.flank_end_radius
        return self.source.flank_end(side) + _center_shift(self.source)

    def fillets(self, z: float) -> dict[int, Array]:
        return dict(self._fillets)

    def form_radius(self, side: int, z: float = 0.0) -> float:
        return float(self._fillets[side][-1, 0])

    def half_angle(self, side: int, radius: Values, z: Values) -> Array:
        radii, angles = self._flanks[side].T
        return np.interp(self.sign * np.broadcast_arrays(radius, z)[0], self.sign * radii, angles)

    def load_point(self, side: int, radius: float) -> tuple[Array, Array]:
        """Where a radius of the real flank lies here, and the direction of a force on it."""
        nearby = radius + self.sign * self.module * np.array([0, 1e-5])
        polar = np.column_stack([nearby, self.source.unrounded_half_angle(side, nearby, 0.0)])
        here, above = self.in_plane(side, self._cut(polar))
        return here, side * unit(above - here)[::-1] * [1, -1]

    def in_plane(self, side: int, polar: Array) -> Array:
        """Points as (x, y) with the tooth on +x, from (radius, half-angle) on the last axis."""
        return to_plane(polar * [1, side * self.sign])

    def tangent_angles(self, side: int, tangents: Array) -> Array:
        """The angles in degrees between the tooth's centre line and `tangents`, (..., 2), which run
        from the root toward the tip."""
        return np.degrees(
            np.arctan2(-side * self.sign * tangents[..., 1], self.sign * tangents[..., 0])
        )

    @cached_property
    def _fillets(self) -> dict[int, Array]:
        return {side: self._cut(fillet) for side, fillet in self.source.fillets(0.0).items()}

    @cached_property
    def _flanks(self) -> dict[int, Array]:
        flanks = {}
        for side in LEFT, RIGHT:
            gear = self.source.loaded_on(side)
            ends = np.array(
                [gear.form_radius(side), gear.tip_radius + 0.02 * gear.sign * gear.module]
            )
            low, high = gear.roll(ends)
            radius = gear.radius(np.linspace(low, high, 800))
            if gear.tip_rounding:
                arc = gear.rounding_radii(np.linspace(1, 0, 61))
                radius = np.concatenate([radius[~gear.on_rounding(radius)], arc, radius[-1:]])
            flanks[side] = self._cut(np.column_stack([radius, gear.half_angle(side, radius, 0.0)]))
        return flanks

    def _cut(self, polar: Array) -> Array:
        """Slide transverse points along their helices into the normal plane."""
        gear, (radius, start) = self.source, polar.T
        slope, angle = gear.twist * math.tan(gear.helix_angle) * radius, start
        for _ in range(8):
            angle = angle - (angle + slope * np.sin(angle) - start) / (1 + slope * np.cos(angle))
        x = radius * np.cos(angle) + _center_shift(gear)
        y = radius * np.sin(angle) / math.cos(gear.helix_angle)
        return np.column_stack([np.hypot(x, y), np.arctan2(y, x)])


def _center_shift(gear: Gear) -> float:
    return gear.reference_radius * math.tan(gear.helix_angle) ** 2
