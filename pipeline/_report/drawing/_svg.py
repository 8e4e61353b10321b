"""SVG elements, in pixels from the top left. They are a tree, so all text is escaped."""

from collections.abc import Sequence
from typing import Any, NamedTuple
from xml.etree.ElementTree import Element, SubElement, tostring

import numpy as np

from ....surfaces import Array
from ._colours import INK, LEVELS, embedded
from ._scale import Scale, ticks

FONT, SMALL_FONT = 13, 11
SOLID, DASHED, DOTTED, DASH_DOT = "none", "6 3", "1.5 2.5", "8 3 1.5 3"
_MOST_MARKS = 4000  # beyond it, an image of them is smaller


class Mark(NamedTuple):
    path: str  # from its centre
    stroke: float


DOT, SPOT, DISC = Mark("h.01", 4.5), Mark("h.01", 3), Mark("h.01", 8)
CROSS, PLUS = Mark("m-3-3l6 6m0-6l-6 6", 1.4), Mark("m-3 0h6m-3-3v6", 1.2)
TRIANGLE = Mark("m0-3l3 5h-6z", 1)


class Pen(NamedTuple):
    dashes: str | None = SOLID  # None draws no line
    mark: Mark | None = None
    colour: str | None = None  # None takes the chart's next


class Box(NamedTuple):
    x: float
    y: float
    width: float
    height: float


def drawing(width: float, height: float, description: str | None = None) -> Element:
    """An empty SVG drawing. One without a description is hidden from screen readers."""
    said = {"role": "img", "aria-label": description} if description else {"aria-hidden": "true"}
    size = {"viewBox": f"0 0 {width:g} {height:g}", "font-size": str(FONT)}
    return Element("svg", {**said, **size, "fill": INK})


def markup(root: Element) -> str:
    return tostring(root, encoding="unicode")


def add(parent: Element, tag: str, **attributes: Any) -> Element:
    """Add a child element. An underscore in an attribute's name stands for a hyphen."""
    spelt = {
        name.replace("_", "-"): f"{value:.5g}" if isinstance(value, float) else str(value)
        for name, value in attributes.items()
    }
    return SubElement(parent, tag, spelt)


def clipped(parent: Element, box: Box) -> Element:
    """A layer in the parent's coordinates that shows only within the box."""
    return add(parent, "svg", **box._asdict(), viewBox=" ".join(f"{each:.5g}" for each in box))


def text_width(text: str, size: float = FONT) -> float:
    """An estimate of a text's width in pixels: that of digits in a wide font, DejaVu Sans."""
    return 0.64 * size * len(text)


def write(
    parent: Element,
    text: str,
    x: Any,
    y: Any,
    anchor: str = "middle",
    size: int = FONT,
    upright: bool = False,
) -> None:
    """Write one line, with its height centred on the point. An `upright` one reads upward."""
    place = f"translate({x:.1f} {y:.1f})" + " rotate(-90)" * upright
    line = add(parent, "text", transform=place, dy=".35em", text_anchor=anchor, font_size=size)
    line.text = text


def image(parent: Element, box: Box, pixels: np.ndarray, shrink: int = 1) -> None:
    """Add an image of bytes (row, column, RGB or RGBA), stretched to fill the box."""
    source = embedded(pixels, shrink)
    add(parent, "image", **box._asdict(), preserveAspectRatio="none", href=source)


def colour_bar(
    parent: Element, box: Box, top: float, title: str, is_exceeded: bool, start: float = 0.0
) -> None:
    """The maps' scale from `start` to `top`, with an arrow if values go beyond. Its text is to the
    right of the box."""
    right, bottom = box.x + box.width, box.y + box.height
    if is_exceeded:
        box = box._replace(y=box.y + 12, height=box.height - 12)
        arrow = f"M{box.x:g} {box.y:g}h{box.width:g}l{-box.width / 2:g}-12z"
        add(parent, "path", d=arrow, fill=f"#{LEVELS[-1].tobytes().hex()}", stroke=INK)
    image(parent, box, LEVELS[::-1, None].repeat(4, axis=1))
    add(parent, "rect", **box._asdict(), fill="none", stroke=INK)
    scale, found = Scale((start, top), (bottom, box.y)), ticks((min(start, top), max(start, top)))
    for value, text in found:
        add(parent, "path", d=f"M{right:g} {scale(value):.1f}h4", stroke=INK)
        write(parent, text, right + 7, scale(value), "start")
    beside = right + 19 + max(text_width(text) for _, text in found)
    write(parent, title, beside, box.y + box.height / 2, upright=True)


def trace(parent: Element, x: Array, y: Array, pen: Pen) -> None:
    """A line through the points, broken where one is not finite, and a mark on each."""
    known = np.isfinite(x) & np.isfinite(y)
    points = np.column_stack([x, y])
    if pen.dashes:
        pieces = np.split(np.arange(len(x)), np.flatnonzero(~known))
        lines = (_thinned(points[piece[known[piece]]]) for piece in pieces)
        path = "".join("M" + " ".join(_pairs(line)) for line in lines if len(line) > 1)
        stroke = {"stroke": pen.colour, "stroke_width": 1.8, "stroke_linejoin": "round"}
        add(parent, "path", d=path, fill="none", stroke_dasharray=pen.dashes, **stroke)
    if pen.mark and known.sum() > _MOST_MARKS:
        _cloud(parent, points[known], pen)
    elif pen.mark:
        path = "".join(f"M{each}{pen.mark.path}" for each in _pairs(points[known]))
        stroke = {"stroke": pen.colour, "stroke_width": pen.mark.stroke, "stroke_linecap": "round"}
        add(parent, "path", d=path, fill=pen.colour, **stroke)


def swatch(pen: Pen) -> str:
    """A legend's sample of a pen. One with neither line nor mark stands for an area."""
    root = drawing(28, 12)
    trace(root, np.array([0.0, 28.0]), np.full(2, 6.0), pen._replace(mark=None))
    trace(root, np.array([14.0]), np.array([6.0]), pen._replace(dashes=None))
    if not (pen.dashes or pen.mark):
        add(root, "rect", x=4, y=1, width=20, height=10, fill=pen.colour)
    return markup(root)


def _pairs(points: Array) -> Sequence[str]:
    return [f"{x:.1f},{y:.1f}" for x, y in points.tolist()]


def _thinned(points: Array) -> Array:
    """The points (n, 2) with only the first, the last and the two extremes of each run within a
    column of pixels. They draw the same line, and lose no peak."""
    if len(points) < 3:
        return points
    starts = np.diff(np.floor(points[:, 0]), prepend=-np.inf) != 0
    first = np.flatnonzero(starts)
    last = np.append(first[1:], len(points)) - 1
    by_height = np.lexsort((points[:, 1], np.cumsum(starts)))
    return points[np.unique([first, last, by_height[first], by_height[last]])]


def _cloud(parent: Element, points: Array, pen: Pen) -> None:
    """Points (n, 2) as an image of squares, each 2.5 pixels wide."""
    assert pen.colour
    corner = points.min(axis=0)
    column, row = np.round(2 * (points - corner)).astype(int).T
    pixels = np.zeros((row.max() + 5, column.max() + 5, 4), np.uint8)
    pixels[..., :3] = list(bytes.fromhex(pen.colour[1:]))
    for down, across in np.ndindex(5, 5):
        pixels[row + down, column + across, 3] = 255
    height, width = pixels.shape[:2]
    image(parent, Box(corner[0] - 1.25, corner[1] - 1.25, width / 2, height / 2), pixels)
