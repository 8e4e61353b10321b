"""Exported files, each read back by a program that did not write it."""

import math
import re

import gmsh
import numpy as np
import pytest
import pyvista

from gearfea.pipeline import export, run
from gearfea.surfaces import LEFT, RIGHT, rotated
from gears import SPUR, TINY, case, setup, slow


@pytest.fixture
def opened():
    gmsh.initialize(readConfigFiles=False, interruptible=False)
    gmsh.option.setNumber("General.Terminal", 0)
    yield lambda path: gmsh.open(str(path)) or gmsh.model
    gmsh.finalize()


def cards(path):
    """(keyword, parameters, data rows), by the rules of Abaqus's input syntax."""
    found = []
    for line in path.read_text("ascii").splitlines():
        assert 0 < len(line.strip()) <= 256
        if line.startswith("**"):
            continue
        cells = [cell.strip() for cell in line.split(",")]
        if line.startswith("*"):
            found.append((cells[0], dict(cell.partition("=")[::2] for cell in cells[1:]), []))
        else:
            assert len(cells) <= 16
            assert all(len(cell) <= 20 for cell in cells if re.match(r"-?\d", cell))
            found[-1][2].append(cells)
    return found


# The parameters that these keywords take in Abaqus/Standard, as far as a deck may use them.
ABAQUS = {
    "*HEADING": "", "*NODE": "NSET", "*ELEMENT": "TYPE ELSET", "*NSET": "NSET",
    "*SURFACE": "NAME TYPE", "*MATERIAL": "NAME", "*ELASTIC": "", "*FRICTION": "ELASTIC_SLIP",
    "*SOLID SECTION": "ELSET MATERIAL", "*SURFACE INTERACTION": "NAME", "*BOUNDARY": "",
    "*SURFACE BEHAVIOR": "PRESSURE-OVERCLOSURE", "*CONTACT PAIR": "INTERACTION TYPE",
    "*RIGID BODY": "REF_NODE PIN_NSET", "*STEP": "NAME NLGEOM INC", "*STATIC": "", "*CLOAD": "",
    "*OUTPUT": "FIELD HISTORY", "*NODE OUTPUT": "NSET", "*ELEMENT OUTPUT": "",
    "*CONTACT OUTPUT": "", "*END STEP": "",
}  # fmt: skip


@pytest.mark.parametrize("name", ["misaligned-crowned", "ring"])
def test_the_abaqus_deck_is_the_calculix_model_in_abaqus_cards(tmp_path, name):
    small = case(name, analysis__mesh=TINY, analysis__positions=1, analysis__friction=0.05)
    small = case(small, ccx__elements="C3D8")
    ours, theirs = (
        cards(export(small, tmp_path / each, format=each)[0]) for each in ("ccx", "abaqus")
    )
    model = [card[0] for card in ours].index("*SURFACE INTERACTION")
    assert theirs[:model] == ours[:model]
    for keyword, parameters, _ in theirs:
        assert {name.replace(" ", "_") for name in parameters} <= set(ABAQUS[keyword].split())

    def of(deck, keyword):
        return [card for card in deck if card[0] == keyword]

    sets = {card[1]["NSET"] for card in of(theirs, "*NSET")}
    surfaces = {card[1]["NAME"] for card in of(theirs, "*SURFACE")}
    pairs = of(theirs, "*CONTACT PAIR")
    assert {name for card in pairs for name in card[2][0]} == surfaces
    assert {card[1]["TYPE"] for card in pairs} == {"SURFACE TO SURFACE"}
    (body,), (hub,) = of(theirs, "*RIGID BODY"), of(theirs, "*NODE")[-1][2]
    assert hub == of(ours, "*NODE")[-1][2][0]
    assert body[1] == {"REF NODE": hub[0], "PIN NSET": "GEAR_HELD"}
    assert {"GEAR_HELD", "PINION_HELD"} <= sets
    assert of(theirs, "*BOUNDARY")[0][2] == [["PINION_HELD", "1", "3"], [hub[0], "1", "5"]]
    assert of(theirs, "*CLOAD")[0][2] == [[hub[0], "6", of(ours, "*CLOAD")[0][2][0][2]]]
    for keyword in "*SURFACE BEHAVIOR", "*FRICTION":
        assert of(theirs, keyword)[0][2] == [of(ours, keyword)[0][2][0][:1]]


