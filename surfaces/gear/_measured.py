"""A measured or free-form fillet, checked and joined to the generated flank."""

from collections.abc import Callable

import numpy as np

from .._errors import InputError
from .._numerics import Array, arc_length
from ..tools._blank import SIDE_NAMES, Blank

# How far, in modules, the contour's end may lie from the flank or from the opposite root.
JOIN_TOLERANCE = 0.01


def measured_fillet(
    blank: Blank, points: Array, side: int, generated: Array, flank: Callable[[Array], Array]
) -> Array:
    """A measured fillet as (point, radius and half-angle), from the middle of the gap to the flank.

    `points` are transverse coordinates about the gear's axis, with the tooth centred on +y. If
    they all lie on one side of the tooth they serve both. Points on the flank are dropped down to
    the end of the tool's `generated` fillet.
    """
    from scipy.interpolate import CubicSpline

    term = f"⟨{blank.name} measured fillet⟩"
    own = points[side * blank.sign * points[:, 0] < 0]
    if blank.is_asymmetric and not len(own):
        raise InputError(
            f"{term} has no points beside the {SIDE_NAMES[side]} flank. The two fillets of an "
            "asymmetric tooth differ; give both."
        )
    # An asymmetric gap is deepest off its middle, where the tool's two corners meet.
    middle = generated[0, 1] if blank.is_asymmetric else blank.pitch_angle / 2
    form_radius, blank = generated[-1, 0], blank.flank(side)
    points = own if len(own) else points
    points = np.column_stack([np.abs(points[:, 0]), points[:, 1]])
    points = points[np.append(True, np.diff(arc_length(points)) > 1e-9 * blank.module)]
    if len(points) < 5:
        raise InputError(f"{term} has {len(points)} points on one side. Give at least 5.")
    radii = np.hypot(*points.T)
    if blank.sign * (radii[-1] - radii[0]) < 0:
        points, radii = points[::-1], radii[::-1]
    _check_size(blank, term, radii)
    _check_path(blank, term, points)

    off_flank = np.abs(np.arctan2(*points.T) - flank(radii)) * radii / blank.module
    on_flank = (off_flank < JOIN_TOLERANCE / 10) & (blank.sign * (radii - form_radius) > 0)
    last = len(points) - 1
    while last > 4 and on_flank[last] and on_flank[last - 1]:
        last -= 1
    if off_flank[last] > JOIN_TOLERANCE or radii[last] < blank.base_radius:
        raise InputError(
            f"{term} leaves a gap: it ends at diameter {2 * radii[last]:.3f} mm, "
            + (
                f"below the base circle ({2 * blank.base_radius:.3f} mm)."
                if radii[last] < blank.base_radius
                else f"{off_flank[last] * blank.module:.3f} mm from the flank."
            )
            + " Extend it onto the flank, and check the profile shift and tooth thinning."
        )
    length = arc_length(points[: last + 1])
    x, y = CubicSpline(length, points[: last + 1])(np.linspace(0, length[-1], 600)).T
    radius, angle = np.hypot(x, y), np.arctan2(x, y)
    angle += (flank(radius[-1]) - angle[-1]) * np.linspace(0, 1, len(x)) ** 2
    return _from_gap_center(term, np.column_stack([radius, angle]), middle)


def _check_size(blank: Blank, term: str, radii: Array) -> None:
    if np.abs(radii - blank.reference_radius).max() < 4 * blank.module:
        return
    ratio = (blank.reference_radius - blank.sign * blank.module) / np.median(radii)
    units = {"inches": 25.4, "metres": 1000.0, "centimetres": 10.0, "micrometres": 1e-3}
    guess = [name for name, factor in units.items() if 0.8 < ratio / factor < 1.25]
    raise InputError(
        f"{term} lies at radii {radii.min():.4g} to {radii.max():.4g}, but the teeth are near "
        f"{blank.reference_radius:.4g} mm. "
        + (f"It seems to be in the wrong unit ({guess[0]}). " if guess else "")
        + "Give millimetres from the gear's axis, with the tooth centred on the y axis."
    )


def _check_path(blank: Blank, term: str, points: Array) -> None:
    start, step = points[:-1], np.diff(points, axis=0)

    def turn(direction: Array, offset: Array) -> Array:
        return direction[..., 0] * offset[..., 1] - direction[..., 1] * offset[..., 0]

    # Only steps that overlap along the chord can cross, which spares a dense scan most pairs.
    along = points @ (points[-1] - points[0])
    low, high = np.minimum(along[:-1], along[1:]), np.maximum(along[:-1], along[1:])
    order = np.argsort(low)
    for place, last in enumerate(np.searchsorted(low[order], high[order]).tolist()):
        one, others = order[place], order[place + 1 : last]
        others = others[np.abs(others - one) > 1] if last > place + 1 else others
        if not len(others):
            continue
        offset = start[others] - start[one]
        across = turn(step[one], offset) * turn(step[one], offset + step[others]) < 0
        back = turn(step[others], -offset) * turn(step[others], step[one] - offset) < 0
        if (across & back).any():
            raise InputError(
                f"{term} crosses itself near x = ±{start[one, 0]:.3f}, y = {start[one, 1]:.3f}. "
                "List the points in order along the contour."
            )
    lengths = np.hypot(*step.T)
    if lengths.max() > max(0.25 * blank.module, 5 * float(np.median(lengths))):
        x, y = start[lengths.argmax()]
        raise InputError(
            f"{term} leaves a gap of {lengths.max():.3f} mm after x = ±{x:.3f}, y = {y:.3f}. "
            "Add the missing points."
        )


def _from_gap_center(term: str, fillet: Array, middle: float) -> Array:
    """Cut the contour at the middle of the gap, or extend it there along its root circle."""
    beyond = np.flatnonzero(fillet[:, 1] > middle - 1e-9)
    if beyond.size:
        index = beyond[-1]
        if index + 2 >= len(fillet):
            raise InputError(f"{term} lies in the next tooth. Centre the tooth on the y axis.")
        radius = np.interp(middle, fillet[[index + 1, index], 1], fillet[[index + 1, index], 0])
        return np.vstack([[radius, middle], fillet[index + 1 :]])
    rise, run = np.abs(fillet[1] - fillet[0]) * [1, fillet[0, 0]]
    if rise > 0.2 * run:
        raise InputError(
            f"{term} leaves a gap: it starts at diameter {2 * fillet[0, 0]:.3f} mm, still on the "
            "slope of the fillet. Extend it to the root."
        )
    land = np.linspace([fillet[0, 0], middle], fillet[0], 30, endpoint=False)
    return np.vstack([land, fillet])
