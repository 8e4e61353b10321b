"""Remake the theory pages' drawings from the product's own geometry, meshes and solutions.

python scripts/drawings.py [NAME ...] writes docs/drawings/NAME.png, or all of them.
"""

import io
import math
import sys
import tempfile
from pathlib import Path

import matplotlib.pyplot as plt
import meshio
import numpy as np
from matplotlib.collections import PolyCollection
from PIL import Image

from gearfea.mesh import PRESETS, ToothPlan, quadratic_sections
from gearfea.pipeline import export, load_case, run
from gearfea.pipeline._jobs._root import solid_positions
from gearfea.pipeline._model._setup import set_up
from gearfea.solvers._resolution import Resolution
from gearfea.solvers.compliance._body import body_of
from gearfea.solvers.compliance._half_space import image_kernel
from gearfea.surfaces import FACE_MARGIN, LEFT, RIGHT, TIP_MARGIN, rotated, to_plane

FOLDER = Path(__file__).parents[1] / "docs" / "drawings"
BLUE, ORANGE, RED, GREY = "#1f5fa8", "#d9822b", "#c0272d", "#777777"
PALE_BLUE, PALE_ORANGE = "#dce9f7", "#fbe9d5"
STYLE = {
    "font.size": 9,
    "axes.titlesize": 10,
    "lines.linewidth": 1.0,
    "legend.frameon": False,
    "figure.constrained_layout.use": True,
    "figure.constrained_layout.h_pad": 0.08,
}


def frames():
    pair = set_up(load_case("fzg-c")).pair
    figure, (housing, tooth) = plt.subplots(1, 2, figsize=(9.5, 4.8), width_ratios=[3, 2])
    _housing(housing, pair)
    _own_frame(tooth, pair.pinion)
    return figure


def _housing(axes, pair):
    pinion, working = pair.pinion, pair.working_pressure_angle
    pitch = np.array([pair.working_radius(pinion), 0.0])
    colours = (BLUE, PALE_BLUE), (ORANGE, PALE_ORANGE)
    for gear, (line, fill) in zip(pair.members, colours, strict=True):
        points = pair.place(gear, _lifted(_outline(gear, range(gear.teeth))), 0.0)
        axes.fill(*points.T[:2], facecolor=fill, edgecolor=line, linewidth=0.8)
        base = pair.place(gear, _lifted(_arc(gear.base_radius, 0, math.tau)), 0.0)
        axes.plot(*base.T[:2], ":", color=line)
    along = np.array([math.sin(working), math.cos(working)])

    def on_line(roll):
        return pitch + np.multiply.outer(np.subtract(roll, pair.pitch_roll), along)

    axes.plot(*on_line([0, pair.center_distance * math.sin(working)]).T, color="k", linewidth=0.7)
    axes.plot(*on_line(pair.path).T, color=RED, linewidth=2)
    axes.plot(*np.array([[0, 0], on_line(0)]).T, color=GREY, linewidth=0.7)
    axes.plot(*pitch, "ko", markersize=4)
    for k in -1, 0, 1:
        turn = pair.turn(pinion, k * pinion.pitch_angle)
        place = _arc(0.84 * pinion.reference_radius, turn, turn)[0]
        axes.text(*place, f"k = {k}".replace("-", "−"), ha="center", va="center", color=BLUE)
    for end, name in ((12, 0), "x"), ((0, 12), "y"):
        _arrow(axes, np.array([(0, 0), end]))
        axes.text(*np.multiply(end, 1.12), name, ha="center", va="center")
    _arrow(axes, _arc(20, 0.5, 1.3))
    axes.text(15, 17, "$\\varphi$")
    axes.text(15, -9, "$r_{b1}$")
    axes.text(1, -20, "pinion", color=BLUE)
    axes.text(55, 24, "gear", color=ORANGE)
    _note(axes, "pitch point", pitch, (51, -3))
    _note(axes, "path of contact", on_line(pair.path[1] - 2), (51, 7))
    _note(axes, "line of action", on_line(pair.path[1] + 6), (51, 15))
    _view(axes, "The housing at φ = 0, with the left flanks loaded", (-3, 70), (-27, 28))


