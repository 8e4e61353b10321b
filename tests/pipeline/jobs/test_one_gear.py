"""What `root` and `planet` make of their tables, and where they refuse them."""

from dataclasses import replace

import pytest
from pytest import approx

from gearfea.pipeline import InputError, planet
from gearfea.pipeline._jobs import _planet
from gearfea.pipeline._jobs._root import _held_rim, _problem
from gearfea.pipeline._model._setup import set_up
from gears import RING, case, pair, setup
from kinds import kind


def with_root(made, **keys):
    table = made.case.root.model_copy(update=keys)
    return _problem(replace(made, case=made.case.model_copy(update={"root": table})))


def test_depths_lie_between_a_hundredth_and_four_tenths_of_a_module():
    made = setup()
    assert with_root(made).depths == approx([0.1, 0.2])
    assert with_root(made, depths=[0.79, 0.021]).depths == approx([0.79, 0.021])
    for depths in [0.019, 0.5], [0.5, 0.81]:
        with pytest.raises(InputError, match=r"between 0\.02 and 0\.8 mm"):
            with_root(made, depths=depths)


def test_the_model_has_an_odd_count_of_teeth_and_fewer_than_the_gear():
    made = setup(root__member="gear")
    assert with_root(made, teeth=39).teeth == 39
    for teeth in 4, 41:
        with pytest.raises(InputError, match="must be odd, and less than"):
            with_root(made, teeth=teeth)


@pytest.mark.parametrize(
    ("keys", "tip", "outwards"), [({}, 22, 1), (RING | {"root__member": "gear"}, 68.6, -1)]
)
def test_the_load_may_stand_anywhere_from_the_form_circle_to_the_tip(keys, tip, outwards):
    made = setup(**keys)
    found = with_root(made, load_at="tip")
    assert found.load_radius == approx(tip)
    for end, beyond in (tip, outwards), (found.gear.form_radius(found.pair.side), -outwards):
        assert with_root(made, load_at=end + 5e-7 * beyond).load_radius == approx(end)
        with pytest.raises(InputError, match=r"is not on the .* Give a radius"):
            with_root(made, load_at=end + 2e-6 * beyond)


def test_each_half_of_a_double_helical_gear_takes_half_of_a_given_force():
    assert with_root(set_up(kind("double helical")), normal_force=900).normal_force == 450


def test_a_rim_counts_as_held_from_six_fifths_of_the_tooths_depth():
    web = {"thickness": 4, "hub_diameter": 40}
    (check,) = _held_rim(pair(gear__rim_thickness=5.3, gear__web=web).gear)
    assert (check.value, check.reference, check.tolerance) == approx((5.3, 1.2 * 2.25 * 2, 0))
    assert not [*_held_rim(pair(gear__rim_thickness=5.5, gear__web=web).gear)]


def test_a_planet_has_at_most_two_hundred_teeth():
    _planet._require_planet(pair(gear__teeth=200).gear, False)
    with pytest.raises(InputError, match="at most 200 teeth"):
        _planet._require_planet(pair(gear__teeth=201).gear, True)


@pytest.mark.parametrize(
    ("clearance", "error"), [(1.99, NotImplementedError), (2.01, InputError), (None, InputError)]
)
def test_a_pins_clearance_is_at_most_a_fifth_of_the_bores_radius(monkeypatch, clearance, error):
    def stop(setup):
        raise NotImplementedError

    monkeypatch.setattr(_planet, "rated", stop)
    with pytest.raises(error):
        planet(case(pinion__bore_diameter=20, planet__radial_clearance=clearance))


@pytest.mark.parametrize(
    ("is_rated", "idler", "taken"), [(True, None, True), (True, False, False), (False, None, None)]
)
def test_a_rated_planet_is_an_idler_unless_the_case_says_otherwise(is_rated, idler, taken):
    limits = {"allowable_contact_stress": 1400, "allowable_bending_stress": 400}
    keys = {"pinion__material": limits, "gear__material": limits, "load__speed": 900, "load__life": 90}  # fmt: skip
    found = _planet._as_idler(setup(pinion__idler=idler, **keys if is_rated else {}))
    assert found.case.pinion.idler is taken
    assert ("pinion.idler" in [each.key for each in found.assumed]) == bool(taken)
