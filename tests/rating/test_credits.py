"""Which flanks count as modified: for ISO's f_ZCa, AGMA's K_Hmc and the checks."""

from dataclasses import replace

import numpy as np
import pytest

from gearfea.pipeline import rate
from gearfea.rating import Duty, IsoFactors, IsoLife, lead_credit, profile_credit
from gearfea.surfaces import flank_form
from gears import SPUR, case, ordinary_cases, pair, setup

# Its teeth deflect by about 6 µm.
HELICAL = case(SPUR, pair__helix_angle=25, agma__gearing="precision")
RELIEF = {"tip_relief": 0.01}


def grid(deviation):
    """Over the pinion's flank, from a function of two coordinates that run from -1 to 1."""
    steps = np.linspace(-1, 1, 9).tolist()
    return {"deviations": [[44.8 + 3.3 * u, 8 * v, deviation(u, v)] for u in steps for v in steps]}


def flanks(pinion=None, gear=None, **keys):
    return {"pinion__modifications": pinion or {}, "gear__modifications": gear or {}, **keys}


UNMODIFIED = {
    "flat grid": flanks(grid(lambda u, v: 0.0)),
    "even layer": flanks(grid(lambda u, v: -0.01)),
    "negligible grid": flanks(grid(lambda u, v: -2e-5 * (u**2 + v**2))),
    "negligible amounts": flanks({"profile_crowning": 1e-5, "lead_crowning": 1e-5}),
    "other flank": flanks({"profile_crowning": 0.01, "lead_crowning": 0.01, "flanks": "right"}),
    "beyond the mate": flanks({"end_relief": 0.01}, pinion__face_width=24),
    "slopes that cancel": flanks({"lead_slope": 0.01}, {"lead_slope": -0.01}),
    "nearly straight tool": {"gear__tool": {"profile_radius": 1e7, "guide_radius": 1e7}},
}


@pytest.mark.parametrize("keys", UNMODIFIED.values(), ids=UNMODIFIED)
def test_what_leaves_the_loaded_flanks_alone_rates_as_unmodified(keys):
    plain, result = rate(HELICAL), rate(case(HELICAL, **keys))
    assert not flank_form(pair(HELICAL, **keys)).unevenness
    assert result["iso"]["gear"]["sigma_H"] == pytest.approx(plain["iso"]["gear"]["sigma_H"])
    assert result["agma"]["K_H"] == pytest.approx(plain["agma"]["K_H"])
    assert not any("modified" in warning for warning in result["warnings"])


MODIFIED = {
    "both tips": (flanks(RELIEF, RELIEF), 1.07, 1.0),
    "tip and root": (flanks(RELIEF | {"root_relief": 0.02, "root_relief_length": 4}), 1.07, 1.0),
    "profile crowning": (flanks({"profile_crowning": 0.012}), 1.07, 1.0),
    "curved edge": ({"gear__tool__profile_radius": 200}, 1.07, 1.0),
    "crowned grid": (flanks(grid(lambda u, v: -0.012 * u**2 - 0.01 * v**2)), 1.07, 0.8),
    "loaded flank": (
        flanks({"lead_crowning": 0.01, "flanks": "right"}, load__flank="right"),
        1.2,
        0.8,
    ),
    "end relief": (flanks({"end_relief": 0.01}), 1.2, 0.8),
    "curved guide": ({"gear__tool__guide_radius": 2000}, 1.2, 0.8),
    "one tip": (flanks(RELIEF), 1.2, 1.0),
    "far too much": (flanks({"profile_crowning": 0.1, "lead_crowning": 0.05}), 1.2, 1.0),
    "slight relief": (flanks({"tip_relief": 0.001}, {"tip_relief": 0.001}), 1.2, 1.0),
    "slight crowning": (flanks({"lead_crowning": 0.0005}), 1.2, 1.0),
    "slopes": (flanks({"profile_slope": 0.01, "lead_slope": 0.01}), 1.2, 1.0),
    "hollow grid": (flanks(grid(lambda u, v: 0.012 * (u**2 + v**2))), 1.2, 1.0),
    "wavy grid": (flanks(grid(lambda u, v: 0.001 * float(np.sin(9 * u + 7 * v)))), 1.2, 1.0),
}


