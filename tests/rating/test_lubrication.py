"""The standards' loss, scuffing and micropitting: closed forms, symmetries, ranges and gaps."""

import math
from dataclasses import replace

import numpy as np
import pytest
from friction import ohlendorf
from oiled import FZG, OIL, oiled

from gearfea.pipeline._files._quantities import plain
from gearfea.pipeline._jobs._lubrication import _oiled_mesh, with_lubrication
from gearfea.pipeline._model._setup import set_up
from gearfea.pipeline._model._standards import iso_factors
from gearfea.rating import Oil, loss_factor, rate_iso
from gearfea.rating.oil._load_share import load_share, path_points
from gears import RING, SPUR, case, pair, setup
from kinds import KINDS

MEMBERS = "pinion", "gear"
RACK = {"gear__rack": True, "gear__teeth": None}
TALL = {"pair__pressure_angle": 14.5, "pinion__teeth": 60, "gear__teeth": 90}  # ε_α of 2.2


def rated(made):
    """The typed rating, and its warnings. It spares the rest of `rate`."""
    made = set_up(made)
    half = made.problem.of_half()
    return with_lubrication(made, rate_iso(half.pair, half.pinion_torque, iso_factors(made)))


def headline(made):
    iso = rated(made)[0]
    return iso.mesh_loss.power_loss, iso.scuffing.S_B, iso.micropitting.min_film_thickness


def relieved(amount, members=MEMBERS):
    return {f"{member}__modifications__tip_relief": amount for member in members}


def test_an_oil_passes_through_its_two_viscosities():
    oil = Oil(320, 24)
    assert oil.kinematic(np.array([40, 100])) == pytest.approx([320, 24])
    assert oil.density(15) == pytest.approx(914.1, abs=0.1)
    assert replace(oil, pressure_viscosity_38=15).pressure_viscosity(38) == pytest.approx(15)


@pytest.mark.parametrize(
    "keys",
    [
        {},
        RING,
        RACK,
        TALL,
        {"pinion__profile_shift": 1.05, "gear__profile_shift": -1.05, "pinion__teeth": 40},
    ],
)
def test_the_loss_factor_is_the_mean_sliding_of_evenly_shared_load(keys):
    """By brute force, also where the pitch point is off the path or never in single contact."""
    made = pair(**keys)
    (start, end), pitch = made.path, made.pinion.base_pitch
    rolls = start + pitch * (np.linspace(0, 1, 8001)[1::2, None] + np.arange(3))
    own, mate = rolls, made.mate_roll(made.pinion, rolls)
    sliding = np.where(rolls < end, np.abs(own - mate / made.ratio), np.nan)
    expected = np.nanmean(sliding, axis=1).mean() / made.pinion.base_radius
    assert loss_factor(made) == pytest.approx(expected, rel=1e-3)
    if not keys:
        assert loss_factor(made) == pytest.approx(ohlendorf(made, 1.0))


@pytest.mark.parametrize("is_relieved", [False, True])
def test_the_pairs_of_a_spur_gear_carry_the_whole_load(is_relieved):
    made = pair()
    named = path_points(made)
    first = np.linspace(named["A"], named["B"], 9)[:-1] + 1e-6
    both = first, first + made.pinion.base_pitch
    shares = [load_share(made, each, is_relieved, 1 / 3, 0.0) for each in both]
    assert sum(shares) == pytest.approx(1)
    assert shares[0][0] == pytest.approx(0 if is_relieved else 1 / 3, abs=1e-6)
    single = np.array([named[name] for name in "BCD"])
    assert load_share(made, single, is_relieved, 1 / 3, 0.0) == pytest.approx(1)


def test_a_wide_helical_pair_carries_the_whole_load_when_relieved():
    made = pair(pair__helix_angle=30.0)
    rolls = np.linspace(*made.path, 2001)
    mean = load_share(made, rolls, True, 1 / 3, 0.0).mean()
    assert made.overlap_ratio > 1.2
    assert mean * made.transverse_contact_ratio == pytest.approx(1, rel=1e-3)


def test_bloks_formula_agrees_with_the_standards_short_form():
    """2.52 μ (X_M / 50) X_J (X w_Bt)^0.75 √(n / 60) |√ρ_1 - √(ρ_2 / u)| / ρ^0.25, here at A."""
    found, made = rated(oiled(FZG))[0].scuffing, pair(FZG)
    own, mate = made.path[0], float(made.mate_roll(made.pinion, made.path[0]))
    X_J = 1 + found.C_eff / 50 * ((made.pitch_roll - own) / np.ptp(made.path)) ** 3
    sliding = abs(own**0.5 - (mate / 1.5) ** 0.5) * (1 / own + 1 / mate) ** 0.25
    short = 2.52 * found.friction * X_J * (found.w_Bt / 3) ** 0.75 * 5 * sliding
    assert 1 < found.flash_temperature / short < 1.03


def test_it_does_not_matter_which_gear_is_called_the_pinion():
    shared = {"pair__helix_angle": 20.0}
    first = oiled(**shared, **relieved(0.006, ["gear"]))
    turned = {"pinion__teeth": 41, "gear__teeth": 20, "load__on": "gear", "load__driver": "gear"}
    assert headline(oiled(**shared, **relieved(0.006, ["pinion"]), **turned)) == pytest.approx(
        headline(first), rel=1e-6
    )
    # Contact then starts at the unrelieved tip, and ends at the hotter place.
    assert headline(case(first, load__driver="gear"))[1] != pytest.approx(headline(first)[1], 1e-4)


def test_a_double_helical_pair_loses_twice_what_its_half_does():
    whole = KINDS["double helical"]
    half = {"pair__helix_angle": 27.0, "load__torque": 150.0}
    half |= {f"{member}__face_width": 24.0 for member in MEMBERS}
    assert np.divide(headline(oiled(**whole)), headline(oiled(**half))) == pytest.approx([2, 1, 1])


