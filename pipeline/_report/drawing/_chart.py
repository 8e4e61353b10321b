"""One plot as SVG, drawn from the result's own units into the reader's.

No plotting library serves here: matplotlib takes longer to draw a run's plots than a run may spend
on its whole report.
"""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple
from xml.etree.ElementTree import Element

import numpy as np

from ....surfaces import Array, Unit
from ..._files._units import Units
from .._headlines import number
from . import _svg as svg
from ._colours import GREY, SERIES, coloured
from ._frame import WIDTH, Frame, Side
from ._scale import Range, spanning, ticks
from ._svg import SMALL_FONT, Box, Pen

Axis = tuple[str, Unit | None]  # its name, and what it measures
Layer = Callable[[Element, Frame], None]
_X, _Y = 0, 1
_PLAIN, _BAR = Pen(), 0.35  # a bar's thickness, where groups of them are 1 apart


class Plot(NamedTuple):
    """A finished drawing, with its caption and legend."""

    caption: str
    drawing: str  # SVG
    legend: Sequence[tuple[str, str]] = ()  # each entry's sample in SVG, and its plain text


class Chart:
    """Collects what is to be drawn. `done` then chooses the ranges and draws it."""

    def __init__(self, units: Units, x: Axis, y: Axis) -> None:
        self.units, self.axes = units, (x, y)
        self.is_true_to_shape = False
        # These three are by axis, in the reader's units.
        self._seen: list[list[Array]] = [[np.empty(0)], [np.empty(0)]]
        self._limits: list[Range | None] = [None, None]
        self._names: list[Sequence[str]] = [(), ()]
        self._under: list[Layer] = []  # the grid
        self._over: list[Layer] = []
        self._legend: list[tuple[str, str]] = []
        self._colour_bar: tuple[float, str, bool, float] | None = None
        self._coloured = 0

    def line(self, x: Any, y: Any, pen: Pen = _PLAIN, label: str | None = None) -> None:
        """Draw a line through the points in their order. None or NaN leaves a gap."""
        x, y, pen = self._scaled(x, _X), self._scaled(y, _Y), self._listed(pen, label)
        self._seen[_X].append(x)
        self._seen[_Y].append(y)
        self._over.append(lambda layer, frame: svg.trace(layer, frame.x(x), frame.y(y), pen))

    def curve(self, curve: Any, pen: Pen, label: str) -> None:
        """Draw a result's curve: a dataclass of two arrays, x first."""
        x, y = vars(curve).values()
        self.line(x, y, pen, label)

    def bands(self, spans: Sequence[Range], label: str) -> None:
        """Shade these ranges of x."""
        ends = self._scaled(spans, _X).reshape(-1, 2)
        self._seen[_X].append(ends.ravel())
        self._listed(Pen(None, None, GREY), label if spans else None)

        def draw(layer: Element, frame: Frame) -> None:
            for start, end in frame.x(ends):
                box = frame.box._replace(x=start, width=end - start)
                svg.add(layer, "rect", **box._asdict(), fill=GREY, fill_opacity=0.6)

        self._under.append(draw)

    def field(
        self, grid: Array, extent: tuple[Range, Range], top: float, what: Axis, bottom: float = 0.0
    ) -> None:
        """Colour the even cells (x, y) that fill the `extent`, from `bottom` to `top`, which may be
        the lower value. NaN is white."""
        x, y = self._scaled(extent[_X], _X), self._scaled(extent[_Y], _Y)
        shares = (grid - bottom) / (top - bottom)
        high, low = self.units.scaled([float(top), float(bottom)], what[1])
        self._colour_bar = high, self.units.heading(*what), bool((shares > 1.01).any()), low
        self.limit(*extent)

        def draw(layer: Element, frame: Frame) -> None:
            (left, right), (bottom, upper) = frame.x(x), frame.y(y)
            box = Box(left, upper, right - left, bottom - upper)
            svg.image(layer, box, coloured(shares.T[::-1]))

        self._under.append(draw)

    def bars(
        self, names: Sequence[str], series: Mapping[str, Any], digits: int, level: bool = False
    ) -> None:
        """Draw a bar of each series for each name, with its value.

        None leaves a bar out, and an empty label the legend's entry. `level` bars lie along x, with
        the first name on top.
        """
        along, order = (_X, -1) if level else (_Y, 1)
        lengths = [self._scaled(values, along) for values in series.values()]
        longest = np.nanmax(np.concatenate([[0.0], *lengths]))
        self._names[1 - along] = names[::order]
        self._limits[1 - along] = -0.7, len(names) - 0.3
        self._limits[along] = 0.0, 1.25 * longest or 1.0
        for index, (label, values) in enumerate(zip(series, lengths, strict=True)):
            places = np.arange(len(names)) + _BAR * (index - (len(series) - 1) / 2)
            places = len(names) - 1 - places if level else places
            colour = self._listed(Pen(None), label).colour
            room = _BAR if len(series) > 1 else 1.0
            for place, value in zip(places, values, strict=False):
                if np.isfinite(value):
                    self._over.append(_bar(place, value, digits, colour, level, room))

    def name_x(self, names: Sequence[str]) -> None:
        """Write these at x = 0, 1, 2 …, instead of numbers."""
        self._names[_X], self._limits[_X] = names, (-0.5, len(names) - 0.5)

    def limit(self, x: Range | None = None, y: Range | None = None) -> None:
        """Fix the range of either axis, in the result's own units."""
        for axis, given in enumerate((x, y)):
            if given:
                low, high = self._scaled(given, axis)
                self._limits[axis] = low, high

    def from_zero(self) -> None:
        """Make the range of y include 0."""
        self._seen[_Y].append(np.zeros(1))

    def restart_colours(self) -> None:
        self._coloured = 0

    def done(self, caption: str) -> Plot:
        across, up = (
            Side(self.units.heading(*axis), limits or spanning(np.concatenate(seen)), names)
            for axis, limits, seen, names in zip(
                self.axes, self._limits, self._seen, self._names, strict=True
            )
        )
        right = 12.0
        if self._colour_bar:
            low, high = sorted([self._colour_bar[3], self._colour_bar[0]])
            right = 58 + max(svg.text_width(text) for _, text in ticks((low, high)))
        frame = Frame(across, up, right, self.is_true_to_shape)
        root = svg.drawing(WIDTH, frame.height, caption)
        layer = svg.clipped(root, frame.box)
        for draw in self._under:
            draw(layer, frame)
        frame.draw_grid(layer)
        for draw in self._over:
            draw(layer, frame)
        frame.draw_axes(root)
        if self._colour_bar:
            box = frame.box._replace(x=WIDTH - right + 14, width=14)
            svg.colour_bar(root, box, *self._colour_bar)
        return Plot(caption, svg.markup(root), self._legend)

    def _scaled(self, values: Any, axis: int) -> Array:
        return np.array(values, dtype=float, ndmin=1) * self.units.factor(self.axes[axis][1])

    def _listed(self, pen: Pen, label: str | None) -> Pen:
        """The pen with a colour. With a label it enters the legend."""
        if pen.colour is None:
            pen = pen._replace(colour=SERIES[self._coloured % len(SERIES)])
            self._coloured += 1
        if label:
            self._legend.append((svg.swatch(pen), label))
        return pen


def _bar(
    place: float, value: float, digits: int, colour: str | None, level: bool, room: float
) -> Layer:
    """A bar with its value, which stands upright if the `room` between bars, along x, is too
    little."""
    text, sides = number(value, digits), [place - _BAR / 2, place + _BAR / 2]

    def draw(layer: Element, frame: Frame) -> None:
        x, y = ([0, value], sides) if level else (sides, [0, value])
        (left, right), (bottom, top) = frame.x(x), frame.y(y)
        svg.add(layer, "rect", x=left, y=top, width=right - left, height=bottom - top, fill=colour)
        if level:
            svg.write(layer, text, right + 4, frame.y(place), "start", SMALL_FONT)
        elif svg.text_width(text, SMALL_FONT) < frame.x(room) - frame.x(0):
            svg.write(layer, text, frame.x(place), top - 8, size=SMALL_FONT)
        else:
            svg.write(layer, text, frame.x(place), top - 4, "start", SMALL_FONT, upright=True)

    return draw
