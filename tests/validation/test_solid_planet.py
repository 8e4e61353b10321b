"""The planet in 3D, against CalculiX and a finer solution: docs/evidence.md."""

import subprocess

import numpy as np
import pytest
from pyvista_frd import NativeFile
from scipy.spatial import KDTree

from gearfea.post.root._planet_solid import solid_stress
from gearfea.solvers.calculix import find_ccx
from gearfea.solvers.influence import SolidPlanet
from gearfea.solvers.influence._planet_loads import mesh_turns
from gearfea.surfaces import LEFT, RIGHT, rotated
from gears import pair
from tables import off, publish, show

pytestmark = pytest.mark.validation
# What a force on the middle of a nine-node face is on the corners and sides of an eight-node one.
CENTER = np.array([[-1, 2, -1], [2, 0, 2], [-1, 2, -1]]) / 4


def on_eight_nodes(forces):
    """From (tooth, node along the face, node of a line, xyz)."""
    for a in range(1, forces.shape[1], 2):
        for b in range(1, forces.shape[2], 2):
            middle, forces[:, a, b] = forces[:, a, b].copy(), 0
            forces[:, a - 1 : a + 2, b - 1 : b + 2] += CENTER[..., None] * middle[:, None, None]
    return forces


def by_calculix(model, state, force, folder):
    """The whole gear in C3D20R bricks, under the tooth loads and the solved pin's forces. Returns
    the displacements and the principal stresses, by (tooth, z, section's node)."""
    gear, rim, mesh = model.gear, model.rim, model.rim.sector.mesh
    section, z, turned = rim.sector.points, model._z, model._turned[..., None]
    points = np.zeros((gear.teeth, len(z), len(section), 3))
    points[..., :2], points[..., 2] = section, z[:, None]
    points, forces = rotated(points, turned), np.zeros(points.shape)
    on_flanks = force * model.loads[..., 0].reshape(gear.teeth, len(z), 2, -1, 3)
    for index, side in enumerate((LEFT, RIGHT)):
        forces[:, :, mesh.flanks[0, side]] = on_eight_nodes(on_flanks[:, :, index])
    pressed = state.forces.reshape(gear.teeth, rim.around, -1)
    pressed = np.concatenate([pressed, np.roll(pressed[:, :1], -1, axis=0)], axis=1)
    bore = mesh.bore[np.argsort(section[mesh.bore, 1])]
    on_bore = np.einsum("tah,zh,nka->tznk", pressed, rim.along, rim._on_bore[bore])
    forces[:, :, bore] = on_eight_nodes(on_bore)

    flat = points.reshape(-1, 3)
    numbers = np.array([min(each) for each in KDTree(flat).query_ball_point(flat, 1e-6)])
    total = np.zeros(flat.shape)
    np.add.at(total, numbers, rotated(forces, turned).reshape(-1, 3))
    numbers = numbers.reshape(points.shape[:3])
    low, middle, high = (numbers[:, k : len(z) - 2 + k : 2][:, :, mesh.cells] for k in range(3))
    parts = low[..., :4], high[..., :4], low[..., 4:8], high[..., 4:8], middle[..., :4]
    bricks = np.concatenate(parts, axis=-1).reshape(-1, 20) + 1
    # Six supports, which balanced loads leave slack, on the bore at mid-face.
    a, b, c = numbers[[0, gear.teeth // 2, gear.teeth // 4], len(z) // 2, bore[0]] + 1
    lines = [
        "*NODE",
        *("{},{:.10e},{:.10e},{:.10e}".format(n, *flat[n - 1]) for n in np.unique(bricks)),
        "*ELEMENT,TYPE=C3D20R,ELSET=ALL",
        *(
            ",".join(map(str, [n, *each[:15]])) + ",\n" + ",".join(map(str, each[15:]))
            for n, each in enumerate(bricks, 1)
        ),
        "*MATERIAL,NAME=M\n*ELASTIC\n206000,0.3\n*SOLID SECTION,ELSET=ALL,MATERIAL=M",
        f"*BOUNDARY\n{a},1,3\n{b},2,3\n{c},3,3\n*STEP\n*STATIC\n*CLOAD",
        *(f"{n + 1},{k + 1},{total[n, k]:.10e}" for n, k in np.argwhere(total)),
        "*NODE FILE\nU\n*EL FILE\nS\n*END STEP\n",
    ]
    (folder / "job.inp").write_text("\n".join(lines))
    subprocess.run([find_ccx(), "job"], cwd=folder, check=True, capture_output=True)
    moved, stress = np.zeros(flat.shape), np.zeros((len(flat), 6))
    with NativeFile(folder / "job.frd") as frd:
        for values, name in (moved, "DISP"), (stress, "STRESS"):
            values[frd.node_ids - 1] = frd.array(0, frd.find_array(0, name))[:, : values.shape[1]]
    principal = np.linalg.eigvalsh(stress[:, [[0, 3, 5], [3, 1, 4], [5, 4, 2]]])
    return moved[numbers], principal[numbers]


def test_a_helical_planet_against_calculix(tmp_path):
    keys = {"pinion__teeth": 18, "pinion__rim_thickness": 7.0, "pinion__face_width": 18.0}
    gear = pair("thin-rim-planet", pair__helix_angle=20, **keys).pinion
    force, clearance, turns = 6000.0, 0.03, mesh_turns(gear, 1)[:1]
    (ours,) = SolidPlanet(gear, turns=turns).solve(force, clearance)
    # CalculiX could not afford the usual section for every tooth.
    model = SolidPlanet(gear, 0.8, turns)
    (state,) = model.solve(force, clearance)
    moved, principal = by_calculix(model, state, force, tmp_path)

    mesh, rows = model.rim.sector.mesh, []
    fillets = np.concatenate([mesh.fillets[0, side] for side in (LEFT, RIGHT)])
    for name, teeth in ("All teeth", slice(None)), ("Over the pin", slice(3, 7)):
        theirs = principal[teeth][:, :, fillets]
        for kind, value, reference in [
            ("tension", ours.largest[teeth].max(), theirs.max()),
            ("compression", ours.smallest[teeth].min(), theirs.min()),
        ]:
            figures = f"{value:.0f}", f"{reference:.0f}", off(value, reference)
            rows.append((f"{name}: {kind}, MPa", *figures))

    # CalculiX's bore must take the solved shape, but for a rigid motion, or the forces are wrong.
    # Both are means under the pressure functions.
    rim, bore = model.rim, mesh.bore[np.argsort(model.rim.sector.points[mesh.bore, 1])]
    unit = on_eight_nodes(
        np.einsum("zh,nka->ahznk", rim.along, rim._on_bore[bore]).reshape(
            -1, len(rim.along), len(bore), 3
        )
    )
    own_axes = rotated(moved[:, :, bore], -model._turned[..., None])
    means = np.einsum("fznk,tznk->tf", unit, own_axes).reshape(gear.teeth, rim.around + 1, -1)
    means[:, 0] += np.roll(means[:, -1], 1, axis=0)
    theirs = means[:, :-1].ravel()
    motions = np.linalg.qr(model._rigid)[0]
    own, theirs = (x - motions @ (motions.T @ x) for x in (state.outward.ravel(), theirs))
    figures = (f"{1e3 * np.ptp(each):.1f}" for each in (own, theirs))
    rows.append(
        ("Range of the bore's radial motion, µm", *figures, off(np.ptp(own), np.ptp(theirs)))
    )
    assert np.abs(own - theirs).max() < 0.02 * np.ptp(theirs)
    assert [float(row[1]) for row in rows] == pytest.approx(
        [float(row[2]) for row in rows], rel=0.05
    )
    publish("planet", ["", "gearfea", "CalculiX", "Difference"], rows)


def test_twice_as_fine():
    planets = {
        "The bundled case": ({}, 0.2),
        "Rim 7.2, clearance 0.4": ({"pinion__rim_thickness": 7.2}, 0.4),
        "Helix 15°, clearance 0.02": ({"pair__helix_angle": 15}, 0.02),
        "Helix 15°, clearance 0.2": ({"pair__helix_angle": 15}, 0.2),
    }
    rows, models = [], {}
    for name, (keys, clearance) in planets.items():
        gear = pair("thin-rim-planet", **keys).pinion
        if str(keys) not in models:
            models = {str(keys): [SolidPlanet(gear, fineness) for fineness in (1, 2)]}
        usual, fine = (
            solid_stress(gear, each.solve(11160, clearance), 1, 1) for each in models[str(keys)]
        )
        stresses = [(usual.tension, fine.tension), (usual.compression, fine.compression)]
        on_pin = [
            (getattr(usual.pin, key), getattr(fine.pin, key))
            for key in ("pressure", "ovalisation", "tilt")
        ]
        cells = [off(a, b) if a and b and abs(b) > 1e-6 else "" for a, b in stresses + on_pin]
        rows.append((name, *cells))
        assert [a / b for a, b in stresses] == pytest.approx([1, 1], abs=0.05), rows
    header = ["Planet", "Tension", "Compression", "Pressure", "Ovalisation", "Tilt"]
    show(header, rows)
