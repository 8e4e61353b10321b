"""Spans and sizes over balls: published values, gauges laid on the cut flanks, and bad input."""

import math
import re
from dataclasses import asdict

import numpy as np
import pytest
from scipy.optimize import minimize_scalar

from gearfea.pipeline import InputError, rate
from gearfea.pipeline._files._quantities import plain
from gearfea.pipeline._jobs._rate import rate_job
from gearfea.pipeline._report._sizes import size_facts
from gearfea.post import geometry_notes, geometry_of
from gearfea.surfaces import LEFT, RIGHT, Blank, Gear, Tool, ball_gauge, rotated
from gearfea.surfaces.tools._generation import flank_half_angle
from gears import RING, case, ordinary_cases, pair, random_setups, setup
from kinds import kind

RACK = {"gear__rack": True, "gear__teeth": None}
NARROW = {"pair__helix_angle": 35.0, "gear__teeth": 90, "gear__face_width": 10.0}

# KISSsoft 2017's reports on the NREL 5 MW gearbox, stages 3 and 1 (github.com/gfsReboucas/Drivetrain):
# module, helix, teeth, shift, allowance; then k or the ball, and the size without and with it.
KISSSOFT = [
    (14, 10, 24, 0.48, 0.13, (4, 154.167, 154.045), (28, 397.284, 397.035)),
    (14, 10, 95, 0.6691, 0.24, (13, 542.490, 542.264), (25, 1404.574, 1403.997)),
    (45, 0, 19, 0.617, 0.175, (3, 363.082, 362.917), (95, 1050.690, 1050.390)),
    (45, 0, 17, 0.8021, 0.175, (3, 367.520, 367.356), (110, 1008.755, 1008.484)),
    (45, 0, -56, -0.5013, 0.43, (8, 1047.070, 1047.474), (80, 2445.378, 2446.539)),
]


def member(module, helix, teeth, shift, **keys):
    """The result's geometry of such a gear, beside a mate that is clear of it."""
    ring = teeth < 0
    own = {"teeth": abs(teeth), "internal": ring, "profile_shift": shift, "face_width": 20 * module}
    own["tip_diameter"] = module * (
        abs(teeth) / math.cos(math.radians(helix)) + math.copysign(2, teeth) * (0.8 + shift)
    )
    mate = {"teeth": 25, "face_width": 20 * module, "profile_shift": 0.3 * ring}
    common = {"normal_module": module, "helix_angle": helix}
    own["tool"] = {"teeth": 25} if ring else {}
    return plain(geometry_of(pair(pair=common, pinion=mate, gear=own | keys)).gear)


@pytest.mark.parametrize("row", KISSSOFT, ids=lambda row: f"{row[2]} teeth")
def test_kisssofts_sizes_both_ways(row):
    *gear, allowance, (count, *spans), (ball, *sizes) = row
    for thinning, span in zip((0, allowance), spans, strict=True):
        own = member(*gear, tooth_thinning=thinning)["span"]
        assert (own["teeth"], own["length"]) == (count, pytest.approx(span, abs=0.002))
    # The reports' size over balls gives back their allowance and their span.
    found = member(*gear, over_balls={"diameter": ball, "length": sizes[1]})
    assert found["span"]["length"] == pytest.approx(spans[1], abs=0.002)
    assert found["tooth_thinning"] == pytest.approx(allowance, abs=0.002)


@pytest.mark.parametrize("row", KISSSOFT, ids=lambda row: f"{row[2]} teeth")
def test_kisssofts_sizes_over_balls(row):
    module, helix, teeth, shift, allowance, _, (ball, *sizes) = row
    for thinning, size in zip((0, allowance), sizes, strict=True):
        blank = Blank(
            "gear", abs(teeth), module, math.radians(20), math.radians(helix), 20 * module, shift, thinning, teeth < 0
        )  # fmt: skip
        tool = Tool(teeth=25, kind="shaper") if teeth < 0 else Tool()
        gear = Gear(**asdict(blank), tip_radius=blank.radius_at(0.8 + shift), tool=tool)
        assert ball_gauge(gear, ball).length == pytest.approx(size, abs=0.002)


