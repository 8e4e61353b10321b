"""Inch units, in and out."""

import math
from dataclasses import is_dataclass, replace

import pytest

from gearfea.pipeline import InputError, load_case, rate
from gearfea.pipeline._case._keys import unit_of
from gearfea.pipeline._files._quantities import declared_values
from gearfea.pipeline._files._units import Units
from gearfea.pipeline._jobs._rate import rate_job
from gearfea.rating import Agma
from gearfea.surfaces import Unit, declared
from gears import SPUR, case

INCH = {
    "pair": {"diametral_pitch": 10},
    "pinion": {"teeth": 17, "face_width": "1.5 in", "material": {"youngs_modulus": "30 Mpsi"}},
    "gear": {"teeth": 52, "face_width": '1 1/2"', "material": {"youngs_modulus": "30e6 psi"}},
    "load": {"power": "4 hp", "speed": 1800},
}


# The factors are those of NIST SP 811, appendix B.
@pytest.mark.parametrize(
    ("key", "text", "value"),
    [
        ("gear.face_width", "1.5 in", 38.1),
        ("gear.face_width", "1-3/8 IN", 34.925),
        ("gear.face_width", ".5in", 12.7),
        ("gear.face_width", "0.02 m", 20),
        ("gear.face_width", "17.5", 17.5),
        ("pair.axial_offset", "-1/8 in", -3.175),
        ("gear.modifications.tip_relief", "20 µm", 0.02),
        ("gear.modifications.tip_relief", "0.5 mil", 0.0127),
        ("root.load_at", "0.8 in", 20.32),
        ("root.normal_force", "100 lbf", 444.8222),
        ("load.torque", "120 lbf*ft", 120 * 1.355818),
        ("load.torque", "120 ft-lb", 120 * 1.355818),
        ("load.torque", "120 in·lbf", 120 * 0.1129848),
        ("load.torque", "16 oz in", 0.1129848),
        ("load.torque", "5 Nm", 5),
        ("load.torque", "5 N mm", 0.005),
        ("load.torque", "5 mN*m", 0.005),
        ("load.torque", "5 MN*m", 5e6),
        ("load.speed", "1500 1/min", 1500),
        ("load.speed", "100 rad/s", 954.9297),
        ("gear.material.youngs_modulus", "210 GPa", 210000),
        ("gear.material.youngs_modulus", "2.1e5 N/mm²", 210000),
        ("gear.material.allowable_contact_stress", "180 ksi", 180 * 6.894757),
        ("pair.skew", "1 mrad", 0.05729578),
        ("pair.pressure_angle", "22.5°", 22.5),
        ("load.speed", "1500 min^-1", 1500),
        ("load.speed", "1500 min⁻¹", 1500),
        ("load.speed", "1500min-1", 1500),
        ("load.speed", "1500 U/min", 1500),
        ("load.speed", "100 rad·s^-1", 954.9297),
        ("load.torque", "5 daN·m", 50),
        ("pair.diametral_pitch", "8 in^-1", 8),
        ("gear.material.youngs_modulus", "2.1e5 N mm^-2", 210000),
        ("gear.face_width", "1½ in", 38.1),
        ("gear.face_width", "1.5''", 38.1),
        ("gear.face_width", "20 millimetres", 20),
        ("pair.helix_angle", "15°30'", 15.5),
        ("pair.helix_angle", "-15° 30′ 36″", -15.51),
        ("pair.helix_angle", "15º30’36''", 15.51),
        ("pair.skew", "-0°1.5'", -0.025),
        ("pair.skew", "90'", 1.5),
        ("pair.skew", '36"', 0.01),
    ],
)
def test_quantity(key, text, value):
    found = load_case(SPUR, {key: text})
    for name in key.split("."):
        found = getattr(found, name)
    assert found == pytest.approx(value, rel=1e-6)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"load.torque": "120 lbf"}, r"'lbf' is not a unit of it. Use N\*m"),
        ({"load.torque": "120 lb/ft"}, "not a unit"),
        ({"load.torque": "1,200 lbf*in"}, "no thousands separator"),
        ({"load.torque": "1 200 N*m"}, "no thousands separator"),
        ({"load.torque": "1'200 N*m"}, "no thousands separator"),
        ({"load.speed": "25 min"}, "Use rpm"),
        ({"pair.helix_angle": "15°75'"}, "not a unit"),
        ({"gear.face_width": "15°30'"}, "not a unit"),
        ({"load.speed": "25 Hz"}, "Use rpm"),
        ({"pinion.profile_shift": "0.01 in"}, "Give a plain number"),
        ({"pinion.tool.tip_radius_factor": "0.5 mm"}, "Give a plain number"),
        ({"load.power": 3}, "load.speed is missing"),
        ({"load.power": -3, "load.speed": 10}, "load.power = -3 is not valid"),
        ({"pair.diametral_pitch": 0}, "pair.diametral_pitch = 0 is not valid"),
        ({"pair.diametral_pitch": 8, "pair.normal_module": 3}, "Remove one"),
    ],
)
def test_bad_quantity(keys, words):
    with pytest.raises(InputError, match=words):
        load_case(SPUR, keys)


