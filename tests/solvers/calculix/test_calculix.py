"""The real CalculiX, on meshes as small as still give an answer."""

import numpy as np
import pytest
from pyvista_frd import NativeFile

from gearfea.pipeline import run
from gearfea.pipeline._jobs._post import solved_decks
from gearfea.solvers import calculix
from gearfea.solvers.calculix._archive import load_archive
from gears import SPUR, TINY, case, slow
from tables import check, headline, positions

pytestmark = pytest.mark.ccx


def solve(base, folder=None, **keys):
    keys = {"analysis__mesh": TINY, "analysis__positions": [0.0], "ccx__jobs": 1} | keys
    return run(case(base, **keys), folder, solver="ccx", report=False)


@pytest.fixture(scope="module")
def main_job(tmp_path_factory):
    folder = tmp_path_factory.mktemp("größe mit Leerzeichen")
    return solve("chen-tsay", folder, analysis__mesh="draft"), folder


@pytest.fixture(scope="module")
def plain():
    return positions(solve("chen-tsay"))[0]


def test_main_job_meets_hertz(main_job):
    result = main_job[0]
    (row,) = positions(result)
    assert row["max_pressure"] == pytest.approx(1440.5, rel=0.02)
    assert row["pairs"][0]["patch"]["half_width"] == pytest.approx(0.228, rel=0.06)
    assert row["max_pressure_at"]["z"] == pytest.approx(0.82, abs=0.05)
    assert row["gear_torque"] == pytest.approx(150, rel=1e-3)
    # Recomputed independently on another mesh: 13.6 µm, +90 and -93 MPa.
    assert row["transmission_error"] == pytest.approx(13.6, rel=0.05)
    assert headline(row)[1:3] == pytest.approx([90, -93], rel=0.1)
    assert row["model"]["element_types"] == "C3D8, C3D8R, C3D20R, C3D20"
    assert row["pinion"]["tension"]["side"] == "left"
    assert 25 < row["pinion"]["tension"]["tangent_angle"] < 55
    assert [each["name"] for each in result["checks"] if not each["passed"]] == [
        "plate_root_stress",
        "plate_transmission_error",
        "agma_contact",
        "agma_bending",
        "iso_contact",
        "iso_root",
        "edge_contact",  # which one position cannot pass
        "edge_root_stress",
    ]


def test_pressure_and_fillet_stress_agree_with_what_calculix_prints(main_job):
    setup, (deck,) = solved_decks(main_job[1])
    position, pinion = (
        calculix.CalculiX().read_deck(setup.problem, deck),
        load_archive(deck)[0].pinion,
    )
    with NativeFile(deck.with_suffix(".frd")) as frd:
        printed = frd.array(frd.n_steps - 1, frd.find_array(frd.n_steps - 1, "CONTACT"))[:, 3]
        rows = np.searchsorted(frd.node_ids, pinion.flanks[0, 1][:, 1:] + 1)
    assert position.loads[0].pressure == pytest.approx(printed[rows], abs=5)
    extrapolated = position.fields[0].data["max_principal"][pinion.fillets[0, 1]].max()
    assert positions(main_job[0])[0]["pinion"]["root_tension"] == pytest.approx(
        extrapolated, rel=0.1
    )


@pytest.mark.slow
def test_scale_and_mirror_change_no_stress(plain):
    small = {
        f"{m}__{k}": v / 10
        for m in ("pinion", "gear")
        for k, v in (("face_width", 40), ("rim_thickness", 8))
    }
    changed = solve(
        "chen-tsay",
        **small,
        pair__normal_module=0.4,
        pair__helix_angle=-15,
        gear__tool={"profile_radius": 100, "guide_radius": 20},
        load__torque=0.15,
        load__flank="right",
    )
    assert headline(positions(changed)[0]) == pytest.approx(headline(plain), rel=5e-3)
    assert positions(changed)[0]["transmission_error"] == pytest.approx(
        plain["transmission_error"] / 10, rel=5e-3
    )