def test_a_rack_warms_its_pinion_and_is_the_limit_of_large_gears():
    rack, large = (rated(oiled(**keys))[0] for keys in (RACK, {"gear__teeth": 5000}))
    assert pytest.approx(large.scuffing.S_B, rel=0.01) == rack.scuffing.S_B
    assert rack.micropitting.bulk_temperature > 83 > large.micropitting.bulk_temperature


def test_only_enough_relief_at_both_ends_unloads_them():
    needed = 1e-3 * rated(oiled())[0].scuffing.C_eff
    for keys in relieved(0.8 * needed), relieved(1.5 * needed, ["gear"]):
        iso = rated(oiled(**keys))[0]
        assert (iso.scuffing.relieved, iso.micropitting.points[0].name) == (False, "A")
    iso = rated(oiled(**relieved(1.5 * needed)))[0]
    assert [each.name for each in iso.micropitting.points] == ["AB", "B", "C", "D", "DE"]
    assert iso.micropitting.X_Ca == 1
    accurate = oiled(**relieved(1.5 * needed), pinion__accuracy=5, gear__accuracy=6)
    assert rated(accurate)[0].micropitting.X_Ca > 1.5


def test_each_input_acts_as_the_standards_say():
    usual = rated(oiled())[0]

    def changed(**keys):
        return rated(oiled(**keys))[0]

    def rises(iso):
        return np.array([iso.scuffing.bulk_temperature, iso.micropitting.bulk_temperature]) - 80

    assert rises(changed(lubricant__supply="spray")) == pytest.approx(1.2 * rises(usual))
    assert rises(changed(pinion__meshes=3)) == pytest.approx([2, 1] * rises(usual))
    assert rises(changed(lubricant__bulk_temperature=95)) == pytest.approx(15)
    given = changed(lubricant__friction=0.05)
    assert given.scuffing.friction == given.micropitting.friction == 0.05
    assert given.mesh_loss.power_loss == pytest.approx(2000 * math.pi * ohlendorf(pair(), 0.05))
    glycol = changed(lubricant__type="PAG")
    assert glycol.mesh_loss.power_loss == pytest.approx(0.7 * usual.mesh_loss.power_loss)
    nitrided = changed(**{f"{member}__material__group": "NT" for member in MEMBERS})
    assert (nitrided.scuffing.X_W, changed(gear__material__group="NT").scuffing.X_W) == (1.5, 1)
    by_depth = changed(gear__surface__flank_Ra=None, gear__surface__flank_Rz=3.6)
    assert by_depth.micropitting.S_lambda == pytest.approx(usual.micropitting.S_lambda)
    assert pytest.approx(1.1) == _oiled_mesh(setup(**OIL, iso__K_gamma=1.1), usual).K


def test_without_a_lubricant_nothing_is_warned_of():
    iso, warnings = rated(case(SPUR))
    assert (warnings, iso.scuffing.S_B, iso.micropitting.min_film_thickness) == ([], None, None)
    assert iso.mesh_loss.missing[0] == "lubricant.viscosity_40"


@pytest.mark.parametrize(
    ("keys", "key", "nulls"),
    [
        ({"load__speed": None}, "load.speed", 5),
        ({"lubricant__temperature": None}, "lubricant.temperature", 5),
        ({"lubricant__viscosity_100": None}, "lubricant.viscosity_100", 5),
        ({"gear__surface": None}, "gear.surface.flank_Ra", 5),
        ({"gear__surface": None, "lubricant__friction": 0.04}, "gear.surface.flank_Ra", 4),
        ({"lubricant__type": "PAO", "lubricant__density": None}, "lubricant.density", 5),
        ({"lubricant__type": "phosphate ester"}, "lubricant.pressure_viscosity", 2),
        ({"lubricant__fzg_stage": None}, "lubricant.fzg_stage", 1),
        ({"lubricant__permissible_lambda": None}, "lubricant.permissible_lambda", 1),
    ],
)
def test_a_missing_input_gives_null_and_is_named(keys, key, nulls):
    iso, warnings = rated(oiled(**keys))
    heat, film = iso.scuffing, iso.micropitting
    figures = iso.mesh_loss.power_loss, heat.flash_temperature, heat.S_B, film.S_lambda
    assert [*figures, film.min_film_thickness].count(None) == nulls
    assert (warnings[0].count("iso."), warnings[0].endswith(f"Give {key}.")) == (nulls, True)
    assert {*iso.mesh_loss.missing, *heat.missing, *film.missing} == {key}


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"load__speed": 20}, "Schlenk's friction law, which is for 1 to 50 m/s"),
        ({"load__speed": 30_000}, "friction law ends at 50 m/s"),
        ({"load__speed": 1e6, "load__torque": 400}, "The film is computed for 450 °C"),
        ({"lubricant__temperature": -50, "lubricant__viscosity_100": 2}, "No usual oil thins"),
        ({"lubricant__bulk_temperature": 0}, "(iso.scuffing.S_B): lubricant.bulk_temperature"),
        ({"gear__material__youngs_modulus": 3000}, "are for steel"),
        ({"pinion__teeth": 9}, "a module of 2 mm"),  # contact starts near the base circle
        (RING, "This pair has a ring"),
        (TALL, "taken to share evenly"),
    ],
)
def test_outside_a_range_the_figure_comes_with_a_warning(keys, words):
    iso, warnings = rated(oiled(**keys))
    assert plain(iso)["micropitting"]["min_film_thickness"] > 0
    assert any(words in each for each in warnings), warnings


def test_within_the_ranges_there_is_no_warning():
    assert rated(oiled(FZG, load__torque=100))[1] == []
