"""Units, polylines, series, normal sections, edge zones and placement against closed forms."""

import math
from dataclasses import replace

import numpy as np
import pytest

from gearfea.surfaces import (
    LEFT,
    RIGHT,
    Column,
    ContactLines,
    DeviationGrid,
    FlankModifications,
    Gear,
    Grinding,
    Material,
    Modifications,
    NormalSection,
    Pair,
    Quantity,
    Relief,
    Tool,
    Unit,
    arc_length,
    clearances,
    contact_lines,
    curvatures,
    first_touch,
    flank_form,
    inverse_involute,
    on_helix,
    pairs_near_mesh,
    rounded_down,
    to_plane,
    unloaded_transmission_error,
)
from gearfea.surfaces._series import Series, fitted
from gearfea.surfaces.tools._generation import _flank_start, _form_height, _lower_envelope
from gearfea.surfaces.tools._ring_tips import Corner, trimming_overlap
from gears import pair

ANGLE = math.radians(20)
RING = {
    "gear__internal": True,
    "gear__teeth": 70,
    "pinion__profile_shift": 0.3,
    "gear__profile_shift": -0.3,
}
BOTH = pytest.mark.parametrize("keys", [{}, RING], ids=["external", "ring"])


def gear(teeth=20, name="pinion", **values):
    return Gear(name, teeth, 2.0, ANGLE, 0.0, 16.0, role=name, tip_radius=teeth + 2.0, **values)


def test_inch_units_have_nists_sizes():
    """NIST SP 811, appendix B."""
    sizes = {
        "LENGTH": 25.4, "ERROR": 0.0254, "CURVATURE": 0.03937008, "FORCE": 4.448222,
        "LINE_LOAD": 0.1751268, "TORQUE": 0.1129848, "STRESS": 6.894757,
        "SQRT_STRESS": 0.006894757**0.5, "STIFFNESS": 175.1268, "FACE_STIFFNESS": 6.894757,
        "PENALTY": 2.714471e-4, "POWER": 0.7456999, "VELOCITY": 0.00508, "LOSS": 745.6999,
        "TEMPERATURE": 1 / 1.8, "WARMING": 1 / 1.8, "PRESSURE_VISCOSITY": 1 / 6.894757,
        "DENSITY": 16.01846,
    }  # fmt: skip
    for unit in Unit:
        assert unit.inch_size == pytest.approx(sizes.get(unit.name, 1), rel=1e-6), unit


def test_a_column_is_headed_by_its_member_or_else_its_part():
    column = Column("{}_stress")
    assert column.heading_under(["cycle", "gear", "root"]) == "gear_stress"
    assert column.heading_under(["cycle", "edge", "root"]) == "root_stress"
    only = replace(column, under="root")
    assert only.heading_under(["cycle", "edge", "root"]) == "root_stress"
    assert only.heading_under(["root", "root", "tip"]) is None
    assert (column.rank, Quantity("Stress").digits) == (100, 4)


def test_a_limit_is_rounded_down_to_three_digits():
    limits = 0.0045678, 0.99999, 7.8999, 45.678, 98765.0
    assert list(map(rounded_down, limits)) == pytest.approx([0.00456, 0.999, 7.89, 45.6, 98700])


@pytest.mark.parametrize("angle", [0.01, 0.35, 1.2, 1.57])
def test_the_involute_function_is_inverted_up_to_a_right_angle(angle):
    assert inverse_involute(math.tan(angle) - angle) == pytest.approx(angle, rel=1e-10)


def test_defaults_are_steel_teeth_cut_by_iso_53_profile_a_on_true_shafts():
    plain = gear()
    assert plain.material == Material(206000, 0.3)
    assert (plain.root_radius, plain.cutters[0].tip.left) == pytest.approx((17.5, 0.76))
    assert plain.half_angle(LEFT, 20.0, 3.0) == pytest.approx(math.pi / 40)
    assert plain.half_angle(RIGHT, 22.0, 8.0) == pytest.approx(plain.involute_half_angle(22.0))
    meshed = Pair(plain, gear(41, "gear"), 61.0)
    assert (meshed.face, meshed.side, plain.flank_end_radius) == ((-8, 8), LEFT, 22)
    assert meshed.tilt == pytest.approx(np.eye(3))
    assert (meshed.member("pinion"), meshed.member("gear")) == meshed.members


def test_the_default_rim_is_3_5_modules_where_there_is_room():
    assert [gear().bore_radius, gear(10).bore_radius] == pytest.approx([10.5, 7.5 / 4])
    ring = pair(**RING).gear
    assert ring.bore_radius == pytest.approx(ring.root_radius + 7)