def test_shigleys_inch_example():
    """Example 14-4: 164.8 lbf at 801.1 ft/min, with an elastic coefficient of about 2300 √psi."""
    agma, inch = rate(INCH)["agma"], Units(inch=True)
    shown = [
        agma[key] * inch.factor(declared(Agma)[key].quantity.unit)
        for key in ("F_t", "v_t", "d_w1", "Z_E")
    ]
    assert shown == pytest.approx([164.8, 801.1, 1.7, 2291], rel=5e-4)


def test_an_override_replaces_what_stood_in_for_its_key():
    given = load_case(INCH)
    assert load_case(rate(given)["case"]) == given
    assert case(given, load__speed=900).load.torque == pytest.approx(2 * given.load.torque)
    direct = case(given, load__torque=9.0, pair__normal_module=2.0)
    assert (direct.load.torque, direct.load.power, direct.pair.diametral_pitch) == (9, None, None)
    assert case(load__power=math.pi, load__speed=300).load.torque == pytest.approx(100)


def test_likely_slips_of_inch_users_are_warned_of():
    warnings = rate(case(INCH, gear__face_width=1.5, pair__helix_angle=30))["warnings"]
    assert any('write "1.5 in"' in each for each in warnings)
    assert any("transverse one, give 11.547" in each for each in warnings)


def test_every_figure_of_a_rating_scales_as_its_unit_says():
    """Twice the size and three times the stiffness and stress, at the same strain."""
    scales = {"mm": 2, "µm": 2, "1/mm": 1 / 2, "MPa": 3, "√MPa": 3**0.5, "N": 12, "N·m": 24}
    scales |= {"m/s": 2, "N/(mm·µm)": None}  # ISO's stiffness formula is for steel

    def numbers(value, key="", unit=None):
        """Each float of a typed result, with its declared unit."""
        if is_dataclass(value):
            return [
                n
                for f, part in declared_values(value)
                for n in numbers(part, f.key, f.quantity.unit)
            ]
        if isinstance(value, dict):  # the case
            keys = {f"{key}.{name}".removeprefix("case."): part for name, part in value.items()}
            return [n for name, part in keys.items() for n in numbers(part, name, unit_of(name))]
        if isinstance(value, list | tuple):
            return [each for part in value for each in numbers(part, key, unit)]
        return [(key, unit, value)] if isinstance(value, float) else []

    def rated(size, stress):
        keys = {"pair.normal_module": 2 * size, "pair.helix_angle": 10, "load.speed": 100}
        keys |= {"load.torque": 40 * size**3 * stress, "pair.backlash": 0.1 * size}
        keys |= {"agma.K_v": 1.1, "agma.K_H": 1.2}  # their formulas know the real size
        for member in "pinion", "gear":
            keys |= {
                f"{member}.face_width": 16 * size,
                f"{member}.modifications.lead_crowning": 0.03 * size,
                f"{member}.material.youngs_modulus": 1e5 * stress,
                f"{member}.material.allowable_contact_stress": 500 * stress,
            }
        return numbers(replace(rate_job(load_case(SPUR, keys)), unloaded=None, assumed=()))

    for (key, unit, small), (*_, large) in zip(rated(1, 1), rated(2, 3), strict=True):
        scale = scales.get(Units().name(unit), 1)
        if scale:
            assert large == pytest.approx(scale * small, rel=1e-3, abs=1e-6), key


def test_sentences_keep_their_own_figures():
    text = Units(inch=True).annotated("from 2 to 25.4 mm, at 44.48 N and 3 N/mm")
    assert text == "from 2 to 25.4 mm (1 in), at 44.48 N (10 lbf) and 3 N/mm"
    assert (Units().name(Unit.LENGTH), Units().factor(Unit.FORCE)) == ("mm", 1)
