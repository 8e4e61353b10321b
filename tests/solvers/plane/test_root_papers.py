"""Values recomputed independently for the three root stress papers."""

import pytest

from gearfea.pipeline import root
from gears import case


def plane(base, **keys):
    return root(case(base, root__local=False, root__depths=[], **keys))["root"]


@pytest.mark.parametrize(
    ("load_at", "radius", "factor", "angle"),
    [("hpstc", 99.88, 2.27, 55), ("tip", 97.625, 3.37, 48)],
)
def test_kawalec_ring(load_at, radius, factor, angle):
    found = plane("kawalec-ring", root__load_at=load_at)
    assert found["load_radius"] == pytest.approx(radius, abs=0.005)
    assert found["fem"]["stress"] * 10 * 2.75 / 500 == pytest.approx(factor, rel=0.02)
    assert found["fem"]["tangent_angle"] == pytest.approx(angle, abs=2)


def test_kawalec_sharp_to_fully_rounded_tool():
    sharp, full = (
        plane("kawalec-ring", gear__tool__tip_radius_factor=each)["fem"] for each in (0, "full")
    )
    # Both of our methods converge to a fall of 40.6 %.
    assert 1 - full["stress"] / sharp["stress"] == pytest.approx(0.39, abs=0.02)
    assert [sharp["tangent_angle"], full["tangent_angle"]] == pytest.approx([67, 50], abs=3)


def test_external_gear_of_25_teeth():
    fem = plane(
        "paucker-helical",
        pair={"normal_module": 1},
        pinion={"teeth": 25, "face_width": 1},
        root__load_at=12.8,
        root__normal_force=1,
    )["fem"]
    assert fem["stress"] == pytest.approx(2.72, rel=0.02)
    assert fem["tangent_angle"] == pytest.approx(36, abs=2)


@pytest.mark.parametrize(
    ("keys", "stress"),
    [({}, 93.9), ({"teeth": 54}, 89.0), ({"teeth": 6}, 74.5), ({"addendum_factor": 1.25}, 125.8)],
    ids=str,
)
def test_strojny_eq_13(keys, stress):
    """Strojny and Jakubowski's Eq. 13, recomputed; they print other values."""
    found = plane(
        "strojny-pinion", **{f"pinion__tool__{key}": value for key, value in keys.items()}
    )
    assert found["scanning"]["stress"] == pytest.approx(stress, rel=0.002)


def test_scanning_reaches_six_teeth():
    six, nine = (
        plane("strojny-pinion", pinion__teeth=teeth, root__normal_force=1000) for teeth in (6, 9)
    )
    assert six["scanning"]["stress"] > 1.3 * nine["scanning"]["stress"]
    assert six["bem"]["stress"] == pytest.approx(six["fem"]["stress"], rel=0.015)