def test_grinding_ends_where_the_cutters_flank_does():
    tool = Tool(addendum_factor=1.4, protuberance=0.1, protuberance_angle=0.17)
    rough, wheel = gear(40, tool=tool, grinding=Grinding(0.05)).cutters
    ends = [each.root_radius + each.tip.left * (1 - math.sin(ANGLE)) for each in (rough, wheel)]
    assert ends[0] == pytest.approx(ends[1])
    assert (rough.shift - wheel.shift) * 2 * math.sin(ANGLE) == pytest.approx(0.05)
    assert (wheel.tip.left, wheel.tool.protuberance) == pytest.approx((0.2, 0))


@pytest.mark.parametrize("tool", [{}, {"teeth": 25}], ids=["rack", "shaper"])
def test_unequal_corners_cut_their_own_fillets_and_share_the_root(tool):
    mixed = gear(40, tool=Tool(tip_radius_factors=(0.3, 0.05), **tool)).fillets(0.0)
    assert mixed[LEFT][0, 1] + mixed[RIGHT][0, 1] == pytest.approx(2 * math.pi / 40)
    for side, radius in (LEFT, 0.3), (RIGHT, 0.05):
        even = gear(40, tool=Tool(tip_radius_factors=(radius, radius), **tool)).fillets(0.0)[side]
        assert mixed[side][-300:] == pytest.approx(even[-300:], abs=1e-7)
        assert (np.diff(mixed[side][:, 1]) < 0).all()


def test_a_modification_fades_out_smoothly_down_the_fillet():
    plain = gear().fillets(0.0)[LEFT]
    relieved = gear(
        modifications=Modifications(FlankModifications(root_relief=Relief(0.02)))
    ).fillets(0.0)[LEFT]
    removed = (plain - relieved)[:, 1] * 20 * math.cos(ANGLE) / 0.02
    length = arc_length(to_plane(plain))
    found = np.interp([0, 0.01, 0.5, 0.99, 1], length / length[-1], removed)
    assert found == pytest.approx([0, 0, 0.5, 1, 1], abs=1e-3)
    assert relieved[:, 0] == pytest.approx(plain[:, 0])


def test_two_measured_sides_are_joined_halfway_in_the_root():
    right, left = (
        to_plane(gear(41, tool=Tool(addendum_factor=depth)).fillets(0.0)[LEFT])[::-12, ::-1]
        for depth in (1.25, 1.254)
    )
    measured = gear(41, fillet_points=np.vstack([left * [-1, 1], right]))
    fillets = measured.fillets(0.0)
    assert [measured.root_step(), 38.5 - measured.root_radius] == pytest.approx(
        [8e-3] * 2, abs=2e-4
    )
    for side in LEFT, RIGHT:
        assert fillets[side][0] == pytest.approx([38.496, math.pi / 41], abs=2e-4)


@pytest.mark.parametrize("form", [2.0, 18.0], ids=["external", "ring"])
def test_default_reliefs_span_a_quarter_of_the_profile_and_a_tenth_of_the_face(form):
    tip = 10.0

    def removed(share, z, **reliefs):
        roll = np.array(form + share * (tip - form))
        return FlankModifications(**reliefs).removal(roll, np.array(z), form, tip, 20.0)

    assert removed(0.125, 0.0, root_relief=Relief(4.0)) == pytest.approx(2)
    assert removed(0.875, 0.0, tip_relief=Relief(4.0)) == pytest.approx(2)
    assert removed(0.125, 0.0, root_relief=Relief(4.0, 4.0)) == pytest.approx(3)
    assert removed(0.5, -9.0, end_relief=Relief(4.0)) == pytest.approx(2)


@pytest.mark.parametrize("count", [2, 3, 4, 6])
def test_a_deviation_grid_reproduces_polynomials_up_to_cubics(count):
    nodes, power = np.linspace(1, 2, count), min(count - 1, 3)
    grid = DeviationGrid(nodes, nodes, np.outer(nodes**power, nodes**power))
    assert grid.at(np.array(1.1), np.array(1.7)) == pytest.approx((1.1 * 1.7) ** power)


