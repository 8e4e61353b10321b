"""The involute numbers of one gear, before any tool touches it."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from .._numerics import Array, Values, find_root, inverse_involute, involute

Role = Literal["pinion", "gear"]
LEFT, RIGHT = 1, -1
SIDE_NAMES = {LEFT: "left", RIGHT: "right"}


@dataclass(frozen=True)
class Blank:
    """A gear's involute geometry. Angles are in radians. Counts and radii are positive for rings
    too.

    A flank is given by its half-angle: the polar angle from the tooth's centre line. Left is the
    flank on the left of an upright tooth seen from +z, so like-named flanks always mesh.
    """

    name: str
    teeth: int
    module: float
    pressure_angle: float
    helix_angle: float  # this gear's own hand; positive is right-hand
    face_width: float
    profile_shift: float = 0.0
    thinning: float = 0.0
    internal: bool = False
    # An asymmetric tooth's `pressure_angle`, and all that follows from it, is that of the flank on
    # the `loaded_side`. This is the other flank's.
    other_pressure_angle: float | None = None
    loaded_side: int = LEFT
    is_rack: bool = False  # straight; its `teeth` then only put its axis far away
    role: Role = "pinion"  # in its pair. Results and decks go by this, and messages by the name

    @property
    def is_pinion(self) -> bool:
        """Whether it has the pinion's role. Unlike `is pair.pinion`, this holds for a copy too."""
        return self.role == "pinion"

    @property
    def index(self) -> int:
        """The place among its pair's members: 0 for the pinion, and 1 for the gear."""
        return 0 if self.is_pinion else 1

    @property
    def is_asymmetric(self) -> bool:
        return self.other_pressure_angle is not None

    def flank(self, side: int) -> "Blank":
        """The symmetric blank whose involute is that side's, as thinned. Ask it for the base
        radius, roll lengths, lever and half-angles of a flank that may not be the loaded one."""
        return self._by_flank[side] if self.is_asymmetric else self

    @cached_property
    def _by_flank(self) -> dict[int, "Blank"]:
        def symmetric(angle: float) -> Blank:
            # One tool cuts both flanks, so each takes its own share of the thinning.
            share = 2 * self.module * math.tan(angle) / self.thickness_per_shift
            return Blank(
                self.name,
                self.teeth,
                self.module,
                angle,
                self.helix_angle,
                self.face_width,
                self.profile_shift,
                self.thinning * share,
                self.internal,
                is_rack=self.is_rack,
                role=self.role,
            )

        loaded, other = map(symmetric, self.pressure_angles)
        return {self.loaded_side: loaded, -self.loaded_side: other}

    @property
    def pressure_angles(self) -> tuple[float, float]:
        """The normal pressure angles of the loaded flank and of the other."""
        return self.pressure_angle, self.other_pressure_angle or self.pressure_angle

    @property
    def sign(self) -> int:
        """+1 where the radius grows from root to tip, -1 on a ring."""
        return -1 if self.internal else 1

    @cached_property
    def reference_radius(self) -> float:
        return self.teeth * self.transverse_module / 2

    def radius_at(self, addendum: float) -> float:
        """The radius that lies `addendum` modules from the reference circle, toward the tip."""
        return self.reference_radius + self.sign * addendum * self.module

    @property
    def transverse_module(self) -> float:
        return self.module / math.cos(self.helix_angle)

    @cached_property
    def transverse_pressure_angle(self) -> float:
        return math.atan(math.tan(self.pressure_angle) / math.cos(self.helix_angle))

    @cached_property
    def base_radius(self) -> float:
        return self.reference_radius * math.cos(self.transverse_pressure_angle)

    @property
    def base_helix_angle(self) -> float:
        return math.asin(math.sin(self.helix_angle) * math.cos(self.pressure_angle))

    @cached_property
    def lever(self) -> float:
        """Travel along the flank normal for one radian of rotation."""
        return self.base_radius * math.cos(self.base_helix_angle)

    @property
    def pitch_angle(self) -> float:
        return 2 * math.pi / self.teeth

    @property
    def base_pitch(self) -> float:
        return self.base_radius * self.pitch_angle

    @cached_property
    def twist(self) -> float:
        """Rotation of the transverse section for each millimetre along the axis."""
        return math.tan(self.helix_angle) / self.reference_radius

    @cached_property
    def generating_shift(self) -> float:
        """The profile shift of the finished flank, once the tool is sunk to thin the tooth."""
        return self.profile_shift - self.thinning / self.thickness_per_shift

    @property
    def thickness_per_shift(self) -> float:
        """The normal tooth thickness that a profile shift of 1 adds: m tan α for each flank."""
        return self.module * sum(map(math.tan, self.pressure_angles))

    @property
    def stock_per_shift(self) -> float:
        """The stock that a profile shift of 1 adds to one flank, along its normal: m sin α."""
        return self.module * math.sin(self.pressure_angle)

    def withdrawal(self, stock: float) -> tuple[float, float]:
        """How a tool leaves `stock` on both flanks: the profile shift to add, and the angle by
        which to turn the tooth toward its left flank, which is 0 on a symmetric one."""
        if not self.is_asymmetric:
            return stock / self.stock_per_shift, 0.0
        left, right = self.flank(LEFT), self.flank(RIGHT)
        on_left, on_right = (stock / math.cos(each.pressure_angle) for each in (left, right))
        shift = (on_left + on_right) / self.thickness_per_shift
        aside = on_left - shift * left.thickness_per_shift / 2
        return shift, 2 * aside / (self.module * self.teeth)

    def roll(self, radius: Values) -> Array:
        """Length of the tangent from the base circle: the involute's radius of curvature."""
        return np.sqrt(np.maximum(np.square(radius) - self.base_radius**2, 0.0))

    def radius(self, roll: Values) -> Array:
        return np.hypot(roll, self.base_radius)

    def involute_half_angle(self, radius: Values, shift: float | None = None) -> Array:
        """Half-angle of the unmodified tooth, by default as finished."""
        shift = self.generating_shift if shift is None else shift
        at_reference = (math.pi / 2 + 2 * shift * math.tan(self.pressure_angle)) / self.teeth
        tangent = self.roll(radius) / self.base_radius
        unwound = tangent - np.arctan(tangent) - involute(self.transverse_pressure_angle)
        return at_reference - self.sign * unwound


