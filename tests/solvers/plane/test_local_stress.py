"""The local method's stress below a fillet."""

import numpy as np
from pytest import approx

from gearfea.solvers.plane import FilletCurve, LoadResponses, local_stress


def test_a_uniaxial_stress_along_the_fillet_is_read_whole_at_any_spacing_of_its_points():
    x, y = direction = np.array([0.6, 0.8])
    points = np.outer([0.0, 0.1, 0.4, 3.0], direction)
    below = np.broadcast_to(50 * np.array([x * x, y * y, x * y]), (1, 4, 2, 3))
    curve = FilletCurve(points, np.zeros(4), np.full((1, 4), 80.0), below)
    responses = LoadResponses(points[:1], np.zeros(1, dtype=int), {1: curve})
    found = local_stress(responses, 1, np.array([[2.0]]))
    assert found == approx(np.broadcast_to([160, 100, 100], (1, 4, 3)))
