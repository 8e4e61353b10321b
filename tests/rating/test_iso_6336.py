"""Published ISO 6336 examples, each value to its printed rounding or 0.5 %.

The figures are second-hand transcriptions of ISO/TR 6336-30 and of program reports; see
docs/ratings.md. Values are written as printed, "pinion's gear's". Rings have positive sizes here.
"""

import math
from functools import cache

import pytest

from gearfea.pipeline import rate
from gears import case


def example(
    z, module, helix, width, distance, x, tips, depth, radius, torque, edition, xE=None, **keys
):
    base = {
        "pair": {"normal_module": module, "helix_angle": helix, "center_distance": distance},
        "load": {"torque": torque},
        "iso": {"edition": edition},
    }
    for i, name in enumerate(("pinion", "gear")):
        base[name] = {
            "teeth": abs(z[i]),
            "face_width": width[i],
            "profile_shift": x[i],
            "tooth_thinning": 2 * module * math.tan(math.radians(20)) * (x[i] - (xE or x)[i]),
            "tip_diameter": tips[i],
            "tool": {"addendum_factor": depth, "tip_radius_factor": radius[i]},
        }
    base["gear"]["internal"] = z[1] < 0
    return base, keys


def tr1(edition, **keys):
    return example(
        (17, 103),
        8,
        15.8,
        (100, 100),
        500,
        (0.14522, 0),
        (159.66, 872.35),
        1.4,
        (0.39, 0.39),
        9000,
        edition,
        (0.11779, -0.02748),
        **keys,
    )


def tr6(edition, **keys):
    return example(
        (15, -99),
        12,
        0,
        (125, 125),
        500,
        (0.323, 0),
        (211.75, 1166),
        1.25,
        (0.39, 0.001),
        1000,
        edition,
        (0.3048, -0.0182),
        gear__tool__teeth=20,
        iso__K_A=1.3,
        **keys,
    )


def both(**keys):
    return {f"{name}__{key}": value for name in ("pinion", "gear") for key, value in keys.items()}


