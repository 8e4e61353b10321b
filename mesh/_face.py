"""Where along the face the transverse sections of a contact mesh lie."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..surfaces import Array, Gear, Pair, Web
from ._density import Density
from ._grading import Zone, sections

_UNLOADED = 3  # a strip's longest element where it has no load, over that where it has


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
    idle: bool = False  # it is expected to carry next to nothing, and is there in case it does
    half: int = 1  # of a double helical pair. Every z is then that half's own
    minor: bool = False  # the regular peak is expected on another pair
    steps: tuple[float, ...] = ()  # z where that peak may lie, beside a kink or a jump in curvature
    # Heavily loaded `corners` just above a form circle, with that member's name.
    at_roots: tuple[tuple[str, float], ...] = ()


def face_sections(
    pair: Pair, patches: Sequence[Patch], density: Density, of_strip: bool = False
) -> Array:
    """Section positions over the common face. Those `of_strip` serve one tooth pair alone, so they
    can afford to be closer at a loaded face end, and further apart away from the load."""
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
        zones += [Zone(z, z, at_end / (1 + of_strip)) for z in ends]
        # A coarse corner passes its load on along the line, and raises the regular peak beside it.
        zones += [Zone(z, z, at_end / (1 + (of_strip and not patch.minor))) for z in patch.corners]
        zones += [Zone(z, z, at_end / 2) for z in patch.steps if of_strip]
        # The regular peak often lies where a zone starts. Between a short and a long element, a
        # node's mean pressure is not that of its own place.
        if of_strip and not patch.minor:
            zones += [Zone(z, z, 1.5 * at_end) for z in patch.margins]
        # On a rounding the pressure rises to its peak and falls to nothing within about a module.
        zones += [Zone(a, b, (b - a) / (2 * density.along_contact)) for a, b in patch.rounded]
        wanted += patch.corners
        if of_strip:  # an element between the end and the regular part keeps the end's load out
            beside = [(a, b) for a in ends for b in patch.margins if abs(a - b) < 2 * at_end]
            shares = (0.5,) if patch.minor else (0.5, 1.5)  # and one as long follows the margin
            wanted += [a + share * (b - a) for a, b in beside for share in shares]
    wanted += [z for patch in patches for z in patch.margins]
    stations = [low, high]
    closest = min(zone.size for zone in zones) / 2
    for z in wanted:
        if low < z < high and min(abs(z - other) for other in stations) > min(closest, largest):
            stations.append(z)
    zones += [Zone(*patch.loaded, largest) for patch in patches]
    largest *= _UNLOADED if of_strip else 1
    return sections(sorted(stations), zones, largest, density.growth**1.2, density.sections)


def largest_step(gear: Gear, density: Density) -> float:
    """The longest element along the face: limited by the tooth's size and by its twist."""
    by_twist = 1.0 / max(abs(gear.twist), 1e-12)
    return min(10 * gear.module, by_twist) / density.along_face


def with_overhangs(
    shared: Array, middle: float, gear: Gear, density: Density, of_strip: bool = False
) -> Array:
    """Carry the sections on to the ends of a face that is wider than the common one."""
    low, high = middle - gear.face_width / 2, middle + gear.face_width / 2
    largest, z = largest_step(gear, density) * (_UNLOADED if of_strip else 1), shared.copy()
    first, last = np.diff(shared)[[0, -1]]
    sliver = 1e-3 * gear.module
    if shared[0] - low > sliver:
        zone = Zone(shared[0], shared[0], first)
        z = np.append(sections([low, shared[0]], [zone], largest, density.growth)[:-1], z)
    if high - shared[-1] > sliver:
        zone = Zone(shared[-1], shared[-1], last)
        z = np.append(z, sections([shared[-1], high], [zone], largest, density.growth)[1:])
    return z


def body_layers(
    pair: Pair,
    member: Gear,
    middle: float,
    patches: Sequence[Patch],
    density: Density,
    web: Web | None,
    at_end: float,
    at_seam: float,
    stretch: float,
) -> Array:
    """The sections between a mixed body's quadratic bricks, over the member's whole face. The
    `web`'s offset is from the middle of that face, which may be a half's. They start from `at_end`
    modules at a loaded face end and from `at_seam` under a corner that bears on the seam.
    `stretch` multiplies their sizes elsewhere.

    The sizes are empirical: docs/calculix.md has the error that they leave.
    """
    # With fewer layers than the draft mesh has, a local load's root stress is a quarter too low.
    density = replace(density, along_face=max(density.along_face, 6))
    module, scale = member.module, 8 / density.along_face
    largest = stretch * min(3 * largest_step(member, density), scale * pair.common_width / 3)
    low, high = middle - member.face_width / 2, middle + member.face_width / 2
    zones = []
    for patch in patches:
        first, last = patch.loaded
        if patch.ellipse is not None:
            center, half = patch.ellipse
            zones.append(Zone(center - half, center + half, scale * 1.2 * max(half, module)))
        zones.append(Zone(first, last, stretch * scale * 2.5 * module))
        ends = [end for end in pair.face if first <= end <= last]
        zones += [Zone(z, z, scale * at_end * module) for z in ends]
        zones += [Zone(z, z, stretch * scale * 2 * module) for z in patch.corners]
        # The seam follows the body. A thick layer would carry the corner's dent along the line,
        # and lower the pressure where the regular part starts by 2 %.
        seams = [z for name, z in patch.at_roots if name == member.name and not patch.minor]
        zones += [Zone(z, z, scale * at_seam * module) for z in seams]
    faces = _web_faces(member, web, middle)
    if web:  # the rim bends most beside its web
        size = min(web.thickness / 2, max(member.rim_thickness, module))
        zones += [Zone(z, z, scale * size) for z in faces]
    return sections([low, *faces, high], zones, largest, 2.0**scale)


def _web_faces(member: Gear, web: Web | None, middle: float) -> list[float]:
    """Those that are clear of the face's ends. A rim is tied to its web node by node, so without
    a section there the joint would have another width."""
    clear = member.face_width / 2 - 0.02 * member.module
    return [middle + z for z in (web.faces if web else ()) if abs(z) < clear]
