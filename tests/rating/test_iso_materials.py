"""The material groups of ISO 6336-5: their limits, ranges of hardness, scales and families."""

import numpy as np
import pytest
from pytest import approx

from gearfea.rating import Duty, Grade, MemberDuty, variants_of

# σ_Hlim and σ_Flim by hardness, at the corners of each line. The standard was not at hand, so this
# table shows change and not rightness.
CORNERS = [
    ("St", None, "ML MQ", {110: 300, 210: 400}, {110: 119.1, 210: 164.6}),
    ("St", None, "ME", {110: 417.2, 210: 569.2}, {110: 189.5, 210: 228.1}),
    ("St", "cast", "ML MQ", {140: 269, 210: 338.1}, {140: 105.8, 210: 127.7}),
    ("St", "cast", "ME", {140: 397, 210: 477}, {140: 172.6, 210: 190.3}),
    ("GTS", None, "ML MQ", {135: 328.1, 250: 485.8}, {135: 123.6, 250: 163.2}),
    ("GTS", None, "ME", {175: 500.3, 250: 600.2}, {175: 198.5, 250: 228.8}),
    ("GGG", None, "ML MQ", {175: 461.9, 300: 641.2}, {175: 180.2, 300: 224}),
    ("GGG", None, "ME", {200: 550, 300: 700}, {200: 210, 300: 248}),
    ("GG", None, "ML MQ", {150: 286.9, 240: 379.9}, {150: 46.4, 240: 69.4}),
    ("GG", None, "ME", {175: 378.4, 275: 524.9}, {175: 88, 275: 108}),
    ("V", None, "ML", {200: 450.6, 360: 660.7}, {200: 188.6, 360: 256.3}),
    ("V", None, "MQ", {200: 635.6, 360: 845.7}, {200: 272, 360: 340}),
    ("V", None, "ME", {200: 702.6, 390: 1123.1}, {200: 302.6, 390: 370.6}),
    ("V", "carbon", "ML", {135: 413, 210: 485.2}, {115: 136.8, 215: 161.8}),
    ("V", "carbon", "MQ", {135: 484.9, 210: 554.2}, {115: 190.6, 215: 214.6}),
    ("V", "carbon", "ME", {135: 545.1, 210: 608}, {115: 234.5, 215: 262.8}),
    ("V", "cast carbon", "ML MQ", {130: 408, 215: 478.7}, {130: 146.1, 215: 165.2}),
    ("V", "cast carbon", "ME", {130: 468.6, 215: 549.5}, {130: 204.2, 215: 228.5}),
    ("V", "cast alloy", "ML MQ", {200: 553.2, 360: 757.4}, {200: 233.8, 360: 292}),
    ("V", "cast alloy", "ME", {200: 626, 360: 842}, {200: 257.2, 360: 314.2}),
    ("Eh", None, "ML", {600: 1300, 800: 1300}, {600: 312, 800: 312}),
    ("Eh", None, "MQ", {660: 1500, 800: 1500}, {660: 425, 800: 425}),
    ("Eh", None, "ME", {660: 1650, 800: 1650}, {660: 525, 800: 525}),
    ("IF", None, "ML", {485: 960.9, 615: 1057.1}, {485: 223.9, 615: 263.6}),
    ("IF", None, "MQ", {500: 1152.5, 615: 1214.7}, {500: 359, 570: 369, 615: 369}),
    ("IF", None, "ME", {500: 1265.5, 615: 1323.6}, {500: 372.5, 615: 403.7}),
    ("NT", None, "ML", {650: 1125, 900: 1125}, {650: 270, 900: 270}),
    ("NT", None, "MQ", {650: 1250, 900: 1250}, {650: 420, 900: 420}),
    ("NT", None, "ME", {650: 1450, 900: 1450}, {650: 468, 900: 468}),
    ("NV", None, "ML", {450: 788, 650: 788}, {450: 258, 650: 258}),
    ("NV", None, "MQ", {450: 998, 650: 998}, {450: 363, 650: 363}),
    ("NV", None, "ME", {450: 1217, 650: 1217}, {450: 432, 650: 432}),
    ("NV", "nitrocarburized", "ML", {300: 650, 650: 650}, {300: 224, 650: 224}),
    (
        "NV",
        "nitrocarburized",
        "MQ ME",
        {300: 775.1, 450: 950, 650: 950},
        {300: 289.9, 450: 388, 650: 388},
    ),
]


@pytest.mark.parametrize("part", [0, 1], ids=["flank", "root"])
def test_limits_run_straight_between_the_corners_and_are_doubted_beyond_them(part):
    other = {("sigma_Flim", "sigma_Hlim")[part]: 777.0}
    for group, variant, qualities, *corners in CORNERS:
        hardness, limits = np.array(list(corners[part].items())).T
        for quality in qualities.split():
            for inside in *(hardness[:-1] + 0.01), *(hardness[1:] - 0.01):
                grade = Grade(group, variant, quality, inside, **other)
                assert grade.limits[part] == approx(np.interp(inside, hardness, limits), abs=0.35)
                assert (grade.limits[1 - part], grade.range_left()) == (777, None), grade
            soft, hard = (
                Grade(group, variant, quality, each, **other)
                for each in (hardness[0] - 0.01, hardness[-1] + 0.01)
            )
            assert soft.range_left() == hard.range_left() == (hardness[0], hardness[-1])


def test_a_limit_is_extrapolated_below_its_range_and_level_above_it():
    assert Grade("St", hardness=100).limits == approx((290, 114.5))
    assert Grade("St", hardness=300).limits == approx((400, 164.55))
    assert Grade("St", hardness=300, sigma_Hlim=500, sigma_Flim=200).range_left() is None


def test_only_a_level_line_serves_without_a_hardness():
    assert Grade("NT", quality="ME").limits == (1450, 468)
    assert Grade("NT").range_left() is None
    assert Grade("IF").limits == Grade("NV", "nitrocarburized").limits == (None, None)
    assert Grade(sigma_Flim=310, hardness=300).limits == (None, 310)


def test_variants_and_the_families_whose_curves_they_follow():
    assert variants_of("V") == ["alloy", "carbon", "cast alloy", "cast carbon"]
    assert (variants_of("GGG"), variants_of("Eh")) == (["ferritic"], [])
    for group, variant in ("V", "alloy"), ("GGG", "ferritic"):
        assert Grade(group, variant, hardness=250).limits == Grade(group, hardness=250).limits
    groups = ["St", "V", "GGG", "GTS", "GG", "Eh", "IF", "NT", "NV", None]
    families = ["St", "V", "V", "V", "GG", "Eh", "Eh", "NT", "NT", None]
    assert [Grade(each).family for each in groups] == families
    assert (Grade("GGG", "ferritic").family, Grade("NV", "nitrocarburized").family) == ("GG", "NC")


def test_irons_and_soft_steel_are_in_brinell_and_the_rest_in_vickers():
    found = [Grade(each, hardness=210).brinell for each in ("St", "GG", "GGG", "GTS", "V", "NV")]
    assert found == approx([210] * 4 + [200] * 2)
    assert Grade("V").brinell is None


def test_any_word_of_either_members_strength_asks_for_the_life_rating():
    for grade in Grade("V"), Grade(sigma_Hlim=700), Grade(sigma_Flim=290):
        assert Duty((MemberDuty(), MemberDuty(grade))).rates_life
    assert not Duty((MemberDuty(Grade(hardness=300)), MemberDuty())).rates_life
    assert Duty((MemberDuty(), MemberDuty(accuracy=7))).has_accuracy
    assert not Duty().has_accuracy
