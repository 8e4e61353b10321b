"""Published load factors, limits and safety factors, each to its printed rounding or 0.5 %.

The figures are second-hand; see docs/life.md. They are written as printed, "pinion's gear's".
"""

import math
from dataclasses import replace
from functools import cache
from unittest import mock

import pytest
from lives import both

from gearfea.pipeline._files._quantities import plain
from gearfea.pipeline._model._life import iso_life
from gearfea.rating.iso._limit_stress import root_limit
from gearfea.rating.iso._load_factors import Deviations, tolerated
from gears import setup


def pair_of(teeth, module, helix, width, distance, shifts, tips, depth, radii):
    base = {"pair": {"normal_module": module, "helix_angle": helix, "center_distance": distance}}
    for name, z, x, tip, radius in zip(("pinion", "gear"), teeth, shifts, tips, radii, strict=True):
        base[name] = {"teeth": z, "face_width": width, "profile_shift": x, "tip_diameter": tip}
        base[name]["tool"] = {"addendum_factor": depth, "tip_radius_factor": radius}
    return base | {"load": {"torque": 1.0}}


def shaft(span, offset, diameter):
    ends = offset - span / 2, offset + span / 2
    bearings = [{"z": ends[0], "axial": True}, {"z": ends[1]}]
    return {"sections": [[*ends, diameter]], "bearings": bearings, "torque_at": ends[1]}


TR = pair_of((17, 103), 8, 15.8, 100, 500, (0.14522, 0), (159.66, 872.35), 1.4, (0.39, 0.39))
TR_KEYS = both(
    accuracy=5,
    tooth_thinning=2 * 8 * math.tan(math.radians(20)) * 0.02745,
    modifications__tip_relief=0.07,
    material={"group": "Eh", "sigma_Hlim": 1500, "sigma_Flim": 500},
    surface={"flank_Ra": 1, "root_Ra": 3},
) | {
    "load": {"torque": 9000, "speed": 360, "life": 50000},
    "pinion__shaft": shaft(125, 0, 100),
    "lubricant__viscosity_40": 320,
    "iso__f_ZCa": 1,
}
NREL = both(
    material={"group": "Eh", "sigma_Hlim": 1500, "sigma_Flim": 430},
    surface={"flank_Rz": 4.8, "root_Rz": 20},
) | {"lubricant__viscosity_40": 220, "iso__edition": 2006, "iso__K_A": 1.25}
STAGE_3 = pair_of(
    (24, 95), 14, 10, 360, 861, (0.48, 0.6691), (380.747, 1395.376), 1.25, (0.38,) * 2
)
STAGE_3_KEYS = NREL | both(accuracy=6) | {"iso__K_Hbeta": 1.15}
STAGE_3_KEYS["load"] = {"torque": 40953, "speed": 1165.9, "life": 175200}
WEBS = both(rim_thickness=70, web={"thickness": 90, "hub_diameter": 120}, bore_diameter=80)
# That report has the tolerances of ISO 1328-1:1995, which gearfea does not hold.
OF_1995 = {"pinion": Deviations(13.1, 18, 18), "gear": Deviations(15.9, 22, 19)}
PLANET = pair_of(
    (17, 56), 45, 0, 491, 863, (0.8021, -0.5013), (905.47, 2475.118), 1.25, (0.38, 0.3)
)
PLANET_KEYS = NREL | {
    "load": {"torque": 779454.877 * 0.3825, "speed": 39.9, "life": 175200},
    "pinion__idler": True,
    "gear__internal": True,
    "gear__tool__teeth": 36,
    "gear__meshes": 3,
    "gear__surface__flank_Rz": 8,
    "gear__material": {"group": "V", "sigma_Hlim": 700, "sigma_Flim": 290},
    "gear__material__hardness": 252,  # 240 HBW
    "gear__material__yield_strength": 1000,
}

