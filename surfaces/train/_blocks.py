"""A supported gear in two parts: its toothed rim, and a body of revolution that carries it.

            +-------------+  tip
            | toothed rim |
            +-------------+  interface
            +---+     +---+
                | web |
            +---+     +---+
            |     hub     |
      +-----+-------------+---+
      |         shaft         +----+
    - +-----------------------------+ -  axis

All parts that touch are bonded.
"""

from dataclasses import replace
from typing import NamedTuple

from ..gear._gear import Gear
from ..gear._support import Support
from ._shaft import Shaft

_SHALLOWEST = 0.6  # modules
_GROOVE = 1.0  # modules: how far below the root a double helical gear's gap is cut


class Block(NamedTuple):
    """A rectangle of the half section through the axis."""

    inner: float
    outer: float
    start: float
    end: float
    is_shaft: bool = False


def on_shaft(gear: Gear, shaft: Shaft) -> Gear:
    """The gear as one piece with a shaft, whose z is from the gear's mid-face."""
    near, root = shaft.between(-gear.face_width / 2, gear.face_width / 2), gear.root_radius
    # The shaft's load should pass by the toothed rim, and not through its ends.
    depth = root - max(each.radius for each in near)
    if depth < _SHALLOWEST * gear.module:
        depth = gear.module
    depth = min(depth, 0.6 * (root - max(each.bore_radius for each in near)))
    return replace(gear, support=Support(None, rim_depth=depth))


def toothed_rim(gear: Gear) -> Gear:
    """A gear's toothed rim alone, with its `bore_radius` at the interface. A gear without a support
    is returned as it is.

    A double helical gear has two, and this is its +z half. Their interface is the gap's bottom.
    """
    support, module = gear.support, gear.module
    if support is None:
        return gear
    if gear.groove is not None:
        return replace(gear.half, rim=min(_GROOVE * module, gear.solid_depth / 2))
    usual = replace(gear, rim=None).rim_thickness
    depth = gear.rim_thickness if support.rim_depth is None else support.rim_depth
    # A rim that is only a little thicker than usual is not split, which would leave a sliver.
    depth = depth if depth <= 1.15 * usual else usual
    return replace(gear, rim=depth, support=None)


def support_blocks(gear: Gear, shaft: Shaft | None) -> list[Block]:
    """The body of revolution, without the toothed rim. The blocks do not overlap."""
    support, half = gear.support, gear.face_width / 2
    if support is None:
        return []
    interface, seat, web = toothed_rim(gear).bore_radius, support.seat_radius, support.web
    radial = []
    if seat is not None and web:
        radial = [
            (interface, gear.bore_radius, -half, half),
            (gear.bore_radius, web.hub_radius, *web.faces),
            (web.hub_radius, seat, -half, half),
        ]
    elif seat is not None:
        radial = [(interface, seat, -half, half)]
    blocks = [Block(min(a, b), max(a, b), start, end) for a, b, start, end in radial]
    under = interface if seat is None else seat
    for each in shaft.sections if shaft else ():
        blocks += [
            Block(each.bore_radius, each.radius, each.start, min(each.end, -half), True),
            Block(each.bore_radius, under, max(each.start, -half), min(each.end, half), True),
            Block(each.bore_radius, each.radius, max(each.start, half), each.end, True),
        ]
    sliver = 1e-6 * gear.module
    return [b for b in blocks if b.outer - b.inner > sliver and b.end - b.start > sliver]


def shaft_section(gear: Gear, shaft: Shaft, z: float) -> tuple[float, float]:
    """The radii between which the shaft is supported, loaded and measured at z."""
    support = gear.support
    assert support is not None
    inner, outer = shaft.annulus(z)
    if abs(z) > gear.face_width / 2:
        return inner, outer
    under = support.seat_radius or toothed_rim(gear).bore_radius
    # A shaft that ends with the face has no shoulder there.
    inside = abs(z) < gear.face_width / 2 or z in shaft.ends
    return inner, under if inside else min(outer, under)
