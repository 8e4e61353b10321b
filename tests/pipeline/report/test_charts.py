"""Charts, read back against their own axes."""

import numpy as np
import pytest
from matplotlib import colormaps

from drawn import Drawn, box, pixels
from gearfea.pipeline._files._units import Units
from gearfea.pipeline._report.drawing._chart import Chart
from gearfea.pipeline._report.drawing._colours import LEVELS
from gearfea.pipeline._report.drawing._svg import SPOT, Pen
from gearfea.surfaces import Unit


def chart(inch=False):
    return Chart(Units(inch), ("z", Unit.LENGTH), ("Pressure", Unit.STRESS))


def drawn(made):
    return Drawn(made.done("A caption").drawing)


@pytest.mark.parametrize(
    ("offset", "size"), [(0, 1), (-3, 7e-4), (1440, 0.02), (0, 3e-9), (2e12, 9e12), (-5e8, 100)]
)
def test_a_line_reads_back_at_any_scale(offset, size):
    points, made = offset + size * np.array([[0, 0.3, 0.5, 1], [0.2, 1, 0, 0.6]]), chart()
    made.line(*points)
    (line,) = drawn(made).lines()
    assert line == pytest.approx(points, abs=1e-3 * size)


@pytest.mark.parametrize("values", [[0, 0], [5, 5], [5, 5 + 1e-14], [-2e-7, -2e-7]])
def test_a_constant_is_level(values):
    made = chart()
    made.line([0, 1], values)
    ((_, y),) = drawn(made).lines()
    assert y[0] == y[1] == pytest.approx(values[0], rel=1e-3, abs=1e-12 if values[0] else 1e-3)


def test_a_missing_value_breaks_the_line():
    made = chart()
    made.line(range(7), [1, 2, None, 4, 5, np.inf, 7])
    assert np.array(drawn(made).lines())[:, 0] == pytest.approx(
        np.array([[0, 1], [3, 4]]), abs=0.01
    )


def test_a_dense_line_is_thinned_but_keeps_its_peaks():
    x, y, made = np.linspace(0, 1, 100_000), np.random.default_rng(1).random(100_000), chart()
    y[[12_345, 77_777]] = 3, -2
    made.line(x, y)
    ((across, up),) = drawn(made).lines()
    assert len(across) < 2500
    assert (across[up.argmax()], up.max(), up.min()) == pytest.approx((0.123, 3, -2), abs=0.01)


def test_very_many_marks_become_an_image_in_their_place():
    x, made = np.linspace(2, 4, 100_000), chart()
    made.line(x, x**3, Pen(None, SPOT))
    plot = drawn(made)
    left, top, width, height = box(image := plot.plot.find("image"))
    inked = pixels(image)[..., 3] > 0
    row, column = np.argwhere(inked).T + 0.5
    across, up = left + width * column / inked.shape[1], top + height * row / inked.shape[0]
    assert plot.y(up) == pytest.approx(plot.x(across) ** 3, abs=1)


@pytest.mark.parametrize(("inch", "length", "stress"), [(False, 1, 1), (True, 25.4, 6.894757)])
def test_a_map_reads_back_against_its_colour_bar(inch, length, stress):
    made, grid = chart(inch), np.array([[100, 200], [300, np.nan], [500, 900]])
    made.field(grid, ((0, 30), (100, 200)), 600, ("Tension", Unit.STRESS))
    plot = drawn(made)
    shown = [[plot.value_at(x / length, y / stress) for y in (125, 175)] for x in (5, 15, 25)]
    assert np.array(shown) * stress == pytest.approx(grid.clip(max=600), abs=3, nan_ok=True)
    assert f"Tension, {'ksi' if inch else 'MPa'}" in plot.texts


def test_bars_have_their_lengths_figures_and_legend():
    made = chart()
    made.bars(["first", "second"], {"a": [120.0, 30.5], "b": [80.0, None]}, 4, level=True)
    plot = made.done("")
    assert Drawn(plot.drawing).bars() == pytest.approx([120, 80, 30.5], abs=0.05)
    assert "30.5" in Drawn(plot.drawing).texts
    assert [text for _, text in plot.legend] == ["a", "b"]


@pytest.mark.parametrize("width", [0.2, 1, 9])
def test_a_shape_keeps_its_proportions(width):
    made = Chart(Units(), ("x", None), ("y", None))
    made.is_true_to_shape = True
    made.line([0, width], [0, 1])
    plot = drawn(made)
    assert plot.x.deriv()(0) == pytest.approx(-plot.y.deriv()(0), rel=2e-3)
    assert plot.x(box(plot.plot)[0]) < 0


def test_the_scale_is_turbo():
    assert np.abs(LEVELS - 255 * colormaps["turbo"](np.arange(256))[:, :3]).max() < 2.5
