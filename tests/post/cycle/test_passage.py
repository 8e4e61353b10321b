"""One tooth's passage through the mesh: the search for its peaks, and what an overload leaves."""

from dataclasses import dataclass
from types import SimpleNamespace as Made

import numpy as np
import pytest
from pytest import approx

from gearfea.post import Passage, lowest_oil_factors, passage_of_tooth, read_positions
from gearfea.post.cycle import _passage
from gearfea.post.cycle._lubrication import OilFactor
from gearfea.post.cycle._passage import _passage_bounds, search_passage
from positions import FACE, PITCH, position, problem


def roof(points):
    return np.interp(points, [-0.9, 0.137, 1.2], [0, 100, 0])


def test_the_search_closes_on_a_peak_and_says_what_is_left():
    seen = []

    def sizes_at(points):
        seen.extend(points)
        return [{"pressure": each} for each in roof(points)]

    first = np.linspace(-0.8, 1.1, 8)
    assert search_passage(first, sizes_at, lambda _: []) == approx(
        {"pressure": 100 - roof(first).max()}
    )
    seen.clear()
    hidden = search_passage(first, sizes_at, list)["pressure"]
    assert 99.5 < roof(seen).max() <= 100 <= roof(seen).max() + hidden + 1e-9
    assert len(seen) < 13


def test_a_tooth_is_free_for_two_of_the_longest_steps_beyond_its_known_points():
    known = {0.5: {"edge": 50.0}, 0.2: {"edge": 80.0}, 0.3: {"edge": 70.0}}
    starts, steps, found = _passage_bounds(known, {"edge": 0.03})
    assert starts == approx([-0.2, 0, 0.2, 0.3, 0.5, 0.7, 0.9])
    assert steps == approx([0.2, 0.2, 0.1, 0.2, 0.2, 0.2, 1])
    # The ramp may have started at any time since the last free point.
    assert found["edge"].excess == approx([0, 20, 0, 0, 0, 0, 0], abs=1e-9)
    assert found["edge"].tolerance == approx(2.4)


@pytest.mark.parametrize(("helix", "width"), [(0, 16), (-17, 16), (30, 40)])
def test_a_tooth_is_followed_over_the_total_contact_ratio(monkeypatch, helix, width):
    """In 14 points, or in steps of a quarter pitch at most, and then in up to 64."""
    made = problem(pair__helix_angle=helix, pinion__face_width=width, gear__face_width=width)
    total, asked = made.pair.transverse_contact_ratio + made.pair.overlap_ratio, {}

    def search(points, sizes_at, allowed, tolerances):
        asked.update(points=points, room=len(allowed([0.0] * 99)), tolerances=tolerances)

    monkeypatch.setattr(_passage, "search_passage", search)
    passage_of_tooth(made, None)
    points = asked["points"]
    assert np.ptp(points) == approx(total)
    assert made.pair.ideal_roll(points.mean() * PITCH, 0.0) == approx(np.mean(made.pair.path))
    assert (len(points), asked["room"]) == (20 if width == 40 else 14, 64)
    assert sorted(asked["tolerances"].values()) == [0.01, 0.01, 0.01, 0.02]


@dataclass(frozen=True)
class Mesh:
    pinion_torque: float
    K_H: float = 0.0


def test_an_overload_comes_off_as_on_hertzs_line_and_on_a_beam(monkeypatch):
    made, load = problem(), 100 * (1 + 0.3 * FACE / 8)
    reads = read_positions(made, [position(made.pair, {0: load}, a) for a in (-0.03, 0.0, 0.04)])
    parts = [each.position for each in reads], [each.readings for each in reads], reads[0].edges[0]
    plain, over = (Passage(made, *parts, overload=each) for each in (1.0, 1.44))
    assert over.pressure == approx(plain.pressure / 1.2)
    assert over.edges[0].mean_pressure == approx(parts[2][0].mean_pressure / 1.2)
    assert (over.tension("pinion"), over.tension("gear")) == approx((100 / 1.44, 80 / 1.44))
    assert over.contacts[0].contact.line_load == approx(plain.contacts[0].contact.line_load / 1.44)
    assert over.face_load_factor == approx(1.3, abs=0.01)
    monkeypatch.setattr(_passage, "oil_factors", lambda mesh, _, loss, scale: (mesh.K_H, scale))
    expected = 1.1 * over.face_load_factor, 1.1 * 1.44 * 0.75
    assert over.oil_factors(Mesh(30e3), 1.1, 0.2) == approx(expected)


def test_the_oils_lowest_factor_and_that_clear_of_the_edges_may_be_of_two_passages():
    factors = OilFactor(1.5, None, 1.5), OilFactor(1.2, "tip", 1.9), OilFactor(2, "tip", None), None
    passages = [Made(oil_factors=lambda *_, own=own: (own, None)) for own in factors]
    assert lowest_oil_factors(passages, None, 1, 0.2) == [(1.2, "tip", 1.5), None]
