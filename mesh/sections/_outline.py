"""The outline of a segment of teeth, as a loop of quadratic edges."""

import math
from dataclasses import dataclass

import numpy as np

from ...surfaces import LEFT, RIGHT, Array, Gear, Indices, to_plane
from .._grading import fillet_nodes, halved


@dataclass(frozen=True)
class Outline:
    """The boundary of a segment of teeth. Lines of nodes run from root toward tip, and are keyed by
    (tooth, side). Tooth 0 is on +x."""

    points: Array
    edges: Indices  # (start, middle, end), with the material on their left
    held: Indices  # edges of the far side of the rim and of the cut faces
    flanks: dict[tuple[int, int], Indices]
    fillets: dict[tuple[int, int], Indices]


def segment_outline(gear: Gear, teeth: int, fineness: int) -> Outline:
    """The outline of an odd number of `teeth` at mid-face. The middle tooth has 12 edges on a
    fillet for each step of `fineness`."""
    dense, sign, reach = gear.fillets(0.0), gear.sign, teeth // 2
    pieces: list[Array] = []
    starts: dict[tuple[str, int, int], tuple[int, int]] = {}

    def add(polar: Array, name: tuple[str, int, int] | None = None) -> None:
        """Append a line of nodes, without its last, which starts the next."""
        if name:
            starts[name] = sum(map(len, pieces)), len(polar)
        pieces.append(polar[:-1])

    def straight(start: Array | list[float], end: Array | list[float], count: int) -> Array:
        return np.linspace(start, end, 2 * count + 1)

    for tooth in range(-reach, reach + 1):
        level = fineness * (3 if tooth == 0 else 2 if abs(tooth) == 1 else 1)
        halves = {}
        for side in LEFT, RIGHT:
            fillet = fillet_nodes(dense[side], 4 * level, gear.module, midpoints=True)
            # Short edges at both ends: beside the fillet, and for a load at the tip.
            rows = (1 - np.cos(np.linspace(0, math.pi, 2 * level + 1))) / 2
            radius = fillet[-1, 0] + halved(rows) * (gear.flank_end(side) - fillet[-1, 0])
            flank = np.column_stack([radius, gear.half_angle(side, radius, 0.0)])
            corner = [gear.tip_radius, float(gear.tip_half_angle(side, 0.0))]
            lines = {"fillet": fillet, "flank": flank}
            if gear.tip_chamfer:
                lines["chamfer"] = straight(flank[-1], corner, 1)
            elif gear.tip_rounding:
                shares = np.linspace(1, 0, 2 * math.ceil(level / 3) + 3)
                radius = gear.rounding_radii(shares, side)
                lines["rounding"] = np.column_stack([radius, gear.half_angle(side, radius, 0.0)])
            lines["tip"] = straight(
                corner, [gear.tip_radius, side * gear.lean], math.ceil(level / 3)
            )
            halves[side] = {
                name: line * [1, side * sign] + [0, tooth * gear.pitch_angle]
                for name, line in lines.items()
            }
        for name, line in halves[-sign].items():
            add(line, (name, tooth, -sign))
        for name, line in reversed(halves[sign].items()):
            add(line[::-1], (name, tooth, sign))
    free = sum(map(len, pieces))
    first, last = pieces[0][0], halves[sign]["fillet"][0]
    far_end, far_start = [gear.bore_radius, last[1]], [gear.bore_radius, first[1]]
    add(straight(last, far_end, 3 * fineness))
    add(straight(far_end, far_start, 2 * teeth * fineness))
    add(straight(far_start, first, 3 * fineness))

    points = to_plane(np.vstack(pieces))
    edges = (np.arange(0, len(points), 2)[:, None] + np.arange(3)) % len(points)

    flanks, fillets = (
        {
            (tooth, side): np.arange(start, start + count)[:: -side * sign]
            for (name, tooth, side), (start, count) in starts.items()
            if name == kind
        }
        for kind in ("flank", "fillet")
    )
    return Outline(points, edges[:, ::sign], np.arange(free // 2, len(edges)), flanks, fillets)