@pytest.mark.parametrize(("keys", "f_ZCa", "K_Hmc"), MODIFIED.values(), ids=MODIFIED)
def test_each_standard_credits_its_own_kind_of_relief(keys, f_ZCa, K_Hmc):
    result = rate(case(HELICAL, **keys))
    assert flank_form(pair(HELICAL, **keys)).unevenness
    assert (result["iso"]["f_ZCa"], result["agma"]["K_Hmc"]) == (f_ZCa, K_Hmc)
    assert any("iso.f_ZCa is 1.2" in each for each in result["warnings"]) == (f_ZCa == 1.2)


def test_a_withheld_credit_is_said_and_can_be_given():
    slight = flanks({"lead_crowning": 0.0005})
    assert any("agma.crowned" in each for each in rate(case(HELICAL, **slight))["warnings"])
    result = rate(case(HELICAL, **slight, agma__crowned=True, iso__f_ZCa=1.0))
    assert (result["iso"]["f_ZCa"], result["agma"]["K_Hmc"]) == (1.0, 0.8)
    assert not any("To override it" in each for each in result["warnings"])


@pytest.mark.parametrize("ring", [{}, {"gear__internal": True, "gear__teeth": 70}])
def test_the_form_is_the_stated_amount(ring):
    gear = {"tip_relief": 0.007, "tip_relief_length": 2, "end_relief": 0.004}
    meshed = pair(HELICAL, **flanks(RELIEF, gear, **ring), pinion__teeth=30, gear__tip_chamfer=0.3)
    assert meshed.transverse_contact_ratio == pytest.approx(meshed.tip_contact_ratio)
    form = flank_form(meshed)
    assert [min(form.end_reliefs), form.lead_relief, form.unevenness] == pytest.approx(
        [0.007, 0.004, 0.014]
    )


def test_ordinary_modifications_earn_their_credits():
    for data in ordinary_cases(5, 24):
        found, stated = setup(data), data["pinion"].get("modifications", {})
        meshed, torque = found.pair, found.problem.pinion_torque
        assert lead_credit(meshed).earned(torque) == ("lead_crowning" in stated), data
        # Undercut can end the path of contact before the mate's relief begins.
        if meshed.transverse_contact_ratio == pytest.approx(meshed.tip_contact_ratio):
            assert profile_credit(meshed).earned(torque) == bool(stated), data


def test_a_credit_starts_at_once_and_fades_out_by_twice_its_range():
    credit = profile_credit(pair())
    least, most = credit.needed(4e4)
    for reliefs, share in (
        ((0.99 * least, most), 0),
        ((1.01 * least, most), 1),
        ((1.25 * most, 1.01 * least), 0.75),
        ((most, 2.5 * most), 0),
    ):
        assert replace(credit, reliefs=reliefs).earned(4e4) == pytest.approx(share)


@pytest.mark.parametrize(("helix", "edition"), [(12, 2019), (30, 2019), (30, 2006)])
def test_each_torque_of_a_spectrum_earns_its_own_profile_credit(helix, edition):
    meshed = pair(**flanks(RELIEF, RELIEF), pair__helix_angle=helix)
    torques = np.array([6e3, 4e4, 4e5])
    lives = [
        IsoLife(meshed, each, IsoFactors(edition), Duty(computes_f_ZCa=True)) for each in torques
    ]
    part, whole, none = (each.rating.f_ZCa for each in lives)
    assert 1.07 == whole < part < none == 1.2
    assert lives[1].under(torques, None).sigma_H[0] == pytest.approx(
        [each.rating.pinion.sigma_H for each in lives]
    )
