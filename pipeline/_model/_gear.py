"""A member's table as a gear, with the checks that span several of its keys."""

import math
from dataclasses import asdict, replace

import numpy as np

from ...surfaces import (
    CUTTERS,
    Blank,
    Diagnosis,
    Gear,
    Grinding,
    InputError,
    Material,
    Tool,
    cutter_kind,
    diagnose_gear,
    reground_shift,
    with_default_cutter,
)
from .._case._schema import MemberTable, ToolTable
from ._flanks import check_size
from ._modifications import check_against_flank, modifications_of

# The tool's keys that only some cutters take, each with the setting of Tool that it goes into.
_CROWNING = {"profile_radius": "profile_radius", "guide_radius": "guide_radius"}
_SETTINGS = _CROWNING | {
    "teeth": "teeth",
    "profile_shift": "profile_shift",
    "regrinding": "profile_shift",
}


def build_gear(blank: Blank, table: MemberTable, mate: Blank) -> tuple[Gear, list[Diagnosis]]:
    """Generate a member's teeth from its table, and return the gear with its warnings.

    `mate` is needed to choose a ring's default shaper. Raises InputError.
    """
    name, module = blank.name, blank.module
    tip = blank.radius_at(1 + blank.profile_shift)
    for key, value, limit in (
        ("face_width", table.face_width, 300),
        ("tooth_thinning", table.tooth_thinning, 1),
        ("tip_chamfer", table.tip_chamfer, 0.5),
        ("tool.protuberance", table.tool.protuberance, 0.3),
        ("grinding.stock", table.grinding.stock if table.grinding else 0, 0.3),
    ):
        check_size(f"{name}.{key}", value, limit, module)
    gear = Gear(
        **asdict(blank),
        tip_radius=tip if table.tip_diameter is None else table.tip_diameter / 2,
        tool=_tool(blank, table),
        grinding=Grinding(**table.grinding.model_dump()) if table.grinding else None,
        tip_chamfer=table.tip_chamfer,
        tip_rounding=table.tip_rounding,
        fillet_points=None
        if table.fillet_points is None
        else np.array(table.fillet_points).reshape(-1, 2),
        rim=table.rim_thickness,
        material=Material(
            table.material.youngs_modulus, table.material.poisson_ratio, table.material.density
        ),
    )
    if table.root_diameter:
        # The root of a shaper's cut also depends on its teeth, which the addendum may change.
        gear = _with_cutter(_with_root_diameter(gear, table, mate), mate)
        gear = _with_root_diameter(gear, table, mate)
    gear = _with_cutter(gear, mate)
    if table.tool.tip_radius_factor == "full":
        largest = gear.cutters[0].tip.largest / module
        gear = replace(gear, tool=replace(gear.tool, tip_radius_factors=(largest, largest)))
    gear = replace(gear, modifications=modifications_of(gear, table.modifications))
    diagnoses = diagnose_gear(gear)
    return gear, diagnoses + check_against_flank(gear, table.modifications)


def _with_root_diameter(gear: Gear, table: MemberTable, mate: Blank) -> Gear:
    """The gear with the tool addendum that cuts the table's root diameter."""
    assert table.root_diameter is not None
    given = f"{gear.name}.root_diameter = {table.root_diameter:g} mm"
    if table.fillet_points or table.tool.addendum_factor != ToolTable().addendum_factor:
        other = "fillet_points" if table.fillet_points else "tool.addendum_factor"
        raise InputError(f"{given} and {gear.name}.{other} each set the root. Give only one.")
    # A tool that is shallow and sharp can always be made. The root moves with its addendum.
    trial = replace(gear.tool, addendum_factor=1.0, tip_radius_factors=(0.0, 0.0))
    root = _with_cutter(replace(gear, tool=trial), mate).root_radius
    addendum = 1 + gear.sign * (root - table.root_diameter / 2) / gear.module
    if not 0.5 <= addendum <= 2.5:
        raise InputError(
            f"{given} needs a tool with an addendum of {addendum:.3g} modules. A usual one cuts "
            f"{2 * root - gear.sign * gear.module / 2:.6g} mm. Check it, and the profile shift."
        )
    return replace(gear, tool=replace(gear.tool, addendum_factor=addendum))


def _with_cutter(gear: Gear, mate: Blank) -> Gear:
    """The gear with a default shaper if its table gives no tooth count, as only a ring's may."""
    kind = cutter_kind(gear.tool.kind, gear.tool.teeth, gear.internal)
    is_open = "teeth" in kind.settings and gear.tool.teeth is None
    return with_default_cutter(gear, mate) if is_open else gear


def _tool(blank: Blank, member: MemberTable) -> Tool:
    table, key = member.tool, f"{blank.name}.tool"
    kind = cutter_kind(table.type, table.teeth, blank.internal)
    if blank.internal and not kind.cuts_rings:
        able = " or ".join(f'"{name}"' for name, each in CUTTERS.items() if each.cuts_rings)
        raise InputError(
            f'{key}.type = "{kind.name}" cannot cut an internal gear. Use {able}, with teeth.'
        )
    if "teeth" in kind.settings and table.teeth is None and not blank.internal:
        raise InputError(
            f'{key}.teeth is missing. A tool of type = "{kind.name}" needs its tooth count.'
        )
    for name, setting in _SETTINGS.items():
        if getattr(table, name) and setting not in kind.settings:
            raise InputError(
                f"{key}.{name} = {getattr(table, name):g} does not apply to a {kind.name}. "
                f"Remove it, or change {key}.type."
                + (f" {blank.name}.modifications can crown any gear." if name in _CROWNING else "")
            )
    least = min(blank.pressure_angles)
    angle = least / 2
    if table.protuberance_angle is not None:
        angle = math.radians(table.protuberance_angle)
    if angle > least - math.radians(1):
        raise InputError(
            f"{key}.protuberance_angle = {math.degrees(angle):g} must be at least 1° below "
            f"{'the smaller ' * blank.is_asymmetric}pair.pressure_angle. Lower it."
        )
    reground = reground_shift(blank, table.regrinding, math.radians(table.side_clearance_angle))
    radius = table.tip_radius_factor
    left, right = (
        radius if isinstance(radius, list) else [None if isinstance(radius, str) else radius] * 2
    )
    shift = table.profile_shift + reground
    if abs(shift) > 5:
        raise InputError(
            f"{key}.regrinding = {table.regrinding:g} mm is beyond any cutter. Lower it."
        )
    return Tool(
        table.addendum_factor,
        (left, right),
        table.profile_radius,
        table.guide_radius,
        table.guide_center == "gap",
        table.protuberance,
        angle,
        table.teeth,
        shift,
        kind.name,
    )
