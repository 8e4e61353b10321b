"""Each member's inspection sizes, as a drawing gives them."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated, NamedTuple

from ...surfaces import (
    Gear,
    Quantity,
    Unit,
    ball_gauge,
    chosen_balls,
    chosen_span,
    span_gauge,
)

_MEASURABLE = Quantity("Measurable", meaning="Whether the gauge fits, and touches the involute")
_OBSTACLE = Quantity("Obstacle", meaning="Why it cannot be measured", optional=True)


@dataclass(frozen=True)
class Span:
    teeth: Annotated[int, Quantity("Teeth spanned", meaning="On a ring, gaps")]
    length: Annotated[float, Quantity("Span", Unit.LENGTH, "The base tangent length")]
    measurable: Annotated[bool, _MEASURABLE]
    obstacle: Annotated[str | None, _OBSTACLE]


@dataclass(frozen=True)
class OverBalls:
    diameter: Annotated[float, Quantity("Ball diameter", Unit.LENGTH)]
    length: Annotated[
        float,
        Quantity(
            "Size over balls",
            Unit.LENGTH,
            "On a ring, between them. On a rack, from the reference line to the top of one pin",
        ),
    ]
    measurable: Annotated[bool, _MEASURABLE]
    obstacle: Annotated[str | None, _OBSTACLE]


class Gauging(NamedTuple):
    """What a member's drawing prescribes. The rest is chosen."""

    teeth: int | None = None
    ball_diameter: float | None = None


def span_of(gear: Gear, teeth: int | None) -> Span | None:
    """The span over so many `teeth`, or a chosen number. Racks and asymmetric teeth have none."""
    if gear.is_rack or gear.is_asymmetric:
        return None
    gauge = span_gauge(gear.half, teeth) if teeth else chosen_span(gear.half)
    return Span(round(gauge.size), gauge.length, not gauge.obstacle, gauge.obstacle)


def balls_of(gear: Gear, diameter: float | None) -> OverBalls | None:
    """The size over balls of that `diameter`, or a chosen one. It is None if no ball fits."""
    gauge = ball_gauge(gear.half, diameter) if diameter else chosen_balls(gear.half)
    if gauge is None:
        return None
    return OverBalls(gauge.size, gauge.length, not gauge.obstacle, gauge.obstacle)


def inspection_notes(gear: Gear, span: Span | None, balls: OverBalls | None) -> Iterator[str]:
    """Why a size is not given, and a warning if neither can be measured. It is common that one
    cannot, and that size says so itself."""
    if span is None:
        reason = "a rack has no parallel flanks"
        if not gear.is_rack:
            reason = "on asymmetric teeth it changes as the anvils rock"
        yield f"The {gear.name}'s span measurement is not given, because {reason}."
    if balls is None:
        yield f"The {gear.name}'s size over balls is not given, because no ball fits its gaps."
    sizes = {"By span": span, "Over balls": balls}
    if not any(each and each.measurable for each in sizes.values()):
        reasons = (f" {way}, {each.obstacle}." for way, each in sizes.items() if each)
        yield f"The {gear.name}'s tooth thickness cannot be measured.{''.join(reasons)}"
