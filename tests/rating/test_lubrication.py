"""The standards' loss, scuffing and micropitting: closed forms, symmetries, ranges and gaps."""

import math
from dataclasses import replace
from functools import cache
from types import SimpleNamespace

import numpy as np
import pytest
from friction import ohlendorf
from oiled import FZG, OIL, oiled

from gearfea.pipeline._files._quantities import plain
from gearfea.pipeline._jobs._lubrication import _oiled_mesh, with_lubrication
from gearfea.pipeline._model._setup import set_up
from gearfea.pipeline._model._standards import iso_factors
from gearfea.rating import (
    BASES,
    SUPPLIES,
    Film,
    Flash,
    Lubrication,
    Oil,
    OiledMesh,
    film_warnings,
    involute_contact,
    loss_factor,
    loss_warnings,
    mesh_loss,
    rate_iso,
    rate_micropitting,
    rate_scuffing,
    shared_warnings,
)
from gearfea.rating.oil._load_share import Relief, load_share, pairs_in_mesh, path_points
from gearfea.rating.oil._oiled_mesh import flank_radii
from gearfea.rating.oil._scuffing import assumed_flash
from gearfea.surfaces import Material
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


plain_pair = cache(pair)
UNRELIEVED, SUITABLE = Relief((0.0, 0.0), 10.0), Relief((10.0, 12.0), 10.0)


def running(meshed=None, velocity=10.0, line_load=200.0, **keys):
    """A pair at a pitch line velocity in m/s, under F_bt / b in N/mm."""
    meshed = meshed or plain_pair()
    speed = 6e4 * velocity / (math.tau * meshed.working_radius(meshed.pinion))
    given = {"oil": Oil(220, 19), "temperature": 80.0, "speed": speed, "roughness": 0.6} | keys
    torque = line_load * meshed.common_width * meshed.pinion.base_radius
    return OiledMesh(meshed, torque, Lubrication(**given))


def with_ratios(transverse, overlap=0.0):
    """A path of contact from 3 on, with a base pitch of 2."""
    ratios = {"transverse_contact_ratio": transverse, "overlap_ratio": overlap, "pitch_roll": 4.2}
    return SimpleNamespace(
        path=(3, 3 + 2 * transverse), pinion=SimpleNamespace(base_pitch=2), **ratios
    )


def test_each_base_oil_has_its_friction_and_its_pressure_law():
    """The standards were not at hand, so the table shows change and not rightness."""
    table = {"mineral": (1, 21.39), "PAO": (0.8, 13.51), "PAG": (0.7, 10.81)}
    table |= {"water-soluble PAG": (0.6, 10.81), "phosphate ester": (1.3, None)}
    table |= {"traction fluid": (1.5, None)}
    assert table.keys() == BASES.keys()
    for base, expected in table.items():
        oil = Oil(220, 19, base, 900.0)
        oil = replace(oil, density_15=2e5 / float(oil.kinematic(38.0)) + 0.7 * 23)  # 0.2 Pa s
        alpha = float(oil.pressure_viscosity(38.0)) if oil.has_pressure_viscosity else None
        assert (oil.X_L, alpha) == pytest.approx(expected, abs=0.005)
    assert SUPPLIES == {"dip": 1, "spray": 1.2, "submerged": 0.2}


def test_the_seven_points_of_short_and_long_paths():
    assert list(path_points(with_ratios(1.5)).values()) == [3, 3.5, 4, 4.2, 5, 5.5, 6]
    short = path_points(with_ratios(0.5))
    assert short == {"A": 3, "AB": 3, "B": 3, "D": 4, "DE": 4, "E": 4}


def test_outside_contact_ratios_of_1_to_2_the_pairs_share_evenly():
    roll, deep = np.array([3, 3.2, 3.6, 4.5, 5.3, 7.4]), with_ratios(2.2)
    assert pairs_in_mesh(deep, roll).tolist() == [3, 3, 2, 2, 3, 3]
    for is_relieved in False, True:
        assert 1 / load_share(deep, roll, is_relieved, 0.4, 0.1) == pytest.approx(
            [3, 3, 2, 2, 3, 3]
        )
        assert load_share(with_ratios(0.9), roll[:4], is_relieved, 0.4, 0.1).tolist() == [1] * 4
    assert load_share(with_ratios(2), roll[:2], False, 0.4, 0.1) == pytest.approx(
        [0.4, 0.4 + 1 / 30]
    )


