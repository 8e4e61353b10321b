"""Inspection sizes by ISO 21771: the span over several teeth, and the size over two balls.

As on a drawing, they are those of the thinned involute before any modification. All are positive:
a ring's span counts gaps, and its size is between the balls.
"""

import math
from bisect import bisect_left
from dataclasses import dataclass

from .._numerics import find_root, involute
from ..tools._blank import LEFT, RIGHT, Blank
from ._gear import Gear
from ._straight_rack import rack_height

_SIDES = LEFT, RIGHT
_SPARE = 0.1  # modules that a size of our own choice keeps from the flank's ends, if it can
_BALLS = 0.8, 4.0  # modules; the range that is searched. A 20° rack takes 1.67


@dataclass(frozen=True)
class Gauge:
    """One way to measure a gear, and what it reads."""

    size: float  # the count of teeth, or the balls' diameter
    length: float
    radii: tuple[float, float]  # at which the left and the right flank are touched
    off_flank: str | None  # why `length` is not what it would read, if so
    hindrance: str | None  # why it cannot be applied otherwise, if so

    @property
    def obstacle(self) -> str | None:
        return self.off_flank or self.hindrance


def span_length(blank: Blank, teeth: int) -> float:
    """The span over k teeth, W = m cos αn (π (k - 1/2) + z inv αt) ± 2 x m sin αn. It does not hold
    for asymmetric teeth or racks."""
    unwound = math.pi * (teeth - 0.5) + blank.teeth * involute(blank.transverse_pressure_angle)
    shifted = 2 * blank.sign * blank.generating_shift * blank.stock_per_shift
    return blank.module * math.cos(blank.pressure_angle) * unwound + shifted


def span_teeth(blank: Blank, length: float) -> float:
    """The count of teeth that has this span, which is seldom whole."""
    step = math.pi * blank.module * math.cos(blank.pressure_angle)
    return 1 + (length - span_length(blank, 1)) / step


def thinning_for_span(blank: Blank, teeth: int, length: float) -> float:
    """The tooth thinning at which the span over `teeth` is `length`."""
    shorter = blank.sign * (span_length(blank, teeth) - length)
    return blank.thinning + shorter / math.cos(blank.pressure_angle)


def span_gauge(gear: Gear, teeth: int) -> Gauge:
    """The span over `teeth`, with the anvils at the same height on both flanks. `gear` has a single
    helix."""
    length, helix = span_length(gear, teeth), gear.base_helix_angle
    radius = float(gear.radius(length * math.cos(helix) / 2))
    hindrance = None
    if gear.internal and helix:
        hindrance = "no anvil lies against the hollow flanks of a helical ring"
    elif (needed := length * abs(math.sin(helix))) >= gear.face_width:
        hindrance = _too_narrow(gear, needed)
    return Gauge(teeth, length, (radius, radius), _off_flank(gear, (radius, radius)), hindrance)


def chosen_span(gear: Gear) -> Gauge:
    """The span that touches nearest mid-height, among those that can be measured if any can."""
    low, high = _flank_range(gear, _SPARE)

    def count(radius: float) -> float:
        return span_teeth(gear, 2 * float(gear.roll(radius)) / math.cos(gear.base_helix_angle))

    best = count(_mid_height(gear))
    nearest, clear = max(round(best), 1), (count(low), count(high))
    counts = range(max(math.floor(clear[0]), 1), max(math.ceil(clear[1]), 1) + 1)
    ranked = sorted(counts, key=lambda k: (not clear[0] <= k <= clear[1], abs(k - best)))
    gauges = (span_gauge(gear, teeth) for teeth in ranked)
    return next((each for each in gauges if not each.obstacle), None) or span_gauge(gear, nearest)


def thinning_for_balls(blank: Blank, diameter: float, length: float) -> float | None:
    """The tooth thinning at which the size over balls is `length`. None if that size puts the
    balls' centres inside a base circle."""
    if blank.is_rack:
        centre = blank.reference_radius + length - diameter / 2
    else:
        centre = (length - blank.sign * diameter) / _chord(blank)
    if centre <= _lowest_centre(blank):
        return None
    return blank.thinning - _play(blank, diameter, centre)


def ball_gauge(gear: Gear, diameter: float) -> Gauge | None:
    """The size over two balls in one transverse plane, in the gaps that are most nearly opposite. A
    rack takes one pin, measured from the reference line. None if the ball is too small or too large
    to rest between the involutes."""
    centre = _ball_centre(gear, diameter)
    if centre is None:
        return None
    top, bottom = (centre + each * gear.sign * diameter / 2 for each in (1, -1))
    length = _chord(gear) * centre + gear.sign * diameter
    if gear.is_rack:
        length = rack_height(gear, top)
    radii = _touched(gear, diameter, centre)
    off_flank, hindrance = _off_flank(gear, radii), None
    if gear.sign * (bottom - gear.root_radius) <= 0:
        off_flank = off_flank or "the ball stands on the root"
    needed = diameter * max(abs(math.sin(gear.flank(side).base_helix_angle)) for side in _SIDES)
    if needed >= gear.face_width:
        hindrance = _too_narrow(gear, needed)
    elif gear.sign * (top - gear.tip_radius) <= 0:
        hindrance = "the ball lies below the tips"
    return Gauge(diameter, length, radii, off_flank, hindrance)


