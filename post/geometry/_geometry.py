"""The sizes of the pair as it is cut and mounted."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated

from ...surfaces import (
    LEFT,
    RIGHT,
    Column,
    Gear,
    Pair,
    Quantity,
    Unit,
    diameter_at,
    rack_height,
)
from ._inspection import Gauging, OverBalls, Span, balls_of, inspection_notes, span_of

MM, DEGREES = Unit.LENGTH, Unit.ANGLE


@dataclass(frozen=True, kw_only=True)
class ToolUsed:
    type: Annotated[str, Quantity("Kind of cutter")]
    teeth: Annotated[int | None, Quantity("Cutter's teeth", meaning="Of a shaper", optional=True)]
    profile_shift: Annotated[
        float | None,
        Quantity("Cutter's shift", meaning="Of a shaper, after regrinding", optional=True),
    ]
    tip_radius_factor: Annotated[
        list[float], Quantity("Tip radii", meaning="For the left and right fillet, in modules")
    ]
    largest_tip_radius_factor: Annotated[
        float, Quantity("Largest tip radius", meaning="That fits on both sides, in modules")
    ]


@dataclass(frozen=True)
class RackHeights:
    working: Annotated[
        float, Quantity("Pitch line", MM, "On which the pinion's reference circle rolls")
    ]
    root: Annotated[float, Quantity("Root", MM)]
    form: Annotated[float, Quantity("Form line", MM, "Where the loaded flank meets its fillet")]
    active_root: Annotated[float, Quantity("Active root", MM, "The lowest that the pinion touches")]
    tip: Annotated[float, Quantity("Tip", MM)]
    tip_form: Annotated[
        float | None, Quantity("Tip form line", MM, "Where a tip rounding starts", optional=True)
    ]


@dataclass(frozen=True)
class MemberGeometry:
    """One gear's sizes. A rack has `heights`, and no diameters."""

    reference_diameter: Annotated[float | None, Quantity("Reference diameter", MM)]
    base_diameter: Annotated[float | None, Quantity("Base diameter", MM)]
    working_diameter: Annotated[float | None, Quantity("Working pitch diameter", MM)]
    root_diameter: Annotated[float | None, Quantity("Root diameter", MM)]
    form_diameter: Annotated[
        float | None, Quantity("Form diameter", MM, "Where the loaded flank meets its fillet")
    ]
    active_root_diameter: Annotated[
        float | None,
        Quantity("Active root diameter", MM, "The nearest to the root that the mate touches"),
    ]
    tip_diameter: Annotated[float | None, Quantity("Tip diameter", MM)]
    tip_form_diameter: Annotated[
        float | None,
        Quantity("Tip form diameter", MM, "Where a tip rounding starts", optional=True),
    ]
    heights: Annotated[
        RackHeights | None,
        Quantity(
            "Heights",
            meaning="Of a [rack](kinds.md#racks), above its reference line. It has no diameters",
            optional=True,
        ),
    ]
    tip_thickness: Annotated[
        float,
        Quantity(
            "Tip thickness", MM, "Normal, at mid-face: the land between any chamfers or roundings"
        ),
    ]
    generating_shift: Annotated[
        float, Quantity("Generating shift", meaning="The profile shift, less the thinning's share")
    ]
    tooth_thinning: Annotated[
        float, Quantity("Tooth thinning", MM, "As given, or as the backlash or a size needs")
    ]
    span: Annotated[Span | None, Quantity("Span", meaning="See [inspection sizes](inspection.md)")]
    over_balls: Annotated[OverBalls | None, Quantity("Over balls")]
    rim_thickness: Annotated[
        float,
        Quantity(
            "Rim thickness", MM, "From the root to the web or bore; on a solid shaft, to the axis"
        ),
    ]
    undercut: Annotated[bool, Quantity("Undercut", meaning="On either flank")]
    tool: Annotated[ToolUsed, Quantity("Tool")]