@pytest.mark.parametrize(
    ("overlap", "wide", "buttress"),
    [(0.5, 0, 1.15), (0.9, 0.25, 1.27), (1.1, 0.75, 1.3), (2, 1, 1.3)],
)
def test_a_helical_share_passes_from_the_spur_to_the_even_one_with_buttressed_ends(
    overlap, wide, buttress
):
    meshed, roll = with_ratios(1.5, overlap), np.array([3, 3.3, 4.5, 5.7])
    spur, ends = np.array([0.4, 0.5, 1, 0.5]), [buttress, (1 + buttress) / 2, 1, (1 + buttress) / 2]
    assert load_share(meshed, roll, False, 0.4, 0.6) == pytest.approx(
        ((1 - wide) * spur + wide / 1.5) * ends
    )
    assert load_share(meshed, roll, True, 0.4, 0.6) == pytest.approx(
        (1 - wide) * np.array([0, 0.3, 1, 0.3]) + wide * np.array([0, 0.48, 0.8, 0.48])
    )


def test_a_contact_under_more_load_is_hertzs_again():
    meshed = plain_pair()
    scaled, direct = (involute_contact(meshed, 5.0, load) for load in (100.0, 300.0))
    assert np.array(scaled.under(3.0)) == pytest.approx(np.array(direct))
    assert flank_radii(meshed, -1.0)[0] == flank_radii(meshed, 99.0)[1] == pytest.approx(0.002)


def test_bloks_flash_temperature_of_unlike_materials_in_si_units():
    contact = involute_contact(plain_pair(), 3.0, 250.0)
    width = 4 * 250e3 / (math.pi * 1e6 * contact.pressure)
    first, second = 10 * 3.0 / 20, 10 * (61 * math.sin(math.radians(20)) - 3.0) / 41

    def flash(*effusivities):
        cooling = np.dot(effusivities, np.sqrt([first, second])) * math.sqrt(width)
        return 0.07 * 250e3 * (second - first) / cooling

    for given in (9e3, None), (None, 9e3):
        mesh = running(friction=0.07, effusivities=given)
        for method, constant, steel in (
            (Flash(mesh).at, 1.11, 13779.6),
            (Film(mesh, 0.1).flash, 1.12838, 12427.4),
        ):
            expected = constant * flash(*(each or steel for each in given))
            assert method(contact) == pytest.approx(expected, rel=1e-5)


def test_scuffing_friction_falls_with_speed_up_to_50_m_s_and_with_running_in():
    usual, *others = (Flash(running(velocity=each)).friction for each in (10, 49.5, 50.5, 80))
    assert np.divide(others, usual) == pytest.approx(np.array([4.95, 5, 5]) ** -0.2)
    assert Flash(running(run_in=True)).friction == pytest.approx(usual * 0.6**0.25)


def test_the_scuffing_safety_counts_from_the_oils_temperature():
    mesh = running(fzg_stage=10, X_W=1.25)
    limit = 80 + 260 * mesh.oil_factor
    assert Flash(mesh).scuffing_temperature == pytest.approx(limit)
    assert Flash(mesh).safety(80.5) == pytest.approx((limit - 80) / 0.5)
    assert Flash(mesh).safety(80.0) is Flash(running()).safety(150.0) is None
    assert Flash(running(fzg_stage=1, temperature=100.0)).safety(150.0) == 0
    assert Flash(running(mates=4, X_S=1.2)).bulk_temperature(10) == pytest.approx(94.1)


@pytest.mark.parametrize("drives", [True, False])
def test_only_the_relief_that_the_drivers_root_lacks_raises_the_approach(drives):
    mesh, path = running(pinion_drives=drives), np.array(plain_pair().path)
    reach = np.abs(path - mesh.pair.pitch_roll) / np.ptp(path)

    def flash(*ends):
        return assumed_flash(mesh, Relief(ends, 10.0), path) / assumed_flash(
            mesh, Relief((0, 0), 1e-9), path
        )

    starts = np.array([drives, not drives])
    assert flash(2, 7) == pytest.approx(1 + starts * np.array([8, 3]) / 50 * reach**3)
    assert flash(*np.where(starts, 15, 0)) == pytest.approx(1)


