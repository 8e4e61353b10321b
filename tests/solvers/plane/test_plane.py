"""Plane finite and boundary elements, against closed forms and each other."""

import numpy as np
import pytest

from gearfea.pipeline import InputError, root, run
from gearfea.solvers.plane._boundary_elements import BoundaryModel
from gearfea.solvers.plane._finite_elements import PlaneModel
from gearfea.solvers.plane._lines import edges_of, surface_strain
from gearfea.surfaces import LEFT, Material, NormalSection, to_plane
from gears import SPUR, case, pair, random_setups
from tables import check

STEEL = Material(2e5, 0.3)
FAR = 400.0


def hole(count, ratio):
    """An ellipse with semi-axes `ratio` along x and 1 along y, and a far circle, both anticlockwise."""
    angle = np.linspace(0, 2 * np.pi, 2 * count, endpoint=False)
    circle = np.column_stack([np.cos(angle), np.sin(angle)])
    return circle * [ratio, 1], FAR * circle, np.append(np.arange(2 * count), 0)


def inglis(points, ratio):
    """Hoop stress on the hole under unit tension along y."""
    m, cosine = (
        (ratio - 1) / (ratio + 1),
        np.cos(2 * np.arctan2(points[:, 1], points[:, 0] / ratio)),
    )
    return (1 - m**2 - 2 * m + 2 * cosine) / (1 - 2 * m * cosine + m**2)


def kirsch(x):
    """(xx, yy, xy) on the x axis beside a round hole."""
    return np.column_stack([1.5 * (x**-2 - x**-4), 1 + 0.5 * x**-2 + 1.5 * x**-4, 0 * x])


@pytest.mark.parametrize("ratio", [1, 2.5])
def test_finite_elements_meet_inglis(ratio):
    inner, outer, line = hole(96, ratio)
    shares = (np.geomspace(1, FAR, 61) - 1) / (FAR - 1)
    shares = np.interp(np.arange(121) / 2, np.arange(61), shares**1.15)[:, None, None]
    points = (inner * (1 - shares) + outer * shares).reshape(-1, 2)
    i, j = np.meshgrid(np.arange(0, 120, 2), np.arange(0, 192, 2), indexing="ij")
    nodes = [(0, 0), (2, 0), (2, 2), (0, 2), (1, 0), (2, 1), (1, 2), (0, 1), (1, 1)]
    cells = np.stack([(i + a) * 192 + (j + b) % 192 for a, b in nodes], axis=-1).reshape(-1, 9)
    forces, held = np.zeros(points.shape), np.zeros(points.shape, dtype=bool)
    rim = edges_of(120 * 192 + line)
    np.add.at(forces[:, 1], rim, np.array([1, 4, 1]) / 6 * 2 * np.pi / 96 * points[rim, 1])
    held[[120 * 192, 120 * 192 + 96], 1] = held[120 * 192 + 48, 0] = True
    model = PlaneModel(points, cells, STEEL)
    model.hold(held)
    moved = model.solve(forces)
    places, _, strain = surface_strain(points, moved, line)
    assert 2e5 * strain == pytest.approx(inglis(places, ratio), abs=0.02)
    if ratio == 1:
        x = np.array([1.05, 1.3])
        assert model.stress_at(moved, np.column_stack([x, 0 * x])) == pytest.approx(
            kirsch(x), abs=0.02
        )


