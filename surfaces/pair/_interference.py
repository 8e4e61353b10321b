"""How deep a tooth's tip runs into its mate, in millimetres, away from the line of action."""

from dataclasses import replace

import numpy as np

from .._numerics import unit
from ..gear._gear import Gear, to_plane
from ._pair import Pair, rotated


def fillet_interference(pair: Pair, tip: Gear, root: Gear) -> float:
    """The deepest that the loaded corner of `tip` runs into the fillet of `root`, or 0."""
    side, radii = pair.side, tip.corner_radii
    reach = float(pair.mate_roll(tip, tip.roll(radii[-1])))
    is_above = root.sign * (reach - root.roll(root.form_radius(side))) >= 0
    # A tool's fillet clears a tip that stays on the flank. Any other may bulge into its path.
    if is_above and root.fillet_points is None:
        return 0.0
    return max(_depth_in_fillet(pair, tip, root, radius) for radius in radii)


def longer_tip_depth(pair: Pair, root: Gear, more: float) -> float:
    """The deepest that the mate's tip corner would run into either fillet of `root`, were the
    mate's teeth longer by `more`."""
    tip, depths = pair.mate_of(root), []
    for side in (pair.side, -pair.side) if root.is_asymmetric else (pair.side,):
        pinion, gear = (each.loaded_on(side) for each in pair.members)
        own = replace(pair, pinion=pinion, gear=gear, side=side)
        ends = own.member(tip.role), own.member(root.role)
        depths.append(_depth_in_fillet(own, *ends, tip.tip_radius + tip.sign * more))
    return max(depths)


def _depth_in_fillet(pair: Pair, tip: Gear, root: Gear, radius: float) -> float:
    """The deepest that the point of `tip`'s loaded flank at `radius` runs into the fillet of
    `root`, or 0."""
    side = pair.side
    # Both are taken at the pinion's mid-face, with unmodified positions and parallel axes.
    tip_z, root_z = -pair.middle_of(tip), -pair.middle_of(root)
    angles = np.linspace(-2, 2, 801) * pair.pinion.pitch_angle
    corner = rotated(tip.flank_points(side, radius, tip_z), pair.turn(tip, angles))
    corner = corner + (-pair.gear_center if tip.is_pinion else pair.gear_center)
    x, y, _ = rotated(corner, -pair.turn(root, angles) - root.twist * root_z).T
    path = np.column_stack([x, side * root.sign * y])

    fillet = to_plane(root.fillets(root_z)[side])
    fillet = fillet[np.unique(np.linspace(0, len(fillet) - 1, 200).astype(int))]
    step = np.diff(fillet, axis=0)  # (segment, 2)
    offset = path[:, None] - fillet[:-1]  # (point of the path, segment, 2)
    # The foot of each point p on each segment s, as a share of it: t_ps = o_ps · d_s / |d_s|².
    along = np.einsum("psi,si->ps", offset, step) / (step**2).sum(axis=1)
    miss = offset - np.clip(along, 0, 1)[..., None] * step
    nearest = (miss**2).sum(axis=-1).argmin(axis=1)
    inward = root.sign * unit(step)[nearest] @ np.array([[0, -1], [1, 0]])
    depth = (miss[np.arange(len(path)), nearest] * inward).sum(axis=1)
    beside = (nearest > 0) & (nearest < len(step) - 1) & (depth < 0.5 * root.module)
    deepest = float(depth[beside].max(initial=0.0))
    return deepest if deepest > 1e-4 * root.module else 0.0
