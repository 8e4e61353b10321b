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

_SHALLOWEST = 0.6  # modules
_GROOVE = 1.0  # modules: how far below the root a double helical gear's gap is cut


class Block(NamedTuple):
    """A rectangle of the half section through the axis."""

    inner: float
    outer: float
    start: float
    end: float
    is_shaft: bool = False


def toothed_rim(gear: Gear) -> Gear:
    """The gear alone, with its `bore_radius` at the interface. Any other is returned as it is.

    A double helical gear has two, and this is its +z half. Their interface is the gap's bottom.
    """
    support, module = gear.support, gear.module
    if support is None:
        return gear
    if gear.groove is not None:
        return replace(gear.half, rim=min(_GROOVE * module, _solid_depth(gear) / 2))
    usual = replace(gear, rim=None).rim_thickness
    if support.seat_radius is not None:
        depth = gear.rim_thickness
    else:
        assert support.shaft is not None
        # The shaft's load should pass by the rim, and not through its ends.
        near = support.shaft.between(-gear.face_width / 2, gear.face_width / 2)
        depth = gear.root_radius - max(each.radius for each in near)
        depth = depth if depth >= _SHALLOWEST * module else min(module, usual)
        depth = min(depth, 0.6 * (gear.root_radius - max(each.bore_radius for each in near)))
    # A rim that is only a little thicker than usual is not split, which would leave a sliver.
    depth = depth if depth <= 1.15 * usual else usual
    return replace(gear, rim=depth, support=None)


def _solid_depth(gear: Gear) -> float:
    """Below the root, to a web, a bore or the axis."""
    return gear.root_radius if gear.shaft and gear.rim is None else gear.rim_thickness


def support_blocks(gear: Gear) -> list[Block]:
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
    for each in support.shaft.sections if support.shaft else ():
        blocks += [
            Block(each.bore_radius, each.radius, each.start, min(each.end, -half), True),
            Block(each.bore_radius, under, max(each.start, -half), min(each.end, half), True),
            Block(each.bore_radius, each.radius, max(each.start, half), each.end, True),
        ]
    sliver = 1e-6 * gear.module
    return [b for b in blocks if b.outer - b.inner > sliver and b.end - b.start > sliver]


def shaft_section(gear: Gear, z: float) -> tuple[float, float]:
    """The radii between which the shaft is supported, loaded and measured at z."""
    support = gear.support
    assert support is not None and support.shaft is not None
    inner, outer = support.shaft.annulus(z)
    if abs(z) > gear.face_width / 2:
        return inner, outer
    under = support.seat_radius or toothed_rim(gear).bore_radius
    # A shaft that ends with the face has no shoulder there.
    inside = abs(z) < gear.face_width / 2 or z in support.shaft.ends
    return inner, under if inside else min(outer, under)
