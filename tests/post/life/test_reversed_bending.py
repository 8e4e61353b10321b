"""Teeth that are bent both ways, and the root's roughness: the standards' own fixed points."""

import pytest
from lives import CARBURIZED, both, lasting
from pytest import approx

from gearfea import planet, rate
from gears import case

ALLOWED = both(material__allowable_contact_stress=1550, material__allowable_bending_stress=450)


def test_a_duty_that_reverses_every_cycle_bends_as_an_idler_does():
    """AGMA takes 70 % of the allowable stress for that."""
    bins = [{"torque": sign * 40.0, "cycles": 1e9} for sign in (1, -1)]
    one_way, both_ways = (
        rate(lasting(**ALLOWED, load__life=None, load__spectrum=each))["safety"]["factors"]
        for each in (bins[:1], bins)
    )

    def bending(factors):
        own = [e for e in factors if (e["mode"], e["member"]) == ("bending", "pinion")]
        return min(each["value"] for each in own if "AGMA" in each["method"])

    assert bending(both_ways) / bending(one_way) == approx(0.7, rel=0.02)


@pytest.mark.parametrize(("idler", "Y_M"), [(None, 0.7), (False, 1.0)])
def test_a_planet_is_an_idler_unless_the_case_says_otherwise(idler, Y_M):
    keys = {"planet__radial_clearance": 0.05, "planet__in_3d": False, "pinion__idler": idler}
    result = planet(case(**CARBURIZED | ALLOWED | keys, pinion__rim_thickness=5.0))
    assert result["agma"]["pinion"]["Y_M"] == Y_M


@pytest.mark.parametrize("group", ["St", "V", "Eh", "IF", "NT", "GG", "GGG"])
def test_the_root_roughness_factor_is_1_on_the_test_gear_and_falls_with_roughness(group):
    def Y_RrelT(Rz):
        result = rate(lasting(pinion__material__group=group, pinion__surface__root_Rz=Rz))
        return result["iso"]["pinion"]["Y_RrelT"]

    assert Y_RrelT(10.0) == approx(1, abs=0.005)
    assert Y_RrelT(0.99) == approx(Y_RrelT(1.01), abs=0.015)  # the standard's own step is 0.013
    assert Y_RrelT(30.0) < 0.99
