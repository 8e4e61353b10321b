"""A member's section through its axis, to scale, so that a typing error shows."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from xml.etree.ElementTree import Element

import numpy as np

from ...surfaces import Bearing, Block, Gear, Shaft, Unit, support_blocks, toothed_rim
from .._files._units import Units
from ._headlines import number
from .drawing import _svg as svg
from .drawing._chart import Plot
from .drawing._colours import GREY, INK, SERIES
from .drawing._frame import WIDTH
from .drawing._scale import Scale, ticks
from .drawing._svg import SMALL_FONT, Pen

_MARGIN, _TALLEST, _ROW = 36, 320, 15
_REACH = 30  # of a symbol, from the shaft's surface
_TEETH, _BODY = "#4f86b8", "#a9c8e4"
_LOAD, _TORQUE, _BEARING = SERIES[1], SERIES[2], SERIES[3]


def shaft_drawing(gear: Gear, shaft: Shaft | None, units: Units) -> Plot:
    """The axial section of a gear that has a web or a shaft, with its bearings and loads."""
    half = gear.face_width / 2
    inner, outer = sorted([toothed_rim(gear).bore_radius, gear.root_radius])
    gap = gear.groove or 0.0
    faces = [(-half, -gap / 2), (gap / 2, half)] if gap else [(-half, half)]
    body = [*(Block(inner, outer, *each) for each in faces), *support_blocks(gear, shaft)]
    low, high = shaft.ends if shaft else (-half, half)
    radius = max(gear.tip_radius, *(each.outer for each in body))
    size = min((WIDTH - 2 * _MARGIN) / (high - low), _TALLEST / (2 * radius))
    reach = (WIDTH / 2 - _MARGIN) / size
    z = Scale(((low + high) / 2 - reach, (low + high) / 2 + reach), (_MARGIN, WIDTH - _MARGIN))
    sheet = _Sheet(units, z, size, -size * radius, size * radius)

    is_one_piece = gear.support is not None and gear.support.seat_radius is None
    for each in body:
        sheet.block(each, GREY if each.is_shaft or is_one_piece else _BODY)
    inner, outer = sorted([gear.root_radius, gear.tip_radius])
    for start, end in faces:
        sheet.block(Block(inner, outer, start, end), _TEETH)
    with_gap = f", with a gap of {sheet.length(gap)}" * bool(gap)
    sheet.entry(_TEETH, f"Teeth, {sheet.length(gear.face_width)} wide{with_gap}")
    if not is_one_piece:
        sheet.entry(_BODY, ", ".join(_body_sizes(gear, bool(shaft), sheet)))
    sheet.path(f"M{_MARGIN - 12} 0H{WIDTH - _MARGIN + 12}", INK, 0.6, dashes=svg.DASH_DOT)
    if shaft:
        _draw_shaft(sheet, shaft, is_one_piece)
    return sheet.done(f"The {gear.name}{' on its shaft' * bool(shaft)}, in section and to scale")


@dataclass
class _Sheet:
    """A section being drawn. Heights are in pixels below the axis, until `done` places it."""

    units: Units
    z: Scale
    size: float  # pixels in a millimetre
    top: float
    bottom: float
    layer: Element = field(default_factory=lambda: Element("g"))
    legend: list[tuple[str, str]] = field(default_factory=list)
    tags: list[tuple[float, float, float]] = field(default_factory=list)  # x, y and width

    def length(self, value: float) -> str:
        return self.quantity(value, Unit.LENGTH)

    def quantity(self, value: float | list[float], unit: Unit) -> str:
        text = number(self.units.scaled(np.array(value, float).tolist(), unit), 5)
        return f"{f'({text})' if isinstance(value, list) else text} {self.units.name(unit)}"

    def block(self, block: Block, colour: str) -> None:
        left, right = self.z([block.start, block.end])
        size = {"width": right - left, "height": self.size * (block.outer - block.inner)}
        for y in -self.size * block.outer, self.size * block.inner:
            look = {"fill": colour, "shape_rendering": "crispEdges"}  # no hairlines between blocks
            svg.add(self.layer, "rect", x=left, y=y, **size, **look)

    def path(
        self, d: str, colour: str, width: float = 1.6, fill: str = "none", dashes: str = svg.SOLID
    ) -> None:
        stroke = {"stroke": colour, "stroke_width": width, "stroke_dasharray": dashes}
        svg.add(self.layer, "path", d=d, fill=fill, **stroke)

    def tag(self, text: str, x: float, y: float) -> None:
        """Write a label, moved away from the axis until it is clear of the others."""
        width = svg.text_width(text, SMALL_FONT)
        while any(abs(x - a) < (width + w) / 2 and abs(y - b) < _ROW for a, b, w in self.tags):
            y += math.copysign(_ROW, y)
        self.tags.append((x, y, width))
        self.top, self.bottom = min(self.top, y - _ROW / 2), max(self.bottom, y + _ROW / 2)
        svg.write(self.layer, text, x, y, size=SMALL_FONT)

    def entry(self, colour: str, text: str) -> None:
        self.legend.append((svg.swatch(Pen(None, None, colour)), text))

    def done(self, caption: str) -> Plot:
        base = self.bottom - self.top + 20
        root = svg.drawing(WIDTH, math.ceil(base + 42), caption)
        self.layer.set("transform", f"translate(0 {8 - self.top:.1f})")
        root.append(self.layer)
        factor, (low, high) = self.units.factor(Unit.LENGTH), self.z.values
        svg.add(root, "path", d=f"M{_MARGIN} {base:.1f}H{WIDTH - _MARGIN}", stroke=INK)
        for value, text in ticks((factor * low, factor * high)):
            svg.add(root, "path", d=f"M{self.z(value / factor):.1f} {base:.1f}v4", stroke=INK)
            svg.write(root, text, self.z(value / factor), base + 14)
        svg.write(root, self.units.heading("z from mid-face", Unit.LENGTH), WIDTH / 2, base + 32)
        return Plot(caption, svg.markup(root), self.legend)


def _body_sizes(gear: Gear, is_on_shaft: bool, sheet: _Sheet) -> Iterator[str]:
    assert gear.support and gear.support.seat_radius
    yield f"Rim {sheet.length(gear.rim_thickness)}"
    if web := gear.support.web:
        yield f"web {sheet.length(web.thickness)} at z = {sheet.length(web.offset)}"
        yield f"hub ⌀ {sheet.length(2 * web.hub_radius)}"
    held = "seated" if is_on_shaft else "held"
    yield f"{held} at ⌀ {sheet.length(2 * gear.support.seat_radius)}"


def _draw_shaft(sheet: _Sheet, shaft: Shaft, is_one_piece: bool) -> None:
    def at(z: float) -> tuple[float, float]:
        """The place along the sheet, and the height of the shaft's surface."""
        return float(sheet.z(z)), sheet.size * max(each.radius for each in shaft.between(z, z))

    factor = sheet.units.factor(Unit.LENGTH)
    diameters = (
        " / ".join(f"{2 * factor * r:.4g}" for r in (each.radius, each.bore_radius) if r)
        for each in shaft.sections
    )
    name = "One piece with its shaft," if is_one_piece else "Shaft"
    sheet.entry(GREY, f"{name} ⌀ {', '.join(diameters)} {sheet.units.name(Unit.LENGTH)}")
    for index, bearing in enumerate(shaft.bearings):
        x, y = at(bearing.z)
        _draw_bearing(sheet, bearing, x, y)
        sheet.tag(f"B{index}", x, y + _REACH + 8)
        kinds = ", ".join(_bearing_kinds(sheet, bearing))
        sheet.entry(_BEARING, f"B{index}, bearing at {sheet.length(bearing.z)}: {kinds}")
    x, y = at(shaft.torque_at)
    sheet.path(f"M{x:.1f} {y + 7:.1f}a7 {y + 7:.1f} 0 0 0 0 {-2 * y - 14:.1f}", _TORQUE, 2)
    sheet.path(f"M{x:.1f} {-y - 7:.1f}v-4l-7 4l7 4z", _TORQUE, 1, _TORQUE)
    sheet.tag("T", x, -y - 20)
    sheet.entry(_TORQUE, f"T, the torque enters or leaves at {sheet.length(shaft.torque_at)}")
    for index, load in enumerate(shaft.loads):
        x, y = at(load.z)
        sheet.path(f"M{x:.1f} {-y - _REACH:.1f}v{_REACH - 9}h-3l3 8l3-8h-3", _LOAD, 1.6, _LOAD)
        sheet.tag(f"L{index}", x, -y - _REACH - 8)
        parts = (list(load.force), Unit.FORCE), ([m / 1e3 for m in load.moment], Unit.TORQUE)
        sizes = ", ".join(sheet.quantity(*each) for each in parts if any(each[0])) or "zero"
        sheet.entry(_LOAD, f"L{index}, load at {sheet.length(load.z)}: {sizes}")