def test_gmsh_and_vtk_find_the_same_sets(tmp_path, opened):
    small = case("ring", analysis__positions=1, analysis__mesh="draft")
    grid = pyvista.read(export(small, tmp_path / "a.vtu", format="vtu")[0])
    model = opened(export(small, tmp_path / "a.msh", format="msh")[0])
    groups = {model.getPhysicalName(*group): group for group in model.getPhysicalGroups()}
    assert set(groups) == {name for name in grid.point_data if grid[name].any()}
    for name, group in groups.items():
        points = model.mesh.getNodesForPhysicalGroup(*group)[1].reshape(-1, 3)
        assert points == pytest.approx(grid.points[grid[name] == 1], abs=1e-9)
    bricks = model.mesh.getElementsByType(5)[0]
    assert len(bricks) == grid.n_cells
    assert model.mesh.getElementQualities(bricks, "minDetJac").min() > 0
    # Faces point out of the material: on the pinion's bore, toward the axis.
    (bore,) = model.getEntitiesForPhysicalGroup(*groups["pinion_bore"])
    a, b, c, _ = grid.points[model.mesh.getElementsByType(3, bore)[1].reshape(-1, 4).T - 1]
    assert ((np.cross(b - a, c - a) * a).sum(axis=1) < 0).all()


def test_the_time_series_follows_the_pinion_angle(tmp_path):
    result = run(case(analysis__positions=[3.0, -2.0, 0.5]), tmp_path, report=False)
    series = pyvista.get_reader(tmp_path / "fields" / "influence.pvd")
    assert series.time_values == [-2, 0.5, 3]
    for row in result["solutions"]["influence"]["positions"]:
        series.set_active_time_value(row["pinion_angle"])
        contact, _, pinion = series.read()
        assert np.nanmax(pinion["max_principal"]) == pytest.approx(row["pinion"]["root_tension"])
        assert contact["contact_pressure"].max() > 0.98 * row["max_pressure"]


RELIEVED = {"tip_relief": 0.03, "end_relief": 0.02, "lead_slope": 0.01, "flanks": "left"}
SOLIDS = {
    "crowned by the tool": ("chen-tsay", {}),
    "undercut, chamfered and relieved": (SPUR, {"pinion__teeth": 11, "gear__teeth": 19, "pinion__tip_chamfer": 0.1, "pinion__modifications": RELIEVED, "pair__skew": 0.05}),
    "rounded and blended": (SPUR, {"pinion__teeth": 13, "gear__teeth": 13, "pair__helix_angle": 25, "pinion__face_width": 6, "gear__face_width": 6, "pinion__tip_rounding": 0.3, "gear__tip_rounding": 0.04, "pinion__modifications": {"tip_relief": 0.03, "relief_blend": 0.6, "flanks": "left"}}),
    "notched by grinding": (SPUR, {"pinion__grinding": {"stock": 0.04}, "gear__tip_diameter": 85.4}),
    "large helical ring": ("ring", {"pair__helix_angle": -30, "pair__normal_module": 20, "gear__tip_diameter": None, "pair__center_distance": None, "gear__profile_shift": -0.5, "pinion__face_width": 300, "gear__face_width": 280}),
}  # fmt: skip


