"""When a section's gap counts as the one parabola that Hertz assumes."""

import pytest

from gearfea.post.reading._pressure import _is_smooth
from positions import BASE, PITCH_ROLL, curvature, hertz_load, problem


@pytest.mark.parametrize("angle", [-0.15, 0.0, 0.15])
@pytest.mark.parametrize(("factor", "smooth"), [(1, True), (1.3, True), (2, False)])
def test_the_curvature_at_the_line_must_be_that_of_the_whole_patch(angle, factor, smooth):
    pair = problem().pair
    at_line = factor * curvature(PITCH_ROLL + BASE * angle)
    assert _is_smooth(pair, angle, hertz_load(pair, 130, angle), 20, at_line) == smooth
