"""All that the variants of one pair share at a list of positions, and their solution with it."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property, partial

import numpy as np

from ...surfaces import Array, Modifications, Pair
from ..compliance import Body, SupportCompliance, tip_image
from ._compliance import compliances_of
from ._contact_solve import ContactSolve
from ._gaps import Gaps
from ._line_loads import LineLoads
from ._patch import SliceContact, flattening, patch_of
from ._roots import Roots
from ._shape import Shape, sampled
from ._slices import Slices, to_x
from ._variant import Variant
from ._windows import SAMPLES, Windows

# The gaps are read anew over the patches before each of these solves, which end at that share of
# the largest load. The closure is stationary in a patch's place and width, so few are needed.
_TOLERANCES = 5e-2, 5e-3, 2e-5
_LEAST_LOAD = 1e-4  # of the mean; the patch of an open slice is taken under that
_FLATTEST = 0.05  # of the median gap across a typical patch, which is alike on the whole path


class Prepared:
    """The gaps, compliances and contact solve of one set of slices."""

    def __init__(
        self,
        given: Pair,
        whole: Pair,
        angles: Sequence[float],
        slices: Slices,
        bodies: Sequence[Body],
        supports: Sequence[SupportCompliance],
    ) -> None:
        """`whole` is the `given` pair, unmodified."""
        self.given, self.whole, self.angles, self.slices = given, whole, angles, slices
        self.bodies, self.softness = bodies, 1 / (math.pi * whole.contact_modulus)
        self.gaps = Gaps(whole, slices)
        self.compliances = compliances_of(whole, angles, slices, bodies, supports)
        thrusts = [each.thrust(1) for each in self.compliances.supported if each]
        floating = [each for each in thrusts if each]
        self._other_thrust = [each[1] for each in floating[:1]]
        self._solve_contact = ContactSolve(
            self.compliances.whole,
            slices.positions,
            slices.length,
            np.concatenate([each[0] for each in floating]) if floating else None,
            self.softness,
        )
        aligned = self.gaps.flanks(self.gaps.pair, Variant(Modifications(), Modifications(), 0.0))
        even = sampled(self.gaps, aligned, slices.x, slices.half_width, SAMPLES)[2]
        # Of the unmodified flanks. Far beyond a ring's path the gap can be hollow, with no patch.
        self.curvature = 2 * np.maximum(even, _FLATTEST * np.median(even)) / slices.half_width**2
        self._windows = Windows(self.gaps, self.curvature, slices.half_width, self.softness)
        self._usual_images = self._images(
            slices.x, slices.half_width, *self.compliances.gear_radius
        )

    @cached_property
    def roots(self) -> list[Roots]:
        """Each gear's fillet stress matrices. Only studies and searches need them."""
        return [
            Roots(self.whole, body, self.slices, basis, self.compliances.supported)
            for body, basis in zip(self.bodies, self.compliances.bases, strict=True)
        ]

    def solve(self, variants: Sequence[Variant]) -> LineLoads:
        """The line loads of all variants. Arrays are (variant, slice). The unknowns are the real
        loads times their lever about the gear's axis, in units of the involute's."""
        slices, gaps, softness = self.slices, self.gaps, self.softness
        flanks = [gaps.flanks(self._modified(each), each) for each in variants]
        force = np.array([[each.gear_torque / self.whole.gear.lever] for each in variants])
        others = np.array([[each.other_loads] for each in variants])
        totals = np.hstack(
            [force, others * self._other_thrust if self._other_thrust else force[:, :0]]
        )
        mean = force * len(self.angles) / slices.length.sum()
        load = mean * np.ones(len(slices.z))
        state, lever = load.copy(), np.ones(load.shape)
        center, half_width = (np.broadcast_to(v, load.shape) for v in (slices.x, slices.half_width))

        def flattened(shape: Shape, room: Array, lever: Array, more: Array, load: Array) -> Array:
            real = np.maximum(load, _LEAST_LOAD * mean) / lever
            found = flattening(room, shape.gap.curvature, real, softness, slices.half_width)
            return (found + more) / lever**2

        for stage, tolerance in enumerate(_TOLERANCES):
            least = np.maximum(load, _LEAST_LOAD * mean) / lever
            shape = self._windows.shape(flanks, center, half_width, least, settles=stage > 0)
            patch = patch_of(shape.gap, least, softness)
            lever, aside = self._lever(shape, patch), patch.centroid - slices.x
            gap = shape.gap.touch + others * self.compliances.opened / lever
            if stage:
                gap += self._corrections(load * slices.length, lever, aside)
            radius = shape.gear_radius_at(patch.centroid)
            images = self._images(patch.centroid, patch.half_width, radius, shape.radius_slope)
            more = partial(flattened, shape, shape.gap.room, lever, images - self._usual_images)
            load, settled = self._solve_contact.loads(state, gap, more, load, totals, tolerance)
            patch = patch_of(shape.gap, np.maximum(load, _LEAST_LOAD * mean) / lever, softness)
            center, half_width = self._windows.over(shape, patch)
        loaded_te, *floated = self._solve_contact.multipliers(state, totals)
        return LineLoads(
            self,
            variants,
            flanks,
            load / lever,
            lever,
            shape,
            patch,
            gap,
            loaded_te,
            floated[0] if floated else None,
            settled,
        )

    def deflections(self, forces: Array, matrices: Sequence[Array]) -> Array:
        """Each position's matrix times its forces, which are (…, slice)."""
        found = np.empty(forces.shape)
        for own, matrix in zip(self.slices.positions, matrices, strict=True):
            np.matmul(forces[..., own], matrix.T, out=found[..., own])
        return found

    def _modified(self, variant: Variant) -> Pair:
        pair = self.given.half().pair
        pinion, gear = pair.pinion.modified(variant.pinion), pair.gear.modified(variant.gear)
        return replace(pair, pinion=pinion, gear=gear, inclination=0.0, skew=0.0)

    def _lever(self, shape: Shape, patch: SliceContact) -> Array:
        """Each force's lever about the gear's axis, over the involute's. The force tilts from the
        involute's normal with the gear's relief, and on the gear's tip edge with the pinion's
        flank."""
        gear = self.gaps.pair.gear
        tilt = np.maximum(patch.pushed, 0.0) * shape.gap.curvature - shape.gear_relief_slope
        return 1 - tilt * gear.roll(shape.gear_radius) / gear.lever

    def _corrections(self, turning: Array, lever: Array, aside: Array) -> Array:
        """What the levers and the loads' real places add to the gaps. Both are a few hundredths of
        the deflection, so the last solve's forces serve. `turning` is those times their levers."""
        forces, sloped = turning / lever, self.compliances.sloped
        moved = self.deflections(forces, self.compliances.whole)
        moved += aside * self.deflections(forces, sloped)
        moved += self.deflections(aside * forces, [each.T for each in sloped])
        return moved / lever - self.deflections(turning, self.compliances.whole)

    def _images(self, x: Array, half_width: Array, gear_radius: Array, slope: Array) -> Array:
        """What the mirror images in both tips add to the deflection under a unit line load at x,
        but for a constant. As in `image_kernel`, a patch's width acts as a distance of 0.4 b."""
        pinion, gear = (body.gear for body in self.bodies)
        to_tips = (
            to_x(pinion, pinion.roll(pinion.flank_end_radius)) - x,
            (gear_radius - gear.flank_end_radius) / slope,
        )
        blur = (0.2 * half_width) ** 2
        first, second = (
            body.softness * tip_image(body.gear) * np.log(each**2 + blur)
            for body, each in zip(self.bodies, to_tips, strict=True)
        )
        return np.asarray(-first - second)
