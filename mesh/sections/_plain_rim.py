"""The toothless rim that goes on from a segment's cut faces."""

import math

import numpy as np

from ...surfaces import Array, Gear, Indices, to_plane
from .._density import Density
from .._grading import geometric
from ..elements._quads import Sections, unnumbered


def extend_rim(sections: Sections, gear: Gear, room: float, density: Density) -> None:
    """Add a toothless rim beyond both cut faces, for the tooth's load to spread in. `room` is the
    free angle on each side. On a small pinion the rim closes on itself."""
    inner = min(gear.root_radius, gear.bore_radius)
    angle = max(2 * gear.pitch_angle, 2.5 * gear.rim_thickness / inner)
    closed = angle > 0.8 * room
    angle = room if closed else angle
    count = max(density.rim + 1, math.ceil(angle * density.rim / 0.55))
    steps = angle * geometric(0.8 * gear.pitch_angle / density.rim / angle, count)
    start, end = sections.cuts
    if closed:
        _swept(sections, end, np.append(steps, 2 * angle - steps[-2::-1]), start)
        sections.cuts = []
    else:
        sections.cuts = [_swept(sections, start, -steps), _swept(sections, end, steps)]


def _swept(sections: Sections, cut: Indices, angles: Array, onto: Indices | int = -1) -> Indices:
    """Sweep a cut face about the axis, perhaps `onto` another; give the face at the far end."""
    x, y = np.moveaxis(np.concatenate(sections.nodes, axis=1)[:, None, cut], -1, 0)
    polar = np.broadcast_arrays(np.hypot(x, y), np.arctan2(y, x) + angles[:, None])
    known = unnumbered(len(angles) - 1, len(cut) - 1)
    known[0], known[-1] = cut, onto
    ids = sections.block(to_plane(np.stack(polar, axis=-1)), known)
    sections.bore.append(ids[:, -1])
    return ids[-1]