def test_the_form_of_a_crowning_is_its_parabola_over_the_common_face():
    meshed = pair(gear__modifications={"lead_crowning": 0.016}, pair__axial_offset=4)
    # On the gear, 0.00025 z² from z = -8 to 4, whose middle third is from -4 to 0.
    form = flank_form(meshed)
    assert [form.unevenness, form.lead_relief] == pytest.approx([0.016, 0.01 - 0.004 / 3], rel=2e-3)
    slopes = [pair(pinion__modifications={"lead_slope": each}) for each in (1.9e-4, 2.1e-4)]
    assert [flank_form(each).unevenness for each in slopes] == pytest.approx([0, 2.1e-4])


def test_a_series_stands_for_a_smooth_function_inside_its_spans_only():
    def smooth(x, y):
        return np.exp(x / 2) * np.sin(y)

    spans = (1.0, 4.0), (-2.0, 0.5)
    series = fitted(smooth, spans, 1e-9)
    assert isinstance(series, Series)
    x, y = np.meshgrid(np.linspace(-1.1, 6, 23), np.linspace(-4.1, 3, 19))
    assert series(x, y) == pytest.approx(smooth(x, y), abs=2e-9)
    inside = (x > 1) & (x < 4) & (y > -2) & (y < 0.5)
    marked = replace(series, exact=lambda x, y: np.full(x.shape, np.nan))
    assert (np.isfinite(marked(x, y)) == inside).all()

    def kinked(x, y):
        return np.abs(x - 2) + y

    assert fitted(kinked, spans, 1e-9) is kinked


@pytest.mark.parametrize(("degree", "terms"), [(7, 8), (8, 11), (11, 15), (15, 20)])
def test_a_series_is_the_shortest_of_four_that_fits(degree, terms):
    """The lengths show change, and not rightness."""
    series = fitted(lambda x, y: (x - 2) ** degree + y, ((1.0, 3.0), (-2.0, 0.5)), 1e-9)
    assert series.coefficients.shape == (terms, terms)


def test_trimming_finds_cusps_and_crossings_between_samples():
    u = np.linspace(0, 1, 6)
    assert _flank_start(np.column_stack([3 + 5 * (u - 0.27) ** 2, u])) == pytest.approx(3)
    assert _flank_start(np.column_stack([3 + 5 * (u - 0.83) ** 2, u])) == pytest.approx(3)
    rising, falling = np.column_stack([u, 1 + u]), np.column_stack([u, 2 - 2 * u])
    assert _form_height([rising], 0.1, lambda height: 2 - 2 * height) == pytest.approx(1 / 3)
    outline = _lower_envelope([rising, falling], 0.9)
    assert outline[:, 0] == pytest.approx([0, 0.2, 1 / 3, 0.4, 0.6, 0.8])
    assert outline[:, 1] == pytest.approx(np.minimum(1 + outline[:, 0], 2 - 2 * outline[:, 0]))


@BOTH
@pytest.mark.parametrize("side", [LEFT, RIGHT])
def test_a_normal_section_has_the_tools_thickness_pitch_and_pressure_angle(keys, side):
    real = pair(**keys, pair__helix_angle=30).gear
    section = NormalSection.of(real)
    radius = real.reference_radius / 0.75
    assert [section.reference_radius, section.face_width] == pytest.approx([radius, 16 / 0.75**0.5])
    assert [section.tip_radius - radius, section.root_radius - radius] == pytest.approx(
        [real.tip_radius - real.reference_radius, real.root_radius - real.reference_radius]
    )
    assert section.form_radius(side) - radius == pytest.approx(
        real.form_radius(side) - real.reference_radius, abs=0.005
    )
    half = math.pi / 2 + 2 * real.profile_shift * math.tan(ANGLE)
    assert section.half_angle(side, radius, 0.0) * radius == pytest.approx(half, rel=1e-3)
    assert section.pitch_angle * radius == pytest.approx(2 * math.pi, rel=0.01)
    assert section.helix_angle == 0
    point, direction = section.load_point(side, real.reference_radius)
    assert np.hypot(*point) == pytest.approx(radius, rel=1e-5)
    assert point @ direction / radius == pytest.approx(-real.sign * math.sin(ANGLE), abs=2e-3)
    assert point[1] * direction[1] < 0
    tip = float(section.half_angle(side, section.tip_radius, 0.0)) * section.tip_radius
    slant = math.hypot(1, real.twist * real.tip_radius)
    expected = float(real.half_angle(side, real.tip_radius, 0.0)) * real.tip_radius / slant
    assert tip == pytest.approx(expected, rel=2e-3)