EXAMPLES = {
    "TR 1": (TR, TR_KEYS,
        """f_pT 8.5 9.0; f_falphaT 9.5 9.5; f_HbetaT 8.0 9.0; c_prime 12.371; c_gamma_alpha 17.466; m_red 0.06669;
        K_v 1.00292; K_v-1 0.00292; f_sh 14.705; f_ma 12.042; F_betax 31.599; F_betay 26.86; K_Hbeta 1.1561;
        K_Fbeta 1.12529; K_Halpha 1.000; Z_L 1.04739 1.04739; Z_v 0.96911 0.96911; Z_R 0.96599 0.96599;
        Z_NT 0.91005 0.96176; sigma_HG 1338.481 1414.526; sigma_H 1299.233 1299.233; S_H 1.03021 1.08874;
        sigma_F 394.86 382.399; sigma_FG 824 860; S_F 2.09 2.25"""),
    "stage 3": (STAGE_3, STAGE_3_KEYS | WEBS,
        """C_R 0.898; c_prime 13.832; c_gamma_alpha 18.632; m_red 0.36503; n_E1 2843; N 0.410; K_v 1.092316;
        K_v-1 0.092316; f_ma 26.1725; K_Fbeta 1.136; K_Halpha 1.069; Z_L 1.020 1.020; Z_v 1.022 1.022; Z_R 1.007 1.007;
        Z_NT 0.850 0.881; sigma_HG 1338.3 1387.31; sigma_H 739.61 739.61; S_H 1.81 1.88; Y_deltarelT 1.001 1.005;
        Y_RrelT 0.957 0.957; Y_X 0.910 0.910; Y_NT 0.850 0.870; sigma_FG 637.15 654.72; sigma_F 195.64 211.85;
        S_F 3.26 3.09"""),
    # The report takes the pinion's mass from a rim, and its deflection from a shaft that would not fit in it.
    "stage 3, shaft": (STAGE_3, STAGE_3_KEYS | {"pinion__shaft": shaft(720, 72, 272.9), "iso__K_prime": -0.6, "iso__K_v": 1.092316},
        "f_sh 8.095153"),
    "planet and ring": (PLANET, PLANET_KEYS,
        """cycles 419000000 381600000; Z_L 1.038 1.038; Z_v 0.916 0.916; Z_R 1.025 1.025; Z_W 1.000 1.135; Z_NT 0.937 0.940;
        sigma_HG 1368.95 727.36; Y_deltarelT 1.005 -; Y_NT 0.906 0.907; Y_X 0.800 0.850; Y_M 0.700 1.000;
        sigma_FG 419.35 -"""),
}  # fmt: skip


@cache
def life(name):
    made = iso_life(setup(EXAMPLES[name][0], **EXAMPLES[name][1]))
    source = (lambda _, gear, __: OF_1995[gear.name]) if "stage 3" in name else tolerated
    with mock.patch("gearfea.rating.iso._life.tolerated", source):
        assert made.rating
    return made


@cache
def figures(name):
    iso, pair = plain(life(name).rating), life(name).pair
    found = iso | {key: [iso["pinion"][key], iso["gear"][key]] for key in iso["pinion"]}
    pitch, form, slope = zip(*(tolerated(pair, gear, 5) for gear in pair.members), strict=True)
    single = [each / math.cos(pair.pinion.transverse_pressure_angle) for each in pitch]
    return found | {"K_v-1": iso["K_v"] - 1, "f_pT": single, "f_falphaT": form, "f_HbetaT": slope}


@pytest.mark.parametrize(
    ("name", "key", "printed"),
    [
        pytest.param(name, key, printed, id=f"{name}: {key}")
        for name, (*_, text) in EXAMPLES.items()
        for key, *printed in map(str.split, text.split(";"))
    ],
)
def test_published_value(name, key, printed):
    values = figures(name)[key]
    for value, text in zip(values if len(printed) > 1 else [values], printed, strict=True):
        if text != "-":
            rounding = 0.5 * 10 ** -len(text.partition(".")[2])
            assert value == pytest.approx(float(text), rel=0.005, abs=rounding)


def test_published_root_limit_of_the_ring_for_the_reported_fillet():
    """That fillet's radius is not ours (docs/ratings.md), and the notch factor follows it."""
    ring = life("planet and ring")
    limit = root_limit(ring.pair, ring.duty, 1, 129.4 / (2 * 22.24), None)
    assert limit.factors["Y_deltarelT"] == pytest.approx(1.003, abs=5e-4)
    assert limit.after("Y_NT", 381.6e6) == pytest.approx(429.14, rel=0.001)


def test_published_life_of_the_ring_at_the_least_safety():
    """It lies between the static limit and the knee, where the whole limit is interpolated."""
    ring = life("planet and ring")
    cycles = ring.flank_curve(1, 39.9).cycles(1.25 * 758.46)
    assert cycles / ring.cycles(1, 1.0, 39.9) == pytest.approx(1005, rel=0.005)


def test_published_damage_slopes():
    """ISO 6336-6 annex C, whose static limits have none of the knee's factors."""
    plain_keys = dict.fromkeys(["Z_L", "Z_v", "Z_R", "Y_deltarelT", "Y_RrelT", "Y_X"], 1.0)
    made = life("TR 1")
    own = replace(made.duty.members[0], factors=plain_keys)
    made = replace(made, duty=replace(made.duty, members=(own, own)))

    def slope(curve, few, many):
        return math.log(many / few) / math.log(curve.stress(few) / curve.stress(many))

    assert slope(made.flank_curve(0, 1.0), 1e6, 1e7) == pytest.approx(13.222469, rel=1e-5)
    assert slope(made.flank_curve(0, 1.0), 1e8, 1e9) == pytest.approx(32.601229, rel=1e-5)
    assert slope(made.root_curve(0), 1e7, 1e9) == pytest.approx(49.912503, rel=1e-5)