@pytest.mark.slow
@pytest.mark.parametrize(
    "name", [slow(n) if n.startswith(("large", "crowned")) else n for n in SOLIDS]
)
def test_step_solids_are_closed_and_on_the_exact_flank(tmp_path, opened, name):
    base, keys = SOLIDS[name]
    made = setup(base, analysis__positions=[2.0], **keys)
    (path,) = export(made.case, tmp_path / "é.stp", format="step")
    assert path.read_text().count("MANIFOLD_SOLID_BREP") == 2
    assert re.findall(r"PRODUCT\('(.*?)'", path.read_text()) == ["gear pair", "pinion", "gear"]
    model, rng = opened(path), np.random.default_rng(0)
    for (_, solid), gear in zip(model.getEntities(3), made.pair.members, strict=True):
        faces = [tag for _, tag in model.getBoundary([(3, solid)], oriented=False)]
        assert not [
            edge
            for _, edge in model.getBoundary([(2, f) for f in faces], oriented=False)
            if model.getType(1, edge) != "Line"
        ]
        # The reader's own quadrature is coarse on a notched fillet.
        assert model.occ.getMass(3, solid) == pytest.approx(volume(gear), rel=2e-3)
        splines = [face for face in faces if model.getType(2, face) == "BSpline surface"]
        axis = made.pair.place(gear, np.array([[0, 0, 0], [0, 0, 1.0]]), 0.0)
        bore = math.pi * gear.bore_radius**2 * gear.face_width
        assert abs(enclosed(model, splines, *axis) - bore) == pytest.approx(volume(gear), rel=2e-4)
        boxes = {face: np.reshape(model.getBoundingBox(2, face), (2, 3)) for face in splines}
        for side in [LEFT, RIGHT] * 20:
            z = gear.face_width * rng.uniform(-0.5, 0.5)
            radius = rng.uniform(*sorted([gear.form_radius(side, z), gear.flank_end_radius]))
            on_flank = radius, gear.half_angle(side, radius, z)
            radii = [gear.rounding_radii(rng.random())] if gear.tip_rounding else []
            for (radius, half), allowed in (
                *(((r, gear.half_angle(side, r, z)), 1e-3 * gear.tip_rounding) for r in radii),
                (on_flank, 1e-3),
                (rng.choice(gear.fillets(z)[side]), 5e-4 * gear.module),
            ):
                angle = (
                    gear.polar_angle(side, half, z) + rng.integers(gear.teeth) * gear.pitch_angle
                )
                point = made.pair.place(
                    gear, rotated(np.array([radius, 0, z]), angle), math.radians(2)
                )
                near = [
                    f
                    for f, (low, high) in boxes.items()
                    if (abs(point.clip(low, high) - point) < 0.02).all()
                ]
                assert (
                    min(math.dist(model.getClosestPoint(2, f, point)[0], point) for f in near)
                    < allowed
                )


def enclosed(model, faces, origin, on_axis):
    """The volume between the faces and an axis, as the flux of half the radial vector."""
    places, weights = np.polynomial.legendre.leggauss(3)

    def rule(low, high, spans):
        edges, step = np.linspace(low, high, spans, endpoint=False, retstep=True)
        return np.add.outer(edges, step * (1 + places) / 2), np.tile(step * weights / 2, spans)

    flux, axis = 0.0, on_axis - origin
    for face in faces:
        (u, du), (v, dv) = map(rule, *model.getParametrizationBounds(2, face), (40, 6))
        at = np.stack(np.meshgrid(u, v, indexing="ij"), -1).ravel()
        points = np.reshape(model.getValue(2, face, at), (-1, 3)) - origin
        tangents = np.reshape(model.getDerivative(2, face, at), (-1, 2, 3)).swapaxes(0, 1)
        radial = points - np.outer(points @ axis, axis)
        flux += np.outer(du, dv).ravel() @ (radial * np.cross(*tangents)).sum(axis=1) / 2
    return abs(flux)


def volume(gear):
    """From the polar area of transverse sections."""
    areas, (places, weights) = [], np.polynomial.legendre.leggauss(9)
    for z in places * gear.face_width / 2:
        area = 0.0
        for side, fillet in gear.fillets(z).items():
            radius = np.linspace(fillet[-1, 0], gear.flank_end_radius, 500)
            if gear.tip_rounding:
                radius = np.append(radius, gear.rounding_radii(np.linspace(1, 0, 50)))
            flank = np.column_stack([radius, gear.half_angle(side, radius, z)])
            tip = [[gear.tip_radius, gear.tip_half_angle(side, z)], [gear.tip_radius, 0]]
            radii, angles = np.vstack([fillet, flank, tip]).T
            area -= gear.teeth * np.trapezoid(radii**2 / 2, angles)
        areas.append(abs(area - math.pi * gear.bore_radius**2))
    return weights @ areas * gear.face_width / 2
