"""The planet on its pin: its scaling law, a thin ring's closed form, and CalculiX."""

import subprocess

import numpy as np
import pytest
from pyvista_frd import NativeFile

from gearfea.pipeline import InputError, planet
from gearfea.solvers.calculix import find_ccx
from gearfea.solvers.plane import Planet
from gearfea.solvers.plane._lines import surface_strain
from gearfea.surfaces import LEFT, RIGHT, NormalSection
from gears import case, pair

STRESSES = "reaction_tension", "loaded_tension", "loaded_compression"
SMALL = {"pinion__teeth": 18, "pinion__rim_thickness": 6.0}


def plane(**keys):
    return case("thin-rim-planet", planet__in_3d=False, **keys)


def solve(**keys):
    return planet(plane(**keys))["planet"]


def test_scaling_law():
    """The thin-rim planet paper's Eqs. 10 and 11: the same clearance for each unit of load gives
    the same stress for each."""
    plain = solve(**SMALL, planet__radial_clearance=0.03)
    heavier = solve(**SMALL, planet__radial_clearance=0.09, planet__normal_force=3 * 11160)
    larger = solve(
        pinion__teeth=18, pinion__rim_thickness=12, pair__normal_module=6, planet__radial_clearance=0.06, planet__normal_force=2 * 11160
    )  # fmt: skip
    assert [heavier[key] / 3 for key in STRESSES] == pytest.approx(
        [plain[key] for key in STRESSES], rel=1e-6
    )
    assert [larger[key] for key in STRESSES] == pytest.approx(
        [plain[key] for key in STRESSES], rel=1e-6
    )
    assert plain["mean"] + plain["amplitude"] == pytest.approx(max(plain[key] for key in STRESSES))


def test_clearance_shrinks_the_arc_and_raises_the_reaction_stress():
    tight, loose, looser = (
        solve(**SMALL, planet__radial_clearance=each) for each in (0.02, 1.5, 3)
    )
    (wide,), (narrow,) = tight["contact_arcs"], loose["contact_arcs"]
    assert wide["from"] + wide["to"] == pytest.approx(180)
    assert wide["to"] - wide["from"] > 90 > 15 > narrow["to"] - narrow["from"]
    assert narrow["line_load"] == pytest.approx(2 * 372 * np.cos(np.radians(29.9)), rel=0.01)
    assert loose["reaction_tension"] > 2 * tight["reaction_tension"]
    assert looser["reaction_tension"] == pytest.approx(loose["reaction_tension"], rel=0.02)


@pytest.mark.parametrize(("rim", "warned"), [(7.2, True), (13.5, False)])
def test_a_higher_tension_opposite_the_pin_is_warned_of(rim, warned):
    result = planet(plane(pinion__rim_thickness=rim, planet__radial_clearance=0.4))
    found = result["planet"]
    assert (max(found["around_rim"]["largest"]) > 1.3 * found["tension"]) == warned
    assert found["whole_rim"]["tension"] == pytest.approx(
        max(found["around_rim"]["largest"]), rel=1e-5
    )
    assert (found["whole_rim"]["amplitude"] > 1.1 * found["amplitude"]) == warned
    assert any("is too low" in each for each in result["warnings"]) == warned


def test_line_contact_stress_follows_the_rim_number():
    """The thin-rim planet paper's Eq. 3, as a trend."""
    rows = [solve(pinion__rim_thickness=rim, planet__radial_clearance=6) for rim in (6.6, 9.6)]
    ratios = [row["reaction_tension"] / row["rim_number"] for row in rows]
    assert ratios[0] == pytest.approx(ratios[1], rel=0.06)


@pytest.mark.parametrize(
    ("teeth", "rim", "clearance"),
    [(22, 6.3, 0.09), (31, 10.5, 0.12), (47, 8.4, 0.8), (54, 13.0, 0.2), (26, 5.4, 0.2)],
)
def test_formulas_on_planets_left_out_of_the_fit(teeth, rim, clearance):
    result = planet(
        plane(
            pinion__teeth=teeth,
            pinion__rim_thickness=rim,
            planet__radial_clearance=clearance,
        )
    )
    found = result["planet"]
    assert not [each for each in result["warnings"] if "fitted" in each]
    assert [found["formulas"][key] for key in STRESSES] == pytest.approx(
        [found[key] for key in STRESSES], rel=0.1
    )


