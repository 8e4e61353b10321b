"""One gear as it is cut: flanks, fillets and tip."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, fields, replace
from functools import cached_property

import numpy as np

from .._material import Material
from .._numerics import Array, Mask, Values, arc_length
from .._series import fitted
from ..tools._blank import LEFT, RIGHT, Blank
from ..tools._generation import envelope, flank_half_angle, generated_fillet, set_up
from ..tools._tool import Cutter, Tool
from ._measured import measured_fillet
from ._modifications import Modifications
from ._support import Support, Web
from ._tip_arc import TipArc

# What a gear has found once, and no modification changes.
_AS_CUT = "cutters", "is_involute", "root_radius", "_constant_fillets", "_undercuts"
_KEPT_FILLETS = 16
_cut: dict[object, dict[int, Array]] = {}


@dataclass(frozen=True)
class Grinding:
    """A finishing pass that takes `stock` off each flank, with the cutter's kind of motion."""

    stock: float
    addendum_factor: float | None = None  # None: grind as deep as the cutter's own flank
    tip_radius_factor: float = 0.1


@dataclass(frozen=True, eq=False, kw_only=True)
class Gear(Blank):
    """A finished gear: its blank, tools, modifications and body. The axis is z and mid-face is z =
    0, where the reference tooth is centred on +x."""

    tip_radius: float
    tool: Tool = field(default_factory=Tool)
    grinding: Grinding | None = None
    modifications: Modifications = field(default_factory=Modifications)
    tip_chamfer: float = 0.0
    tip_rounding: float = 0.0  # the tip edge's radius; not with a chamfer
    fillet_points: Array | None = None
    rim: float | None = None  # from the root to a web, or else to the bore
    material: Material = field(default_factory=Material)
    support: Support | None = None  # without one, the rim's far side is held rigidly
    # The width of the gap in the middle of a double helical face. Only the `half` has teeth then.
    groove: float | None = None

    @cached_property
    def half(self) -> "Gear":
        """The +z half of a double helical gear as a gear of its own, or else this one. The other
        half is its mirror image."""
        if self.groove is None:
            return self
        width = (self.face_width - self.groove) / 2
        return replace(self, face_width=width, groove=None, support=None)

    @property
    def half_middle(self) -> float:
        """The z of the `half`'s mid-face."""
        return 0.0 if self.groove is None else (self.face_width + self.groove) / 4

    def modified(self, modifications: Modifications) -> "Gear":
        """A copy of this gear with other modifications, without cutting it again."""
        found = replace(self, modifications=modifications)
        vars(found).update((name, getattr(self, name)) for name in _AS_CUT)
        return found

    def loaded_on(self, side: int) -> "Gear":
        """This gear as loaded on `side`: its `pressure_angle`, and all that follows from it, is
        then that flank's."""
        if side == self.loaded_side:
            return self
        # A tip rounding starts where it meets the modified flank.
        ends_differ = self.tip_rounding and self.modifications.left != self.modifications.right
        return self._reversed if self.is_asymmetric or ends_differ else self

    @cached_property
    def _reversed(self) -> "Gear":
        loaded, other = self.pressure_angles
        return replace(
            self,
            pressure_angle=other,
            other_pressure_angle=loaded if self.is_asymmetric else None,
            loaded_side=-self.loaded_side,
        )

    @property
    def web(self) -> Web | None:
        return self.support.web if self.support else None

    @cached_property
    def cutters(self) -> tuple[Cutter, ...]:
        """The tools in the order that they work."""
        shift, role = self.generating_shift, f"{self.name} tool"
        if self.grinding is None:
            return (set_up(self, self.tool, shift, role),)
        sine = math.sin(min(self.pressure_angles))
        withdrawn, turned = self.withdrawal(self.grinding.stock)
        straight = replace(self.tool, profile_radius=None)
        rough = set_up(self, straight, shift + withdrawn, role, turned)
        radius, addendum = self.grinding.tip_radius_factor, self.grinding.addendum_factor
        if addendum is None:
            corner = max(rough.tip.left, rough.tip.right) / self.module
            addendum = self.tool.addendum_factor - withdrawn - max(corner - radius, 0) * (1 - sine)
        wheel = replace(
            self.tool, addendum_factor=addendum, tip_radius_factors=(radius, radius), protuberance=0
        )
        return rough, set_up(self, wheel, shift, f"{self.name} grinding")

    @cached_property
    def is_involute(self) -> bool:
        """Whether the tool leaves an exact involute helicoid, before any modification."""
        return self.cutters[-1].is_involute

    @property
    def varies_along_face(self) -> bool:
        """Whether the tool cuts the transverse sections differently, before any modification."""
        return self.cutters[0].sunk_by is not None

    @cached_property
    def root_radius(self) -> float:
        """The root circle's radius at mid-face."""
        if self.fillet_points is None:
            return self.cutters[0].root_radius
        heights = [self.sign * self._bare_fillet(side, 0.0)[:, 0] for side in (LEFT, RIGHT)]
        return self.sign * float(np.concatenate(heights).min())

    @property
    def flank_end_radius(self) -> float:
        """Where the flank ends: the tip, or the start of its chamfer or rounding.

        A rounding's start is that at mid-face, on the flank of the `loaded_side`.
        """
        if self.tip_rounding:
            return self._arc_marks[0]
        return self.tip_radius - self.sign * self.tip_chamfer

    def flank_end(self, side: int) -> float:
        """The radius at which the flank on `side` ends. The tip roundings of unlike flanks start at
        different radii."""
        return (self.loaded_on(side) if self.tip_rounding else self).flank_end_radius

    @property
    def contact_end_radius(self) -> float:
        """How far a flank can carry contact: to its end, or half way round its rounding."""
        return self._arc_marks[1] if self.tip_rounding else self.flank_end_radius

    @cached_property
    def tip_arc(self) -> TipArc:
        return TipArc(self.tip_rounding, self.tip_radius, self.sign, self.twist)

    @property
    def rim_thickness(self) -> float:
        if self.rim is not None:
            return self.rim
        # A small pinion has no room for the full default.
        return min(3.5 * self.module, math.inf if self.internal else 0.75 * self.root_radius)

    @property
    def solid_depth(self) -> float:
        """How far the material reaches below the root: to a web, a bore or the axis."""
        is_on_axis = self.rim is None and self.support and self.support.seat_radius is None
        return self.root_radius if is_on_axis else self.rim_thickness

    @property
    def bore_radius(self) -> float:
        """The far side of the rim, which on a ring is its outside."""
        return self.root_radius - self.sign * self.rim_thickness

    def form_radius(self, side: int, z: float = 0.0) -> float:
        """The radius at which the fillet joins the flank."""
        return float(self._bare_fillet(side, z)[-1, 0])

    def is_undercut(self, side: int) -> bool:
        """Whether the tool's flank reaches past the cusp of the flank that it generates."""
        return self._undercuts[side]

    @cached_property
    def _undercuts(self) -> dict[int, bool]:
        def cuts_under(side: int) -> bool:
            cutter, along = self.cutters[-1], np.array([0, 1e-6])
            first, second = envelope(self, cutter, cutter.edges(side).flank, along, 0.0)
            return bool(second[0] < first[0])

        possible = not self.internal and self.fillet_points is None
        return {side: possible and cuts_under(side) for side in (LEFT, RIGHT)}

    def half_angle(self, side: int, radius: Values, z: Values) -> Array:
        """The finished flank's polar angle from the tooth's centre line, with modifications and tip
        rounding. `radius` and `z` broadcast."""
        angle = self.unrounded_half_angle(side, radius, z)
        if not self.tip_rounding:
            return angle
        radius, z = np.broadcast_arrays(radius, z)
        angle, turn = np.array(angle), np.asarray(self.tip_arc.turn(radius))
        on_arc = turn < self.arc_start(side, z)
        if on_arc.any():
            angle[on_arc] = self.arc_half_angle(side, turn[on_arc], z[on_arc])
        return angle

    def unrounded_half_angle(self, side: int, radius: Values, z: Values) -> Array:
        """The modified flank's half-angle, continued past the start of any tip rounding."""
        radius, z = np.broadcast_arrays(radius, z)
        return self._bare_half_angle(side, radius, z) - self._removed_angle(side, radius, z)

    def arc_start(self, side: int, z: Values) -> Array:
        """The turn of `tip_arc` at which it is tangent to the flank."""
        return np.asarray(np.interp(z, *self._arc_starts[side]))

    def arc_half_angle(self, side: int, turn: Values, z: Values) -> Array:
        """The tip rounding's half-angle at turns of `tip_arc`, continued past both of its ends."""
        arc, start = self.tip_arc, self.arc_start(side, z)
        center = self.unrounded_half_angle(side, arc.radius(start), z) - arc.angle(start)
        return center + arc.angle(turn)

    def on_rounding(self, radius: Values) -> Mask:
        """Whether radii of a flank lie beyond the start of a tip rounding."""
        beyond = self.sign * (np.asarray(radius) - self.flank_end_radius) > 0
        return np.asarray(beyond & bool(self.tip_rounding))

    def rounding_radii(self, shares: Array, side: int | None = None) -> Array:
        """Radii at about those shares of the way round a tip rounding, from the tip land."""
        end = self.flank_end(side or self.loaded_side)
        return self.tip_radius + (end - self.tip_radius) * shares**2

    @property
    def corner_radii(self) -> list[float]:
        """Where a flank's end may collide: at its corner, or at points all round its rounding."""
        if not self.tip_rounding:
            return [self.flank_end_radius]
        return list(self.rounding_radii(np.linspace(1, 0, 13)).tolist())

    def relief_starts(self, side: int) -> dict[str, tuple[float, float]]:
        """Where each linear relief starts, and the length of its blend: in roll length for the
        "tip" and the "root", and from mid-face toward each relieved end for the "end"."""
        if not self.modifications.apply_to(side):
            return {}
        ends = np.array([self.form_radius(side), self.flank_end(side)])
        form, tip = self.flank(side).roll(ends).tolist()
        lengths = self.modifications.on(side).relief_lengths(abs(tip - form), self.face_width)
        middles = {
            "tip": tip - self.sign * lengths["tip"],
            "root": form + self.sign * lengths["root"],
            "end": self.face_width / 2 - lengths["end"],
        }
        reliefs = self.modifications.on(side).linear_reliefs
        return {name: (middles[name], relief.blend) for name, relief in reliefs.items()}

    def blends(self, side: int) -> dict[str, tuple[float, float]]:
        """Where each blended relief's parabola starts and ends, in the terms of `relief_starts`."""
        starts = self.relief_starts(side).items()
        return {name: (at - blend / 2, at + blend / 2) for name, (at, blend) in starts if blend}

    def polar_angle(self, side: int, half_angle: Values, z: Values) -> Array:
        """The angle from +x of the reference tooth's points at those half-angles and z."""
        return np.asarray(self.twist * z + side * self.sign * half_angle)

    def flank_points(self, side: int, radius: Values, z: Values) -> Array:
        """Points of the reference tooth's finished flank, (..., 3), in the gear's own axes."""
        radius, z = np.broadcast_arrays(radius, z)
        angle = self.polar_angle(side, self.half_angle(side, radius, z), z)
        return np.stack([radius * np.cos(angle), radius * np.sin(angle), z], axis=-1)

    def tip_half_angle(self, side: int, z: Values) -> Array:
        """The half-angle of the tip land's edge. A chamfer takes as much off the land as off the
        height."""
        return self.half_angle(side, self.tip_radius, z) - self.tip_chamfer / self.tip_radius

    @cached_property
    def lean(self) -> float:
        """The left half-angle of the middle of an asymmetric tooth's tip land, and else 0. A steep
        flank may cross the centre line, but the radial line here stays inside the tooth."""
        if not self.is_asymmetric:
            return 0.0
        return float(self.tip_half_angle(LEFT, 0.0) - self.tip_half_angle(RIGHT, 0.0)) / 2

    def fillets(self, z: float) -> dict[int, Array]:
        """Radius and half-angle on each side, densely, from the middle of the root to the flank."""
        bare = {side: self._bare_fillet(side, z) for side in (LEFT, RIGHT)}
        # Two sides that were measured, or cut under their own guides, are joined in the root.
        (left_radius, left_angle), (right_radius, right_angle) = bare[LEFT][0], bare[RIGHT][0]
        closing = (self.pitch_angle - left_angle - right_angle) / 2
        fillets = {}
        for side, fillet in bare.items():
            length = arc_length(to_plane(fillet))
            along = length / length[-1]
            join = [side * (right_radius - left_radius) / 2, closing]
            # A modification fades out down the fillet, so that it leaves no step.
            fade = [0.0, -float(self._removed_angle(side, fillet[-1, 0], np.array(z)))]
            fillets[side] = (
                fillet
                + np.outer(_smooth_step(1 - along / 0.6), join)
                + np.outer(_smooth_step(along), fade)
            )
        return fillets

    def root_step(self) -> float:
        """How far apart the two sides' own roots lie at mid-face."""
        return abs(float(self._bare_fillet(LEFT, 0.0)[0, 0] - self._bare_fillet(RIGHT, 0.0)[0, 0]))

    @cached_property
    def _arc_marks(self) -> tuple[float, float]:
        """The radii of the tip rounding's start and middle."""
        side = self.loaded_side

        def flank(radius: Array, start: Array) -> Array:
            z = np.zeros_like(radius)
            removed = self._removed_angle(side, radius, z, float(start[0]))
            return self._bare_half_angle(side, radius, z) - removed

        start, middle = self.tip_arc.radius(self.tip_arc.tangent_turn(flank) * [1, 0.5]).tolist()
        return start, middle

    @cached_property
    def _arc_starts(self) -> dict[int, tuple[Array, Array]]:
        """Face positions, and `arc_start` there. Most flanks have one slope all along the face."""

        def starts(side: int) -> tuple[Array, Array]:
            own = self.modifications.on(side)
            even = self.is_involute and own.deviations is None and not own.twist
            z = np.zeros(1) if even else np.linspace(-0.5, 0.5, 129) * self.face_width
            return z, self.tip_arc.tangent_turn(
                lambda radius, _: self.unrounded_half_angle(side, radius, z), len(z)
            )

        return {side: starts(side) for side in (LEFT, RIGHT)}

    def _bare_half_angle(self, side: int, radius: Array, z: Values) -> Array:
        flank = self.flank(side)
        if self.is_involute or radius.min(initial=math.inf) <= flank.base_radius:
            return self._generated_flank(side, radius, z)
        return self._generated_flanks[side](*np.broadcast_arrays(flank.roll(radius), z))

    def _generated_flank(self, side: int, radius: Array, z: Values) -> Array:
        if self.is_involute:
            return self.flank(side).involute_half_angle(radius)
        return flank_half_angle(self, self.cutters[-1], side, radius, z)

    @cached_property
    def _generated_flanks(self) -> dict[int, Callable[[Array, Array], Array]]:
        """Half-angles by roll length and z, to 1e-8 module. Contact asks for them very often."""
        spare = 0.05 * self.module
        half = self.face_width / 2 + spare

        def series(side: int) -> Callable[[Array, Array], Array]:
            flank = self.flank(side)
            low, high = flank.roll(
                np.array([self.form_radius(side) - spare, self.tip_radius + spare])
            )
            return fitted(
                lambda roll, z: self._generated_flank(side, flank.radius(roll), z),
                ((low, high), (-half, half)),
                1e-8 * self.module / self.tip_radius,
            )

        return {side: series(side) for side in (LEFT, RIGHT)}

    def _removed_angle(
        self, side: int, radius: Values, z: Array, flank_end: float | None = None
    ) -> Values:
        if not self.modifications.apply_to(side):
            return 0.0
        flank = self.flank(side)
        return self.removal(side, flank.roll(radius), z, flank_end, radius) / flank.lever

    def removal(
        self,
        side: int,
        roll: Array,
        z: Array,
        flank_end: float | None = None,
        radius: Values | None = None,
    ) -> Values:
        """What the modifications take off a flank, along its normal, at its own roll lengths.
        Their `radius` matters only below the base circle."""
        if not self.modifications.apply_to(side):
            return 0.0
        flank, end = self.flank(side), flank_end or self.flank_end(side)
        form, tip = flank.roll(np.array([self.form_radius(side), end])).tolist()
        own, on_grid = self.modifications.on(side), None
        if own.deviations is not None and own.deviations.counted_on is not None:
            radius = flank.radius(roll) if radius is None else radius
            on_grid = self.flank(own.deviations.counted_on).roll(radius)
        return own.removal(roll, z, form, tip, self.face_width, on_grid)

    @cached_property
    def _constant_fillets(self) -> dict[int, Array]:
        """The fillets at mid-face, before modification. Gears that are cut alike share them, since
        a study makes the same gears again and again."""
        blank = tuple(getattr(self, each.name) for each in fields(Blank))
        key = blank, self.tool, self.grinding, self.tip_radius
        if self.fillet_points is None and (known := _cut.get(key)):
            return known
        found = {side: self._cut_fillet(side, 0.0) for side in (LEFT, RIGHT)}
        if self.fillet_points is None:
            if len(_cut) >= _KEPT_FILLETS:
                _cut.clear()
            _cut[key] = found
        return found

    def _bare_fillet(self, side: int, z: float) -> Array:
        if z == 0 or not self.varies_along_face:
            return self._constant_fillets[side]
        return self._cut_fillet(side, z)

    def _cut_fillet(self, side: int, z: float) -> Array:
        def flank(radius: Array) -> Array:
            return self._generated_flank(side, radius, z)

        fillet = generated_fillet(self, self.cutters, side, z, flank)
        if self.fillet_points is None:
            return fillet
        return measured_fillet(self, self.fillet_points, side, fillet, flank)

    # `eq=False` would leave the blank's comparison, which sees neither the tool nor the body.
    __eq__, __hash__ = object.__eq__, object.__hash__


def to_plane(polar: Array) -> Array:
    """Points as (x, y), from (radius, angle) on the last axis."""
    radius, angle = polar[..., 0], polar[..., 1]
    return np.stack([radius * np.cos(angle), radius * np.sin(angle)], axis=-1)


def _smooth_step(share: Array) -> Array:
    share = np.clip(share, 0.0, 1.0)
    return share**2 * (3 - 2 * share)
