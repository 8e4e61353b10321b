import math

import numpy as np
import pytest

from gearfea.pipeline import rate
from gearfea.rating import line_contact, point_contact
from gearfea.rating.mechanics._nominal import contact_length
from gears import case, pair


@pytest.mark.parametrize("ratio", [1.0, 1.001, 3.0, 40.0, 2000.0])
def test_the_pressure_closes_the_gap_by_boussinesqs_integral(ratio):
    """Inside the ellipse, deflection and gap add up to the approach: ∫ p / r dA / (π E*) + A x² +
    B y². In polar coordinates about the point, each chord's integral is half an ellipse's area."""
    force, low, modulus = 500.0, 0.002, 1.1e5
    contact = point_contact(force, low, ratio * low, modulus)
    axes = np.array([contact.semi_major, contact.semi_minor])
    angles = np.linspace(0, np.pi, 8000, endpoint=False)
    rays = np.column_stack([np.cos(angles), np.sin(angles)]) / axes
    squares = (rays**2).sum(axis=1)
    for point in np.array([[0, 0], [0.8, 0], [0, 0.8], [0.5, -0.6]]):  # in semi-axes
        heights = 1 - point @ point + (rays @ point) ** 2 / squares  # (chord's highest p / p0)²
        chords = contact.max_pressure * np.pi / 2 * heights / np.sqrt(squares)
        gap = low / 2 * (point * axes) ** 2 @ [1, ratio]
        assert chords.mean() / modulus + gap == pytest.approx(contact.approach, rel=1e-6)
    assert 2 / 3 * np.pi * axes.prod() * contact.max_pressure == pytest.approx(force)


def test_sphere():
    contact = point_contact(100.0, 0.1, 0.1, 1e5)
    radius = (3 * 100 * 10 / 4e5) ** (1 / 3)
    assert (contact.semi_major, contact.semi_minor) == pytest.approx((radius, radius))
    assert contact.approach == pytest.approx(radius**2 / 10)


# The classical three-digit handbook table. Its rows for 10° and 20° are off the exact solution.
TABLE = zip(
    [30, 35, 40, 45, 50, 55, 60, 65, 70, 75, 80, 85, 90],
    [2.731, 2.397, 2.13, 1.926, 1.754, 1.611, 1.486, 1.378, 1.284, 1.202, 1.128, 1.061, 1],
    [0.493, 0.53, 0.567, 0.604, 0.641, 0.678, 0.717, 0.759, 0.802, 0.846, 0.893, 0.944, 1],
    strict=True,
)


@pytest.mark.parametrize(("theta", "m", "n"), list(TABLE))
def test_handbook_coefficients(theta, m, n):
    cosine = math.cos(math.radians(theta))
    contact = point_contact(4 / 3, 1 - cosine, 1 + cosine, 1.0)
    assert (contact.semi_major, contact.semi_minor) == pytest.approx((m, n), rel=0.003)


def test_a_long_ellipse_is_a_line_contact_at_its_middle():
    contact = point_contact(1000.0, 1e-8, 0.1, 1e5)
    line = line_contact(3 * 1000 / (4 * contact.semi_major), 0.1, 1e5)
    assert (contact.max_pressure, contact.semi_minor) == pytest.approx(line, rel=1e-4)


def test_main_job():
    hertz = rate("chen-tsay")["hertz"]
    values = [hertz[key] for key in ("normal_force", "max_pressure", "semi_major", "semi_minor")]
    assert values == pytest.approx([2217.0, 1440.5, 3.221, 0.228], rel=1e-3)


@pytest.mark.parametrize(
    ("key", "radius", "expected"),
    [
        ("guide", 100, 1660),
        ("guide", 400, 1256),
        ("guide", 800, 1100),
        ("profile", 500, 1448),
        ("profile", 2000, 1437),
    ],
)
def test_crowning_of_the_main_job(key, radius, expected):
    result = rate(case("chen-tsay", **{f"gear__tool__{key}_radius": radius}))
    assert result["hertz"]["max_pressure"] == pytest.approx(expected, abs=1)


def test_fzg_pitch_point():
    """GEARpie's C14 report."""
    hertz = rate("fzg-c")["hertz"]
    assert [hertz["normal_force"], hertz["max_pressure"], hertz["semi_minor"]] == pytest.approx(
        [5912.1, 1347.3, 0.199567], rel=2e-4
    )
    assert hertz["semi_major"] is None


def test_whole_overlap_gives_a_constant_contact_length():
    width = 2 * math.pi / math.sin(math.radians(25))
    result = rate(case(pair__helix_angle=25, pinion__face_width=width, gear__face_width=width))
    geometry = result["geometry"]
    expected = (
        width
        * geometry["transverse_contact_ratio"]
        / np.cos(np.radians(geometry["base_helix_angle"]))
    )
    assert result["hertz"]["contact_length"] == pytest.approx(expected)


def test_slight_crowning_never_lowers_the_pressure():
    plain, crowned = (
        rate(case(pinion__modifications__lead_crowning=amount)) for amount in (0, 1e-4)
    )
    assert crowned["hertz"]["max_pressure"] >= plain["hertz"]["max_pressure"]
    assert any("overrun the face" in warning for warning in crowned["warnings"])


def test_a_spur_pair_has_as_many_lines_in_mesh_as_its_contact_ratio():
    meshed = pair()
    angles = np.linspace(0, meshed.pinion.pitch_angle, 400, endpoint=False)
    lines = [contact_length(meshed, angle) / meshed.common_width for angle in angles]
    assert set(lines) == {1, 2}
    assert np.mean(lines) == pytest.approx(meshed.transverse_contact_ratio, abs=1 / 400)


def test_an_ellipse_that_overruns_the_face_counts_only_while_it_is_the_higher():
    even = rate(case())["hertz"]["max_pressure"]
    slight, more = (
        rate(case(pinion__modifications__lead_crowning=amount))["hertz"] for amount in (1e-4, 2e-3)
    )
    assert (slight["contact"], slight["max_pressure"]) == ("line", pytest.approx(even))
    assert (more["contact"], more["semi_major"] > 8, more["max_pressure"] > even) == (
        "point",
        True,
        True,
    )
