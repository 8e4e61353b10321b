"""Two gears in their housing."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from .._numerics import Array, Indices, Values
from .._quantities import MEMBERS
from ..gear._gear import Gear
from ..tools._blank import LEFT, normal_backlash
from ..train._shaft import Shaft


@dataclass(frozen=True, eq=False)
class Pair:
    """Two gears in contact. The gear's axis is parallel to z. The pinion's passes through the
    origin, and is z unless the shafts are misaligned. The pitch point lies on +x at the pinion's
    mid-face.

    Tooth pair k stands where the reference pair will stand k pitches later.
    """

    pinion: Gear
    gear: Gear
    center_distance: float
    side: int = LEFT  # the loaded flanks
    axial_offset: float = 0.0  # of the gear's mid-face
    inclination: float = 0.0  # in the plane of the axes; positive closes the mesh at +z
    skew: float = 0.0  # across that plane; positive closes the mesh at +z
    pivot: float = 0.0  # the z at which misalignment leaves the pitch point in its place
    # The member of a double helical pair that moves until no thrust is left.
    floating: str | None = None
    # What each tooth of the pinion, and each of the gear, adds to the gap. Pair k has teeth k.
    pitch_gaps: tuple[Array, Array] | None = None
    shafts: tuple[Shaft, ...] = ()  # those that carry a member

    def __post_init__(self) -> None:
        if (self.pinion.role, self.gear.role) != MEMBERS:
            raise ValueError("A pair's first gear must have the pinion's role, and only that one.")
        if self.pinion.name == self.gear.name:
            raise ValueError(f"Both gears of a pair are named {self.gear.name!r}.")
        # A member without a support is held at its rim, so no shaft bears on its contact.
        names = {each.name for each in self.members if each.support}
        carrying = tuple(each for each in self.shafts if names.intersection(each.gears))
        object.__setattr__(self, "shafts", carrying)

    @property
    def is_double(self) -> bool:
        """Whether it is double helical. Contact is then that of its `halves`, never its own."""
        return self.pinion.groove is not None

    @cached_property
    def halves(self) -> tuple["Half", ...]:
        """The +z and the -z half of a double helical pair. Any other pair has one half, which is
        itself."""
        if not self.is_double:
            return (Half(self, 1, 0.0),)
        middle = self.pinion.half_middle
        own = replace(
            self,
            pinion=self.pinion.half,
            gear=self.gear.half,
            axial_offset=self.gear.half_middle - middle,
            pivot=-middle,
            floating=None,
        )
        mirrored = replace(own, inclination=-self.inclination, skew=-self.skew)
        return Half(own, 1, middle), Half(mirrored, -1, middle)

    def half(self, sign: int = 1) -> "Half":
        return self.halves[sign < 0]

    def pitch_gap(self, teeth: Indices | int) -> Array:
        """What pitch errors add to the gaps of tooth pairs."""
        own = self.pitch_gaps or (np.zeros(1),)
        return np.asarray(sum(each[np.mod(teeth, len(each))] for each in own))

    @property
    def members(self) -> tuple[Gear, Gear]:
        return self.pinion, self.gear

    @property
    def is_supported(self) -> bool:
        """Whether anything yields under either toothed rim."""
        return any(gear.support for gear in self.members)

    @property
    def has_webs_or_shafts(self) -> bool:
        return any(gear.web or self.shaft_of(gear) for gear in self.members)

    def member(self, role: str) -> Gear:
        """The "pinion" or the "gear", whatever its own name is. Raises KeyError for any other."""
        return {"pinion": self.pinion, "gear": self.gear}[role]

    def mate_of(self, member: Gear) -> Gear:
        return self.gear if member.is_pinion else self.pinion

    def middle_of(self, member: Gear) -> float:
        """The z of a member's mid-face, from the pinion's."""
        return 0.0 if member.is_pinion else self.axial_offset

    def shaft_of(self, gear: Gear) -> Shaft | None:
        """The shaft that carries a member, with z from that member's mid-face. A toothed rim
        without its support has none."""
        found = (each for each in self.shafts if gear.name in each.gears)
        shaft = next(found, None) if gear.support else None
        return shaft and shaft.seen_from(gear.name)

    def with_shaft(self, shaft: Shaft) -> "Pair":
        """This pair with `shaft` in place of the one that carries the same gears."""
        others = (each for each in self.shafts if each.gears != shaft.gears)
        return replace(self, shafts=(*others, shaft))

    @property
    def ratio(self) -> float:
        return self.gear.teeth / self.pinion.teeth

    @property
    def contact_modulus(self) -> float:
        """Hertz's E*, where 1 / E* = Σ (1 - ν²) / E over both materials."""
        materials = self.pinion.material, self.gear.material
        return 1 / sum((1 - each.poisson_ratio**2) / each.youngs_modulus for each in materials)

    @property
    def working_pressure_angle(self) -> float:
        """The loaded flanks' pressure angle at the working pitch circles, in the transverse
        plane."""
        span = self.gear.base_radius + self.gear.sign * self.pinion.base_radius
        return math.acos(span / self.center_distance)

    def working_radius(self, member: Gear) -> float:
        return member.base_radius / math.cos(self.working_pressure_angle)

    @property
    def pitch_roll(self) -> float:
        """The pinion's roll length at the pitch point."""
        return self.pinion.base_radius * math.tan(self.working_pressure_angle)

    def mate_roll(self, member: Gear, roll: Values) -> Array:
        """The other member's roll length at the point of the line of action given for `member`."""
        line = self.center_distance * math.sin(self.working_pressure_angle)
        sign = self.gear.sign
        return np.asarray(line - sign * roll if member.is_pinion else sign * (line - roll))

    @cached_property
    def path(self) -> tuple[float, float]:
        """The pinion's roll lengths between which two finished flanks face each other."""
        gear = self.gear
        pinion_form, pinion_tip, gear_form, gear_tip = (
            float(member.roll(radius))
            for member in self.members
            for radius in (member.form_radius(self.side), member.flank_end_radius)
        )
        return (
            max(pinion_form, float(self.mate_roll(gear, gear_tip))),
            min(pinion_tip, float(self.mate_roll(gear, gear_form))),
        )

    @property
    def face(self) -> tuple[float, float]:
        """The stretch of z that both faces cover."""
        pinion, gear = self.pinion.face_width / 2, self.gear.face_width / 2
        return max(-pinion, self.axial_offset - gear), min(pinion, self.axial_offset + gear)

    @property
    def common_width(self) -> float:
        """The width over which both gears have teeth, without a double helical pair's gap."""
        return self.face[1] - self.face[0] - (self.pinion.groove or 0.0)

    @property
    def transverse_contact_ratio(self) -> float:
        return (self.path[1] - self.path[0]) / self.pinion.base_pitch

    @property
    def overlap_ratio(self) -> float:
        """The overlap ratio ε_β. A double helical pair has that of one half."""
        return self.half().pair.common_width * abs(self.pinion.twist) / self.pinion.pitch_angle

    @property
    def normal_backlash(self) -> float:
        return normal_backlash(self.pinion, self.gear, self.center_distance)

    @property
    def gear_center(self) -> Array:
        return np.array([self.gear.sign * self.center_distance, 0.0, self.axial_offset])

    @property
    def closing_sense(self) -> int:
        """The sense about z in which the gear turns when it pushes on the pinion."""
        return self.side * self.gear.sign

    def turn(self, member: Gear, angle: Values) -> Array:
        """Rotation of a member's reference tooth about its own axis at a pinion angle."""
        if self.is_double:
            half = self.half().pair
            return half.turn(half.member(member.role), angle)
        thickness = self._pitch_half_angles[member.index]
        if member.is_pinion:
            return self.side * (angle - thickness)
        facing = 0.0 if member.internal else math.pi
        rolled = self.closing_sense * (angle / self.ratio + thickness)
        return facing - rolled + member.twist * self.axial_offset

    @cached_property
    def _pitch_half_angles(self) -> list[Array]:
        return [member.involute_half_angle(self.working_radius(member)) for member in self.members]

    def place(self, member: Gear, points: Array, angle: Values, loaded_te: float = 0.0) -> Array:
        """A member's own points, (..., 3), in the housing at a pinion angle. `loaded_te` is the
        loaded transmission error, which holds the gear back along its flank's normal."""
        if not member.is_pinion:
            turn = self.turn(member, angle) + self.closing_sense * loaded_te / member.lever
            return rotated(points, turn) + self.gear_center
        points = rotated(points, self.turn(member, angle))
        if not (self.inclination or self.skew):
            return points
        pivot = np.array([self.working_radius(member), 0.0, self.pivot])
        return (points - pivot) @ self.tilt.T + pivot

    def unplace(self, member: Gear, points: Array, angle: float, loaded_te: float = 0.0) -> Array:
        """Points of the housing, (..., 3), in a member's own axes: the inverse of `place`."""
        origin, *axes = self.place(member, np.vstack([np.zeros(3), np.eye(3)]), angle, loaded_te)
        return (points - origin) @ (np.array(axes) - origin).T

    def tooth_direction(self, member: Gear) -> int:
        """The sense about its own axis in which a member's teeth are counted."""
        return self.side if member.is_pinion else -self.closing_sense

    def active_rolls(self, member: Gear) -> tuple[float, float]:
        """A member's roll lengths where contact comes closest to its root, and to its tip."""
        if member.is_pinion:
            return self.path
        tip, root = self.mate_roll(self.pinion, np.array(self.path)).tolist()
        return root, tip

    def tip_rolls(self, member: Gear) -> tuple[float, float]:
        """A member's lowest and highest active roll length by the tip circles alone, whatever
        undercut or a fillet takes away."""
        mate = self.mate_of(member)
        start = self.mate_roll(mate, mate.roll(mate.flank_end_radius))
        return float(start), float(member.roll(member.flank_end_radius))

    @property
    def tip_contact_ratio(self) -> float:
        """The transverse contact ratio by the tip circles alone."""
        start, end = self.tip_rolls(self.pinion)
        return (end - start) / self.pinion.base_pitch

    @cached_property
    def tilt(self) -> Array:
        """The rotation that misaligns the pinion, about the pitch point."""
        c, s = math.cos(self.inclination), math.sin(self.inclination)
        about_y = np.array([[c, 0, s], [0, 1, 0], [-s, 0, c]])
        c, s = math.cos(self.skew), -self.side * math.sin(self.skew)
        return np.array([[1, 0, 0], [0, c, -s], [0, s, c]]) @ about_y

    def ideal_roll(self, angle: Values, z: Values) -> Array:
        """The pinion's roll length on the contact line of unmodified flanks."""
        turned = angle + self.side * self.pinion.twist * z
        return np.asarray(self.pitch_roll + self.pinion.base_radius * turned)

    def ideal_z(self, angle: float, roll: float) -> float:
        """Where a helical pair's unmodified contact line has that roll length of the pinion's."""
        at_middle, beside = self.ideal_roll(angle, np.array([0.0, 1.0]))
        return float((roll - at_middle) / (beside - at_middle))


