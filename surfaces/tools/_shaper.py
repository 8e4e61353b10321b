"""The shaper cutter: an involute gear with rounded tips, for external gears and rings."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from .._errors import Diagnosis, InputError
from .._numerics import Array, Values, involute
from ._blank import LEFT, RIGHT, Blank, tight_center_distance
from ._ring_tips import ROUNDING, Corner, ring_tip_overlap, trimming_overlap
from ._tool import Cutter, Edge, Edges, StandardTool, Tip, Touch, fit_tip

if TYPE_CHECKING:
    from ..gear._gear import Gear


@dataclass(frozen=True)
class Shaper(Cutter):
    """A pinion-type cutter, which rolls with its gear without backlash."""

    name = "shaper"
    settings = frozenset({"teeth", "profile_shift"})
    cuts_rings = True
    cuts_asymmetric = True

    @cached_property
    def wheel(self) -> Blank:
        """The cutter as a gear. Its hand does not change the transverse section."""
        blank = self.blank
        assert self.tool.teeth is not None
        return Blank(
            self.role,
            self.tool.teeth,
            blank.module,
            blank.pressure_angle,
            abs(blank.helix_angle),
            blank.face_width,
            self.tool.profile_shift,
            other_pressure_angle=blank.other_pressure_angle,
            loaded_side=blank.loaded_side,
        )

    @property
    def tip_radius(self) -> float:
        height = self.tool.addendum_factor + self.tool.profile_shift
        return self.wheel.reference_radius + height * self.blank.module

    @cached_property
    def center_distance(self) -> float:
        blank, wheel = self.blank, self.wheel
        if blank.internal and wheel.teeth >= blank.teeth:
            raise InputError(
                f"⟨{blank.name} tool teeth⟩ = {wheel.teeth} does not fit inside a ring of "
                f"{blank.teeth} teeth. Use a cutter with fewer teeth."
            )
        distance = tight_center_distance(wheel, blank, self.shift + wheel.profile_shift)
        if distance is None:
            raise InputError(
                f"⟨{blank.name} tool shift⟩ = {wheel.profile_shift:g} with {wheel.teeth} cutter "
                f"teeth cannot cut ⟨{blank.name} shift⟩ = {blank.profile_shift:g} at any "
                f"centre distance. {'Lower' if blank.internal else 'Raise'} either shift."
            )
        return distance

    @property
    def pitch_radius(self) -> float:
        teeth = self.blank.teeth
        return self.center_distance * teeth / (teeth + self.blank.sign * self.wheel.teeth)

    @property
    def root_radius(self) -> float:
        return self.center_distance - self.blank.sign * self.tip_radius

    @cached_property
    def tip(self) -> Tip:
        return fit_tip(self, self._corner_angle)

    @property
    def is_involute(self) -> bool:
        return True

    @property
    def standard(self) -> StandardTool:
        tool = self.tool
        return StandardTool(tool.addendum_factor, tool.protuberance, tool.teeth, tool.profile_shift)

    def diagnose(self, gear: "Gear") -> Iterator[Diagnosis]:
        name, wheel = gear.name, self.wheel

        def involute_end(side: int) -> float:
            """The gear's radius that the cutter's base circle generates."""
            flank = gear.flank(side)
            span = flank.base_radius + gear.sign * wheel.flank(side).base_radius
            return float(flank.radius(math.sqrt(self.center_distance**2 - span**2)))

        end = gear.sign * min(gear.sign * involute_end(side) for side in (LEFT, RIGHT))
        if gear.sign * (gear.flank_end_radius - end) > 0:
            yield Diagnosis(
                "cutter interference",
                f"the cutter's involute ends before the {name}'s tip, at diameter "
                f"{2 * end:.3f} mm. The model keeps an involute beyond it; a real "
                f"cutter may round the tip off. Use more ⟨{name} tool teeth⟩ or more tool shift.",
            )
        if gear.internal:
            corner = self.tip_radius - min(self.tip.left, self.tip.right) / 2
            tips = [Corner(corner, side=side) for side in (LEFT, RIGHT)]
            pair = wheel, tips, gear, self.center_distance
            if ring_tip_overlap(*pair) > ROUNDING * gear.module:
                raise InputError(
                    f"tip interference: ⟨{name} tool teeth⟩ = {wheel.teeth} cuts the tips off a "
                    f"ring of {gear.teeth} teeth as it rolls. Use a cutter with fewer teeth."
                )
            if trimming_overlap(*pair) > ROUNDING * gear.module:
                yield Diagnosis(
                    "trimming interference",
                    f"⟨{name} tool teeth⟩ = {wheel.teeth} trims the ring's tips if it is fed in "
                    "radially. The model has whole tips. Use a cutter with fewer teeth.",
                )

    def edges(self, side: int) -> Edges:
        wheel, tool = self.wheel.flank(side), self.tool
        radius = self.tip.radius(side)
        center = self.tip_radius - radius
        corner = self._corner_angle(side, radius)
        middle = (corner - self._corner_angle(-side, self.tip.radius(-side))) / 2
        helix = math.atan(wheel.twist * center)
        flank_angle = math.asin(wheel.roll(center) / center * math.cos(wheel.base_helix_angle))
        end = flank_angle
        if tool.protuberance:
            end += tool.protuberance_angle - wheel.pressure_angle

        def ball(angle: Values) -> tuple[Array, Array, Array]:
            """The surface of a ball run along the tip's helix, screwed into one plane."""
            x = center + radius * np.sin(angle)
            y = radius * np.cos(angle) * math.cos(helix)
            z = -radius * np.cos(angle) * math.sin(helix)
            normal = np.arctan2(np.cos(angle) * math.cos(helix), np.sin(angle))
            polar = np.arctan2(y, x)
            return np.hypot(x, y), corner + polar - wheel.twist * z, normal - polar

        def land(u: Values, z: Values) -> Touch:
            u = np.broadcast_arrays(u, z)[0]
            return self._touch(self.tip_radius, middle + u * (corner - middle), 0 * u)

        def rounding(u: Values, z: Values) -> Touch:
            u = np.broadcast_arrays(u, z)[0]
            return self._touch(*ball(math.pi / 2 + u * (end - math.pi / 2)))

        start = float(ball(flank_angle)[0])
        flank_start = start, float(wheel.involute_half_angle(start))
        flank = self._involute(*flank_start, math.asin(wheel.base_radius / start))
        bump = self._involute(*map(float, ball(end))) if tool.protuberance else None
        if not self.blank.is_asymmetric:
            return Edges(land, rounding, bump, flank)
        late = self._lateness(side)

        def phased(edge: Edge) -> Edge:
            def shifted(u: Values, z: Values) -> Touch:
                touch = edge(u, z)
                return touch._replace(rolled=touch.rolled + late)

            return shifted

        return Edges(phased(land), phased(rounding), bump and phased(bump), phased(flank))

    def _lateness(self, side: int) -> float:
        """The arc that brings an asymmetric tooth back to its centre line.

        Unless the shifts cancel, the cutter thickens one flank by what it takes off the other.
        """
        flank, wheel = self.blank.flank(side), self.wheel
        generating = involute(math.acos(flank.base_radius / self.pitch_radius))
        spread = generating - involute(flank.transverse_pressure_angle)
        meant = 2 * (self.shift + wheel.profile_shift) * math.tan(flank.pressure_angle)
        excess = ((wheel.teeth + flank.sign * flank.teeth) * spread - meant) / flank.teeth
        return (excess - side * self.turned) * self.pitch_radius

    def _involute(self, radius: float, polar: float, tilt: float) -> Edge:
        """The involute through a point with a given normal, from there to its base circle."""
        base, first = radius * math.sin(tilt), radius * math.cos(tilt)

        def edge(u: Values, z: Values) -> Touch:
            roll = first * (1 - np.broadcast_arrays(u, z)[0])
            normal = np.arctan2(base, roll)
            return self._touch(
                np.hypot(base, roll), polar + tilt - normal + (first - roll) / base, normal
            )

        return edge

    def _corner_angle(self, side: int, radius: float) -> float:
        """Polar angle of the tip rounding's centre from the cutter tooth's centre line."""
        wheel, center = self.wheel.flank(side), self.tip_radius - radius
        if center <= wheel.base_radius:
            return math.nan
        inset = (radius - self.tool.protuberance) / wheel.lever
        return float(wheel.involute_half_angle(center)) - inset

    def _touch(self, radius: Values, polar: Values, tilt: Values) -> Touch:
        """Where points of the cutter's edge cut, by the equation of meshing: the cutter turns until
        their normal meets the pitch point.

        `tilt` is the angle from the radial direction to the outward normal.
        """
        pitch = self.pitch_radius * self.wheel.teeth / self.blank.teeth
        arm = radius * np.sin(tilt)
        reach = np.sqrt(np.where(arm < pitch, pitch**2 - arm**2, np.nan))
        distance = radius * np.cos(tilt) - reach
        rolled = (polar + tilt - np.arctan2(arm, reach)) * pitch
        return Touch(distance * reach / pitch, distance * arm / pitch, rolled)


def reground_shift(blank: Blank, regrinding: float, side_clearance: float) -> float:
    """The change in a shaper's profile shift when its face stands `regrinding` mm from the
    design section. Its flanks are relieved by the angle `side_clearance`, so it tapers."""
    return 2 * regrinding * math.tan(side_clearance) / blank.thickness_per_shift
