"""One tooth's exact surfaces as cubic B-spline patches, refined until they fit."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from typing import Any

import numpy as np

from ...surfaces import Array, Gear, InputError, Mask, arc_length, on_helix, rotated, to_plane
from .._grading import halved

# At the midpoints between the samples. A kink elsewhere is at most twice as far off.
_FLANK_TOLERANCE = 2e-4  # mm
_FILLET_TOLERANCE = 2e-4  # modules
_MOST_SAMPLES = 400

Strip = Callable[[Array, float], Array]  # shares along it, and z -> radius and polar angle


@dataclass(frozen=True)
class SplinePatch:
    """A bicubic B-spline surface. Its control points are (around the gear, along z, xyz), and its
    knots are clamped."""

    points: Array
    around: Array
    along: Array


def tooth_patches(gear: Gear) -> list[SplinePatch]:
    """One tooth's surfaces in the gear's own frame, anticlockwise from the bottom of one gap to the
    next. All have the same knots along z, so neighbours share their edges exactly."""
    strips = _strips(gear)
    shares = [np.linspace(0, 1, 5) for _ in strips]
    z = np.linspace(-0.5, 0.5, 5 + 2 * int(4 * abs(gear.twist) * gear.face_width)) * gear.face_width
    for _ in range(16):
        fits = [_fit(gear, *strip, u, z) for strip, u in zip(strips, shares, strict=True)]
        coarse = np.any([along for _, _, along in fits], axis=0)
        if not coarse.any() and not any(around.any() for _, around, _ in fits):
            return _joined(gear, [patch for patch, _, _ in fits])
        shares = [_split(u, around) for u, (_, around, _) in zip(shares, fits, strict=True)]
        z = _split(z, coarse)
        if max(len(z), *map(len, shares)) > _MOST_SAMPLES:
            break
    raise InputError(
        f"The {gear.name}'s tooth is too irregular to be fitted by STEP surfaces within 1 µm. "
        "Smooth its ⟨measured fillet⟩ or ⟨deviations⟩."
    )


def _strips(gear: Gear) -> list[tuple[Strip, float]]:
    """A tooth's exact surfaces in anticlockwise order, each with the tolerance of its fit."""
    fillets, before = cache(gear.fillets), -gear.sign

    def fillet(side: int, u: Array, z: float) -> Array:
        dense = fillets(z)[side]
        length = arc_length(to_plane(dense))
        return np.column_stack([np.interp(u * length[-1], length, each) for each in dense.T])

    def flank(side: int, u: Array, z: float) -> Array:
        # An involute is smooth in its roll length, even at the base circle.
        last = gear.flank_end_radius
        if gear.tip_rounding:
            last = float(gear.tip_arc.radius(gear.arc_start(side, z)))
        form, end = gear.flank(side).roll(np.array([fillets(z)[side][-1, 0], last]))
        radius = gear.flank(side).radius(form + u * (end - form))
        return np.column_stack([radius, gear.half_angle(side, radius, z)])

    def chamfer(side: int, u: Array, z: float) -> Array:
        corner = [gear.tip_radius, float(gear.tip_half_angle(side, z))]
        return np.outer(1 - u, flank(side, np.ones(1), z)) + np.outer(u, corner)

    def rounding(side: int, u: Array, z: float) -> Array:
        turn = (1 - u) * gear.arc_start(side, z)
        return np.column_stack([gear.tip_arc.radius(turn), gear.arc_half_angle(side, turn, z)])

    def land(u: Array, z: float) -> Array:
        first, second = (gear.tip_half_angle(side, z) for side in (before, -before))
        return np.column_stack([np.full(len(u), gear.tip_radius), u * (first + second) - first])

    def rising(line: Callable[[int, Array, float], Array]) -> Strip:
        return lambda u, z: line(before, u, z) * [1, -1]

    def falling(line: Callable[[int, Array, float], Array]) -> Strip:
        return lambda u, z: line(-before, 1 - u, z)

    half = [(fillet, _FILLET_TOLERANCE * gear.module), (flank, _FLANK_TOLERANCE)]
    half += [(chamfer, _FLANK_TOLERANCE)] * bool(gear.tip_chamfer)
    # A small arc's radius is only as good as its points are in proportion to it.
    half += [(rounding, min(_FLANK_TOLERANCE, 1e-5 * gear.tip_rounding))] * bool(gear.tip_rounding)
    return [
        *((rising(line), tolerance) for line, tolerance in half),
        (land, _FLANK_TOLERANCE),
        *((falling(line), tolerance) for line, tolerance in half[::-1]),
    ]


def _fit(
    gear: Gear, strip: Strip, tolerance: float, u: Array, z: Array
) -> tuple[SplinePatch, Mask, Mask]:
    """The patch through the samples, and which of their steps are too long, in each direction."""
    from scipy.interpolate import make_interp_spline

    dense_u, dense_z = halved(u), halved(z)
    plane = to_plane(np.stack([strip(dense_u, float(height)) for height in dense_z], axis=1))
    exact = on_helix(gear, plane, dense_z)

    def misses(spline: Any, middles: Array, axis: int, points: Array) -> Mask:
        distance = np.linalg.norm(spline(middles) - points, axis=-1)
        return np.asarray(distance.max(axis=1 - axis) > tolerance)

    around = make_interp_spline(u, exact[::2, ::2])
    along = make_interp_spline(z, exact[::2, ::2], axis=1)
    control = make_interp_spline(z, around.c, axis=1).c.swapaxes(0, 1)
    return (
        SplinePatch(control, around.t, along.t),
        misses(around, dense_u[1::2], 0, exact[1::2, ::2]),
        misses(along, dense_z[1::2], 1, exact[::2, 1::2]),
    )


def _split(samples: Array, steps: Mask) -> Array:
    return np.union1d(samples, ((samples[1:] + samples[:-1]) / 2)[steps])


def _joined(gear: Gear, patches: list[SplinePatch]) -> list[SplinePatch]:
    """Close the nanometres that are left between fillet and flank, and to the next tooth."""
    for first, second in pairwise(patches):
        first.points[-1] = second.points[0]
    patches[-1].points[-1] = rotated(patches[0].points[0], gear.pitch_angle)
    return patches
