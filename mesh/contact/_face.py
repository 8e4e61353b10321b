"""Where along the face the transverse sections of a contact mesh lie."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ...surfaces import Array, Gear, Pair, Web, lead_kinks
from .._density import Density
from .._grading import Zone, graded_edges

_UNLOADED = 3  # a strip's longest element where it has no load, over that where it has


@dataclass(frozen=True)
class ExpectedContact:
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
    idle: bool = False  # it is expected to carry next to nothing, and is there in case it does
    half: int = 1  # of a double helical pair. Every z is then that half's own
    heavy: tuple[float, ...] = ()  # the samples whose load is a good share of the position's most
    rivals: tuple[float, ...] = ()  # those whose pressure may prove to be its regular peak
    steps: tuple[float, ...] = ()  # z where that peak may lie, beside a kink or a jump in curvature
    ridges: tuple[tuple[float, float], ...] = ()  # heavy stretches of z that straddle a kink
    reversals: tuple[float, ...] = ()  # z where running friction reverses along the loaded line

    @property
    def minor(self) -> bool:
        """Whether the regular peak is expected on another pair."""
        return not self.rivals

    def beside_rivals(self, module: float) -> dict[float, float]:
        """Map each of the `corners` to the end of its edge zone, if the regular peak may lie
        there."""
        ends = [min(self.margins, key=lambda each: abs(each - z), default=z) for z in self.corners]
        rivals = _near(ends, self.rivals, module / 2)
        return {z: end for z, end in zip(self.corners, ends, strict=True) if end in rivals}


class LayerSizes(NamedTuple):
    """The thicknesses of a mixed body's layers along the face, in modules."""

    at_end: float  # at a loaded face end; 0.8 would raise a short load's root stress by 4 %
    at_tip: float  # beside a corner whose zone may end in the regular peak
    stretch: float  # a factor on all others


def _near(places: Sequence[float], samples: Sequence[float], module: float) -> list[float]:
    """The `places` that lie closer than `module` to any of the `samples`."""
    return [z for z in places if any(abs(z - each) < module for each in samples)]


def face_sections(
    pair: Pair, patches: Sequence[ExpectedContact], density: Density, of_strip: bool = False
) -> Array:
    """The z of the transverse sections over the common face. With `of_strip` they serve one tooth
    pair alone, and so are closer at a loaded face end and further apart away from the load."""
    low, high = pair.face
    largest = min(largest_step(member, density) for member in pair.members)
    largest = min(largest, (high - low) / density.along_face)
    # Pressure changes fastest where a contact line ends.
    at_end = 2 * pair.pinion.module / density.along_contact
    zones, wanted = [], []
    if not of_strip:
        wanted += [
            face
            for member, middle in zip(pair.members, (0.0, pair.axial_offset), strict=True)
            for face in _web_faces(member, member.web, middle)
        ]
    for patch in patches:
        if patch.ellipse is not None:
            center, half = patch.ellipse
            zones.append(Zone(center - half, center + half, 2 * half / density.along_contact))
            wanted.append(center)
        else:
            first, last = patch.loaded
            zones.append(Zone(first, last, max(at_end, 2 * (last - first) / density.along_contact)))
        ends = [end for end in pair.face if patch.loaded[0] <= end <= patch.loaded[1]]
        if of_strip:
            zones += _strip_zones(patch, ends, at_end, pair.pinion.module)
            # The rows follow the line across a kink, and long facets would cut off its ridge.
            crossing = 2 / density.along_contact
            zones += [Zone(a, b, max(at_end, crossing * (b - a))) for a, b in patch.ridges]
        else:
            zones += [Zone(z, z, at_end) for z in (*ends, *patch.corners)]
        # On a rounding the pressure rises to its peak and falls to nothing within about a module.
        zones += [Zone(a, b, (b - a) / (2 * density.along_contact)) for a, b in patch.rounded]
        # A node's friction has one sign, so a long element there shifts the net friction.
        zones += [Zone(z, z, at_end / 2) for z in patch.reversals]
        wanted += patch.corners
        # A facet across an end relief's kink would cut it off, and pass its load to the margins.
        wanted += [z for z in lead_kinks(pair) if patch.loaded[0] < z < patch.loaded[1]]
        if of_strip:  # an element between the end and the regular part keeps the end's load out
            beside = [(a, b) for a in ends for b in patch.margins if abs(a - b) < 2 * at_end]
            wanted += [(a + b) / 2 for a, b in beside]
            # And one as long follows the margin.
            rivals = _near(ends, patch.rivals, pair.pinion.module)
            wanted += [b + (b - a) / 2 for a, b in beside if a in rivals]
    wanted += [z for patch in patches for z in patch.margins]
    stations = [low, high]
    closest = min(zone.size for zone in zones) / 2
    for z in wanted:
        if low < z < high and min(abs(z - other) for other in stations) > min(closest, largest):
            stations.append(z)
    zones += [Zone(*patch.loaded, largest) for patch in patches]
    if of_strip:
        largest = min(_UNLOADED * largest, *(_unloaded_step(g, density) for g in pair.members))
    return graded_edges(sorted(stations), zones, largest, density.growth**1.2, density.sections)


