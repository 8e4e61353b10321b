"""Teeth turned by their pitch errors."""

import numpy as np

from ...surfaces import Array, Gear, Pair, rotated

_NARROWEST = 0.05  # pitches: the least stretch of a gap that takes up the difference


def with_pitch_errors(pair: Pair, gear: Gear, points: Array) -> Array:
    """Points (..., 3) of the `gear`'s own frame, or of its half's, moved by its pitch errors. Each
    tooth is turned as a whole, and the root between two teeth stretches evenly from one's turn to
    the other's."""
    if pair.pitch_gaps is None:
        return points
    gaps, direction = pair.pitch_gaps[gear.index], pair.tooth_direction(gear)
    angle = np.arctan2(points[..., 1], points[..., 0]) - gear.twist * points[..., 2]
    place, beyond = np.divmod(angle / gear.pitch_angle, 1)
    start, end = _half_width(gear, gear.sign), 1 - _half_width(gear, -gear.sign)
    share = np.clip((beyond - start) / max(end - start, _NARROWEST), 0, 1)
    before, after = (gaps[direction * (place.astype(int) + step) % len(gaps)] for step in (0, 1))
    # A gap is the loaded flank's retreat into its tooth.
    return rotated(
        points, -pair.side * gear.sign * (before + share * (after - before)) / gear.lever
    )


def _half_width(gear: Gear, side: int) -> float:
    """The furthest that a flank is from its tooth's centre line, in pitches."""
    radius = np.linspace(gear.form_radius(side), gear.flank_end_radius, 9)
    return float(gear.half_angle(side, radius, 0.0).max()) / gear.pitch_angle