def test_a_normal_sections_points_lie_on_the_helicoid():
    real = pair(pair__helix_angle=40).pinion
    section, helix = NormalSection.of(real), math.radians(40)
    x, y = to_plane(section.fillets(0.0)[LEFT]).T
    x, y, z = (
        x - real.reference_radius * math.tan(helix) ** 2,
        y * math.cos(helix),
        -y * math.sin(helix),
    )
    unscrewed = np.column_stack([np.hypot(x, y), np.arctan2(y, x) - real.twist * z])
    assert unscrewed == pytest.approx(real.fillets(0.0)[LEFT], abs=1e-9)


def clearance(meshed, pinion_radius, gear_radius, z=0.0, half_width=0.0, lowest=-1.0):
    roll = meshed.pinion.roll(np.array([pinion_radius]))
    line = ContactLines(roll, 0 * roll, np.array([gear_radius]), lowest + 0 * roll, 50 + roll)
    return clearances(meshed, line, np.array([z]), np.array([half_width])).least[0]


@BOTH
def test_edge_zones_are_0_1_modules_from_a_tip_and_0_25_from_a_face_end(keys):
    meshed = pair(**keys)
    pinion, mate = meshed.members
    middle = mate.reference_radius
    assert clearance(meshed, pinion.tip_radius - 0.3, middle) == pytest.approx(1.5)
    assert clearance(meshed, 20, mate.tip_radius - mate.sign * 0.3, 0, 0.2) == pytest.approx(0.5)
    assert [clearance(meshed, 20, middle, z) for z in (-7.75, 7)] == pytest.approx([0.5, 2])
    assert clearance(meshed, 20, middle, lowest=float(pinion.roll(20.0))) == 0
    assert clearance(replace(meshed, axial_offset=14), 20, middle, 7.75) == pytest.approx(1)


def test_only_an_undercut_flank_starts_at_an_edge():
    for teeth, undercut in (12, True), (20, False):
        meshed = Pair(gear(teeth), gear(41, "gear"), teeth + 41.0)
        found = clearance(meshed, meshed.pinion.form_radius(LEFT) + 0.1, 41)
        assert (found == pytest.approx(0.5)) == undercut


@BOTH
@pytest.mark.parametrize("flank", ["left", "right"])
def test_placing_is_rigid_and_lag_opens_the_mesh(keys, flank):
    meshed = pair(**keys, load__flank=flank, pair__helix_angle=20, pair__axial_offset=2)
    tilted = replace(meshed, inclination=0.3, skew=-0.2)
    assert tilted.tilt @ tilted.tilt.T == pytest.approx(np.eye(3))
    points = np.array([[20.0, 1, -3], [5, -7, 2]])
    for member in meshed.members:
        placed = tilted.place(member, points, 0.2, 0.1)
        assert tilted.unplace(member, placed, 0.2, 0.1) == pytest.approx(points)
        # Tooth 1 stands where the reference tooth will stand a pitch later.
        step = meshed.turn(member, meshed.pinion.pitch_angle) - meshed.turn(member, 0.0)
        assert step == pytest.approx(meshed.tooth_direction(member) * member.pitch_angle)
    mate, pitch_point = meshed.gear, np.array([meshed.working_radius(meshed.pinion), 0, 0])
    own = mate.flank_points(meshed.side, meshed.working_radius(mate), -2.0)
    assert meshed.unplace(mate, pitch_point, 0.0) == pytest.approx(own)
    normal = curvatures(meshed, 0.0, meshed.pitch_roll, 0.0).normal
    moved = meshed.place(mate, own, 0.0, 1e-3) - pitch_point
    assert moved @ normal == pytest.approx(-1e-3, rel=1e-3)


def test_a_section_lifted_along_its_helix_lies_on_the_flank():
    pinion = pair(pair__helix_angle=30).pinion
    radii, z = np.array([23.0, 24.0, 25.0]), np.array([[-5.0], [7.0]])
    plane = np.stack([pinion.flank_points(LEFT, radii, 0.0)[:, :2]] * 2)
    assert on_helix(pinion, plane, z) == pytest.approx(pinion.flank_points(LEFT, radii, z))


@pytest.mark.parametrize("helix", [0, 25])
def test_pairs_near_mesh_are_those_within_three_quarters_of_a_pitch(helix):
    meshed = pair(pair__helix_angle=helix)
    pinion = meshed.pinion
    reach = 8 * math.tan(pinion.base_helix_angle) + 0.75 * pinion.base_pitch
    for angle in np.linspace(-0.3, 0.3, 11):
        rolls = {
            k: meshed.pitch_roll + pinion.base_radius * angle + k * pinion.base_pitch
            for k in range(-8, 9)
        }
        near = [
            k for k, at in rolls.items() if meshed.path[0] - reach < at < meshed.path[1] + reach
        ]
        assert pairs_near_mesh(meshed, angle) == near