def test_formulas_warn_outside_their_range(tmp_path):
    result = planet(
        plane(pinion__teeth=14, pinion__rim_thickness=9, pair__pressure_angle=22),
        tmp_path,
    )
    assert sum("were fitted with" in each for each in result["warnings"]) >= 3
    assert result["checks"][0]["passed"] is None
    assert "were fitted with" in (tmp_path / "report.html").read_text("utf-8")


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"planet__radial_clearance": None}, "is missing"),
        ({"planet__radial_clearance": 40}, "too large"),
        ({"pair__helix_angle": 10}, "planet.in_3d = false"),
    ],
)
def test_bad_planet(keys, words):
    with pytest.raises(InputError, match=words):
        solve(**keys)


@pytest.mark.ccx
@pytest.mark.slow
def test_against_calculix_with_a_round_pin(tmp_path):
    line_load, clearance = 372.0, 0.05
    gear = NormalSection.of(pair("thin-rim-planet", **SMALL).pinion)
    model = Planet(gear, 1)
    ours, mesh = model.solve(line_load, clearance), model.mesh
    points, cells = mesh.points, mesh.cells[:, :8]

    # The pin is a held ring of elements, which starts just pressing on the top of the bore.
    angle = np.linspace(0, 2 * np.pi, 720, endpoint=False)
    radii = gear.bore_radius - clearance - np.array([2.0, 1, 0])[:, None, None]
    pin = (radii * np.column_stack([np.cos(angle), np.sin(angle)]) + [0, clearance + 2e-3]).reshape(
        -1, 2
    )
    nodes = [(0, 0), (2, 0), (2, 2), (0, 2), (1, 0), (2, 1), (1, 2), (0, 1)]
    ring = len(points) + np.column_stack(
        [720 * a + (np.arange(0, 720, 2) + b) % 720 for a, b in nodes]
    )
    on_bore = np.isin(cells[:, [[0, 1], [1, 2], [2, 3], [3, 0]]], mesh.held).all(axis=-1)
    on_axis = mesh.held[np.abs(points[mesh.held, 0]) < 1e-6]
    everything = np.vstack([points, pin])
    lines = [
        "*NODE",
        *(
            f"{n + 1},{everything[n, 0]:.12e},{everything[n, 1]:.12e}"
            for n in np.union1d(cells, ring)
        ),
    ]
    lines += [
        "*ELEMENT,TYPE=CPS8,ELSET=ALL",
        *(",".join(map(str, [n, *cell + 1])) for n, cell in enumerate(np.vstack([cells, ring]), 1)),
    ]
    lines += [
        "*SURFACE,NAME=BORE",
        *(f"{cell + 1},S{side + 1}" for cell, side in np.argwhere(on_bore)),
    ]
    lines += ["*SURFACE,NAME=PIN", *(f"{len(cells) + n + 1},S2" for n in range(len(ring)))]
    lines += ["*MATERIAL,NAME=M\n*ELASTIC\n206000,0.3\n*SOLID SECTION,ELSET=ALL,MATERIAL=M\n0.1"]
    lines += ["*SURFACE INTERACTION,NAME=I\n*SURFACE BEHAVIOR,PRESSURE-OVERCLOSURE=LINEAR\n1e6"]
    lines += ["*CONTACT PAIR,INTERACTION=I,TYPE=SURFACE TO SURFACE\nBORE,PIN", "*BOUNDARY"]
    lines += (
        [f"{n + 1},1,2" for n in np.unique(ring)]
        + [f"{n + 1},1,1" for n in on_axis]
        + ["*STEP\n*STATIC\n*CLOAD"]
    )
    lines += [
        f"{n + 1},{axis + 1},{0.1 * line_load * model.loads[n, axis]:.12e}"
        for n, axis in np.argwhere(model.loads)
    ]
    (tmp_path / "job.inp").write_text(
        "\n".join([*lines, "*NODE FILE,OUTPUT=2D,DOUBLE\nU\n*END STEP\n"])
    )
    subprocess.run([find_ccx(), "job"], cwd=tmp_path, check=True, capture_output=True)

    moved = np.zeros((len(everything), 2))
    with NativeFile(tmp_path / "job.frd") as frd:
        step = frd.n_steps - 1
        moved[frd.node_ids - 1] = frd.array(step, frd.find_array(step, "DISP"))[:, :2]
    for side in LEFT, RIGHT:
        theirs = 206000 * np.array(
            [surface_strain(points, moved, mesh.fillets[tooth, side])[2] for tooth in range(18)]
        )
        for teeth, extreme in (slice(2, 8), np.max), ([0, 9], np.max), ([0, 9], np.min):
            assert extreme(ours.stress[side][teeth]) == pytest.approx(
                extreme(theirs[teeth]), rel=0.03
            )
