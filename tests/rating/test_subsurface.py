import numpy as np
import pytest

from gearfea.rating.mechanics._subsurface import normal_stresses, subsurface_peaks

EDGES = np.linspace(-1, 1, 82)
MIDDLES = (EDGES[1:] + EDGES[:-1]) / 2
CIRCLE = (
    EDGES,
    np.tile(EDGES, (81, 1)),
    np.sqrt(np.maximum(1 - MIDDLES**2 - MIDDLES[:, None] ** 2, 0)),
)


def test_circular_contact_has_its_closed_form():
    s = np.array([0.2, 0.5, 1.5])
    radial = 1.3 * (s * np.arctan(1 / s) - 1) + 1 / (2 * (1 + s**2))
    assert normal_stresses(*CIRCLE, s, 0.3) == pytest.approx(
        np.array([radial, radial, -1 / (1 + s**2)]), abs=1e-3
    )


def test_handbook_shear_peaks():
    line = np.array([-1e4, 1e4]), EDGES[None], np.sqrt(1 - MIDDLES**2)[None]
    for field, expected in (CIRCLE, [0.31, 0.48]), (line, [0.30, 0.78]):
        peaks = subsurface_peaks(*field, 1.0, 0.3)
        assert [peaks.max_shear, peaks.max_shear_depth] == pytest.approx(expected, abs=0.01)