@BOTH
def test_flanks_face_each_other_along_the_whole_path_and_no_further(keys):
    meshed = pair(**keys)
    angles = (np.array(meshed.path) - meshed.pitch_roll) / meshed.pinion.base_radius
    line = contact_lines(meshed, angles, 0.0)
    assert [line.lowest[0], line.highest[1]] == pytest.approx(meshed.path, abs=1e-4)
    assert line.gap == pytest.approx([0, 0], abs=1e-8)
    assert np.isinf(contact_lines(meshed, np.array([-1.0, 1.0]), 0.0).gap).all()


def test_first_touch_is_at_the_top_of_a_sloped_crowning_or_at_the_faces_end():
    """The removal 0.02 (z/8)² + s z/16 is least at z = -100 s."""
    for slope, z, at_edge in (0.03, -3, False), (0.1, -8, True), (-0.1, 8, True):
        meshed = pair(pinion__modifications={"lead_crowning": 0.02, "lead_slope": slope})
        touch = first_touch(meshed, np.zeros(1))
        assert touch.z[0] == pytest.approx(z, abs=2e-3)
        assert touch.gap[0] == pytest.approx(0.02 * (z / 8) ** 2 + slope * z / 16, abs=1e-6)
        assert touch.at_edge[0] == at_edge


def test_transmission_error_repeats_with_each_pitch():
    meshed = pair(pinion__modifications={"profile_crowning": 0.01, "profile_slope": 0.004})
    angles = 0.03 + np.array([0, 1, -2]) * meshed.pinion.pitch_angle
    first, *others = unloaded_transmission_error(meshed, angles)
    assert abs(first) > 1e-5
    assert others == pytest.approx([first, first], abs=1e-8)


@BOTH
def test_each_flank_has_its_involutes_curvature(keys):
    meshed = pair(**keys)
    found, mate = curvatures(meshed, 0.0, meshed.pitch_roll, 0.0), meshed.gear
    assert found.pinion == pytest.approx([0, 1 / (20 * math.sin(ANGLE))], abs=1e-6)
    expected = sorted([0, mate.sign / (mate.teeth * math.sin(ANGLE))])
    assert found.gear == pytest.approx(expected, abs=1e-6)


def test_many_angles_touch_in_their_order():
    meshed = Pair(
        gear(modifications=Modifications(FlankModifications(lead_crowning=0.02))),
        gear(41, "gear"),
        61.0,
    )
    angles = np.linspace(-0.1, 0.1, 101)
    rolls = 20 * (math.sin(ANGLE) + math.cos(ANGLE) * angles)
    assert first_touch(meshed, angles).roll == pytest.approx(rolls, abs=1e-3)


@BOTH
def test_the_gears_lead_slope_is_measured_from_its_own_mid_face(keys):
    meshed = pair(**keys, gear__modifications={"lead_slope": 0.016}, pair__axial_offset=3)
    z = np.array([-4.0, 3.0, 7.0])
    assert contact_lines(meshed, 0.0, z).gap == pytest.approx((z - 3) / 1000, abs=1e-7)


@pytest.mark.parametrize("teeth", [44, 50])
def test_trimming_against_a_pinion_drawn_out_of_its_ring(teeth):
    ring = Gear(
        "gear",
        60,
        2.0,
        ANGLE,
        0.0,
        16.0,
        internal=True,
        role="gear",
        tip_radius=58.0,
        tool=Tool(teeth=30),
    )
    meshed = Pair(gear(teeth), ring, 60.0 - teeth)
    # For each turn of the pair, draw the pinion back until its corner is on the ring's tip circle.
    angles = np.linspace(0.01, 1.5, 3000)
    corner = meshed.place(meshed.pinion, meshed.pinion.flank_points(LEFT, teeth + 2.0, 0.0), angles)
    crossing = np.arcsin(corner[:, 1] / 58)
    distance = 58 * np.cos(crossing) - corner[:, 0]
    inside = crossing - meshed.turn(ring, angles) + ring.half_angle(LEFT, 58.0, 0.0)
    expected = 58 * inside[(distance > 0) & (distance < 60 - teeth)].max()
    found = trimming_overlap(meshed.pinion, [Corner(teeth + 2.0)], ring, 60.0 - teeth)
    assert found == pytest.approx(expected, abs=2e-3)
