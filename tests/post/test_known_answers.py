"""Quantities of post/ whose right value follows from a definition or an invariant."""

import math

import pytest

from gearfea.pipeline import root, run
from gears import case
from tables import positions


def tip_loaded(**keys):
    return root(case(root__local=False, root__depths=[], root__load_at="tip", **keys))["root"]


def test_a_helical_tooth_is_stressed_as_its_virtual_spur_tooth():
    """That gear has z / cos³β teeth, each b / cos β long."""
    cosine = (26 / 40) ** (1 / 3)
    helical = tip_loaded(
        pair__helix_angle=math.degrees(math.acos(cosine)), pinion__teeth=26, root__normal_force=1e3
    )
    widths = {"pinion__face_width": 16 / cosine, "gear__face_width": 16 / cosine}
    spur = tip_loaded(pinion__teeth=40, **widths, root__normal_force=1e3)
    for method in "fem", "bem", "scanning":
        assert helical[method]["stress"] == pytest.approx(spur[method]["stress"], rel=0.02)


def test_the_nominal_root_stress_of_a_helical_gear_takes_the_tangential_force():
    """ISO 6336-3: F_t Y_F Y_S / (b m_n), with F_t = 2 T / d."""
    found = tip_loaded(pair__helix_angle=30)["iso"]["standard"]
    force = 2 * 40e3 / (20 * 2 / math.cos(math.radians(30)))
    assert found["stress"] == pytest.approx(force / (16 * 2) * found["Y_F"] * found["Y_S"])


def test_an_even_layer_off_the_flanks_adds_to_the_lag_and_leaves_the_stiffness():
    layer = [[diameter, z, -0.01] for diameter in (37.6, 44) for z in (-8, 8)]
    plain, thinned = (
        positions(run(case(analysis__mesh="draft", **keys)), "influence")[0]
        for keys in ({}, {"pinion__modifications__deviations": layer})
    )
    assert thinned["unloaded_transmission_error"] == pytest.approx(10, rel=1e-3)
    assert thinned["transmission_error"] - plain["transmission_error"] == pytest.approx(
        10, rel=0.01
    )
    force = 40e3 / (20 * math.cos(math.radians(20)))
    for row in plain, thinned:
        assert row["mesh_stiffness"] == pytest.approx(force / plain["transmission_error"], rel=0.01)