@pytest.mark.parametrize(
    ("teeth", "shift", "count", "span"), [(17, 0.11779, 2, 38.196), (103, -0.02748, 13, 307.943)]
)
def test_the_spans_of_iso_tr_6336_30_example_1(teeth, shift, count, span):
    found = member(8, 15.8, teeth, shift, span={"teeth": count, "length": span})
    assert found["tooth_thinning"] == pytest.approx(0, abs=0.002)


def cut_point(gear, side, tooth, radius, z):
    """On the tool's envelope, which knows nothing of involutes."""
    half = flank_half_angle(gear, gear.cutters[-1], side, np.array([radius]), z)[0]
    angle = float(gear.polar_angle(side, half, z)) + tooth * gear.pitch_angle
    return np.array([radius * math.cos(angle), radius * math.sin(angle), z])


def foot(gear, side, tooth, point):
    """A point's distance from a flank, negative inside the tooth, and the nearest point."""
    start = np.array([math.hypot(*point[:2]) - gear.sign * 0.3 * gear.module, point[2]])
    place, step = start, 1e-3 * gear.module
    for _ in range(12):
        at = cut_point(gear, side, tooth, *place)
        tangents = [
            (cut_point(gear, side, tooth, *(place + d)) - at) / step for d in step * np.eye(2)
        ]
        place = place + 0.7 * np.linalg.lstsq(np.transpose(tangents), point - at)[0]
    normal = np.cross(*tangents) * -side * gear.sign
    return (point - at) @ normal / np.linalg.norm(normal), at


GAUGED = {
    "spur": {},
    "helical": {"pair__helix_angle": -28.0, "gear__profile_shift": 0.3},
    "helical ring": RING | {"pair__helix_angle": 20.0, "gear__teeth": 71},
    "asymmetric": {"pair__pressure_angle": [28.0, 17.0], "pair__helix_angle": 15.0},
    "asymmetric rack": RACK | {"pair__pressure_angle": [18.0, 26.0], "pair__helix_angle": 20.0},
}


