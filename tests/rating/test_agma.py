"""Published AGMA figures, from second-hand transcriptions; see docs/ratings.md."""

import math

import numpy as np
import pytest

from gearfea.pipeline import rate
from gears import case, pair

# AGMA 908-B89's tables: pressure angle, helix, shift, tool addendum and radius; then z1, z2, I, J1, J2.
TABLES = {
    (20, 0, 0, 1.25, 0.25): [
        (21, 21, 0.078, 0.33, 0.33), (21, 35, 0.091, 0.34, 0.37), (26, 55, 0.101, 0.37, 0.41),
        (35, 135, 0.120, 0.41, 0.45), (55, 55, 0.080, 0.43, 0.43), (135, 135, 0.080, 0.49, 0.49),
        (21, 135, 0.118, 0.35, 0.43),
    ],
    (20, 30, 0.25, 1.25, 0.25): [
        (12, 12, 0.115, 0.42, 0.30), (21, 35, 0.174, 0.49, 0.44), (17, 55, 0.224, 0.48, 0.46),
        (135, 135, 0.151, 0.57, 0.55), (26, 26, 0.133, 0.50, 0.42),
    ],
    (14.5, 20, 0, 1.157, 0.157): [
        (35, 35, 0.125, 0.43, 0.43), (35, 135, 0.215, 0.46, 0.49), (135, 135, 0.146, 0.53, 0.53),
    ],
    (20, 30, 0.5, 1.25, 0.25): [
        (12, 12, 0.098, 0.47, 0.24), (21, 135, 0.274, 0.52, 0.47), (55, 55, 0.141, 0.55, 0.47),
    ],
    (14.5, 20, 0.25, 1.157, 0.157): [(21, 21, 0.104, 0.40, 0.32), (26, 55, 0.183, 0.44, 0.41)],
    (20, 20, 0, 1.25, 0.25): [(17, 35, 0.177, 0.46, 0.51)],  # as Chen and Tsay quote it
}  # fmt: skip


@pytest.mark.parametrize(
    ("table", "row"), [(table, row) for table, rows in TABLES.items() for row in rows], ids=str
)
def test_geometry_factor_tables(table, row):
    angle, helix, shift, addendum, radius = table
    member = {
        "face_width": 2 * math.pi / math.sin(math.radians(helix)) if helix else 10,
        "tooth_thinning": 0.024,
        "tool": {"addendum_factor": addendum, "tip_radius_factor": radius},
    }
    agma = rate(
        case(
            pair={"normal_module": 1, "pressure_angle": angle, "helix_angle": helix},
            pinion=member | {"teeth": row[0], "profile_shift": shift},
            gear=member | {"teeth": row[1], "profile_shift": -shift},
        )
    )["agma"]
    assert agma["Z_I"] == pytest.approx(row[2], rel=0.005, abs=0.0005)
    assert [agma["pinion"]["Y_J"], agma["gear"]["Y_J"]] == pytest.approx(row[3:], abs=0.007)


def test_chen_and_tsay_example_4_with_the_tables_factors():
    """Their stresses follow from a product of K factors of 1.102."""
    keys = {"agma__Z_I": 0.177, "agma__Y_J": [0.46, 0.513]}
    for K, expected in (1.0, [376.2, 25.71]), (1.102, [394.99, 28.34]):
        agma = rate(case("chen-tsay-involute", agma__K_o=K, **keys))["agma"]
        assert [agma["contact_stress"], agma["pinion"]["bending_stress"]] == pytest.approx(
            expected, rel=1e-3
        )