@dataclass(frozen=True)
class Geometry:
    center_distance: Annotated[
        float,
        Quantity(
            "Centre distance",
            MM,
            "To a rack's reference line",
            column=Column("center_distance"),
            headline=True,
            digits=6,
        ),
    ]
    working_pressure_angle: Annotated[
        float, Quantity("Working pressure angle", DEGREES, "Transverse")
    ]
    base_helix_angle: Annotated[float, Quantity("Base helix angle", DEGREES, "The pinion's")]
    transverse_contact_ratio: Annotated[
        float,
        Quantity(
            "Transverse contact ratio",
            meaning="It counts only flank that exists: undercut, chamfers and roundings shorten it",
            column=Column("transverse_contact_ratio"),
        ),
    ]
    overlap_ratio: Annotated[float, Quantity("Overlap ratio", meaning="Over the common face")]
    normal_backlash: Annotated[float, Quantity("Normal backlash", MM)]
    common_face_width: Annotated[float, Quantity("Common face width", MM)]
    path_of_contact: Annotated[
        tuple[float, float],
        Quantity("Path of contact", MM, "Its start and end, as the pinion's roll lengths"),
    ]
    pinion: Annotated[MemberGeometry, Quantity("Pinion")]
    gear: Annotated[MemberGeometry, Quantity("Gear")]


def geometry_of(pair: Pair, gauging: tuple[Gauging, ...] = (Gauging(), Gauging())) -> Geometry:
    """The pair's sizes. `gauging` is how each member's drawing has its teeth measured."""
    distance = pair.center_distance
    return Geometry(
        center_distance=rack_height(pair.gear, distance) if pair.gear.is_rack else distance,
        working_pressure_angle=math.degrees(pair.working_pressure_angle),
        base_helix_angle=math.degrees(pair.pinion.base_helix_angle),
        transverse_contact_ratio=pair.transverse_contact_ratio,
        overlap_ratio=pair.overlap_ratio,
        normal_backlash=round(pair.normal_backlash, 12) + 0.0,  # never -0.0
        common_face_width=pair.common_width,
        path_of_contact=pair.path,
        pinion=_member(pair, pair.pinion, gauging[0]),
        gear=_member(pair, pair.gear, gauging[1]),
    )


def geometry_notes(pair: Pair, geometry: Geometry) -> Iterator[str]:
    """Warnings of the inspection sizes that are missing or cannot be measured."""
    for gear, sizes in zip(pair.members, (geometry.pinion, geometry.gear), strict=True):
        yield from inspection_notes(gear, sizes.span, sizes.over_balls)


def _member(pair: Pair, gear: Gear, gauging: Gauging) -> MemberGeometry:
    cutter, module = gear.cutters[0], gear.module
    tip = cutter.tip
    land = sum(gear.tip_half_angle(side, 0.0) for side in (LEFT, RIGHT)) * gear.tip_radius
    working, form = pair.working_radius(gear), gear.form_radius(pair.side)
    active, heights = float(gear.radius(pair.active_rolls(gear)[0])), None
    if gear.is_rack:
        radii = working, gear.root_radius, form, active, gear.tip_radius, gear.flank_end_radius
        # Digits below a nanometre are the round-off of the large radii.
        on_pitch, root, low, touched, top, end = (
            round(rack_height(gear, r), 6) + 0.0 for r in radii
        )
        heights = RackHeights(on_pitch, root, low, touched, top, end if gear.tip_rounding else None)
    return MemberGeometry(
        reference_diameter=diameter_at(gear, gear.reference_radius),
        base_diameter=diameter_at(gear, gear.base_radius),
        working_diameter=diameter_at(gear, working),
        root_diameter=diameter_at(gear, gear.root_radius),
        form_diameter=diameter_at(gear, form),
        active_root_diameter=diameter_at(gear, active),
        tip_diameter=diameter_at(gear, gear.tip_radius),
        tip_form_diameter=diameter_at(gear, gear.flank_end_radius) if gear.tip_rounding else None,
        heights=heights,
        tip_thickness=float(land) * math.cos(math.atan(gear.twist * gear.tip_radius)),
        generating_shift=gear.generating_shift,
        tooth_thinning=gear.thinning,
        span=span_of(gear, gauging.teeth),
        over_balls=balls_of(gear, gauging.ball_diameter),
        rim_thickness=gear.solid_depth,
        undercut=any(gear.is_undercut(side) for side in (LEFT, RIGHT)),
        tool=ToolUsed(
            type=cutter.name,
            teeth=gear.tool.teeth,
            profile_shift=gear.tool.profile_shift if "profile_shift" in cutter.settings else None,
            tip_radius_factor=[tip.left / module, tip.right / module],
            largest_tip_radius_factor=tip.largest / module,
        ),
    )