def tight_center_distance(pinion: Blank, gear: Blank, shift_sum: float) -> float | None:
    """The centre distance without backlash, or None if the teeth are too thin to have one."""
    if pinion.is_asymmetric:
        return _tight_asymmetric(pinion, gear, shift_sum)
    teeth = pinion.teeth + gear.sign * gear.teeth
    value = (
        involute(pinion.transverse_pressure_angle)
        + 2 * math.tan(pinion.pressure_angle) * shift_sum / teeth
    )
    if value <= 0:
        return None
    return (gear.base_radius + gear.sign * pinion.base_radius) / math.cos(inverse_involute(value))


def _tight_asymmetric(pinion: Blank, gear: Blank, shift_sum: float) -> float | None:
    """The centre distance without backlash for asymmetric teeth. There the involute functions of
    the two flanks' working pressure angles add up to a known sum."""
    flanks = [(pinion.flank(side), gear.flank(side)) for side in (LEFT, RIGHT)]
    spans = [second.base_radius + gear.sign * first.base_radius for first, second in flanks]
    teeth = pinion.teeth + gear.sign * gear.teeth
    wanted = sum(involute(first.transverse_pressure_angle) for first, _ in flanks)
    wanted += 2 * pinion.thickness_per_shift / pinion.module * shift_sum / teeth

    def excess(distance: float) -> float:
        return sum(involute(math.acos(span / distance)) for span in spans) - wanted

    least = max(spans)
    return None if excess(least) >= 0 else find_root(excess, least, least * (abs(wanted) + 3))


def normal_backlash(pinion: Blank, gear: Blank, center_distance: float) -> float:
    """Free travel along the flank normal, between unmodified flanks on parallel axes.

    Asymmetric teeth have one for each flank. This is the smaller, whichever flank is loaded.
    """
    if pinion.is_asymmetric:
        on_reference = sum(
            normal_backlash(pinion.flank(side), gear.flank(side), center_distance)
            / math.cos(pinion.flank(side).pressure_angle)
            for side in (LEFT, RIGHT)
        )
        return on_reference / 2 * math.cos(max(pinion.pressure_angles))
    span = gear.base_radius + gear.sign * pinion.base_radius
    working = math.acos(min(span / center_distance, 1.0))
    spread = involute(working) - involute(pinion.transverse_pressure_angle)
    teeth = pinion.teeth + gear.sign * gear.teeth
    shifts = pinion.generating_shift + gear.generating_shift
    return pinion.module * (
        teeth * spread * math.cos(pinion.pressure_angle)
        - 2 * shifts * math.sin(pinion.pressure_angle)
    )


def thinning_for_backlash(blank: Blank, added: float) -> float:
    """The thinning of each of two meshing gears that adds to their normal backlash."""
    return added / (2 * math.cos(max(blank.pressure_angles)))
