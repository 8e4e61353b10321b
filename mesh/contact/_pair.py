"""Both gears meshed for one position, refined where they are expected to touch."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...surfaces import Array, Gear, Half, Pair, contact_lines, toothed_rim
from .._density import PRESETS, Density
from ..sections._body import Body, mesh_segment
from ..sections._section import Band, ToothPlan
from ..support._assembly import Segment, assembled_gear, estimated_support_nodes
from ..support._halves import halves_of, seen_from
from ..support._pitch import with_pitch_errors
from ._coarsening import MOST_NODES, WEIGHTS, layer_sizes, strip_density, unloaded_fillet
from ._cores import fitted_cores
from ._face import ExpectedContact, body_layers, face_sections, with_overhangs
from ._mixed import Strip, mesh_mixed

_NEAR = 0.1  # a gap, in modules: many times a tooth's deflection
_LIP = 0.005  # in modules: more than a slanting normal moves along z across a closing gap


@dataclass(frozen=True)
class PairMesh:
    """Both gears' meshes in the housing at one pinion angle, with the gear held back by `loaded_te`
    along the normal."""

    pinion: Body
    gear: Body
    angle: float
    loaded_te: float
    teeth: tuple[int, ...]  # the pairs that may touch
    minus_teeth: tuple[int, ...] = ()  # those of a double helical pair's -z half

    @property
    def contacts(self) -> list[tuple[int, int]]:
        """The tooth and the half's sign of every pair that may touch."""
        return [(tooth, 1) for tooth in self.teeth] + [(tooth, -1) for tooth in self.minus_teeth]

    def of_half(self, half: Half) -> "PairMesh":
        """The whole mesh in a half's own frame, with only that half's teeth and grids."""
        if not self.minus_teeth:
            return self
        pinion, gear = (seen_from(half, body) for body in self.bodies)
        teeth = self.teeth if half.sign > 0 else self.minus_teeth
        return PairMesh(pinion, gear, self.angle, self.loaded_te, teeth)

    @property
    def bodies(self) -> tuple[Body, Body]:
        return self.pinion, self.gear

    @property
    def node_count(self) -> int:
        return sum(len(body.nodes) for body in self.bodies)

    @property
    def support_node_count(self) -> int:
        """The number of nodes outside the toothed segments: in far teeth, webs and shafts."""
        return sum(int((body.nodes >= body.segment_points).sum()) for body in self.bodies)


@dataclass(frozen=True)
class _Task:
    """One member's toothed segment on one half of the pair, in that half's frame."""

    pair: Pair  # the half's
    whole: Gear  # with the support
    patches: Sequence[ExpectedContact]
    density: Density

    @property
    def member(self) -> Gear:
        return self.pair.member(self.whole.role)

    @property
    def middle(self) -> float:
        return self.pair.middle_of(self.member)

    @property
    def busy(self) -> list[ExpectedContact]:
        return [patch for patch in self.patches if not patch.idle]

    def strip_sections(self, patch: ExpectedContact, density: Density) -> Array:
        common = face_sections(self.pair, [patch], density, of_strip=True)
        return with_overhangs(common, self.middle, self.member, density, of_strip=True)


def _tasks(
    pair: Pair, member: Gear, patches: Sequence[ExpectedContact], density: Density
) -> Iterator[tuple[Half, _Task]]:
    for half in halves_of(member, pair):
        own = [patch for patch in patches if patch.half == half.sign]
        yield half, _Task(half.pair, member, own, density)


def mesh_pair(
    pair: Pair,
    angle: float,
    loaded_te: float,
    patches: Sequence[ExpectedContact],
    density: Density,
    neighbors: int,
) -> PairMesh:
    """Mesh both gears with linear bricks. They share their sections and bands, so nodes face nodes
    across the contact."""

    def segment(_: Half, task: _Task) -> tuple[Body, Sequence[int]]:
        pair, member, middle = task.pair, task.member, task.middle
        z = with_overhangs(face_sections(pair, task.patches, density), middle, member, density)
        common = np.clip(z, *pair.face)
        bands = {
            patch.tooth: _band(
                pair, member, angle, loaded_te, patch, common, density.across_contact
            )
            for patch in task.patches
        }
        teeth = _segment(task.whole, list(bands), neighbors)
        plans = [
            ToothPlan(tooth, density.fillet, density.across_contact, {pair.side: bands[tooth]})
            if tooth in bands
            else ToothPlan(tooth, math.ceil(density.fillet * 0.6), density.depth)
            for tooth in teeth
        ]
        rim, direction = toothed_rim(task.whole), pair.tooth_direction(member)
        plain_rim = not task.whole.support
        return mesh_segment(rim, z - middle, plans, direction, density, plain_rim), teeth

    return _assembled(pair, angle, loaded_te, patches, density, segment, patches)


