"""Tooth thickness as drawings give it, or an inspection size, turned into a thinning."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from ...post import Gauging
from ...surfaces import (
    LEFT,
    RIGHT,
    Blank,
    Diagnosis,
    Gauge,
    Gear,
    InputError,
    ball_gauge,
    chosen_balls,
    chosen_span,
    normal_backlash,
    span_gauge,
    span_length,
    span_teeth,
    thinning_for_balls,
    thinning_for_span,
)
from .._case._schema import BallsTable, Case, MemberTable

# Thinnings in modules.
_MOST = 1.0  # as for tooth_thinning, and here either way
_USUAL = 0.25  # more is rather a profile shift that was left out
_ROUNDED = 1e-3  # what the last digit of a nominal size may add, on top of _SEEN
_SEEN = 0.002  # mm; what a micrometer shows


def with_given_thickness(blank: Blank, case: Case) -> Blank:
    """The blank, thinned to the tooth thickness, span or size over balls that its table gives."""
    table: MemberTable = getattr(case, blank.role)
    given, thinning = _given(blank.name, table), None
    if not given:
        return blank
    _check_one_way(blank.name, table, case.pair.backlash)
    if span := table.span:
        if blank.is_asymmetric:
            raise InputError(
                f"{given} does not apply to asymmetric teeth, whose span changes as the anvils "
                f"rock. Give {blank.name}.over_balls or {blank.name}.tooth_thinning."
            )
        thinning = thinning_for_span(blank, span.teeth, span.length)
        remedy = f"The span over {span.teeth} is {span_length(blank, span.teeth):.6g} mm before any"
        remedy += f" thinning. Check the length, its unit and {blank.name}.profile_shift."
        count = round(span_teeth(blank, span.length))
        if count != span.teeth and 1 <= count < blank.teeth / 2:
            remedy += f" This length would suit teeth = {count}."
    elif table.tooth_thickness:
        nominal = math.pi * blank.module / 2 + blank.profile_shift * blank.thickness_per_shift
        thinning = nominal - table.tooth_thickness
        place = f"the reference {'line' if blank.is_rack else 'circle'}"
        remedy = f"The normal thickness at {place} is {nominal:.6g} mm before any thinning."
    elif balls := table.over_balls or table.over_pins:
        length = _as_over_balls(blank, balls, given) if table.over_pins else balls.length
        thinning = thinning_for_balls(blank, balls.diameter, length)
        remedy = f"Check both sizes, their units and {blank.name}.profile_shift. The length is "
        if blank.is_rack:
            remedy = "Check both sizes. The length is from the reference line to the top of a pin."
        else:
            remedy += f"{'between' if blank.internal else 'over'} two "
            remedy += "pins." if table.over_pins else "balls."
    if thinning is None:
        raise InputError(f"{given} puts the balls inside the base circle. {remedy}")
    if abs(thinning) > _MOST * blank.module:
        raise InputError(f"{given} {_implies(thinning)}, which is more than a module. {remedy}")
    return replace(blank, thinning=thinning)


def _as_over_balls(blank: Blank, pins: BallsTable, given: str) -> float:
    """The size over two balls in one transverse plane, from that over pins of their diameter.

    They differ only on a helical gear of an odd count. Half a pitch along its helix a gap lies
    right opposite the other pin's, and there the anvil touches: the size is d_K + D.
    """
    if not blank.helix_angle or blank.is_rack:
        return pins.length
    remedy = f"Give {blank.name}.over_balls, measured with balls."
    if blank.internal:
        raise InputError(f"{given} does not apply: no pin fits a helical ring's gaps. {remedy}")
    if blank.teeth % 2 == 0:
        return pins.length
    if (needed := blank.pitch_angle / 2 / abs(blank.twist)) > blank.face_width:
        raise InputError(
            f"{given} gives no tooth thickness: the pins come opposite each other only over "
            f"{needed:.4g} mm of face, and the teeth are {blank.face_width:.4g} mm wide. {remedy}"
        )
    return (pins.length - pins.diameter) * math.cos(blank.pitch_angle / 4) + pins.diameter


def gauging(case: Case) -> tuple[Gauging, ...]:
    """The span's tooth count and the ball's diameter that each member's table gives, if it does."""
    return tuple(
        Gauging(
            table.span.teeth if table.span else None,
            balls.diameter if (balls := table.over_balls or table.over_pins) else None,
        )
        for table in (case.pinion, case.gear)
    )


def check_backlash(case: Case, pinion: Blank, gear: Blank, distance: float) -> None:
    """Refuse a given thickness or inspection size that jams the pair, naming its key."""
    thickest = min(pinion, gear, key=lambda each: each.thinning)
    overlap = -normal_backlash(pinion, gear, distance)
    given = _given(thickest.name, getattr(case, thickest.role))
    if given and thickest.thinning < 0 and overlap > _ROUNDED * pinion.module:
        raise InputError(
            f"the gears cannot mesh: {given} "
            f"{_implies(thickest.thinning)}, and they overlap by {overlap:.4g} mm. Check that size"
            f"{_or_shift(thickest)}, or change pair.center_distance."
        )