def test_a_coarse_class_raises_the_first_share_and_a_fine_one_earns_the_relief_factor():
    def first(accuracy):
        """The scuffing method's share over that of class 7, and the film method's."""
        mesh, start = running(accuracy=accuracy), np.array(plain_pair().path[:1])
        flash, usual = (
            assumed_flash(each, UNRELIEVED, start)[0] for each in (mesh, running(accuracy=7))
        )
        return (flash / usual) ** (4 / 3), rate_micropitting(mesh, UNRELIEVED).points[0].X

    assert first(None) == first(5) == pytest.approx((1, 1 / 3))
    assert first(9) == pytest.approx((1.5, 7 / 15))
    meshed = plain_pair()
    longer = (meshed.pitch_roll - meshed.path[0]) / meshed.pinion.base_pitch
    fine, coarse, unknown = (
        rate_micropitting(running(accuracy=each), SUITABLE) for each in (6, 7, None)
    )
    X_Ca = np.polyval([0.71, 0.24, 1], longer)
    assert [fine.X_Ca, coarse.X_Ca, unknown.X_Ca] == pytest.approx([X_Ca, 1, 1])
    assert (fine.bulk_temperature - 80) * X_Ca == pytest.approx(coarse.bulk_temperature - 80)
    assert rate_scuffing(running(), SUITABLE).relieved


def test_the_films_friction_rises_with_the_total_contact_ratio_from_2_to_3_5():
    def K_Bgamma(total):
        mesh = running()
        ratios = SimpleNamespace(transverse_contact_ratio=1.5, overlap_ratio=total - 1.5)
        names = "lubrication", "K", "base_load", "pitch_speed_sum", "pitch_radius", "oil_factor"
        other = SimpleNamespace(pair=ratios, **{name: getattr(mesh, name) for name in names})
        return (Film(other, 0.1).friction / Film(mesh, 0.1).friction) ** 5

    assert [K_Bgamma(each) for each in (2, 2.6, 3.5, 4.7)] == pytest.approx([1, 1.24, 1.3, 1.3])


def test_the_film_is_held_at_that_of_450_degrees():
    found = [
        rate_micropitting(running(bulk_temperature=each), UNRELIEVED) for each in (449.5, 450, 600)
    ]
    assert found[0].eta_M > found[1].eta_M == found[2].eta_M
    assert found[1].min_film_thickness == found[2].min_film_thickness > 0


def test_the_loss_needs_both_the_power_and_the_friction():
    found = mesh_loss(0.2, 3000.0, 0.05)
    assert (found.power_loss, found.efficiency) == pytest.approx((30, 0.99))
    assert mesh_loss(0.2, None, 0.05) == mesh_loss(0.2, 3000.0, None) == mesh_loss(0.2, None, None)


def test_each_range_of_the_oil_formulas_ends_where_it_is_said_to():
    def by_slope(slope):
        viscosity = 220.7 ** ((313 / 373) ** slope) - 0.7
        return shared_warnings(running(oil=Oil(220, viscosity)))

    def by_gears(warn, ratio=1.5, **values):
        pinion, gear = replace(plain_pair().pinion, **values), plain_pair().gear
        meshed = SimpleNamespace(
            pinion=pinion, gear=gear, members=(pinion, gear), transverse_contact_ratio=ratio
        )
        return warn(SimpleNamespace(pair=meshed, velocity=10, lubrication=running().lubrication))

    def film(mesh, hot=None):
        return film_warnings(mesh, SimpleNamespace(contact_temperature=hot))

    coarse = plain_pair(pair__normal_module=4)
    for warnings, inside, outside in (
        (by_slope, [1.501, 4.799], [1.499, 4.801]),
        (lambda v: loss_warnings(running(velocity=v)), [1.01, 49.9], [0.99, 50.1]),
        (lambda w: loss_warnings(running(line_load=w)), [150.1], [149.9]),
        (lambda v: shared_warnings(running(velocity=v)), [49.9], [50.1]),
        (lambda ratio: by_gears(shared_warnings, ratio), [1.01, 2], [1, 2.01]),
        (lambda E: by_gears(shared_warnings, material=Material(E)), [7e4], [69999]),
        (lambda module: by_gears(film, module=module), [3, 11], [2.99, 11.01]),
        (lambda v: film(running(coarse, v)), [2.01, 59.9], [1.99, 60.1]),
        (lambda hot: film(running(coarse), hot), [140], [140.1]),
    ):
        counts = [len(list(warnings(each))) for each in inside + outside]
        assert counts == [0] * len(inside) + [1] * len(outside), inside
    assert ["computed for" in next(film(running(coarse), hot)) for hot in (450, 450.1)] == [
        False,
        True,
    ]