def mesh_mixed_pair(
    pair: Pair,
    angle: float,
    loaded_te: float,
    patches: Sequence[ExpectedContact],
    density: Density,
    neighbors: int,
) -> PairMesh:
    """Mesh both gears with quadratic bricks, and a strip of linear ones under each loaded flank.

    A tooth pair's two strips share their sections and bands, so nodes face nodes. An idle pair gets
    coarse strips, and counts as a neighbour.
    """

    def segment(half: Half, task: _Task) -> tuple[Body, Sequence[int]]:
        pair, member, middle, strips = task.pair, task.member, task.middle, []
        for patch in task.patches:
            own = strip_density(patch, task.density)
            z = task.strip_sections(patch, own)
            band = _band(
                pair, member, angle, loaded_te, patch, z.clip(*pair.face), own.across_contact
            )
            plan = ToothPlan(patch.tooth, own.fillet, own.across_contact, {pair.side: band})
            lips = _lips(pair, member, z)
            strips.append(Strip(plan, z - middle, own.strip, not patch.idle, lips))
        around = {patch.tooth for patch in task.patches}
        around.update(_segment(task.whole, [patch.tooth for patch in task.busy], neighbors))
        teeth, coarse = range(min(around), max(around) + 1), density.quadratic
        plans = [_body_plan(at, task) for at in teeth]
        rim, direction = toothed_rim(task.whole), pair.tooth_direction(member)
        layers, plain_rim = _layers(half, task) - middle, not task.whole.support
        return mesh_mixed(rim, layers, plans, strips, direction, coarse, plain_rim), teeth

    busy = [patch for patch in patches if not patch.idle]
    return _assembled(pair, angle, loaded_te, patches, density, segment, busy)


def _assembled(
    pair: Pair,
    angle: float,
    loaded_te: float,
    patches: Sequence[ExpectedContact],
    density: Density,
    segment: Callable[[Half, _Task], tuple[Body, Sequence[int]]],
    loaded: Sequence[ExpectedContact],
) -> PairMesh:
    """Build each gear from its halves' segments and its support, and place both in the housing.
    `segment` meshes one half, and returns its body and its teeth."""
    bodies = []
    for member in pair.members:
        direction, segments = pair.tooth_direction(member), []
        for half, task in _tasks(pair, member, patches, density):
            body, teeth = segment(half, task)
            body = body.moved(with_pitch_errors(pair, member.half, body.points))
            segments.append(Segment(half, body, _pitches(direction, teeth)))
        if member.support:
            under = _pitches(direction, [patch.tooth for patch in loaded])
            body = assembled_gear(member, pair.shaft_of(member), segments, under, density)
        bodies.append(body.moved(pair.place(member, body.points, angle, loaded_te)))
    plus, minus = (tuple(each.tooth for each in patches if each.half == sign) for sign in (1, -1))
    return PairMesh(bodies[0], bodies[1], angle, loaded_te, plus, minus)


def _lips(pair: Pair, member: Gear, z: Array) -> tuple[float, float]:
    """How far a gear's strip is extended along z at each face end that bounds the contact.

    A helical flank's normal slants, so from a pinion's node at that end it may just miss the gear.
    Mortar contact then drops that node, and the loads beside it swing by a tenth.
    """
    lip = _LIP * member.module * (not member.is_pinion and bool(member.twist))
    (low, high), near = pair.face, 1e-6 * member.module
    return -lip * (z[0] > low - near), lip * (z[-1] < high + near)


def _layers(half: Half, task: _Task) -> Array:
    if web := task.whole.web:
        web = replace(web, offset=half.sign * web.offset - half.middle)
    plan = task.pair, task.member, task.middle, task.busy, task.density
    return body_layers(*plan, web, layer_sizes(task.density))


