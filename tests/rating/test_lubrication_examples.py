"""Loss, scuffing and micropitting against other programs' published reports.

KISSsoft 2017: stage 3 of the NREL 5 MW gearbox, in github.com/gfsReboucas/Drivetrain.
GEARpie: the reports C14 and H501, in github.com/cfernandesFEUP/GEARpie.
"""

import math
from functools import cache

import pytest
from oiled import FZG, oiled

from gearfea.pipeline import rate
from gearfea.rating import Oil, loss_factor
from gearfea.rating.oil._scuffing import _STEEL
from gears import pair

EFFUSIVITY = math.sqrt(7830 * 485 * 50)
NREL = {
    "pair": {"normal_module": 14, "helix_angle": 10, "center_distance": 861},
    "pinion": {"teeth": 24, "face_width": 360, "profile_shift": 0.48, "tip_diameter": 380.747},
    "gear": {"teeth": 95, "face_width": 360, "profile_shift": 0.6691, "tip_diameter": 1395.376},
    "load": {"torque": 40953},
    "iso": {"edition": 2006, "K_A": 1.25, "K_v": 1.092316, "K_Hbeta": 1.15, "K_Halpha": 1.069},
}
H501 = {
    "pair": {"normal_module": 3.5, "helix_angle": 15, "center_distance": 91.5},
    "pinion": {"teeth": 20, "face_width": 23, "profile_shift": 0.17, "tip_diameter": 80.672},
    "gear": {"teeth": 30, "face_width": 23, "profile_shift": 0.08, "tip_diameter": 116.264},
    "load": {"torque": 100},
}


def printed(text):
    """To its printed rounding, or to 0.5 %."""
    return pytest.approx(float(text), rel=0.005, abs=0.5 * 0.1 ** len(text.partition(".")[2]))


@cache
def nrel():
    keys = {f"{member}__material__effusivity": EFFUSIVITY for member in ("pinion", "gear")}
    keys |= {"lubricant__fzg_stage": 14, "lubricant__run_in": True, "load__speed": 1165.9}
    # The gear's web, as it softens the mesh.
    return rate(oiled(NREL, iso=NREL["iso"] | {"C_R": 0.898}, **keys))["iso"]


def test_kisssofts_micropitting():
    film, loss = nrel()["micropitting"], nrel()["mesh_loss"]
    A = film["points"][0]
    assert (A["name"], film["pinion_diameter"]) == ("A", printed("330.798"))
    assert (film["X_R"], film["friction"]) == (printed("0.712"), printed("0.030"))
    assert (loss["loss_factor"], film["bulk_temperature"]) == (printed("0.106"), printed("85.0"))
    assert film["bulk_temperature"] - 80 == printed("5.0")
    assert (film["alpha_38"], film["eta_M"]) == (printed("21.62"), printed("25.2"))
    assert (A["rho_n"], A["X"]) == (printed("37.122"), printed("0.889"))
    assert (A["pressure"], A["pressure"] / 1.679**0.5) == (printed("1014.701"), printed("783.093"))
    assert (film["min_film_thickness"], film["min_lambda"]) == (printed("0.632"), printed("1.053"))
    assert film["S_lambda"] == printed("7.36")


def test_kisssofts_scuffing_factors():
    found, made = nrel()["scuffing"], pair(NREL)
    assert Oil(220, 19, density_15=890).dynamic(80) == printed("30.09")
    assert (found["X_L"], found["friction"]) == (printed("0.843"), printed("0.041"))
    assert (found["w_Bt"], found["scuffing_temperature"]) == (
        printed("1119.632"),
        printed("451.98"),
    )
    X_M = 1e3 * (2 * made.contact_modulus) ** 0.25 / (_STEEL / 1e3**0.5)
    assert printed("50.058") == X_M
    ends = [each / made.pitch_roll - 1 for each in made.path]
    assert ends == [printed("-0.379"), printed("0.529")]
    # The report's edition of 2000 takes the tangential force, and that of 2022 the normal one.
    assert found["C_eff"] * math.cos(made.pinion.transverse_pressure_angle) == printed("44.74")


def test_kisssofts_flash_temperature():
    """Its peak lies at the other end of the path, for no reason that the report shows."""
    found = nrel()["scuffing"]
    assert found["mean_flash_temperature"] == printed("30.20")
    assert found["bulk_temperature"] == printed("94.19")
    assert found["flash_temperature"] == pytest.approx(75.31, rel=0.02)
    assert found["S_B"] == pytest.approx(4.156, rel=0.02)


@pytest.mark.parametrize(
    ("walther", "temperature", "viscosity"),
    [((9.5259, 3.7449), 60, "15.12"), ((9.0379, 3.4861), 70, "37.41")],
)
def test_gearpies_viscosities(walther, temperature, viscosity):
    at_40, at_100 = (
        10 ** (10 ** (walther[0] - walther[1] * math.log10(each + 273.15))) - 0.7
        for each in (40, 100)
    )
    assert Oil(at_40, at_100).kinematic(temperature) == printed(viscosity)


def test_gearpies_losses():
    assert (loss_factor(pair(FZG)), loss_factor(pair(H501))) == (
        printed("0.1986"),
        printed("0.1639"),
    )
    # An oil of its viscosity, 13.28 mPa s, at 100 °C. Its lubricant factor is 0.846.
    keys = {"viscosity_40": 120, "viscosity_100": 13.28 / 0.8305, "temperature": 100}
    keys = {f"lubricant__{key}": value for key, value in keys.items()}
    keys |= {f"{member}__surface__flank_Ra": 0.355 for member in ("pinion", "gear")}
    loss = rate(oiled(FZG, **keys))["iso"]["mesh_loss"]
    assert 0.846 * loss["friction"] == printed("0.0449")
    # Its power loss rests on an integrated loss factor of 0.1946.
    assert 0.846 * loss["power_loss"] * 0.1946 / loss["loss_factor"] == printed("274.37")
