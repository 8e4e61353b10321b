"""A member's table as a gear, with the checks that span several of its keys."""

import math
from collections.abc import Callable
from dataclasses import asdict, replace
from functools import partial

import numpy as np

from ...surfaces import (
    CUTTERS,
    LEFT,
    RIGHT,
    Blank,
    DeviationGrid,
    Diagnosis,
    FlankModifications,
    Gear,
    Grinding,
    InputError,
    Material,
    Modifications,
    Relief,
    Tool,
    cutter_kind,
    diagnose_gear,
    reground_shift,
    rounded_down,
    with_default_cutter,
)
from ._flanks import FLANKS, flank_key, flank_table
from ._schema import MemberTable, ModificationsTable

SIDES = {"left": (LEFT,), "right": (RIGHT,), "both": (LEFT, RIGHT)}
_ENDS = {"both": (-1, 1), "+z": (1,), "-z": (-1,)}
_LARGEST_MODIFICATION = 0.15  # modules; anything larger was meant as micrometres
# The tool's keys that only some cutters take, each with the setting of Tool that it goes into.
_CROWNING = {"profile_radius": "profile_radius", "guide_radius": "guide_radius"}
_SETTINGS = _CROWNING | {
    "teeth": "teeth",
    "profile_shift": "profile_shift",
    "regrinding": "profile_shift",
}