EXAMPLES = {
    "TR 1": (
        tr1(2019, iso__f_ZCa=1.0, iso__K_v=1.00292, iso__K_Hbeta=1.1561, iso__K_Fbeta=1.12529),
        """reference_diameter 141.340 856.355; base_diameter 132.199 800.968; root_diameter 120.825 833.515;
        form_diameter 132.248 839.084; active_root_diameter 132.921 845.225; working_pressure_angle 21.066;
        base_helix_angle 14.825; transverse_contact_ratio 1.54909; overlap_ratio 1.08337; F_t 127352.381;
        z_n 18.905 114.543; eps_alphan 1.6576; d_en 154.824 920.875; alpha_Fen 18.887 20.09; theta 45.073 56.843;
        s_Fn 16.046 18.783; rho_F 4.7285 3.98647; h_Fe 8.64849 10.106; f_eps 0.77671 0.77671; Y_F 1.26 1.06734;
        Y_S 1.78839 2.04598; q_s 1.69677 2.35588; Y_beta 0.97469; sigma_F0 349.8766 338.8344; sigma_F 394.86 382.399;
        Z_H 2.39533; Z_E 189.81; Z_eps 0.80346; Z_beta 1.01944; Z_BD 1.000 1.000; sigma_H0 1206.582;
        sigma_H 1299.233 1299.233; c_th 17.857; C_B 0.900; c_prime 12.371; c_gamma_alpha 17.466; c_gamma_beta 14.846""",
    ),
    "TR 1, 2006": (tr1(2006), "Y_F 1.56 1.34; Y_S 1.82 2.07; Z_H 2.40; Z_eps 0.80; Z_beta 1.02"),
    "TR 3": (
        example((17, 108), 8, 0, (100, 100), 500, (0.1, -0.1), (153.6, 878.4), 1.25, (0.45, 0.4), 1000, 2019, (0.0727, -0.1273)),
        """root_diameter 117.16 841.96; form_diameter 127.91 847.59; active_root_diameter 127.98 851.54; F_t 14706;
        transverse_contact_ratio 1.66; Y_F 1.50 1.33; Y_S 1.82 2.06; sigma_F0 50 50; Z_H 2.49; Z_eps 0.88;
        Z_BD 1.09 1.00; sigma_H0 468; c_prime 13.5; c_gamma_alpha 20.1; c_gamma_beta 17.1""",
    ),
    "TR 6, ring": (
        tr6(2019),
        """root_diameter 157.31 1218.44; form_diameter 169.66 1212.79; active_root_diameter 169.9 1202.89;
        working_diameter 178.57 1178.57; F_t 11111; transverse_contact_ratio 1.57; Y_F 1.35 1.14; Y_S 2.04 3.42;
        sigma_F0 20 29; Z_H 2.59; Z_eps 0.90; Z_BD 1.01 1.00; sigma_H0 286; c_prime 14.6; c_gamma_alpha 20.8;
        c_gamma_beta 17.7""",
    ),
    "TR 6, ring, 2006": (tr6(2006), "Y_F 1.31 1.18; Y_S 2.08 3.14; Z_H 2.59; Z_eps 0.90; Z_BD 1.01 1.00"),
    # The report rates the nominal teeth, which its allowances thin by under 0.05 modules.
    "NREL stage 3, helical": (
        example((24, 95), 14, 10, (360, 360), 861, (0.48, 0.6691), (380.747, 1395.376), 1.25, (0.38, 0.38), 40953, 2006, (0.4672, 0.6455),
                iso__K_A=1.25, iso__C_R=0.898, iso__K_v=1.092, iso__K_Hbeta=1.15, iso__K_Fbeta=1.136, iso__K_Halpha=1.069, iso__K_Falpha=1.069),
        """working_pressure_angle 22.856; base_helix_angle 9.391; root_diameter 319.266 1333.592; form_diameter 328.754 1340.862;
        active_root_diameter 330.798 1348.584; path_of_contact 41.865 103.141; transverse_contact_ratio 1.463;
        overlap_ratio 1.421; F_t 240064.4; z_n 25.037 99.104; d_en 369.487 1415.619; alpha_Fen 23.89 22.20;
        h_Fe 14.06 16.11; s_Fn 31.18 32.75; rho_F 5.95 5.39; q_s 2.620 3.036; Y_F 1.18 1.24; Y_S 2.28 2.35; Y_beta 0.917;
        sigma_F0 117.92 127.69; sigma_F 195.64 211.85; Z_H 2.307; Z_E 189.812; Z_eps 0.827; Z_beta 1.008; Z_BD 1.00 1.00;
        sigma_H0 570.79; sigma_H 739.61 739.61; C_B 0.975; c_prime 13.832; c_gamma_alpha 18.632; c_gamma_beta 15.837""",
    ),
    "NREL sun and planet": (
        example((19, 17), 45, 0, (491, 491), 863, (0.617, 0.8021), (978.808, 905.47), 1.25, (0.38, 0.38), 779454.877 * 0.4275, 2006, iso__K_A=1.25, iso__C_R=0.862),
        """working_pressure_angle 28.118; transverse_contact_ratio 1.115; Y_F 1.56 1.44; Y_S 2.06 2.14; h_Fe 64.83 65.24;
        alpha_Fen 30.75 33.33; s_Fn 101.18 104.13; rho_F 18.12 17.19; sigma_F0 113.46 108.94; Z_H 2.06; Z_eps 0.981;
        sigma_H0 759.92; Z_BD 1.04 1.05; c_prime 12.362; c_gamma_alpha 13.426; c_gamma_beta 11.412""",
    ),
    # The report's own vendor calls its ring fillet radius wrong, so that and what follows is left out.
    "NREL planet and ring": (
        example((17, -56), 45, 0, (491, 491), 863, (0.8021, -0.5013), (905.47, 2475.118), 1.25, (0.38, 0.3), 779454.877 * 0.3825, 2006, gear__tool__teeth=36, iso__K_A=1.25, iso__C_R=0.862),
        """working_pressure_angle 17.161; transverse_contact_ratio 1.278; Y_F 1.14 1.27; Y_S 2.38 -; h_Fe 49.53 78.4;
        alpha_Fen 29.87 19.59; s_Fn 104.13 129.4; rho_F 17.19 -; sigma_F0 95.7 -; Z_H 2.71; Z_eps 0.952;
        sigma_H0 588.62; Z_BD 1.00 1.00; c_prime 13.289; c_gamma_alpha 16.063; c_gamma_beta 13.653""",
    ),
    "FZG C, GEARpie": (
        ("fzg-c", {"iso__edition": 1996}),
        "transverse_contact_ratio 1.46; Y_F 1.689 1.583; Y_S 1.851 1.917; Z_H 2.342; Z_eps 0.92",
    ),
}  # fmt: skip


@cache
def rated(name):
    base, keys = EXAMPLES[name][0]
    result = rate(case(base, **keys))
    shared = result["geometry"] | result["iso"]
    members = [result["geometry"][m] | result["iso"][m] for m in ("pinion", "gear")]
    return shared | {key: [member[key] for member in members] for key in members[0]}


@pytest.mark.parametrize(
    ("name", "key", "printed"),
    [
        pytest.param(name, key, printed, id=f"{name}: {key}")
        for name, (_, text) in EXAMPLES.items()
        for key, *printed in map(str.split, text.split(";"))
    ],
)
def test_published_value(name, key, printed):
    values = rated(name)[key]
    for value, text in zip(values if len(printed) > 1 else [values], printed, strict=True):
        if text != "-":
            rounding = 0.5 * 10 ** -len(text.partition(".")[2])
            assert value == pytest.approx(float(text), rel=0.005, abs=rounding)