def _strip_zones(
    patch: ExpectedContact, ends: Sequence[float], size: float, module: float
) -> list[Zone]:
    """Refinement at a strip's loaded face `ends` and corners: finest where the load is heavy, or
    where the regular peak may lie."""
    found = [(z, 2 * size) for z in (*ends, *patch.corners)]
    found += [(z, size / 2) for z in _near(ends, patch.heavy, module)]
    found += [(z, size) for z in _near(patch.corners, patch.heavy, module / 4)]
    # A coarse corner passes its load on along the line, and raises the regular peak beside it.
    found += [(z, size / 2) for z in (*patch.beside_rivals(module), *patch.steps)]
    # The regular peak often lies where a zone starts. Between a short and a long element, a node's
    # mean pressure is not that of its own place.
    found += [(z, size) for z in _near(patch.margins, patch.rivals, module / 2)]
    return [Zone(z, z, length) for z, length in found]


def largest_step(gear: Gear, density: Density) -> float:
    """The longest element along the face: limited by the tooth's size and by its twist."""
    by_twist = 1.0 / max(abs(gear.twist), 1e-12)
    return min(10 * gear.module, by_twist) / density.along_face


def _unloaded_step(gear: Gear, density: Density) -> float:
    """The longest element of a strip where it has no load. Its chord must stay near the helix of
    the tie interface."""
    by_twist = 1.2 / max(abs(gear.twist), 1e-12) / density.along_face
    return min(_UNLOADED * largest_step(gear, density), by_twist)


def with_overhangs(
    shared: Array, middle: float, gear: Gear, density: Density, of_strip: bool = False
) -> Array:
    """Extend the `shared` sections to the ends of a face that is wider than the common one, and
    whose middle is at z = `middle`."""
    low, high = middle - gear.face_width / 2, middle + gear.face_width / 2
    largest, z = (_unloaded_step if of_strip else largest_step)(gear, density), shared.copy()
    first, last = np.diff(shared)[[0, -1]]
    sliver = 1e-3 * gear.module
    if shared[0] - low > sliver:
        zone = Zone(shared[0], shared[0], first)
        z = np.append(graded_edges([low, shared[0]], [zone], largest, density.growth)[:-1], z)
    if high - shared[-1] > sliver:
        zone = Zone(shared[-1], shared[-1], last)
        z = np.append(z, graded_edges([shared[-1], high], [zone], largest, density.growth)[1:])
    return z


def body_layers(
    pair: Pair,
    member: Gear,
    middle: float,
    patches: Sequence[ExpectedContact],
    density: Density,
    web: Web | None,
    sizes: LayerSizes,
) -> Array:
    """The sections between a mixed body's quadratic bricks, over the member's whole face. The
    `web`'s offset is from the middle of that face, which may be a half's.

    The sizes are empirical: docs/evidence.md has the error that they leave.
    """
    # With fewer layers than the draft mesh has, a local load's root stress is a quarter too low.
    density = replace(density, along_face=max(density.along_face, 6))
    module, scale, stretch = member.module, 8 / density.along_face, sizes.stretch
    largest = stretch * min(3 * largest_step(member, density), scale * pair.common_width / 3)
    low, high = middle - member.face_width / 2, middle + member.face_width / 2
    zones, bends = [], []
    for patch in patches:
        first, last = patch.loaded
        if patch.ellipse is not None:
            center, half = patch.ellipse
            zones.append(Zone(center - half, center + half, scale * 1.2 * max(half, module)))
        zones.append(Zone(first, last, stretch * scale * 2.5 * module))
        ends = [end for end in pair.face if first <= end <= last]
        zones += [Zone(z, z, scale * module) for z in ends]
        heavy = _near(ends, patch.heavy, module)
        zones += [Zone(z, z, scale * sizes.at_end * module) for z in heavy]
        corners = _near(patch.corners, patch.heavy, module / 4)
        zones += [Zone(z, z, stretch * scale * 2 * module) for z in corners]
        # A thin tip bends most in the middle of a corner's zone. Inside a thick layer it could
        # not, and the regular peak beside it would be up to 5 % too high.
        beside = patch.beside_rivals(module).items()
        bends += [(z + end) / 2 for z, end in beside if 0 < abs(z - end) < 2 * module]
    faces = _web_faces(member, web, middle)
    if web:  # the rim bends most beside its web
        size = min(web.thickness / 2, max(member.rim_thickness, module))
        zones += [Zone(z, z, scale * size) for z in faces]
    stations = [low, *faces, high]
    for z in bends:
        zones.append(Zone(z, z, scale * sizes.at_tip * module))
        if min(abs(z - other) for other in stations) > module / 2:
            stations.append(z)
    return graded_edges(sorted(stations), zones, largest, 2.0**scale)


def _web_faces(member: Gear, web: Web | None, middle: float) -> list[float]:
    """The z of the web's two faces, unless they lie at an end of the gear's face. A rim is tied to
    its web node by node, so without a section there the joint would have another width."""
    clear = member.face_width / 2 - 0.02 * member.module
    return [middle + z for z in (web.faces if web else ()) if abs(z) < clear]