def build_gear(blank: Blank, table: MemberTable, mate: Blank) -> tuple[Gear, list[Diagnosis]]:
    name, module = blank.name, blank.module
    tip = blank.radius_at(1 + blank.profile_shift)
    for key, value, limit in (
        ("face_width", table.face_width, 300),
        ("tooth_thinning", table.tooth_thinning, 1),
        ("tip_chamfer", table.tip_chamfer, 0.5),
        ("tool.protuberance", table.tool.protuberance, 0.3),
        ("grinding.stock", table.grinding.stock if table.grinding else 0, 0.3),
    ):
        _check_size(f"{name}.{key}", value, limit, module)
    gear = Gear(
        **asdict(blank),
        tip_radius=tip if table.tip_diameter is None else table.tip_diameter / 2,
        tool=_tool(blank, table),
        grinding=Grinding(**table.grinding.model_dump()) if table.grinding else None,
        modifications=modifications_of(blank, table.modifications),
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
    kind = cutter_kind(gear.tool.kind, gear.tool.teeth, gear.internal)
    if "teeth" in kind.settings and gear.tool.teeth is None:  # only a ring may leave them out
        gear = with_default_cutter(gear, mate)
    if table.tool.tip_radius_factor == "full":
        largest = gear.cutters[0].tip.largest / module
        gear = replace(gear, tool=replace(gear.tool, tip_radius_factors=(largest, largest)))
    diagnoses = diagnose_gear(gear)
    return gear, diagnoses + check_against_flank(gear, table.modifications)


def _check_size(key: str, value: float, modules: float, module: float) -> None:
    if abs(value) > modules * module:
        raise InputError(
            f"{key} = {value:g} mm is more than {modules:g} modules. Give it in millimetres, "
            f"up to {modules * module:.4g}."
        )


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


def modifications_of(blank: Blank, table: ModificationsTable) -> Modifications:
    def on(flank: str) -> FlankModifications:
        key = partial(flank_key, blank.name, table, flank)
        return _flank_modifications(blank, SIDES[flank][0], flank_table(table, flank), key)

    if _are_alike(blank, table):
        return Modifications.alike(on("left"))
    return Modifications(on("left"), on("right"))


def _are_alike(blank: Blank, table: ModificationsTable) -> bool:
    """Whether one flank stands for both, which halves the work of a search."""
    return table.flanks == "both" and not (table.left or table.right or blank.is_asymmetric)


def _flank_modifications(
    blank: Blank, side: int, table: ModificationsTable, key: Callable[[str], str]
) -> FlankModifications:
    """`key` gives the dotted key that a value of the flank's `table` came from."""
    reliefs = "tip_relief", "root_relief", "end_relief"
    amounts = "profile_crowning", "lead_crowning", "profile_slope", "lead_slope"
    for name in *reliefs, *amounts, "twist":
        if amount := getattr(table, name):
            _check_size(key(name), amount, _LARGEST_MODIFICATION, blank.module)
    tip, root, end = (
        Relief(
            getattr(table, name),
            getattr(table, f"{name}_length"),
            getattr(table, f"{name}_shape") == "parabolic",
            table.relief_blend,
        )
        for name in reliefs
    )
    rows = table.deviations
    return FlankModifications(
        tip,
        root,
        end,
        **{name: getattr(table, name) for name in amounts},
        deviations=None if rows is None else _grid(blank, side, rows, key("deviations")),
        twist=table.twist or 0.0,
        ends=_ENDS[table.end_relief_at or "both"],
    )


def _grid(blank: Blank, side: int, rows: list[list[float]], key: str) -> DeviationGrid:
    diameter, z, deviation = np.array(rows).reshape(-1, 3).T
    (diameters, row), (positions, column) = (
        np.unique(each, return_inverse=True) for each in (diameter, z)
    )
    # Counted first: the grid through n scattered points has n² nodes.
    shape = len(diameters), len(positions)
    nodes = len(np.unique(row * shape[1] + column))
    if min(shape) < 2 or not math.prod(shape) == nodes == len(rows):
        raise InputError(
            f"{key} has {len(rows)} rows on {len(diameters)} diameters and {len(positions)} face "
            "positions. Give each combination once, on a grid of at least 2 by 2."
        )
    values = np.empty(shape)
    values[row, column] = deviation
    low, high = diameters[[0, -1]] / 2
    # On an asymmetric tooth it may reach down to the other flank's base circle.
    is_below = low < blank.flank(side).base_radius
    counted_on = min(LEFT, RIGHT, key=lambda s: blank.flank(s).base_radius) if is_below else None
    blank = blank.flank(counted_on or side)
    if low < blank.base_radius or high > blank.reference_radius + 6 * blank.module:
        raise InputError(
            f"{key} spans diameters {2 * low:g} to {2 * high:g}, which is not on the flank. "
            f"Give millimetres, from the base diameter {2 * blank.base_radius:.4f} up."
        )
    if np.abs(positions).max() > 0.55 * blank.face_width:
        raise InputError(
            f"{key} spans z = {positions[0]:g} to {positions[-1]:g}, beyond the face. "
            "Measure z in millimetres from mid-face."
        )
    _check_size(key, float(np.abs(deviation).max()), _LARGEST_MODIFICATION, blank.module)
    return DeviationGrid(blank.roll(diameters / 2), positions, values, counted_on)


def check_against_flank(gear: Gear, table: ModificationsTable) -> list[Diagnosis]:
    """Whether the modifications that came from `table` fit each flank."""
    found, blends = [], dict[str, bool]()  # by key and value, whether a blend does anything
    for flank in FLANKS[: 1 if _are_alike(gear, table) else 2]:
        side, key = SIDES[flank][0], partial(flank_key, gear.name, table, flank)
        own, ends = gear.modifications.on(side), [gear.form_radius(side), gear.flank_end(side)]
        span = float(np.ptp(gear.flank(side).roll(np.array(ends))))
        for name, room in (
            ("tip_relief", span),
            ("root_relief", span),
            ("end_relief", gear.face_width / len(own.ends)),
        ):
            length = getattr(own, name).length
            if length is not None and length > room:
                raise InputError(
                    f"{key(f'{name}_length')} = {length:g} mm is too long. Use at most "
                    f"{room:.4g} mm."
                )
        if blend := own.tip_relief.blend:
            given = f"{key('relief_blend')} = {blend:g} mm"
            _check_blend(own, own.relief_lengths(span, gear.face_width), given)
            blends[given] = blends.get(given, False) or bool(own.linear_reliefs)
        if grid := own.deviations:
            low, high = sorted(gear.flank(grid.counted_on or side).roll(np.array(ends)).tolist())
            found += _check_coverage(grid, low, high, gear.face_width, key("deviations"))
    for given in (given for given, is_used in blends.items() if not is_used):
        text = f"{given} does nothing: the {gear.name} has no linear tip, root or end relief there."
        found.append(Diagnosis("unused blend", f"{text} Add one, or remove the key."))
    return list(dict.fromkeys(found))


def _check_blend(own: FlankModifications, lengths: dict[str, float], given: str) -> None:
    length, name = min(((lengths[n], n) for n in own.linear_reliefs), default=(math.inf, ""))
    if own.tip_relief.blend > 2 * length:
        raise InputError(
            f"{given} is too long: half of it must fit in the {name} relief's length of "
            f"{length:.4g} mm. Use at most {rounded_down(2 * length):g} mm."
        )


def _check_coverage(
    grid: DeviationGrid, low: float, high: float, width: float, key: str
) -> list[Diagnosis]:
    covered = min(np.ptp(grid.roll.clip(low, high)) / (high - low), np.ptp(grid.z) / width)
    if covered > 0.75:
        return []
    text = f"{key} covers only {covered:.0%} of the flank in one direction."
    return [Diagnosis("partial measurement", f"{text} Its edge values are used beyond it.")]