def _own_frame(axes, gear):
    """Drawn upright: the tooth's +x points up the page."""
    base, radius = gear.base_radius, 1.06 * gear.reference_radius
    half = float(gear.half_angle(LEFT, radius, 0.0))
    point = _upright(_arc(radius, half, half))[0]
    _tooth(axes, gear, _outline(gear, range(-2, 3)))
    axes.plot(*_upright(_arc(base, -0.6, 0.6)).T, ":", color=BLUE)
    axes.plot([0, 0], [22, 43.5], "-.", color=GREY, linewidth=0.7)
    foot = _upright(_arc(base, *2 * [half - math.acos(base / radius)]))[0]
    axes.plot(*np.array([point, foot]).T, "o-", color=RED, markersize=3)
    axes.plot(*np.array([point, 0.58 * point]).T, color=GREY, linewidth=0.7)
    _arrow(axes, _upright(_arc(26, 0, half)))
    axes.text(0.4, 25.7, "half-angle $\\psi$")
    _note(axes, "roll length $\\rho$", 0.55 * point + 0.45 * foot, (5, 42.5))
    _note(axes, "base circle", _upright(_arc(base, -0.36, -0.36))[0], (10, 27))
    _note(axes, "left flank\n$s=+1$", _upright(gear.flank_points(LEFT, 39.5, 0.0)), (-10.5, 43))
    fillet = _upright(to_plane(gear.fillets(0.0)[LEFT]))
    axes.plot(*fillet.T, color="k", linewidth=2)
    _note(axes, "fillet", fillet[len(fillet) // 2], (-9, 27))
    axes.text(0, 44, "x", ha="center")
    _view(axes, "A gear's own frame, seen from +z", (-11, 18), (22, 46))


def generation():
    figure, panels = plt.subplots(1, 2, figsize=(9.5, 4.2))
    undercut = set_up(load_case("strojny-pinion", {"pinion.tool": {}}), must_run=False).pair.pinion
    ring = set_up(load_case("kawalec-ring")).pair.gear
    titles = "A rack undercuts a pinion of 9 teeth", "A shaper cuts a ring"
    for axes, gear, title in zip(panels, (undercut, ring), titles, strict=True):
        cutter, module = gear.cutters[0], gear.module
        # The gap is drawn upright, with a ring's teeth pointing down.
        outline = _outline(gear, np.arange(-2, 2) + 0.5)
        _tooth(axes, gear, outline)
        for rolled in np.linspace(-1.4, 1.4, 29) * math.pi * module:
            axes.plot(*_upright(_tool_tooth(gear, rolled)).T, color=GREY, linewidth=0.35)
        axes.plot(*_upright(_tool_tooth(gear, 0.0)).T, color=ORANGE, linewidth=1.5, label="tool")
        axes.plot(*_upright(outline).T, color=BLUE, linewidth=1.5, label="flank and tip")
        for side, label in (LEFT, "fillet"), (RIGHT, None):
            fillet = (gear.fillets(0.0)[side] - [0, gear.pitch_angle / 2]) * [1, side * gear.sign]
            axes.plot(*_upright(to_plane(fillet)).T, color=RED, linewidth=1.5, label=label)
        circle = _upright(_arc(cutter.pitch_radius, -0.8, 0.8))
        axes.plot(*circle.T, "k-.", linewidth=0.7, label="generating pitch circle")
        heights = cutter.pitch_radius + module * np.array([-1.9, 1.9])
        _view(axes, title, (-2.4 * module, 2.4 * module), heights)
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=4)
    return figure


def _tool_tooth(gear, rolled):
    """A spur tool's tooth, (points, 2), about a gap on +x, once it has rolled a given arc."""
    cutter, sides = gear.cutters[0], []
    for side in LEFT, RIGHT:
        edges, u = cutter.edges(side), np.linspace(0, 1, 16)
        parts = edges.land(u, 0.0), edges.rounding(u, 0.0), edges.flank(0.75 * u, 0.0)
        depth, lateral, own = np.hstack([np.broadcast_arrays(*part) for part in parts])
        sides.append(np.array([depth, side * lateral, side * own]))
    depth, lateral, own = np.hstack([sides[0][:, ::-1], sides[1]])
    if gear.tool.teeth is None:
        lateral = lateral + own - rolled
    else:
        pitch = cutter.pitch_radius * gear.tool.teeth / gear.teeth
        moved = rotated(_lifted(np.column_stack([pitch + depth, lateral])), (own - rolled) / pitch)
        depth, lateral = moved[:, 0] - pitch, moved[:, 1]
    points = np.column_stack([cutter.pitch_radius - gear.sign * depth, lateral])
    return rotated(_lifted(points), rolled / cutter.pitch_radius)[:, :2]


def mesh():
    # Without skew, both gears' sections lie in the same planes.
    case = load_case("misaligned-crowned", {"analysis.positions": [0.0], "pair.skew": 0.0})
    with tempfile.TemporaryDirectory() as folder:
        (file,) = export(case, Path(folder, "mesh.vtu"), format="vtu")
        bricks = meshio.read(file)
    pair = set_up(case).pair
    points, cells = bricks.points, bricks.cells[0].data
    figure, panels = plt.subplots(1, 3, figsize=(9.5, 4.2), width_ratios=[4, 3, 3.2])

    middle = points[np.abs(points[:, 2]).argmin(), 2]
    quads = cells[np.isclose(points[cells[:, 0], 2], middle), :4]
    on_pinion = bricks.point_data["pinion"][quads[:, 0]] > 0
    x, module = pair.working_radius(pair.pinion), pair.pinion.module
    views = ("Bricks: the section at mid-face", 2.6, 3.2), ("Their cores", 0.3, 0.49)
    for axes, (title, wide, high) in zip(panels, views, strict=False):
        near = (np.abs(points[quads, :2] - [x, 0]) < 2 * high * module).all(axis=2).any(axis=1)
        _cells(axes, points[quads[near & on_pinion], :2], BLUE, PALE_BLUE)
        _cells(axes, points[quads[near & ~on_pinion], :2], ORANGE, PALE_ORANGE)
        both = module * np.array([-1, 1])
        _view(axes, title, x + wide * both, high * both)

    # The pinion's loaded flank, unrolled: every brick face that lies on it.
    on_flank = bricks.point_data["pinion_flank_left_0"] > 0
    faces = np.array([brick[on_flank[brick]] for brick in cells[on_flank[cells].sum(axis=1) == 4]])
    flat = np.stack([np.hypot(points[faces, 0], points[faces, 1]), points[faces, 2]], axis=-1)
    flat = np.take_along_axis(flat, np.lexsort(flat.transpose(2, 0, 1))[..., None], axis=1)
    _cells(panels[2], flat[:, [0, 1, 3, 2]], BLUE, PALE_BLUE)
    panels[2].autoscale(tight=True)
    panels[2].set(title="The pinion's flank", xlabel="radius, mm", ylabel="z, mm")
    return figure


def section():
    gear = set_up(load_case("misaligned-crowned")).pair.pinion
    fine = Resolution.of(PRESETS["standard"])
    plans = [
        ToothPlan(tooth, fine.section.fillet, fine.flank_rows + 1 if tooth == 0 else 3, graded=True)
        for tooth in range(-2, 3)
    ]
    found = quadratic_sections(gear, np.zeros(1), plans, fine.section)
    points = _upright(found.points[0])
    figure, axes = plt.subplots(figsize=(5, 4.6))
    _cells(axes, points[found.cells[:, [0, 4, 1, 5, 2, 6, 3, 7]]], BLUE, PALE_BLUE)
    axes.plot(*points[found.flanks[0, LEFT]].T, color=RED, linewidth=2, label="loaded flank")
    axes.plot(*points[found.held].T, "k.", markersize=3, label="held nodes")
    axes.legend(loc="lower center")
    axes.set_aspect("equal")
    axes.set_axis_off()
    return figure


def influence():
    setup = set_up(load_case("misaligned-crowned", {"analysis.positions": [0.0]}))
    figure, (split, patch) = plt.subplots(1, 2, figsize=(9.5, 3.6), width_ratios=[2, 3])
    _compliance(split, setup.pair.pinion, setup.pair.side)
    (position,) = solid_positions(setup)
    load = max(position.loads, key=lambda load: load.force)
    radius = setup.pair.pinion.radius(load.roll)
    cells = patch.pcolormesh(
        np.tile(_edges(load.z)[:, None], radius.shape[1] + 1),
        _edges(_edges(radius).T).T,
        np.ma.masked_equal(load.pressure, 0),
        cmap=plt.get_cmap("YlOrRd").with_extremes(bad="white"),
        edgecolors=GREY,
        linewidth=0.2,
        antialiased=True,
        vmin=0,
    )
    figure.colorbar(cells, label="pressure, MPa")
    patch.set(title="The cells of one tooth pair", xlabel="z, mm", ylabel="pinion's radius, mm")
    return figure


def _compliance(axes, gear, side):
    """Along the reference circle of one flank, for a unit force at z = 0.2 b."""
    body = body_of(gear, side, False, Resolution.of(PRESETS["standard"]))
    edges = np.linspace(-0.5, 0.5, 202) * gear.face_width
    z = (edges[1:] + edges[:-1]) / 2
    source = np.abs(z - 0.2 * gear.face_width).argmin()
    radius = np.full(edges.shape, gear.reference_radius)
    distance = np.abs(z - z[source]) / math.cos(gear.helix_angle)
    distance[source] = 1e-3  # off the top of the plot
    local = body.softness * (1 / distance + image_kernel(gear, side, radius, edges, 0.0)[:, source])
    reached, values = body.basis.at(radius[1:], z)
    remainder = values @ body.remainders[0][reached, reached] @ values[source]
    axes.plot(z, 1e6 * (local + remainder), "k", linewidth=1.5, label="sum")
    axes.plot(z, 1e6 * local, color=ORANGE, label="half-space, with images")
    axes.plot(z, 1e6 * remainder, color=BLUE, label="remainder")
    axes.legend(loc="upper left", fontsize=8)
    axes.set(title="A flank under a point force", xlabel="z, mm", ylabel="deflection, nm/N")
    axes.set_ylim(min(0, 2e6 * remainder.min()), 4)


def _edges(centers):
    """Cell edges along the last axis."""
    widths = [(0, 0)] * (centers.ndim - 1) + [(1, 1)]
    padded = np.pad(centers, widths, "reflect", reflect_type="odd")
    return (padded[..., 1:] + padded[..., :-1]) / 2


def zones():
    figure, (flank, peaks) = plt.subplots(1, 2, figsize=(9.5, 3.6), width_ratios=[5, 3])
    keys = {"analysis.positions": [0.0], "analysis.tooth_pairs": "auto"}
    keys |= {"analysis.neighbor_teeth": 1, "analysis.solver": "influence"}
    setup = set_up(load_case("chen-tsay-involute", keys))
    pair, pinion = setup.pair, setup.pair.pinion
    (low, high), module = pair.face, pinion.module
    # The gear's tip, and the end of its zone, as they meet the pinion on the line of action.
    on_gear = pair.gear.flank_end_radius - np.array([0, TIP_MARGIN * module])
    start, clear = pinion.radius(pair.mate_roll(pair.gear, pair.gear.roll(on_gear)))
    tip, end = pinion.flank_end_radius, min(FACE_MARGIN * module, pair.common_width / 8)
    flank.fill_between([low, high], start, tip, color=PALE_ORANGE, label="edge zone")
    top = tip - TIP_MARGIN * module
    flank.fill_between([low + end, high - end], clear, top, color=PALE_BLUE, label="regular zone")
    (position,) = solid_positions(setup)
    for load in position.loads:
        radius, closed = pinion.radius(load.roll), load.pressure > 0
        lower, upper = (
            np.where(closed.any(axis=1), pick(radius, axis=1, where=closed, initial=at), np.nan)
            for pick, at in ((np.min, np.inf), (np.max, 0.0))
        )
        label = "contact" if load.tooth == 0 else None
        flank.fill_between(load.z, lower, upper, color="k", linewidth=0.5, label=label)

    rows = {}
    for name in PRESETS:
        result = run(load_case("chen-tsay-involute", keys | {"analysis.mesh": name}))
        (rows[name],) = result["solutions"]["influence"]["positions"]
    means = [row["edge_mean_pressure"] for row in rows.values()]
    peaks.plot(list(rows), means, "^--", color=RED, label="edge_mean_pressure")
    for key, colour, marker in ("max_pressure", BLUE, "o"), ("edge_pressure", RED, "s"):
        at = rows["standard"][f"{key}_at"]
        flank.plot(at["z"], at["pinion_diameter"] / 2, marker, color=colour, label=key)
        peaks.plot(list(rows), [row[key] for row in rows.values()], f"{marker}-", color=colour)
    flank.set(title="The pinion's flank", xlabel="z, mm", ylabel="radius, mm")
    peaks.set(title="The pressures", xlabel="analysis.mesh", ylabel="MPa", ylim=(0, None))
    figure.legend(loc="outside lower center", ncols=6)
    return figure


def _outline(gear, teeth):
    """The mid-face contour, (points, 2), of the teeth that stand `teeth` pitches from +x."""
    halves = []
    for side, fillet in gear.fillets(0.0).items():
        radius = np.linspace(fillet[-1, 0], gear.flank_end_radius, 20)
        flank = np.column_stack([radius, gear.half_angle(side, radius, 0.0)])
        half = np.vstack([fillet[:: len(fillet) // 25], flank]) * [1, side * gear.sign]
        halves.append(half[::-1] if side * gear.sign > 0 else half)
    tooth = np.vstack(sorted(halves, key=lambda half: half[0, 1]))
    return to_plane(np.vstack([tooth + np.array([0, k * gear.pitch_angle]) for k in teeth]))


def _tooth(axes, gear, outline):
    behind = [[3 * gear.root_radius, 0]] if gear.internal else [[0, 0]]
    points = _upright(np.vstack([outline, behind]))
    axes.fill(*points.T, facecolor=PALE_BLUE, edgecolor=BLUE, linewidth=0.8)


def _cells(axes, corners, line, fill):
    axes.add_collection(PolyCollection(corners, facecolors=fill, edgecolors=line, linewidths=0.3))


def _arc(radius, start, end):
    return to_plane(np.column_stack([np.full(120, radius), np.linspace(start, end, 120)]))


def _lifted(plane):
    return np.column_stack([plane, np.zeros(len(plane))])


def _upright(points):
    return np.stack([-points[..., 1], points[..., 0]], axis=-1)


def _arrow(axes, path):
    axes.plot(*path.T, "k", linewidth=0.8)
    style = {"arrowstyle": "-|>", "color": "k", "linewidth": 0.8, "shrinkA": 0, "shrinkB": 0}
    axes.annotate("", path[-1], path[-2], arrowprops=style)


def _note(axes, text, point, place):
    axes.annotate(text, point, place, arrowprops={"arrowstyle": "-", "linewidth": 0.5})


def _view(axes, title, x, y):
    axes.set(title=title, xlim=x, ylim=y, aspect="equal", xticks=[], yticks=[])


DRAWINGS = {each.__name__: each for each in (frames, generation, mesh, section, influence, zones)}


def main():
    names = sys.argv[1:] or list(DRAWINGS)
    if unknown := set(names) - set(DRAWINGS):
        sys.exit(f"There is no drawing {', '.join(unknown)}. Use {', '.join(DRAWINGS)}.")
    plt.switch_backend("agg")
    FOLDER.mkdir(exist_ok=True)
    for name in names:
        drawn = io.BytesIO()
        with plt.rc_context(STYLE):
            DRAWINGS[name]().savefig(drawn, dpi=120, bbox_inches="tight")
        # A palette keeps the files small.
        picture = Image.open(drawn).convert("RGB").quantize(256, Image.Quantize.MAXCOVERAGE)
        picture.save(FOLDER / f"{name}.png", optimize=True)


if __name__ == "__main__":
    main()