@pytest.mark.parametrize("ratio", [1, 2.5])
def test_boundary_elements_meet_inglis(ratio):
    """The plate is pulled by a load on its rim's top, against its held bottom."""
    inner, _, line = hole(64, ratio)
    steps = np.linspace(-1, 1, 17)[:-1]
    ones = np.ones(16)
    box = np.vstack(
        [np.c_[steps, -ones], np.c_[ones, steps], np.c_[-steps, ones], np.c_[-ones, -steps]]
    )
    points = np.vstack([inner, box * [FAR / 3, FAR]])
    edges = np.vstack([edges_of(line[::-1]), 128 + edges_of(np.append(np.arange(64), 0))])
    tractions = np.zeros((8, 3, 2, 1))
    tractions[:, :, 1] = 1
    solution = BoundaryModel(points, edges, 64 + np.arange(8), STEEL).solve(
        80 + np.arange(8), tractions
    )
    places, _, strain = surface_strain(points, solution.moved, line)
    assert 2e5 * strain[:, 0] == pytest.approx(inglis(places, ratio), abs=0.02)
    if ratio == 1:
        x = np.array([1.05, 1.3])
        assert solution.stress_at(np.column_stack([x, 0 * x]), 0.002)[0] == pytest.approx(
            kirsch(x), abs=0.02
        )


def plane(base=SPUR, **keys):
    return root(case(base, root__local=False, **keys))["root"]


def measured():
    return to_plane(pair(pinion__tool__tip_radius_factor=0.25).pinion.fillets(0.0)[LEFT])[
        ::-12, ::-1
    ]


FILLETS = {
    "plain": {},
    "notched": {"pinion__grinding": {"stock": 0.1, "addendum_factor": 1.0}},
    "asymmetric": {"pinion__tool__tip_radius_factor": [0.6, 0.1], "load__flank": "right"},
    "protuberance": {
        "pinion__tool": {"protuberance": 0.15, "addendum_factor": 1.45},
        "pinion__grinding": {"stock": 0.1},
    },
    "measured": {"pinion__fillet_points": measured()},
    "chamfered helical, at the tip": {
        "pair__helix_angle": 30,
        "pinion__tip_chamfer": 0.15,
        "root__load_at": "tip",
    },
    "rounded helical, at the tip": {
        "pair__helix_angle": 30,
        "pinion__tip_rounding": 0.3,
        "root__load_at": "tip",
    },
}


@pytest.mark.slow
@pytest.mark.parametrize("keys", FILLETS.values(), ids=FILLETS)
def test_the_two_methods_agree(keys):
    found = plane(**keys)
    for key in "stress", "compression":
        assert found["bem"][key] == pytest.approx(found["fem"][key], rel=0.015)
    assert found["bem"]["tangent_angle"] == pytest.approx(found["fem"]["tangent_angle"], abs=4)
    fem, bem = (
        [max(each["von_mises"]) for each in found[name]["loaded_side"]["below"]]
        for name in ("fem", "bem")
    )
    assert bem == pytest.approx(fem, rel=0.02)
    assert found["fem"]["stress"] > fem[0] > fem[1]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("base", "name"), [(SPUR, "plain"), (SPUR, "notched"), ("kawalec-ring", "plain")]
)
def test_halving_the_elements_moves_nothing(base, name):
    default, halved = (
        plane(base, **FILLETS[name], root__depths=[], root__fineness=each)["fem"] for each in (2, 4)
    )
    assert default["stress"] == pytest.approx(halved["stress"], rel=0.005)


@pytest.mark.slow
def test_random_gears_give_the_same_stress_by_both_methods():
    for index, each in enumerate(random_setups(21, 10)):
        keys = {
            "root__member": ["pinion", "gear"][index % 2],
            "root__depths": [],
            "root__local": False,
        }
        assert check(root(case(each.case, **keys)), "plane_methods_agree")["passed"]


@pytest.mark.parametrize(("shift", "tight"), [(0.0, False), (0.85, True)])
@pytest.mark.slow
def test_a_tight_fillet_is_resolved_in_the_plane_and_warned_of_in_3d(shift, tight):
    """A sharp rack leaves a radius of h²/(r + h), where h is its depth below the pitch line."""
    keys = {"pinion__tool__tip_radius_factor": 0, "pinion__profile_shift": shift}
    sharp = case(**keys, analysis__positions=[0.0], analysis__mesh="draft", root__local=False)
    assert check(root(sharp), "plane_methods_agree")["passed"]
    assert any("pinion's fillet is tighter" in each for each in run(sharp)["warnings"]) == tight


