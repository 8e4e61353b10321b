"""What the AGMA and ISO ratings share."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..surfaces import Gear, Pair, find_root


class OutOfRange(Exception):
    """A method does not cover this gear. The text says why."""


def small_and_large(pair: Pair) -> tuple[Gear, Gear]:
    """The member with fewer teeth, and then the other. The standards call the first the pinion,
    whatever the case calls it."""
    return pair.members if pair.ratio >= 1 else (pair.gear, pair.pinion)


def has_thin_rim(gear: Gear) -> bool:
    """Whether the rim is under 1.2 tooth depths, where AGMA's K_B and ISO's Y_B start to rise."""
    return gear.rim is not None and gear.rim < 1.2 * abs(gear.tip_radius - gear.root_radius)


@dataclass(frozen=True)
class RootTool:
    """The tool that leaves one fillet, in modules, as if it cut the finished flank too."""

    addendum: float
    radius: float
    undercut: float  # the protuberance that grinding leaves
    teeth: int | None  # the standards have one set of formulas for a wheel, and one for a rack
    shift: float


def root_tool(gear: Gear, side: int) -> RootTool:
    """The tool that cuts the fillet on `side`. Raises OutOfRange for a fillet that the standards'
    formulas do not describe."""
    if gear.fillet_points is not None:
        raise OutOfRange("the method needs a generated fillet, not a measured one")
    cutter, module = gear.cutters[0], gear.module
    if (tool := cutter.standard) is None:
        raise OutOfRange(f"the method does not cover the fillet that a {cutter.name} cuts")
    stock = gear.grinding.stock if gear.grinding else 0.0
    return RootTool(
        tool.addendum - gear.withdrawal(stock)[0],
        cutter.tip.radius(side) / module,
        max(tool.protuberance - stock, 0.0) / module,
        tool.teeth,
        tool.shift,
    )


def asymmetry_note(standard: str, section: str) -> str:
    """The note that says how a standard's root method is adapted to asymmetric teeth."""
    return (
        f"{standard} has no root method for asymmetric teeth. Its formulas are applied to the "
        f"loaded flank, with the tooth's thickness measured between the two fillets' {section}. "
        "The solved root stress needs no such adaptation."
    )


def first_root(function: Callable[[float], float], low: float, high: float, what: str) -> float:
    """The root of `function` at its first sign change from `low` on. Angles at which it has no
    value are skipped. Without a root, OutOfRange says that the fillet has no `what`."""
    before = None
    # Steps of about a degree, since the equations may have a second root further on.
    for angle in np.linspace(low, high, 80).tolist():
        try:
            value = function(angle)
        except ValueError:
            before = None
            continue
        if before is not None and (value < 0) != (before[1] < 0):
            return find_root(function, before[0], angle)
        before = angle, value
    raise OutOfRange(f"the fillet has no {what}")