@pytest.mark.slow
def test_mesh_cycle_of_a_spur_pair():
    result = solve("fzg-c", analysis__positions=4, ccx__jobs=2)
    rows, cycle = positions(result), result["solutions"]["ccx"]["cycle"]
    assert [row["pinion_angle"] for row in rows] == [-11.25, -5.625, 0, 5.625]
    assert rows[2]["load_share"] == [1]
    assert rows[2]["max_pressure"] == pytest.approx(1347, rel=0.04)
    assert rows[0]["load_share"] == pytest.approx([0.5, 0.5], abs=0.08)
    assert 1.3 < rows[0]["mesh_stiffness"] / rows[2]["mesh_stiffness"] < 2
    assert cycle["covers_pitch"]
    assert 1 < cycle["face_load_factor"] < 1.1
    history = cycle["pinion"]["left_fillet"]
    assert history["max"] == pytest.approx(cycle["pinion"]["root_tension"])
    assert history["mean"] - history["amplitude"] == pytest.approx(history["min"])
    assert history["min"] < 0  # from the load on the tooth ahead
    for name in "torque_balance", "hertz_pressure", "agma_contact", "agma_bending", "omitted_pairs":
        assert check(result, name)["passed"]
    for name in "plate_root_stress", "plate_transmission_error", "iso_contact", "iso_root":
        assert check(result, name)["passed"]


@pytest.mark.slow
def test_ring_with_two_materials():
    result = solve("ring", gear__material__youngs_modulus=110000, load__flank="right")
    assert positions(result)[0]["max_pressure"] == pytest.approx(
        result["hertz"]["max_pressure"], rel=0.05
    )


@pytest.mark.slow
def test_misalignment_loads_one_edge_and_fails_that_check():
    result = solve("fzg-c", pair__skew=0.2, load__torque=60, gear__face_width=18)
    (row,) = positions(result)
    assert row["edge_pressure_at"]["z"] == pytest.approx(7)
    assert row["pinion"]["tension"]["z"] > 2
    assert result["solutions"]["ccx"]["cycle"]["face_load_factor"] > 2
    assert check(result, "edge_contact")["passed"] is False


def test_a_helical_line_keeps_its_node_at_each_face_end(tmp_path):
    """Mortar contact gives a node that misses the gear its neighbour's pressure. Beside a real
    face end the pressure is never level."""
    lone = {"analysis__tooth_pairs": 1, "analysis__neighbor_teeth": 0, "load__torque": 15}
    solve(SPUR, tmp_path, pair__helix_angle=25, gear__face_width=6, pinion__face_width=6, **lone)
    setup, (deck,) = solved_decks(tmp_path)
    (load,) = calculix.CalculiX().read_deck(setup.problem, deck).loads
    peaks = load.pressure.max(axis=1)
    assert peaks.min() > 0
    assert np.abs(peaks[[0, -1]] / peaks[[1, -2]] - 1).min() > 0.02


@pytest.mark.slow
def test_friction_stiffens_the_standing_pair(plain):
    stuck = solve("chen-tsay", analysis__friction=0.1)
    assert positions(stuck)[0]["transmission_error"] < 0.995 * plain["transmission_error"]
    assert check(stuck, "torque_balance")["passed"]


@pytest.mark.slow
@pytest.mark.parametrize("contact", [slow("node"), "surface"])
def test_penalty_methods_carry_the_same_load(contact):
    row = positions(solve("chen-tsay", ccx__contact=contact))[0]
    assert row["max_pressure"] == pytest.approx(1440.5, rel=0.07)


def test_checks_catch_a_soft_penalty():
    assert check(solve("chen-tsay", ccx__penalty=2e5), "hertz_pressure")["passed"] is False


def test_checks_catch_a_coarse_band():
    result = solve("chen-tsay", analysis__mesh=TINY | {"across_contact": 2})
    assert check(result, "elements_across_patch")["passed"] is False


def test_deck_keeps_within_the_readers_limits(main_job):
    lines = (main_job[1] / "ccx/position-000/job.inp").read_text("ascii").splitlines()
    rows = [
        line.split(",") for line in lines if not line.startswith("*") and "Gear pair" not in line
    ]
    assert max(map(len, rows)) <= 16
    assert max(len(entry.strip()) for row in rows for entry in row) <= 20
    assert not np.any(["nan" in line for line in lines if not line.startswith("*")])
