"""How a position's model is planned, and how it starts."""

import math
from dataclasses import replace
from types import SimpleNamespace

import pytest
from pytest import approx

from gearfea.solvers.calculix import _sizing
from gearfea.solvers.calculix._prediction import predict
from gearfea.surfaces import InputError
from gears import RING, setup
from positions import FORCE, PITCH, STEEL, problem


@pytest.mark.parametrize(("angle", "crosses"), [(0.05, True), (-0.05, True), (0.13, False), (-0.13, False)])  # fmt: skip
def test_running_friction_reverses_where_a_loaded_line_crosses_the_pitch_line(angle, crosses):
    made = problem(pair__helix_angle=15, analysis__friction=0.05, load__driver="pinion")
    pinion, turned = made.pair.pinion, angle - 2 * PITCH
    (patch,) = (each for each in _sizing.planned(made, turned)[1].patches if each.tooth == 2)
    z = -angle * pinion.base_radius / math.tan(pinion.base_helix_angle)
    assert patch.reversals == approx((z,) * crosses)
    for other in replace(made, running=None), replace(made, friction=0.0):
        assert not any(each.reversals for each in _sizing.planned(other, turned)[1].patches)


@pytest.fixture
def unmeshed(monkeypatch):
    """A problem's plain model, with the starting overlap in place of its mesh."""
    monkeypatch.setattr(_sizing, "mesh_pair", lambda pair, angle, loaded_te, *_: loaded_te)
    return lambda made: _sizing.contact_model(made, 0.0, "mortar", None, False)


@pytest.mark.parametrize(("keys", "curvatures"), [({}, 1 + 20 / 41), (RING, 1 - 20 / 70)])
def test_a_run_up_slides_the_flanks_by_the_shear_of_friction(unmeshed, keys, curvatures):
    """Flanks 0.05 modules from the pitch point slide by half of μ times the approach."""
    made = setup(analysis__friction=0.07, analysis__tooth_pairs=1, **keys).problem
    slid = unmeshed(made).run_up * curvatures * 0.05 * 2
    assert slid == approx(0.07 / 2 * FORCE / 16 / (0.115 * STEEL), rel=1e-3)
    assert unmeshed(replace(made, friction=0.9)).run_up == 0.01


def test_the_overlap_counts_from_a_pitch_error_and_meshing_needs_room(unmeshed, monkeypatch):
    plain, asked = problem(analysis__tooth_pairs=1), []
    erring = setup(analysis__tooth_pairs=1, pinion__pitch_errors=[0.003, 0.0]).problem
    monkeypatch.setattr(_sizing, "require_memory", lambda size, *_: asked.append(size))
    assert abs(erring.pair.pitch_gap(0)) > 1e-3
    assert unmeshed(erring).mesh - unmeshed(plain).mesh == approx(erring.pair.pitch_gap(0))
    assert asked[1] == 1200 * _sizing.planned(plain, 0.0)[2]


def test_both_halves_start_in_touch_only_if_a_member_floats(unmeshed):
    keys = {"pair__helix_angle": 25, "pair__double_helical_gap": 3, "pair__inclination": 0.3}
    for floating, touching in ("pinion", 2), ("none", 1):
        made = problem(pair__floating=floating, **keys)
        model, halves = unmeshed(made), _sizing.planned(made, 0.0)[0]
        assert sum(each.first_gap < model.mesh for each in halves) == touching


def test_the_harder_pressed_half_sets_the_penalty_and_the_run_up(unmeshed):
    keys = {"pair__helix_angle": 25, "pair__double_helical_gap": 3, "pair__inclination": 0.05}
    made = problem(pair__floating="none", load__driver="gear", analysis__friction=0.02, **keys)
    halves, expected, _ = _sizing.planned(made, 0.0)
    light, heavy = sorted(halves, key=lambda each: each.approach)
    assert light.approach < 0.9 * heavy.approach
    own = predict(made.pair.half().pair, heavy, made.normal_force / 2)
    assert (expected.max_pressure, expected.half_width) == approx(
        (own.max_pressure, own.half_width)
    )
    assert unmeshed(made).run_up * (1 + 20 / 41) * 0.05 * 2 == approx(0.02 / 2 * heavy.approach)


@pytest.mark.parametrize("cause", [None, "skew", "inclination", "has_webs_or_shafts"])
def test_standing_friction_is_refused_only_where_it_would_lock_unlike_floating_halves(cause):
    def refused(floating="gear", friction=0.1, running=None):
        causes = {each: each == cause for each in ("skew", "inclination", "has_webs_or_shafts")}
        pair = SimpleNamespace(is_double=False, floating=floating, **causes)
        try:
            _sizing._require_modelled(
                SimpleNamespace(pair=pair, friction=friction, running=running)
            )
        except InputError:
            return True
        return False

    assert refused() == bool(cause)
    assert not (refused(floating=None) or refused(friction=0) or refused(running=True))


@pytest.mark.parametrize(("nodes", "meshed"), [(1000, [1.0]), (1100, [1.0, 1.1])])
def test_a_mesh_is_made_again_if_its_own_count_asks_for_another_density(monkeypatch, nodes, meshed):
    """1000 nodes are expected, and a density here is the factor on that estimate."""
    made = []
    mesh = SimpleNamespace(node_count=nodes + 300, support_node_count=300)
    monkeypatch.setattr(_sizing, "affordable", lambda *given: (*given, 1.0)[4])
    monkeypatch.setattr(_sizing, "estimated_mixed_nodes", lambda *_: 1000)
    monkeypatch.setattr(_sizing, "mesh_mixed_pair", lambda *given: made.append(given[4]) or mesh)
    _sizing._affordable_mesh(*[None] * 6)
    assert made == meshed