@pytest.mark.parametrize("keys", GAUGED.values(), ids=GAUGED)
def test_a_ball_of_that_size_touches_both_cut_flanks(keys):
    made = pair(**keys, gear__tooth_thinning=0.12)
    gear, balls = made.gear, geometry_of(made).gear.over_balls
    if "gear__rack" in keys:
        radius = gear.reference_radius + balls.length - balls.diameter / 2
    else:
        other = rotated(np.array([1.0, 0, 0]), gear.teeth // 2 * gear.pitch_angle)
        radius = (balls.length - gear.sign * balls.diameter) / np.linalg.norm(other - [1, 0, 0])
    flanks = (gear.sign, 0), (-gear.sign, 1)  # those of the gap after tooth 0

    def clearances(share):
        centre = rotated(np.array([radius, 0, 0]), share * gear.pitch_angle)
        return np.array([foot(gear, *each, centre)[0] for each in flanks]) - balls.diameter / 2

    first, second = clearances(0.48), clearances(0.52)
    share = 0.48 + 0.04 * np.subtract(*first) / (np.subtract(*first) - np.subtract(*second))
    assert balls.measurable
    assert clearances(share) == pytest.approx(0, abs=1e-4)


@pytest.mark.parametrize("name", ["spur", "helical"])
def test_flat_anvils_close_on_the_cut_flanks_at_the_span(name):
    made = pair(**GAUGED[name], gear__tooth_thinning=0.12, gear__face_width=40.0)
    gear, span = made.gear, geometry_of(made).gear.span
    radii = np.linspace(gear.form_radius(LEFT) + 0.01, gear.tip_radius, 300)

    def flank(side, tooth):
        z = np.linspace(-20, 20, 41)[:, None]
        half = flank_half_angle(gear, gear.cutters[0], side, radii, 0.0)
        angle = gear.polar_angle(side, half, z) + (tooth - (span.teeth - 1) / 2) * gear.pitch_angle
        return np.stack(np.broadcast_arrays(radii * np.sin(angle), z), -1).reshape(-1, 2)

    points = np.vstack([flank(RIGHT, 0), flank(LEFT, span.teeth - 1)])  # (point, y and z)
    # The anvils tilt until they are as close as they can be.
    width = minimize_scalar(
        lambda tilt: np.ptp(points @ [math.cos(tilt), math.sin(tilt)]),
        bounds=(-0.7, 0.7),
        options={"xatol": 1e-8},
    )
    assert span.measurable
    assert width.fun == pytest.approx(span.length, abs=1e-4)


def test_a_racks_pin_by_the_textbook():
    balls = geometry_of(pair(**RACK, gear__over_balls={"diameter": 3.5, "length": 2.4}))
    alpha = math.radians(20)
    gap = 2 * math.tan(alpha) * (1.75 + 1.75 / math.sin(alpha) - 2.4)  # on the reference line
    assert balls.gear.tooth_thinning == pytest.approx(gap - math.pi, abs=1e-9)


def test_thickness_makes_the_round_trip_on_random_gears():
    drawn = [each.case for each in random_setups(16, 8)]
    drawn += [
        kind(name, gear__tooth_thinning=0.1) for name in ("asymmetric", "rack", "double helical")
    ]
    tried = 0
    for given in drawn:
        before = geometry_of(setup(given).pair)
        for key, size in ("span", "teeth"), ("over_balls", "diameter"):
            keys = {}
            for name in "pinion", "gear":
                if (own := getattr(getattr(before, name), key)) and own.measurable:
                    keys[f"{name}__{key}"] = {size: getattr(own, size), "length": own.length}
                    keys[f"{name}__tooth_thinning"] = 0.0
            after = pair(given, **keys)
            tried += len(keys) // 2
            assert [each.thinning for each in after.members] == pytest.approx(
                [given.pinion.tooth_thinning, given.gear.tooth_thinning], abs=1e-8
            )
    assert tried > 28


def test_ordinary_gears_get_sensible_sizes_and_no_warning():
    for data in ordinary_cases(16, 8):
        made = pair(data)
        geometry = geometry_of(made)
        assert list(geometry_notes(made, geometry)) == []
        for each in geometry.pinion, geometry.gear:
            assert each.over_balls.measurable
            assert 1.4 < each.over_balls.diameter / made.gear.module < 2.4
        assert geometry.pinion.span.measurable or made.pinion.helix_angle


def test_a_narrow_face_takes_fewer_teeth_and_then_has_no_span():
    def span(**keys):
        return geometry_of(pair(**NARROW | keys)).gear.span

    wide, tight = span(gear__face_width=80.0), span(gear__face_width=57.0)
    assert wide.measurable and tight.measurable and tight.teeth < wide.teeth
    assert (span().teeth, span().measurable) == (wide.teeth, False)
    assert "the teeth are 10 mm wide" in span().obstacle
    double = span(pair__double_helical_gap=10.0, gear__face_width=80.0, pinion__face_width=80.0)
    assert "the teeth are 35 mm wide" in double.obstacle


@pytest.mark.parametrize(
    ("keys", "warning"),
    [
        ({"pair__pressure_angle": [25.0, 18.0]}, "pinion's span measurement is not given, because on asym"),
        (NARROW | {"gear__span": {"teeth": 18, "length": 107.7}}, "cannot be measured: it needs"),
        ({"pinion__over_balls": {"diameter": 2.9, "length": 42.7}}, "the ball lies below the tips"),
        (NARROW | {"gear__face_width": 1.5}, "The gear's tooth thickness cannot be measured. By"),
        ({"pinion__span": {"teeth": 3, "length": 14.7}}, "give pinion.profile_shift = -0.453"),
        ({"pinion__span": {"teeth": 3, "length": 15.4}, "pair__center_distance": 61.3}, "thicker"),
        (
            {"pinion__span": {"teeth": 4, "length": 21.2}, "pinion__modifications__tip_relief": 0.05, "pinion__modifications__tip_relief_length": 4.0},
            "the modifications remove",
        ),
    ],
)  # fmt: skip
def test_warnings(keys, warning):
    assert [text for text in rate(case(**keys))["warnings"] if warning in text]


SPAN, BALLS = {"teeth": 3, "length": 15.25}, {"diameter": 3.5, "length": 44.8}


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"span": SPAN, "over_balls": BALLS}, r"span = .*15.25 } and pinion.over_balls = .* only one"),
        ({"span": SPAN, "tooth_thinning": 0.1}, r"span = .* and pinion.tooth_thinning = 0.1 mm each"),
        ({"span": {"teeth": 5, "length": 27.1}}, r"touches the tip's edge.* teeth = 3, .* 15.29"),
        ({"span": {"teeth": 1, "length": 4.2}, "profile_shift": 0.6}, r"touches the fillet"),
        ({"span": {"teeth": 2, "length": 15.25}}, r"thicker.* 9.41\d+ mm .* suit teeth = 3"),
        ({"span": {"teeth": 3, "length": 0.6}}, r"length = 0.6 } makes the teeth 15.67 mm thinner"),
        ({"span": {"teeth": 3, "length": 15.6}}, r"cannot mesh: pinion.span.*shift = 0.204"),
        ({"span": {"teeth": 3, "length": 13.7}}, r"pinion.span = .* 1.725 mm thinner"),
        ({"over_balls": {"diameter": 3.5, "length": 22.4}}, r"inside the base circle.* two balls"),
        ({"over_balls": {"diameter": 9.0, "length": 60.2}}, r"tip's edge.* diameter = 3.\d+, length"),
    ],
)  # fmt: skip
def test_bad_sizes_name_the_key_and_the_remedy(keys, message):
    with pytest.raises(InputError, match=message):
        setup(**{f"pinion__{key}": value for key, value in keys.items()})