def _draw_bearing(sheet: _Sheet, bearing: Bearing, x: float, y: float) -> None:
    """A triangle, on a spring if it yields, and between two stops if it takes thrust."""
    is_rigid, start = math.isinf(bearing.radial_stiffness), f"M{x:.1f} {y:.1f}"
    if bearing.radial_stiffness:
        sheet.path(f"{start}l7 12h-14z", _BEARING, fill=_BEARING if is_rigid else "white")
        stem = f"v{_REACH - 14}" if is_rigid else "v2l5 2l-10 4l10 4l-5 2v2"
        sheet.path(f"{start}m0 12{stem}m-9 0h18", _BEARING)
    if bearing.axial_stiffness:
        sheet.path(f"{start}m-6 0h-5v13m17-13h5v13", _BEARING, 2.4)


def _bearing_kinds(sheet: _Sheet, bearing: Bearing) -> Iterator[str]:
    for name, value in ("radial", bearing.radial_stiffness), ("axial", bearing.axial_stiffness):
        if math.isinf(value):
            yield f"{name} rigid"
        elif value:
            yield f"{name} {sheet.quantity(value, Unit.LINE_LOAD)}"
    if bearing.tilt_stiffness:
        yield f"tilt {sheet.quantity(bearing.tilt_stiffness / 1e3, Unit.TORQUE)}/rad"
    if not bearing.axial_stiffness:
        yield "no thrust"
