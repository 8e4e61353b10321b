"""Both gears meshed for one position, refined where they are expected to touch."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..surfaces import Array, Gear, Pair, contact_lines
from ._body import Body, mesh_segment
from ._cores import fitted_cores
from ._density import Density
from ._grading import Zone, sections
from ._section import Band, ToothPlan

_NEAR = 0.1  # a gap, in modules: many times a tooth's deflection


@dataclass(frozen=True)
class Patch:
    """The contact expected on one tooth pair."""

    tooth: int
    z: Array  # samples over the common face
    half_width: Array  # along the profile, at each sample
    loaded: tuple[float, float]  # the stretch of z that is expected to carry load
    ellipse: tuple[float, float] | None  # centre and half-length in z, where the load is local
    corners: tuple[float, ...]  # z where the loaded line runs off a tip, or its curvature jumps
    margins: tuple[float, ...]  # z where its regular part ends, so that a section can lie there
    line_load: Array | None = None  # at each sample; if given, cores are fitted to the real gap
    rounded: tuple[tuple[float, float], ...] = ()  # stretches of z that load a tip rounding


@dataclass(frozen=True)
class PairMesh:
    """The bodies in the housing, with the gear held back by `lag` along the normal."""

    pinion: Body
    gear: Body
    angle: float
    lag: float
    teeth: tuple[int, ...]  # the pairs that may touch

    @property
    def bodies(self) -> tuple[Body, Body]:
        return self.pinion, self.gear


def mesh_pair(
    pair: Pair, angle: float, lag: float, patches: Sequence[Patch], density: Density, neighbors: int
) -> PairMesh:
    """Both bodies share their sections and bands, so nodes face nodes across the contact."""
    pinion, gear = pair.members
    shared = face_sections(pair, patches, density)
    teeth = [patch.tooth for patch in patches]
    bodies = []
    for member, middle in (pinion, 0.0), (gear, pair.axial_offset):
        z = with_overhangs(shared, middle, member, density)
        common = np.clip(z, *pair.face)
        bands = {
            patch.tooth: _band(pair, member, angle, lag, patch, common, density.across_contact)
            for patch in patches
        }
        # A small pinion's segment must not close on itself.
        spare = min(neighbors, (member.teeth - 1 - (max(teeth) - min(teeth) + 1)) // 2)
        plans = [
            ToothPlan(tooth, density.fillet, density.across_contact, {pair.side: bands[tooth]})
            if tooth in bands
            else ToothPlan(tooth, math.ceil(density.fillet * 0.6), density.depth)
            for tooth in range(min(teeth) - max(spare, 0), max(teeth) + max(spare, 0) + 1)
        ]
        body = mesh_segment(member, z - middle, plans, pair.tooth_direction(member), density)
        bodies.append(body.moved(pair.place(member, body.points, angle, lag)))
    return PairMesh(bodies[0], bodies[1], angle, lag, tuple(teeth))


def _band(
    pair: Pair, member: Gear, angle: float, lag: float, patch: Patch, z: Array, count: int
) -> Band:
    angle = angle + patch.tooth * pair.pinion.pitch_angle
    line, half_width = contact_lines(pair, angle, z), np.interp(z, patch.z, patch.half_width)
    radius = pair.pinion.radius(line.roll) if member is pair.pinion else line.gear_radius
    if patch.line_load is None:
        return Band(radius, half_width)
    # A core that changes much in size or place between two sections folds. Beyond the load, where
    # sections are far apart, it keeps its size; and far from touching, its place too.
    within = z.clip(*patch.loaded)
    load = np.interp(z, patch.z, patch.line_load) * (within == z)
    core = fitted_cores(pair, angle, lag, z, line, load, count)[member is pair.gear]
    half_width = np.interp(within, patch.z, patch.half_width)
    if (near := line.gap - lag < _NEAR * member.module).any():
        radius = np.interp(z, z[near], radius[near])
    return Band(radius, half_width, core)


def estimated_cells(pair: Pair, patches: Sequence[Patch], density: Density, neighbors: int) -> int:
    """About as many as `mesh_pair` would make, or a few less."""
    shared, depth, across = (
        face_sections(pair, patches, density),
        density.depth,
        density.across_contact,
    )
    layers = sum(
        len(with_overhangs(shared, middle, member, density)) - 1
        for member, middle in zip(pair.members, (0.0, pair.axial_offset), strict=True)
    )
    fillets = density.fillet * (2 * depth + 0.9 * density.rim)
    loaded = fillets + 2 * across * depth + depth * (across + 2 * depth)
    return round(layers * (len(patches) * loaded + 2 * neighbors * (0.6 * fillets + 2 * depth**2)))


def face_sections(pair: Pair, patches: Sequence[Patch], density: Density) -> Array:
    """Section positions over the common face."""
    low, high = pair.face
    largest = min(largest_step(member, density) for member in pair.members)
    largest = min(largest, (high - low) / density.along_face)
    # Pressure changes fastest where a contact line ends.
    at_end = 2 * pair.pinion.module / density.along_contact
    zones, wanted = [], []
    for patch in patches:
        if patch.ellipse is not None:
            center, half = patch.ellipse
            zones.append(Zone(center - half, center + half, 2 * half / density.along_contact))
            wanted.append(center)
        else:
            first, last = patch.loaded
            zones.append(Zone(first, last, max(at_end, 2 * (last - first) / density.along_contact)))
        ends = [end for end in pair.face if patch.loaded[0] <= end <= patch.loaded[1]]
        zones += [Zone(z, z, at_end) for z in (*ends, *patch.corners)]
        # On a rounding the pressure rises to its peak and falls to nothing within about a module.
        zones += [Zone(a, b, (b - a) / (2 * density.along_contact)) for a, b in patch.rounded]
        wanted += patch.corners
    wanted += [z for patch in patches for z in patch.margins]
    stations = [low, high]
    closest = min(zone.size for zone in zones) / 2
    for z in wanted:
        if low < z < high and min(abs(z - other) for other in stations) > min(closest, largest):
            stations.append(z)
    return sections(sorted(stations), zones, largest, density.growth**1.2, density.sections)


def largest_step(gear: Gear, density: Density) -> float:
    """The longest element along the face: limited by the tooth's size and by its twist."""
    by_twist = 1.0 / max(abs(gear.twist), 1e-12)
    return min(10 * gear.module, by_twist) / density.along_face


def with_overhangs(shared: Array, middle: float, gear: Gear, density: Density) -> Array:
    """Carry the sections on to the ends of a face that is wider than the common one."""
    low, high = middle - gear.face_width / 2, middle + gear.face_width / 2
    largest, z = largest_step(gear, density), shared.copy()
    first, last = np.diff(shared)[[0, -1]]
    sliver = 1e-3 * gear.module
    if shared[0] - low > sliver:
        zone = Zone(shared[0], shared[0], first)
        z = np.append(sections([low, shared[0]], [zone], largest, density.growth)[:-1], z)
    if high - shared[-1] > sliver:
        zone = Zone(shared[-1], shared[-1], last)
        z = np.append(z, sections([shared[-1], high], [zone], largest, density.growth)[1:])
    return z