@dataclass(frozen=True)
class Half:
    """One half of a double helical pair, as an ordinary `pair` in a frame of its own. Its z runs
    outward from the pinion's half's mid-face, so the -z half is seen in a mirror."""

    pair: Pair
    sign: int  # of the whole pair's z in this half
    middle: float  # how far its own z = 0 is from the whole pair's

    def z(self, own: Values) -> Array:
        """The whole pair's z, from this half's own."""
        return np.asarray(self.sign * (own + self.middle))

    def own(self, z: Array) -> Array:
        """This half's own z, from the whole pair's."""
        return self.sign * z - self.middle

    def points(self, own: Array) -> Array:
        """Points of this half's own frame, (..., 3), in the whole pair's housing."""
        return np.concatenate([own[..., :2], self.z(own[..., 2:])], axis=-1)


def on_helix(gear: Gear, plane: Array, z: Array) -> Array:
    """Points of transverse sections, lifted to their `z` and turned with the teeth."""
    heights = np.broadcast_to(z, plane.shape[:2])
    return rotated(np.dstack([plane, heights]), gear.twist * heights)


def rotated(points: Array, angle: Values) -> Array:
    """Points turned about z."""
    cos, sin = np.cos(angle), np.sin(angle)
    x, y = points[..., 0], points[..., 1]
    first = cos * x - sin * y
    turned = np.empty((*first.shape, 3))
    turned[..., 0], turned[..., 1], turned[..., 2] = first, sin * x + cos * y, points[..., 2]
    return turned
