"""The inspection sizes, as lines among the leading facts."""

from collections.abc import Iterator

from ...post import Result
from ...surfaces import MEMBERS
from ._headlines import shown, units_of

_UNMEASURABLE = " (cannot be measured)"


def size_facts(result: Result) -> Iterator[tuple[str, str]]:
    """The label and text of each gear's span and size over balls."""
    if not result.geometry:
        return
    places = 4 if units_of(result).inch else 3

    def length(size: object) -> str:
        value, unit = shown(result, size, "length", 12).split()
        return f"{float(value):.{places}f} {unit}"

    for name in MEMBERS:
        member, is_ring = getattr(result.geometry, name), result.case[name].get("internal")
        if span := member.span:
            spanned = f"{span.teeth} {'gaps' if is_ring else 'teeth'}"
            text = f"{length(span)} over {spanned}"
            yield f"Span, {name}", text + _UNMEASURABLE * (not span.measurable)
        if balls := member.over_balls:
            label = "Over a pin" if member.heights else "Between balls" if is_ring else "Over balls"
            text = f"{length(balls)}, with a diameter of {shown(result, balls, 'diameter', 5)}"
            yield f"{label}, {name}", text + _UNMEASURABLE * (not balls.measurable)