def test_2101_annex_b():
    """Z_I and Y_J are inputs, so the shifts only have to suit the centre distance."""
    material = {"allowable_contact_stress": 1550, "allowable_bending_stress": 450}
    member = {"face_width": 76.2, "material": material, "profile_shift": 0.48}
    agma = rate(
        case(
            pair={"normal_module": 4.5, "helix_angle": 11, "center_distance": 182.88},
            pinion=member | {"teeth": 15},
            gear=member | {"teeth": 63},
            load={"torque": 1494, "speed": 1450, "life": 10000},
            agma={
                "accuracy": 6, "gearing": "precision", "crowned": True, "pinion_offset_ratio": 67.56 / 331.72,
                "Z_I": 0.231, "Y_J": [0.505, 0.521], "Z_E": 190,
            },
        )
    )["agma"]  # fmt: skip
    shared = {
        "d_w1": 70.338462, "v_t": 5.340224, "F_t": 42480.314682, "K_v": 1.078395, "K_Hpf": 0.108324,
        "K_Hpm": 1.1, "K_Hma": 0.105069, "K_H": 1.17938, "contact_stress": 1255.114556,
    }  # fmt: skip
    assert {key: agma[key] for key in shared} == pytest.approx(shared, rel=1e-4)
    for key, expected in {
        "Z_N": [0.902401, 0.932688],
        "Y_N": [0.93988, 0.964201],
        "bending_stress": [306.271849, 296.866188],
        "S_H": [1.114417, 1.15182],
        "S_F": [1.38095, 1.461569],
    }.items():
        assert [agma["pinion"][key], agma["gear"][key]] == pytest.approx(expected, rel=1e-4)


def test_shigley_example_14_4():
    """Its I and J are not AGMA 908's, so they are inputs. Quality 6 is accuracy grade 11."""
    psi = 0.00689476

    def member(teeth, bending, contact):
        material = {
            "allowable_bending_stress": bending * psi,
            "allowable_contact_stress": contact * psi,
        }
        return {"teeth": teeth, "face_width": 38.1, "material": material}

    agma = rate(
        case(
            pair={"normal_module": 2.54},
            pinion=member(17, 31352, 106380),
            gear=member(52, 28260, 93500),
            load={"torque": 4 * 745.7 * 30 / math.pi / 1800, "speed": 1800, "life": 1e8 / 60 / 1800},
            agma={
                "accuracy": 11, "gearing": "commercial", "reliability": 0.9, "K_s": [1.043, 1.052],
                "Z_I": 0.121, "Y_J": [0.3, 0.4], "Z_W": 1.005, "Z_E": 2300 * math.sqrt(psi),
            },
        )
    )["agma"]  # fmt: skip
    assert [agma["F_t"] / 4.44822, agma["K_v"], agma["K_H"]] == pytest.approx(
        [164.8, 1.377, 1.22], rel=0.005
    )
    for key, scale, expected in (
        ("bending_stress", psi, [6417, 4854]),
        ("contact_stress", psi, [70360, 70660]),
        ("S_F", 1, [5.62, 6.82]),
        ("S_H", 1, [1.69, 1.52]),
    ):
        assert [agma[m][key] / scale for m in ("pinion", "gear")] == pytest.approx(
            expected, rel=0.005
        )


def test_the_lewis_section_is_where_a_parabola_touches_the_generated_fillet():
    """On FZG type C, thinned. The parabola's apex is on the load's line, at the tooth's middle."""
    made = case("fzg-c", pinion__tooth_thinning=0.3, gear__tooth_thinning=0.15)
    for gear in pair(made).members:
        found = rate(made)["agma"][gear.name]
        radius, angle = gear.fillets(0.0)[1].T
        half, height = radius * np.sin(angle), radius * np.cos(angle)
        apex = np.interp(found["s_F"] / 2, half[::-1], height[::-1]) + found["h_F"]
        weakest = ((apex - height) / half**2).argmax()
        assert 2 * half[weakest] == pytest.approx(found["s_F"], rel=0.005)


def test_minimum_contact_length_of_nrel_stage_3():
    """From the KISSsoft 2017 report on NREL's 5 MW gearbox."""
    member = {"face_width": 360}
    agma = rate(
        case(
            pair={"normal_module": 14, "helix_angle": 10, "center_distance": 861},
            pinion=member | {"teeth": 24, "profile_shift": 0.48, "tip_diameter": 380.747},
            gear=member | {"teeth": 95, "profile_shift": 0.6691, "tip_diameter": 1395.376},
        )
    )["agma"]
    assert 360 / agma["m_N"] == pytest.approx(483.685, rel=1e-3)