def chosen_balls(gear: Gear) -> Gauge | None:
    """The size over balls of a round diameter that touch near mid-height, or of the nearest
    diameter that can be measured."""
    # Steps of 1, 2.5 or 5 times a power of ten, of at most an eighth of a module.
    scale = 10.0 ** math.floor(math.log10(gear.module / 8))
    step = scale * max(each for each in (1, 2.5, 5) if each * scale <= gear.module / 7.99)
    first, last = (math.ceil(each * gear.module / step) for each in _BALLS)
    sizes = [round(step * count, 9) for count in range(first, last)]
    middle = _mid_height(gear)

    def is_high(diameter: float) -> bool:
        centre = _ball_centre(gear, diameter)
        if centre is None:
            return gear.internal
        return gear.sign * (sum(_touched(gear, diameter, centre)) / 2 - middle) >= 0

    place = min(bisect_left(sizes, True, key=is_high), len(sizes) - 1)
    nearest = None
    for size in sorted(sizes, key=lambda each: abs(each - sizes[place] - step / 4)):
        gauge = ball_gauge(gear, size)
        if gauge and not gauge.obstacle:
            return gauge
        nearest = nearest or gauge
    return nearest


def _too_narrow(gear: Gear, needed: float) -> str:
    return f"it needs {needed:.4g} mm of face, and the teeth are {gear.face_width:.4g} mm wide"


def _flank_range(gear: Gear, spare: float) -> tuple[float, float]:
    """The least and greatest radius at which both flanks are involutes, less `spare` modules."""
    form = gear.sign * max(gear.sign * gear.form_radius(side) for side in _SIDES)
    low, high = sorted([form, gear.flank_end_radius])
    return low + spare * gear.module, high - spare * gear.module


def _mid_height(gear: Gear) -> float:
    """The radius d/2 + x m that drawings aim at, if the flank has it."""
    low, high = _flank_range(gear, 2 * _SPARE)
    return min(max(gear.radius_at(gear.generating_shift), low), high)


def _off_flank(gear: Gear, radii: tuple[float, float]) -> str | None:
    for side, radius in zip(_SIDES, radii, strict=True):
        if gear.sign * (radius - gear.form_radius(side)) <= 0:
            return "it touches the fillet, below the involute"
        if gear.sign * (radius - gear.flank_end_radius) > 0:
            return "it touches the tip's edge, beyond the involute"
    return None


def _chord(blank: Blank) -> float:
    """The distance between the two balls' centres, over the radius that they lie on."""
    return 2 * math.cos(math.pi / (2 * blank.teeth) * (blank.teeth % 2))


def _lowest_centre(blank: Blank) -> float:
    return max(blank.flank(side).base_radius for side in _SIDES)


def _play(blank: Blank, diameter: float, centre: float) -> float:
    """How much thicker the teeth could be with a ball's centre at that radius, as a thinning is
    measured.

    The surface at a distance D/2 from an involute helicoid is the same helicoid, turned by
    D / (2 lever). The centre lies on both flanks' such surfaces.
    """
    flanks = [blank.flank(side) for side in _SIDES]
    if blank.is_rack:
        height = rack_height(blank, centre)
        gap = math.pi * blank.module / 2 + blank.thinning
        gap += height * blank.thickness_per_shift / blank.module
        return gap - sum(diameter / (2 * math.cos(each.pressure_angle)) for each in flanks)
    taken = sum(float(f.involute_half_angle(centre)) + diameter / (2 * f.lever) for f in flanks)
    return (blank.pitch_angle - taken) * blank.module * blank.teeth / 2


def _ball_centre(blank: Blank, diameter: float) -> float | None:
    reach = 10 * blank.module + 5 * diameter  # beyond the tips at any shift and pressure angle
    low = max(_lowest_centre(blank), blank.reference_radius - reach)
    high = blank.reference_radius + reach

    def play(centre: float) -> float:
        return _play(blank, diameter, centre)

    return find_root(play, low, high) if play(low) * play(high) < 0 else None


def _touched(blank: Blank, diameter: float, centre: float) -> tuple[float, float]:
    """The radii at which a ball touches the left and the right flank."""

    def radius(flank: Blank) -> float:
        inward = blank.sign * diameter / 2 * math.cos(flank.base_helix_angle)
        return float(flank.radius(max(float(flank.roll(centre)) - inward, 0.0)))

    return radius(blank.flank(LEFT)), radius(blank.flank(RIGHT))