def test_a_span_excludes_backlash_and_asymmetric_teeth():
    with pytest.raises(InputError, match=r"pinion.span = .* and pair.backlash = 0.1 mm each set"):
        setup(pinion__span=SPAN, pair__backlash=0.1)
    with pytest.raises(InputError, match=r"asymmetric teeth.* Give pinion.over_balls"):
        setup(pinion__span=SPAN, pair__pressure_angle=[25.0, 18.0])


def test_sizes_may_be_given_in_inches():
    given = {"diameter": "0.14 in", "length": "1.77 in"}
    found = rate(case(pinion__over_balls=given, gear__span={"teeth": 6, "length": "1.32 in"}))
    assert found["geometry"]["gear"]["span"] == {
        "teeth": 6, "length": pytest.approx(33.528), "measurable": True
    }  # fmt: skip
    found = found["geometry"]["pinion"]["over_balls"]
    assert (found["diameter"], found["length"]) == pytest.approx((3.556, 44.958))


def test_the_terminal_shows_both_sizes_in_the_readers_units():
    keys = {"pinion__span": {"teeth": 3, "length": 15.65}, "pair__helix_angle": 5.0}
    facts = dict(size_facts(rate_job(case(**keys | RING, report__units="inch"))))
    assert facts["Span, pinion"] == "0.6161 in over 3 teeth"
    assert facts["Span, gear"].endswith(" gaps (cannot be measured)")
    assert re.fullmatch(r"5\.\d{4} in, with a diameter of 0\.1\d+ in", facts["Between balls, gear"])