def test_plane_strain_changes_von_mises_only():
    stress, strain = (
        plane(root__plane=kind, root__depths=[])["fem"] for kind in ("stress", "strain")
    )
    assert strain["stress"] == pytest.approx(stress["stress"], rel=0.01)
    assert max(strain["loaded_side"]["von_mises"]) / max(
        strain["loaded_side"]["principal"]
    ) == pytest.approx(0.79**0.5, rel=1e-4)


def test_normal_section_has_the_normal_tooth_thickness_and_pressure_angle():
    section = NormalSection.of(pair(pair__helix_angle=35, pinion__teeth=60).pinion)
    radius = section.reference_radius
    assert 2 * radius * section.half_angle(LEFT, radius, 0.0) == pytest.approx(np.pi, rel=1e-3)
    assert radius * section.pitch_angle == pytest.approx(2 * np.pi, rel=0.02)
    point, force = section.load_point(LEFT, section.source.reference_radius)
    assert np.degrees(np.arcsin(-force @ point / radius)) == pytest.approx(20, abs=0.1)


def test_modified_iso_on_a_rack_cut_spur_gear_is_the_standard():
    found = root(case(root__local=False, root__depths=[], iso__edition=1996))
    real = found["root"]["iso"]["real fillet, 30°"]
    assert real == pytest.approx(found["root"]["iso"]["standard"], rel=1e-3)
    assert real["stress"] == pytest.approx(found["iso"]["pinion"]["sigma_F0"], rel=1e-3)


HELD_OUT = {
    "Paucker's": ("paucker-helical", {}),
    "20°, shifted": (
        SPUR,
        {
            "pair__helix_angle": 20,
            "pinion__teeth": 23,
            "pinion__profile_shift": 0.3,
            "root__member": "gear",
        },
    ),
    "14°, crowned, 22.5°": (
        SPUR,
        {
            "pair__helix_angle": -14,
            "pair__pressure_angle": 22.5,
            "pinion__modifications__lead_crowning": 0.005,
        },
    ),
    "narrow ring": ("kawalec-ring", {}),
    "example 4": ("chen-tsay-involute", {}),
    "notched": (SPUR, {"pair__helix_angle": 16, **FILLETS["notched"]}),
}


@pytest.mark.slow
@pytest.mark.parametrize(("base", "keys"), HELD_OUT.values(), ids=HELD_OUT)
def test_local_method_against_3d(base, keys, tmp_path):
    result = root(case(base, analysis__positions=6, **keys), tmp_path, report=False)
    local = result["root"]["local"]
    assert [local["tension"], local["compression"]] == pytest.approx(
        [local["solid_tension"], local["solid_compression"]], rel=0.08
    )
    with np.load(tmp_path / "local.npz") as field:
        assert field["stress"].shape[::2] == (len(field["pinion_angle"]), len(field["z"]), 3)
        assert field["stress"].max() == pytest.approx(local["tension"], rel=1e-5)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"root__load_at": 30}, "root.load_at = 30 is not on the pinion's flank"),
        ({"root__teeth": 4}, "root.teeth = 4 must be odd"),
        ({"root__depths": [5]}, "root.depths"),
        ({"pair__center_distance": 64}, 'root.load_at = "hpstc" needs a pair that runs'),
    ],
)
def test_bad_root_table(keys, words):
    with pytest.raises(InputError, match=words):
        root(case(**keys))


def test_a_tip_load_needs_no_working_mate(tmp_path):
    result = root(case(pair__center_distance=64, root__load_at="tip"), tmp_path)
    assert result["root"]["fem"]["stress"] == plane(root__load_at="tip")["fem"]["stress"]
    assert result["geometry"] is result["root"]["local"] is None
    assert "does not run" in (tmp_path / "report.html").read_text("utf-8")
