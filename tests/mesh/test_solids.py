"""STEP solids of real bodies and shafts, against the volumes of cylinders."""

import math
import re

import gmsh
import numpy as np
import pytest

from gearfea.mesh import write_step
from gears import case, pair, set_up, slow
from supports import shaft

SMALL = {"pinion__teeth": 13, "gear__teeth": 13, "pinion__profile_shift": 0.3, "gear__profile_shift": 0.3}  # fmt: skip
ROOT = 11.1  # radius; the tip's is 15.6, and the face is 16 wide


def solids(folder, **keys):
    """By name, each one's volume over π, and the z of its centre."""
    write_step(
        path := folder / "pair.step", set_up(case(**SMALL | keys), frees_rims=False).pair, 0.1
    )
    names = re.findall(r"PRODUCT\('(.*?)'", path.read_text())[1:]
    gmsh.initialize(readConfigFiles=False, interruptible=False)
    try:
        gmsh.option.setNumber("General.Terminal", 0)
        found = gmsh.model.occ.importShapes(str(path))
        return {
            name: (
                gmsh.model.occ.getMass(*each) / math.pi,
                gmsh.model.occ.getCenterOfMass(*each)[2],
            )
            for name, each in zip(names, found, strict=True)
        }
    finally:
        gmsh.finalize()


def on(*sections):
    return shaft(list(sections), [-20, 20], 20)


def test_a_web_its_hub_and_a_shaft_in_its_bore(tmp_path):
    web = {"thickness": 4, "offset": 6, "hub_diameter": 10}
    found = solids(
        tmp_path,
        pinion__rim_thickness=3,
        pinion__web=web,
        pinion__bore_diameter=6,
        pinion__shaft=on([-30, 8, 6, 2], [8, 25, 9]),
        gear__rim_thickness=3,
    )
    assert list(found) == ["pinion", "pinion shaft", "gear"]
    webs, hub = 4 * ((ROOT - 3) ** 2 - 5**2), 16 * (5**2 - 3**2)
    volume, middle = found["pinion"]
    assert volume - found["gear"][0] == pytest.approx(webs + hub, rel=1e-3)
    assert volume * middle == pytest.approx(6 * webs, rel=1e-3)
    assert found["pinion shaft"][0] == pytest.approx(38 * (3**2 - 1) + 17 * 4.5**2)


@pytest.mark.parametrize(
    ("sections", "volume"),
    [
        ([[-30, -12, 10], [-12, 14, 18, 4], [14, 25, 12]], 18 * 25 + 10 * 81 - 26 * 4 + 11 * 36),
        ([[-30, 8, 10], [8, 25, 26]], 22 * 25 + 17 * 13**2),
    ],
    ids=["with a cavity", "with a shoulder above the roots"],
)
def test_a_pinion_cut_on_its_shaft_is_one_solid(tmp_path, sections, volume):
    found = solids(tmp_path, pinion__shaft=on(*sections), gear__bore_diameter=10)
    assert list(found) == ["pinion", "gear"]
    assert found["pinion"][0] - found["gear"][0] == pytest.approx(volume + 16 * 25, rel=1e-3)


@pytest.mark.parametrize("gap", [slow(0.0), 4.0])
def test_a_double_helical_gear_is_one_solid_of_two_halves_and_a_groove(tmp_path, gap):
    keys = {"pair__helix_angle": 20, "pair__double_helical_gap": gap, "gear__face_width": 12}
    found = solids(tmp_path, **keys, pinion__rim_thickness=5, gear__rim_thickness=5)
    assert list(found) == ["pinion", "gear"]
    made = pair(**SMALL | keys).pinion
    flank = np.linspace(made.form_radius(1), made.tip_radius, 200)
    radius, half = np.vstack([made.fillets(0.0)[1], np.c_[flank, made.half_angle(1, flank, 0)]]).T
    teeth, root = 26 * np.trapezoid(radius * half, radius) / math.pi, made.root_radius
    ring, groove = (root**2 - (root - depth) ** 2 for depth in (5, 2))
    for (volume, middle), width in zip(found.values(), (16, 12), strict=True):
        assert volume == pytest.approx((teeth + ring) * width - (teeth + groove) * gap, rel=1e-3)
        assert middle == pytest.approx(0, abs=1e-3)


def test_a_tooth_is_turned_by_its_pitch_error(tmp_path):
    made = pair(**SMALL, pinion__pitch_errors=[0.0, 0.02])
    write_step(path := tmp_path / "pair.step", made, 0.0)
    numbers = re.findall(r"CARTESIAN_POINT\('',\(([^)]*)\)", re.sub(r"\s", "", path.read_text()))
    points = np.array([row for each in numbers if len(row := each.split(",")) == 3], dtype=float)
    pinion = made.pinion
    for tooth in -2, -1, 0:
        # One pitch on, and held back by its error, a tooth stands where the reference one would.
        angle = tooth * pinion.pitch_angle - float(made.pitch_gap(tooth)) / pinion.lever
        corner = made.place(pinion, pinion.flank_points(made.side, pinion.tip_radius, 8.0), angle)
        assert np.linalg.norm(points - corner, axis=1).min() < 1e-5
    assert made.pitch_gap(-1) > 0.015