@contextmanager
def naming_size(blank: Blank, case: Case) -> Iterator[None]:
    """Make an error from the block name the thickness or inspection size that set the thinning."""
    table = getattr(case, blank.role)
    try:
        yield
    except InputError as error:
        if _given(blank.name, table):
            text = str(error).replace(f"⟨{blank.name} thinning⟩", "the thinning")
            error.args = (f"{text} {_given(blank.name, table)} {_implies(blank.thinning)}.",)
        raise


def size_warnings(gear: Gear, table: MemberTable) -> Iterator[Diagnosis]:
    """Warnings on a given thickness or inspection size, checked on the generated gear.

    Raises InputError if the gauge would not touch the involute.
    """
    given, gauge = _given(gear.name, table), None
    if table.span:
        gauge = span_gauge(gear, table.span.teeth)
    elif balls := table.over_balls or table.over_pins:
        gauge = ball_gauge(gear, balls.diameter)
    elif not given:
        return
    if not table.tooth_thickness and (gauge is None or gauge.off_flank):
        reason = gauge.off_flank if gauge else "the ball finds no place between the flanks"
        raise InputError(f"{given} gives no tooth thickness: {reason}. {_better(gear, table)}")
    if gauge and gauge.hindrance:
        text = f"{given} sets the thickness, but cannot be measured: {gauge.hindrance}."
        yield Diagnosis("inspection size", f"{text} {_better(gear, table)}")
    if not -_SEEN - _ROUNDED * gear.module <= gear.thinning <= _USUAL * gear.module:
        text = f"{given} {_implies(gear.thinning)}. The tips stay where they were. Check that size"
        yield Diagnosis("unusual thickness", f"{text}{_or_shift(gear)}.")
    if gauge and abs(removed := _removed(gear, gauge)) > _SEEN:
        yield Diagnosis(
            "inspection size",
            f"{given} is taken as that of the unmodified flanks. Where it touches them, the "
            f"modifications {'remove' if removed > 0 else 'add'} {1e3 * abs(removed):.1f} µm in "
            "all, which a measurement would include.",
        )


def _check_one_way(name: str, table: MemberTable, backlash: float | None) -> None:
    ways = list(_sizes(name, table))
    if table.tooth_thinning:
        ways.append(f"{name}.tooth_thinning = {table.tooth_thinning:g} mm")
    if backlash is not None:
        ways.append(f"pair.backlash = {backlash:g} mm")
    if len(ways) > 1:
        raise InputError(f"{' and '.join(ways)} each set the tooth thickness. Give only one.")


def _given(name: str, table: MemberTable) -> str:
    return next(_sizes(name, table), "")


def _sizes(name: str, table: MemberTable) -> Iterator[str]:
    """Each size that the table gives, as it would be typed."""
    if span := table.span:
        yield f"{name}.span = {{ teeth = {span.teeth}, length = {span.length:.8g} }}"
    for key, balls in ("over_balls", table.over_balls), ("over_pins", table.over_pins):
        if balls:
            sizes = f"diameter = {balls.diameter:.8g}, length = {balls.length:.8g}"
            yield f"{name}.{key} = {{ {sizes} }}"
    if table.tooth_thickness:
        yield f"{name}.tooth_thickness = {table.tooth_thickness:.8g} mm"


def _implies(thinning: float) -> str:
    way = "thinner" if thinning > 0 else "thicker"
    return f"makes the teeth {abs(thinning):.4g} mm {way} than nominal"


def _or_shift(blank: Blank) -> str:
    if blank.is_rack:
        return ""
    return f", or give {blank.name}.profile_shift = {blank.generating_shift:.4f} for that thickness"


def _better(gear: Gear, table: MemberTable) -> str:
    """A sentence that gives the same thickness by a measurable size, of the given kind if
    possible."""
    if table.span and not (span := chosen_span(gear)).obstacle:
        return f"Over teeth = {span.size:g}, the same thickness has length = {span.length:.6g} mm."
    if (balls := chosen_balls(gear)) and not balls.obstacle:
        return (
            f"The same thickness has {gear.name}.over_balls = {{ diameter = {balls.size:g}, "
            f"length = {balls.length:.7g} }}."
        )
    return f"Give {gear.name}.tooth_thinning instead."


def _removed(gear: Gear, gauge: Gauge) -> float:
    """The mm that modifications remove where a gauge touches: normal, at mid-face, on both
    flanks."""
    total = 0.0
    for side, radius in zip((LEFT, RIGHT), gauge.radii, strict=True):
        flank = gear.flank(side)
        angle = flank.involute_half_angle(radius) - gear.half_angle(side, radius, 0.0)
        total += flank.lever * float(angle)
    return total
