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
    "TR 8, protuberance": (
        example((15, 63), 4.5, 11, (78.74, 76.2), 182.88, (0.5413, 0.4393), (82.19, 301.55), 1.516, (0.4, 0.4), 1494, 2019, (0.486574, 0.406925),
                **both(tool__protuberance=0.267, tool__protuberance_angle=10, grinding__stock=0.22)),
        """F_t 43453.363; transverse_contact_ratio 1.386493; overlap_ratio 1.02847; f_eps 0.835498 0.835498;
        alpha_Fen 26.714 22.738; h_Fe 5.483 6.375; s_Fn 9.691 10.503; rho_F 2.143 2.034; Y_F 1.251908 1.27933;
        Y_S 1.97878 2.035278; Y_beta 0.960297; sigma_F0 291.7367 316.8603; Z_H 2.265396; Z_eps 0.849261;
        Z_beta 1.009315; sigma_H0 1181.0479; c_th 18.872; c_prime 13.53815; c_gamma_alpha 17.462454""",
    ),
    "KISSsoft K01": (
        example((25, 76), 6, 0, (44, 44), 303, (0.2485, -0.2485), (164.982, 465.018), 1.25, (0.38, 0.38), 1624.8, 2019, (0.2153, -0.292),
                iso__K_A=1.25, iso__C_R=0.898, iso__K_v=1.025, iso__K_Hbeta=1.054, iso__K_Fbeta=1.038),
        """F_t 21663.56; transverse_contact_ratio 1.669; path_of_contact 13.314 42.869; d_en 154.008 456.34;
        alpha_Fen 20.411 19.108; h_Fe 5.605 6.79; s_Fn 12.708 12.989; rho_F 2.951 3.329; Y_F 1.246 1.457;
        Y_S 2.11 1.911; sigma_F0 215.79 228.47; sigma_F 286.93 303.79; Z_H 2.495; Z_E 189.812; Z_eps 0.882;
        sigma_H0 871.8; sigma_H 1019.55 1012.87; c_th 17.916; c_prime 12.549; c_gamma_alpha 18.841; c_gamma_beta 16.015""",
    ),
    "KISSsoft K02": (
        example((27, 104), 1.5, 14, (21, 20), 101.845, (0.3255, 0.0739), (45.692, 163.973), 1.25, (0.38, 0.38), 12.5e3 * 30 / math.pi / 2950, 2019, (0.2669, -0.0452),
                iso__K_A=1.25, iso__C_R=0.931, iso__K_v=1.07, iso__K_Hbeta=1.296, iso__K_Fbeta=1.242, iso__K_Halpha=1.09, iso__K_Falpha=1.09),
        """F_t 1938.82; transverse_contact_ratio 1.571; overlap_ratio 1.027; f_eps 0.777 0.777; alpha_Fen 21.301 20.285;
        h_Fe 1.456 1.815; s_Fn 3.255 3.392; rho_F 0.707 0.701; Y_F 0.953 1.101; Y_S 2.164 2.073; Y_beta 0.967;
        sigma_F0 122.68 142.59; sigma_F 222.22 258.28; Z_H 2.379; Z_eps 0.798; Z_beta 1.015; sigma_H0 625.74;
        sigma_H 942.39 942.39; c_th 19.334; c_prime 13.625; c_gamma_alpha 19.458; c_gamma_beta 16.539""",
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
    # Its stiffness is left out: it adds the thinning to the dedendum in C_B, which no other does.
    "FZG C, STplus": (
        example((16, 24), 4.5, 0, (14, 14), 91.5, (0.1818, 0.1714), (82.45, 118.35), 1.39, (0.25, 0.25), 130, 2019, (0.1559, 0.1454), **both(material__youngs_modulus=210000)),
        """working_pressure_angle 22.43879; transverse_contact_ratio 1.436; root_diameter 60.893 96.799;
        form_diameter 67.685 101.847; active_root_diameter 68.249 104.001; F_t 3611.1; alpha_Fen 23.206 22.975;
        s_Fn 8.70 9.40; h_Fe 5.98 6.23; rho_F 2.255 2.156; Y_F 2.087 1.866; Y_S 1.758 1.856; sigma_F0 210.3 198.5;
        Z_H 2.342; Z_E 191.6; Z_eps 0.924; Z_BD 1.075 1.000; sigma_H0 1013.8""",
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