def _body_plan(tooth: int, task: _Task) -> ToothPlan:
    patch = next((each for each in task.patches if each.tooth == tooth), None)
    coarse = task.density.quadratic
    if patch and not patch.idle:
        return ToothPlan(tooth, coarse.fillet, coarse.across_contact - 1)  # one is the transition
    rows = max(2, coarse.across_contact // 2) if patch else max(1, coarse.across_contact // 3)
    return ToothPlan(tooth, unloaded_fillet(task.whole, task.density), rows)


def affordable(
    pair: Pair,
    patches: Sequence[ExpectedContact],
    density: Density,
    neighbors: int,
    factor: float = 1.0,
) -> Density:
    """The density at the lowest coarsening level whose mixed mesh fits the memory limit.

    Only the standard counts are coarsened: any others are the user's own choice. `factor` corrects
    the estimate of the number of nodes.
    """
    if density != PRESETS["standard"]:
        return density
    # No step brings two halves within the limit, so they take only the first two.
    for most in MOST_NODES[: 2 if pair.is_double else None]:
        if factor * np.dot(WEIGHTS, _mixed_nodes(pair, patches, density, neighbors)) <= most:
            break
        density = replace(density, coarsening=density.coarsening + 1)
    return density


def _segment(member: Gear, teeth: Sequence[int], neighbors: int) -> range:
    """The loaded teeth and their neighbours. A small pinion's must not close on themselves."""
    neighbors = _neighbors(member, neighbors)
    spare = max(min(neighbors, (member.teeth - 1 - (max(teeth) - min(teeth) + 1)) // 2), 0)
    return range(min(teeth) - spare, max(teeth) + spare + 1)


def _neighbors(member: Gear, wanted: int) -> int:
    """The unloaded teeth on each side: at least two on a web, where the rim's bending strains
    fillets further from the load."""
    return max(wanted, 2) if member.web else wanted


def _pitches(direction: int, teeth: Sequence[int]) -> range:
    """The range of places, in pitches from +x, that the `teeth` span."""
    places = [direction * tooth for tooth in teeth]
    return range(min(places), max(places) + 1)


def _band(
    pair: Pair,
    member: Gear,
    angle: float,
    loaded_te: float,
    patch: ExpectedContact,
    z: Array,
    count: int,
) -> Band:
    """Where one tooth of a member is expected to carry load, at the sections `z`."""
    angle = angle + patch.tooth * pair.pinion.pitch_angle
    loaded_te -= float(pair.pitch_gap(patch.tooth))
    line, half_width = contact_lines(pair, angle, z), np.interp(z, patch.z, patch.half_width)
    radius = pair.pinion.radius(line.roll) if member.is_pinion else line.gear_radius
    if patch.line_load is None:
        return Band(radius, half_width)
    # A core that changes much in size or place between two sections folds. Beyond the load, where
    # sections are far apart, it keeps its size; and far from touching, its place too.
    within = z.clip(*patch.loaded)
    load = np.interp(z, patch.z, patch.line_load) * (within == z)
    core = fitted_cores(pair, angle, loaded_te, z, line, load, count)[member.index]
    half_width = np.interp(within, patch.z, patch.half_width)
    if (near := line.gap - loaded_te < _NEAR * member.module).any():
        radius = np.interp(z, z[near], radius[near])
    return Band(radius, half_width, core)


def estimated_cells(
    pair: Pair, patches: Sequence[ExpectedContact], density: Density, neighbors: int
) -> int:
    """An estimate, slightly low, of the elements that `mesh_pair` makes in the toothed segments."""
    depth, across, cells = density.depth, density.across_contact, 0.0
    fillets = density.fillet * (2 * depth + 0.9 * density.rim)
    loaded = fillets + 2 * across * depth + depth * (across + 2 * depth)
    beside = 2 * neighbors * (0.6 * fillets + 2 * depth**2)
    for member in pair.members:
        for _, task in _tasks(pair, member, patches, density):
            shared = face_sections(task.pair, task.patches, density)
            layers = len(with_overhangs(shared, task.middle, task.member, density)) - 1
            cells += layers * (len(task.patches) * loaded + beside)
    return round(cells)


def estimated_supports(
    pair: Pair, patches: Sequence[ExpectedContact], density: Density, neighbors: int
) -> int:
    """An estimate of the nodes that the webs, the shafts and the far teeth add to a mesh."""
    loaded = _pitches(1, [patch.tooth for patch in patches if not patch.idle])
    return sum(
        estimated_support_nodes(pair, member, _segment(member, loaded, neighbors), loaded, density)
        for member in pair.members
    )


def estimated_mixed_nodes(
    pair: Pair, patches: Sequence[ExpectedContact], density: Density, neighbors: int
) -> int:
    """An estimate of the nodes that `mesh_mixed_pair` makes in the toothed segments."""
    return round(sum(_mixed_nodes(pair, patches, density, neighbors)))


def _mixed_nodes(
    pair: Pair, patches: Sequence[ExpectedContact], density: Density, neighbors: int
) -> tuple[float, float]:
    """Estimates of the nodes in the linear strips, and in the quadratic bodies."""
    coarse, strips, bricks = density.quadratic, 0.0, 0.0
    # A section's bricks: of a loaded tooth, of a neighbour, and of the plain rim beyond.
    fillets = coarse.fillet * (2 * coarse.depth + 0.9 * coarse.rim)
    for member in pair.members:
        plain = 0 if member.support else 8 * (coarse.depth + coarse.rim)
        for half, task in _tasks(pair, member, patches, density):
            for patch in task.patches:
                own = strip_density(patch, task.density)
                depth, across = own.strip.depth, own.across_contact
                rings = 0.7 * depth + 2.7
                section = (across + 1) * (depth + 1) + rings * (across + 2 * depth + 1)
                strips += section * len(task.strip_sections(patch, own))
            loaded = len(task.busy) * (fillets + coarse.across_contact * coarse.depth)
            beside = max(2 * _neighbors(member, neighbors), len(task.patches) - len(task.busy))
            share = unloaded_fillet(member, density) / coarse.fillet
            layers = len(_layers(half, task)) - 0.25
            bricks += layers * (loaded + beside * (share * fillets + 2 * coarse.depth) + plain)
    return strips, 5 * bricks
