"""A chart's frame: the room that its text needs, its ticks, grid and titles."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from textwrap import wrap
from typing import NamedTuple
from xml.etree.ElementTree import Element

from ._colours import INK
from ._scale import Range, Scale, ticks
from ._svg import FONT, SMALL_FONT, Box, add, text_width, write

WIDTH, _TOP, _PLOT_HEIGHT, _LINE = 560, 8, 272, 13
_MOST_LEVEL_NAMES, _MOST_NAMES = 6, 32


class Side(NamedTuple):
    """What one axis shows."""

    title: str
    values: Range
    names: Sequence[str] = ()  # of the values 0, 1, 2 …, instead of numbers


class _Tick(NamedTuple):
    value: float
    lines: list[str]


@dataclass
class Frame:
    """The layout of a chart's axes.

    `right` is the room beside the plot. `is_true_to_shape` widens one range, so that a unit is as
    long on both axes.
    """

    across: Side
    up: Side
    right: float
    is_true_to_shape: bool = False

    def __post_init__(self) -> None:
        y_range, x_range = self.up.values, self.across.values
        if self.is_true_to_shape:  # the margin depends on y's ticks, so first fit the least width
            y_range = _widened(y_range, _length(x_range) * _PLOT_HEIGHT / (WIDTH - 110))
        self._rows = _named(self.up.names, 20) or _numbered(y_range, 10)
        left = 12 + _widest(self._rows, _font(self.up)) + 22 * bool(self.up.title)
        overhang = 0 if self.across.names else _widest(_numbered(x_range, 10), FONT) / 2
        self.box = Box(left, _TOP, WIDTH - left - max(self.right, overhang), _PLOT_HEIGHT)
        if self.is_true_to_shape:
            x_range = _widened(x_range, _length(y_range) * self.box.width / _PLOT_HEIGHT)
        self.x = Scale(x_range, (left, left + self.box.width))
        self.y = Scale(y_range, (_TOP + _PLOT_HEIGHT, _TOP))
        self._columns, self._upright = self._fitted_columns()
        lines = max(len(tick.lines) for tick in self._columns)
        below = _widest(self._columns, SMALL_FONT) if self._upright else _LINE * lines
        self.height = math.ceil(_TOP + _PLOT_HEIGHT + below + 32)

    def _fitted_columns(self) -> tuple[list[_Tick], bool]:
        """The ticks of x, and whether their text must stand upright to fit."""
        if names := self.across.names:
            letters = max(int(self.box.width / len(names) / text_width("0", SMALL_FONT)) - 1, 1)
            upright = len(names) > _MOST_LEVEL_NAMES and max(map(len, names)) > letters
            return _named(names, None if upright else letters), upright
        for most in range(10, 2, -1):
            found = _numbered(self.x.values, most)
            if len(found) * (_widest(found, FONT) + 10) < self.box.width:
                break
        return found, False

    def draw_grid(self, parent: Element) -> None:
        left, top, width, height = self.box
        lines = [f"M{self.x(tick.value):.1f} {top}v{height}" for tick in self._columns]
        lines += [f"M{left:.1f} {self.y(tick.value):.1f}h{width:.1f}" for tick in self._rows]
        add(parent, "path", d="".join(lines), stroke="#999", stroke_opacity=0.25)

    def draw_axes(self, parent: Element) -> None:
        left, top, width, height = self.box
        bottom, marks = top + height, []
        for value, lines in self._columns:
            x, size = self.x(value), _font(self.across)
            marks.append(f"M{x:.1f} {bottom}v4")
            for index, line in enumerate(lines):
                if self._upright:
                    write(parent, line, x, bottom + 7, "end", size, upright=True)
                else:
                    write(parent, line, x, bottom + 14 + _LINE * index, size=size)
        for value, lines in self._rows:
            marks.append(f"M{left:.1f} {self.y(value):.1f}h-4")
            for index, line in enumerate(lines):
                y = self.y(value) + _LINE * (index - (len(lines) - 1) / 2)
                write(parent, line, left - 7, y, "end", _font(self.up))
        add(parent, "path", d="".join(marks), stroke=INK)
        add(parent, "rect", **self.box._asdict(), fill="none", stroke=INK)
        across, up = self.across.title, self.up.title
        write(parent, across, left + width / 2, self.height - 11, size=_fitting(across, width))
        write(parent, up, 10, top + height / 2, size=_fitting(up, height), upright=True)


def _numbered(values: Range, most: int) -> list[_Tick]:
    return [_Tick(value, [text]) for value, text in ticks(values, most)]


def _named(names: Sequence[str], letters: int | None) -> list[_Tick]:
    """Ticks for names, wrapped to lines of so many `letters`. Of very many, only some are kept."""
    every = math.ceil(len(names) / _MOST_NAMES) or 1
    return [
        _Tick(place, wrap(names[place], letters) if letters else [names[place]])
        for place in range(0, len(names), every)
    ]


def _font(side: Side) -> int:
    return SMALL_FONT if side.names else FONT


def _fitting(title: str, room: float) -> int:
    """A font size for a title, whose letters are on average narrower than digits."""
    return min(FONT, int(room / (0.85 * text_width(title or " ", 1))))


def _widest(found: list[_Tick], size: int) -> float:
    return max((text_width(line, size) for tick in found for line in tick.lines), default=0.0)


def _length(values: Range) -> float:
    return values[1] - values[0]


def _widened(values: Range, least: float) -> Range:
    more = max(least - _length(values), 0) / 2
    return values[0] - more, values[1] + more
