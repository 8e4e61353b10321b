"""The quadrilaterals of the transverse sections. All sections share one topology.

Each half tooth is a strip of rays from its contour to a spine, which runs down the tooth's middle
to Q and on to the gap. The rim lies below. On a loaded flank the strip holds a fine core, which
sits on the contact and is wrapped in rings that grow out to the edges of the strip::

        tip  +---------+
             |  +----+ |
     contact |==|core| | spine
             |  +----+ |
        form +---------+
            /  fillet  |
     ------'           |
     |                 |
     +-----------------Q
     |       rim       |
     +-----------------+  bore

A chamfer or a rounding adds a cap above the strip. A loaded strip then runs on round the rounding,
as far as contact can.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from ...surfaces import LEFT, RIGHT, Array, Gear, Indices, Values, find_root, to_plane
from .._density import Density
from .._grading import fillet_nodes, geometric
from ..elements._quads import FlankBlock, Sections, unnumbered
from ._plain_rim import extend_rim

# The core's half-length along the flank and its depth, in half-widths of the contact.
CORE_HALF_LENGTH = 1.25
CORE_DEPTH = 0.9
FOOT_DEPTH = 0.85  # of Q under the root, in modules, if the rim is twice as thick
# A rounded cap's rows, as shares of the arc that is left. The last chord is the longest, since its
# element's corner at the tip land is flatter the shorter it is.
_CAP_ROWS = np.array([1.0, 0.6, 0.0])


@dataclass(frozen=True)
class Band:
    """The part of a flank that is expected to carry load, by section."""

    radius: Array
    half_width: Array  # along the profile
    core: Array | None = None  # (section, node): radii that replace an even core, where not NaN


@dataclass(frozen=True)
class ToothPlan:
    """One tooth of a segment."""

    label: int
    fillet: int  # elements on each fillet
    flank: int  # rows up each flank
    bands: Mapping[int, Band] = field(default_factory=dict)  # by side
    graded: bool = False  # the lowest rows grow gradually from the size of the fillet's elements
    layers: Array | None = None  # their boundaries from surface to spine, if not the density's own
    # By side and section: the radial height of a transition layer between fillet and flank.
    transitions: Mapping[int, Array] = field(default_factory=dict)


def build_sections(
    gear: Gear,
    z: Array,
    teeth: list[ToothPlan],
    first: int,
    density: Density,
    fillets: list[dict[int, Array]] | None = None,
    plain_rim: bool = True,
) -> Sections:
    """Mesh neighbouring teeth, the first of which stands `first` pitches from the +x axis.

    `fillets` replace the gear's own, section by section. A lone tooth ends at the middle of its
    gaps; several go on as a plain rim, until its cut faces no longer stiffen them.
    """
    sections = Sections()
    # A plain helicoid has the same section everywhere.
    varies = not gear.is_involute or any(
        gear.modifications.apply_to(side) for side in (LEFT, RIGHT)
    )
    dense = fillets or [gear.fillets(float(position)) for position in (z if varies else z[:1])]
    contours = {
        (side, count): np.broadcast_to(
            [fillet_nodes(each[side], count, gear.module) for each in dense], (len(z), count + 1, 2)
        )
        for count in {plan.fillet for plan in teeth}
        for side in (LEFT, RIGHT)
    }
    cut = None
    for index, plan in enumerate(teeth):
        own = {side: contours[side, plan.fillet] for side in (LEFT, RIGHT)}
        center = (first + index) * gear.pitch_angle
        start, cut = _Tooth(sections, gear, z, plan, own, center, density).build(cut)
        if index == 0:
            sections.cuts.append(start)
    assert cut is not None
    sections.cuts.append(cut)
    if plain_rim and len(teeth) > 1:
        extend_rim(sections, gear, (math.tau - len(teeth) * gear.pitch_angle) / 2, density)
    return sections


class _Tooth:
    """The builder of one tooth's blocks. Arrays are indexed by section first, and angles are
    half-angles until `_placed`."""

    def __init__(
        self,
        sections: Sections,
        gear: Gear,
        z: Array,
        plan: ToothPlan,
        fillets: dict[int, Array],
        center: float,
        density: Density,
    ) -> None:
        self.sections, self.gear, self.z, self.plan = sections, gear, z, plan
        self.fillets, self.center, self.density = fillets, center, density
        sign, self.middle = gear.sign, _middle_line(gear)
        heights = np.array([sign * fillet[..., 0] for fillet in fillets.values()])
        root, form = heights.min(axis=(0, 2)), heights[..., -1].min(axis=0)
        thickness = np.mean([fillet[:, -1].prod(axis=-1) for fillet in fillets.values()], axis=0)
        below = np.minimum(FOOT_DEPTH * gear.module, (root - sign * gear.bore_radius) / 2)
        self.foot = sign * (root - below)  # Q
        # Rays that dip toward the centre line leave the flank nearly along its normal.
        self.shoulder = sign * (form - np.minimum(0.15 * thickness, below / 2))
        # The flanks' blocks start above any transition layer: at `starts`, and `base` on the spine.
        transitions = {side: plan.transitions.get(side, np.zeros(len(z))) for side in fillets}
        self.starts = {side: fillets[side][:, -1, 0] + sign * transitions[side] for side in fillets}
        self.base = self.shoulder + sign * np.minimum(*transitions.values())
        self.crown = np.full(len(z), gear.flank_end_radius)  # where the strips end on the spine
        if gear.tip_rounding:  # they dip there too, or they would run along the arc
            width = self._to_spine(LEFT, gear.flank_end_radius)
            self.crown -= sign * np.minimum(0.25 * width, np.abs(self.crown - self.shoulder) / 2)
        self.lateral = round(0.45 * plan.fillet)  # fillet rays that end beside Q, not above it
        self.rim = math.ceil(density.rim * math.log(1 + gear.rim_thickness / gear.module, 4.6))
        self.layers = density.layers if plan.layers is None else plan.layers
        self.first_layer = self.layers[1]

    def build(self, cut: Indices | None) -> tuple[Indices, Indices]:
        """Add the tooth after the cut face `cut`; give its own two cut faces."""
        gear, plan = self.gear, self.plan
        lower = _between(
            self.foot, self.shoulder, np.linspace(0, 1, plan.fillet - self.lateral + 1) ** 0.75
        )
        # In an undercut neck, a ray that dipped further would run along the surface.
        for side, fillet in self.fillets.items():
            radius, angle = fillet[:, self.lateral + 1 : -1].T
            least = gear.sign * radius.T - 1.5 * (radius * (angle - self._spine(side, radius))).T
            lower[:, 1:-1] = gear.sign * np.maximum(gear.sign * lower[:, 1:-1], least)
        upper = _between(self.base, self.crown, self._rows())
        radii = [self._rim_radii()[:, :0:-1], lower, upper[:, not plan.transitions :]]
        if gear.tip_chamfer:
            radii.append(np.full((len(self.z), 1), gear.tip_radius))
        elif gear.tip_rounding:
            radii.append(_between(self.crown, gear.tip_radius, 1 - _CAP_ROWS[1:]))
        spine = self.sections.add(self._on_spine(np.hstack(radii)))
        before = self._half(-gear.sign, spine, lower, cut)
        return before, self._half(gear.sign, spine, lower, None)

    def _half(self, side: int, spine: Indices, lower: Array, cut: Indices | None) -> Indices:
        sections, plan, density = self.sections, self.plan, self.density
        depth, rim, lateral = density.depth, self.rim, self.lateral
        beside = self._beside(side)

        known = unnumbered(lateral, rim)
        known[-1] = spine[rim::-1]
        if cut is not None:
            known[0] = cut[depth:]
        rim_ids = sections.block(
            self._placed(side, self._rim_radii()[:, None], beside[..., None]), known
        )
        sections.bore.append(rim_ids[:, -1])

        shoulder = rim + plan.fillet - lateral
        known = unnumbered(plan.fillet, depth)
        known[:, -1] = np.concatenate([rim_ids[:-1, 0], spine[rim : shoulder + 1]])
        if cut is not None:
            known[0] = cut[: depth + 1]
        surface, inner = self._fillet_rays(side, lower)
        layers = self._fillet_layers(side, lower)[..., None]
        rays = surface[:, :, None] * (1 - layers) + inner[:, :, None] * layers
        fillet_ids = sections.block(rays, known)
        sections.fillets[plan.label, side] = fillet_ids[:, 0]

        transition, base = fillet_ids[-1:], shoulder + bool(plan.transitions)
        if plan.transitions:
            known = unnumbered(1, depth)
            known[0], known[1, -1] = fillet_ids[-1], spine[base]
            start = self._flank_nodes(side, np.zeros(1), self.layers, np.zeros(1))
            transition = sections.block(np.concatenate([rays[:, -1:], start], axis=1), known)

        below = sum(map(len, sections.quads))
        flank_spine = spine[base : base + plan.flank + 1]
        if side in plan.bands:
            top = self._loaded_flank(side, plan.bands[side], transition[-1], flank_spine)
        else:
            known = unnumbered(plan.flank, depth)
            known[0], known[:, -1] = transition[-1], flank_spine
            up = self._rows()[None, :, None]
            ids = sections.block(self._flank_nodes(side, up, self.layers, up), known)
            sections.flanks[plan.label, side] = np.append(transition[:-1, 0], ids[:, 0])
            top = ids[-1]
        if self.gear.tip_chamfer:
            self._chamfer(side, top, spine[-1])
        elif self.gear.tip_rounding:
            self._rounding(side, top, spine[-len(_CAP_ROWS) :])
        sections.halves[plan.label, side] = FlankBlock(
            np.arange(below, sum(map(len, sections.quads))),
            np.concatenate([transition[-1], spine[base + 1 :]]),
            depth,
        )
        return np.concatenate([fillet_ids[0], rim_ids[0, 1:]])

    def _beside(self, side: int) -> Array:
        """The half-angles of the rim's columns, from the gap to Q."""
        gap, foot = self.fillets[side][:, :1, 1], self._spine(side, self.foot[:, None])
        return foot + (gap - foot) * np.linspace(1, 0, self.lateral + 1)

    def _fillet_rays(self, side: int, lower: Array) -> tuple[Array, Array]:
        """The two ends of each ray under a fillet: on its surface, and beside Q or on the spine at
        the radii `lower`."""
        beside = self._placed(side, self.foot[:, None], self._beside(side)[:, :-1])
        surface = self._placed(side, *np.moveaxis(self.fillets[side], -1, 0))
        return surface, np.concatenate([beside, self._on_spine(lower)], axis=1)

    def _fillet_layers(self, side: int, lower: Array) -> Array:
        """Layer boundaries on each ray. The first layer is no deeper than its elements are long."""

        def firsts(side: int) -> Array:
            surface, inner = self._fillet_rays(side, lower)
            spacing = np.linalg.norm(np.gradient(surface, axis=1), axis=-1)
            length = np.linalg.norm(inner - surface, axis=-1)
            return np.asarray(np.minimum(0.7 * spacing / length, self.first_layer))

        first = firsts(side)
        if self.gear.is_asymmetric:  # the ray under the gap is also the next tooth's
            first[:, 0] = np.minimum(first[:, 0], firsts(-side)[:, 0])
        first[:, -1] = self.first_layer
        return geometric(first, self.density.depth)

    def _loaded_flank(self, side: int, band: Band, bottom: Indices, spine: Indices) -> Indices:
        """Add the core and its rings; give the nodes of the strip's top edge."""
        gear, density, rows = self.gear, self.density, self.plan.flank
        depth, growth = density.depth, density.growth**density.ring_power
        form = self.starts[side]
        height = self._strip_end(side) - form
        radius = form + height * np.clip((band.radius - form) / height, 0, 1)
        # Lengths along the profile and into the tooth, as shares of the strip.
        half = CORE_HALF_LENGTH * band.half_width * gear.base_radius / radius / np.abs(height)
        half = np.minimum(half, 0.35)
        thickness = self._to_spine(side, radius)
        deep = np.minimum(CORE_DEPTH * band.half_width / thickness, 0.5)
        middle, evenly = (radius - form) / height, np.linspace(0, 1, rows + 1)
        along = np.tile(evenly, (len(half), 1))
        first = last = 2 * half / rows  # the core's lowest and highest element
        fitted = np.zeros(len(half), dtype=bool)
        if band.core is not None:
            shares = np.sort((band.core - form[:, None]) / height[:, None], axis=1)
            length = shares[:, -1] - shares[:, 0]
            fitted = length < 0.7  # never where it is NaN
            along[fitted] = ((shares - shares[:, :1]) / length[:, None])[fitted]
            steps = np.diff(along) * rows
            # The depth goes with the core's length, and with that of its finest part.
            wide = length * np.abs(height) * radius / gear.base_radius / (2 * CORE_HALF_LENGTH)
            shallow = np.minimum(CORE_DEPTH * wide * np.sqrt(steps.min(axis=1)) / thickness, 0.5)
            middle, half, deep = np.where(
                fitted, [shares[:, 0] + length / 2, length / 2, shallow], [middle, half, deep]
            )
            first, last = 2 * half / rows * steps[:, [0, -1]].T
        size = np.minimum(first, last)
        count = max(2, math.ceil(math.log(1 + 0.4 * (1 - 1 / growth) / size.min(), growth)))
        # The rings above may be thin on a rounding, so that the core stays on a patch beside it.
        above = np.minimum(count * last / 2, 0.1)
        if gear.tip_rounding:
            above = np.maximum(above / 8, (1 - (gear.flank_end_radius - form) / height) / 4)
        below = np.minimum(count * first / 2, 0.1)
        # Rows that crossed the contact line would smear its peak. So beside an end of the flank,
        # the core's middle stays on the line while its nearer half gets shorter.
        least = np.where(fitted, 1, density.squeeze)
        middle = np.clip(middle, least * (half + below), 1 - least * (half + above))
        under = np.minimum(middle / (half + below), 1)
        over = np.minimum((1 - middle) / (half + above), 1)
        start, end, first, last = (
            middle - under * half,
            middle + over * half,
            first * under,
            last * over,
        )
        along = (2 * along - 1) * np.where(along < 0.5, under[:, None], over[:, None])
        along = (along + under[:, None]) / (under + over)[:, None]

        def rings(edge: Array, end: float, step: Array) -> Array:
            spacing = geometric(step / np.abs(end - edge), count)
            return _between(edge, end, spacing)[..., None]

        low, high = (
            rings(start, 0.0, first * growth),
            rings(end, 1.0, last * growth),
        )
        back = rings(deep, 1.0, deep * (1 - self.layers[-2]) * math.sqrt(growth))
        # A large element beside a small one would spoil the stress at the top of the fillet.
        beside = self._last_fillet_size(side) / np.abs(height) / low[:, -2, 0]
        beside = beside * density.lowest_ring if density.lowest_ring else np.ones(1)
        extra = math.ceil(math.log(1 / (2 * float(np.median(beside))), growth))
        if extra > 0:
            count += extra
            shrinking = 1 - geometric(beside, extra + 1)[:, -2::-1, None]
            even = np.linspace(0, 1, extra + 2)[1:, None]
            low, high, back = (
                np.hstack([ring[:, :-1], ring[:, -2:-1] + np.diff(ring[:, -2:], axis=1) * split])
                for ring, split in ((low, shrinking), (high, even), (back, even))
            )
        # Ring by ring, the core's spacing gives way to the spine's even one.
        spacing = evenly + (along - evenly)[:, None] * np.linspace(1, 0, count + 1)[:, None]
        sides = np.ones(depth)
        up = np.concatenate([low * sides, low + (high - low) * spacing, high * sides], axis=-1)
        inward = back * np.concatenate([self.layers[:-1], np.ones(rows + 1), self.layers[-2::-1]])
        # Beside a small core, the rings between it and the strip's end would be slivers. So its
        # rays aim away from that end, and those of the rings fan out to it.
        fan, stout = np.linspace(1, 0, count + 1), thickness / np.abs(height)
        drop = (end - 1 + stout / 2).clip(0, 0.5) * bool(gear.tip_rounding)
        rise = np.interp(start, [0.01, 0.025], [0.4, 0]) * np.minimum(stout, 1)
        drop, rise = (
            np.outer(each, fan)[..., None] for each in (drop, rise * (band.core is not None))
        )
        if skin := density.skin:
            count += 1
            up, inward, drop, rise = (
                np.insert(each, -1, skin * each[:, -2] + (1 - skin) * each[:, -1], axis=1)
                for each in (up, inward, drop, rise)
            )

        def nodes(up: Array, inward: Array, rings: slice) -> Array:
            aim = (1 - drop[:, rings]) * up + rise[:, rings] * (1 - up)
            return self._flank_nodes(side, up, inward, aim)

        known = unnumbered(count, rows + 2 * depth)
        known[-1, : depth + 1], known[-1, depth : depth + rows + 1] = bottom, spine
        before = sum(map(len, self.sections.quads))
        wrap = self.sections.block(nodes(up, inward, slice(None)), known)
        numbers = before + np.arange(count * (rows + 2 * depth)).reshape(count, -1)
        self.sections.rings[self.plan.label, side] = numbers

        known = unnumbered(rows, depth)
        known[0], known[-1] = wrap[0, : depth + 1], wrap[0, : -depth - 2 : -1]
        known[:, -1] = wrap[0, depth : depth + rows + 1]
        up = _between(start, end, along)[..., None]
        core = self.sections.block(nodes(up, deep[:, None, None] * self.layers, slice(1)), known)
        surface = np.concatenate([wrap[:0:-1, 0], core[:, 0], wrap[1:, -1]])
        self.sections.flanks[self.plan.label, side] = surface
        return wrap[-1, : -depth - 2 : -1]

    def _rows(self) -> Array:
        """Row boundaries up a flank that has no band, as shares of its height."""
        count = self.plan.flank
        if not self.plan.graded:
            return np.linspace(0, 1, count + 1)
        height = abs(self.gear.flank_end_radius - self.shoulder[0])
        first = 1.5 * min(self._last_fillet_size(side)[0] for side in (LEFT, RIGHT)) / height
        growing = first * 2.5 ** np.arange(count)
        even = 1.0  # the size at which the rows stop growing, so that they just fill the height
        if growing.sum() > 1:
            even = find_root(lambda size: np.minimum(growing, size).sum() - 1, 0.0, 1.0)
        ends = np.cumsum(np.minimum(growing, even))
        return np.append(0.0, ends / ends[-1])

    def _last_fillet_size(self, side: int) -> Array:
        return np.linalg.norm(np.diff(to_plane(self.fillets[side][:, -2:]), axis=1)[:, 0], axis=1)

    def _chamfer(self, side: int, below: Indices, apex: int) -> None:
        gear = self.gear
        edges = [
            gear.half_angle(side, gear.flank_end_radius, self.z),
            gear.tip_half_angle(side, self.z),
        ]
        radius = np.array([[gear.flank_end_radius], [gear.tip_radius]])
        angle = self._across(side, radius, np.stack(edges, axis=1)[..., None])
        known = unnumbered(1, self.density.depth)
        known[0], known[1, -1] = below, apex
        self.sections.block(self._placed(side, radius, angle), known)

    def _rounding(self, side: int, below: Indices, spine: Indices) -> None:
        """The cap between the strip and the tip land."""
        gear, layers = self.gear, self.layers[:, None]
        radius = gear.tip_radius + (self._strip_end(side) - gear.tip_radius) * _CAP_ROWS**2
        angle = gear.half_angle(side, radius, self.z[:, None])
        inner = self._on_spine(_between(self.crown, gear.tip_radius, 1 - _CAP_ROWS))
        # (section, row, layer, xy)
        rays = (
            self._placed(side, radius, angle)[:, :, None] * (1 - layers)
            + inner[:, :, None] * layers
        )
        rays[:, -1] = self._placed(side, radius[-1], self._across(side, radius[-1], angle[:, -1:]))
        known = unnumbered(len(_CAP_ROWS) - 1, self.density.depth)
        known[0], known[:, -1] = below, spine
        self.sections.block(rays, known)

    def _strip_end(self, side: int) -> float:
        gear = self.gear
        return gear.contact_end_radius if side in self.plan.bands else gear.flank_end_radius

    def _flank_nodes(self, side: int, up: Array, inward: Array, aim: Array) -> Array:
        """Nodes of a flank's strip: `up` from form to tip, `inward` from surface to spine.

        Each ray meets the spine at the share `aim` of the way up.
        """
        end, crown = self._strip_end(side), self.crown[:, None, None]
        start, base = self.starts[side][:, None, None], self.base[:, None, None]
        surface, spine = start + up * (end - start), base + aim * (crown - base)
        angle = self.gear.half_angle(side, surface, self.z[:, None, None])
        # Straight rays: on curved ones the thin rings beside a tip would fold.
        share = inward[..., None]
        return self._placed(side, surface, angle) * (1 - share) + self._on_spine(spine) * share

    def _rim_radii(self) -> Array:
        span = np.abs(self.gear.bore_radius - self.foot)
        first = self.gear.module * (1 - self.layers[-2]) * 1.2 / span
        return _between(self.foot, self.gear.bore_radius, geometric(first, self.rim))

    def _spine(self, side: int, radius: Values) -> Array:
        """The spine's half-angle at a radius, signed as the given side measures it."""
        return np.asarray(side * np.interp(self.gear.sign * radius, *self.middle))

    def _on_spine(self, radius: Array) -> Array:
        return self._placed(LEFT, radius, self._spine(LEFT, radius))

    def _to_spine(self, side: int, radius: Values) -> Array:
        """The arc from a flank to the spine, in each section."""
        return radius * (self.gear.half_angle(side, radius, self.z) - self._spine(side, radius))

    def _across(self, side: int, radius: Values, angle: Array) -> Array:
        """The layers' half-angles on a circle, from the surface's `angle` to the spine."""
        return angle * (1 - self.layers) + self._spine(side, radius) * self.layers

    def _placed(self, side: int, radius: Array, half_angle: Values) -> Array:
        angle = self.center + side * self.gear.sign * half_angle
        return to_plane(np.stack(np.broadcast_arrays(radius, angle), axis=-1))


def _middle_line(gear: Gear) -> tuple[Array, Array]:
    """Heights, which are radii times the gear's sign, and the spine's left half-angle there.

    An asymmetric tooth leans, so far that its steep flank may cross the centre line. Its spine goes
    from half way between the tops of the fillets to the middle of the tip land.
    """
    if not gear.is_asymmetric:
        return np.zeros(1), np.zeros(1)
    top = gear.sign * max(gear.sign * gear.form_radius(side) for side in (LEFT, RIGHT))
    left, right = (float(gear.half_angle(side, top, 0.0)) for side in (LEFT, RIGHT))
    return gear.sign * np.array([top, gear.tip_radius]), np.array([(left - right) / 2, gear.lean])


def _between(start: Array, end: Array | float, shares: Array) -> Array:
    return start[:, None] + (end - start)[:, None] * shares
