"""A straight rack's keys: its heights, and the keys of a round gear that it refuses."""

from collections.abc import Iterator

from ...surfaces import Blank, InputError
from .._case._paths import value_at
from .._case._schema import Case, GearTable

_DEEPEST = 100  # modules of rim_thickness
_HELD = "It is held rigidly at gear.rim_thickness below its root"
_TOOL = "Its gaps have the tool's own profile"
_NOT_ON_A_RACK = {
    "teeth": "It is taken as endless",
    "internal": "It is straight",
    "profile_shift": "pair.center_distance moves it, and gear.tooth_thinning thins it",
    "tip_diameter": "gear.addendum gives the height of its tips",
    "root_diameter": "gear.tool.addendum_factor gives the depth of its roots",
    "bore_diameter": _HELD,
    "outer_diameter": _HELD,
    "web": _HELD,
    "shaft": _HELD,
    "fillet_points": "gear.tool.tip_radius_factor gives its fillet",
    "span": "It has no parallel flanks to span. Give gear.over_balls or gear.tooth_thinning",
    "tool.teeth": _TOOL,
    **{
        f"modifications.{table}{name}": f"It has no diameters. {remedy}"
        for table in ("", "left.", "right.")
        for name, remedy in (
            ("deviations", "Add its deviations to the pinion's"),
            ("profile_trace", "Add its deviations to the pinion's"),
            ("tip_relief_diameter", "Give the relief's length"),
            ("root_relief_diameter", "Give the relief's length"),
        )
    },
}


def check_rack(case: Case) -> None:
    """Refuse a round gear's keys on a rack, a rack's on a round gear, and a rack's unlikely
    sizes."""
    gear, load = case.gear, case.load
    if not gear.rack:
        if gear.addendum is not None:
            raise InputError(
                f"gear.addendum = {gear.addendum:g} mm is for a rack. Give gear.tip_diameter, or "
                "gear.rack = true."
            )
        return
    for key, reason in _NOT_ON_A_RACK.items():
        if value := value_at(gear, key):
            shown = f" = {str(value).lower()}" if isinstance(value, int | float) else ""
            raise InputError(
                f"gear.{key}{shown} does not apply to a rack. {reason}. Remove the key, or "
                "gear.rack."
            )
    if gear.tool.type == "shaper":
        raise InputError(f'gear.tool.type = "shaper" does not apply to a rack. {_TOOL}. Remove it.')
    module = case.pair.normal_module
    if gear.addendum is not None and not 0.2 * module <= gear.addendum <= 1.8 * module:
        raise InputError(
            f"gear.addendum = {gear.addendum:g} mm is {gear.addendum / module:.3g} modules. Give "
            f"the height of the tips above the reference line, which is usually {module:g} mm."
        )
    if (gear.rim_thickness or 0.0) > _DEEPEST * module:
        raise InputError(
            f"gear.rim_thickness = {gear.rim_thickness:g} mm is more than {_DEEPEST} modules. Give "
            "the rack's height below its roots, down to where it is held."
        )
    if load.on == "gear":
        raise InputError(
            'load.on = "gear" does not apply to a rack, which has no torque and does not turn. '
            "Remove it, and give load.force and load.velocity, or the pinion's torque and speed."
        )


def with_tip(case: Case, blank: Blank) -> GearTable:
    """The gear's table, with a rack's addendum turned into the tip diameter that `build_gear`
    takes."""
    if case.gear.addendum is None:
        return case.gear
    tip = 2 * (blank.reference_radius + case.gear.addendum)
    return case.gear.model_copy(update={"tip_diameter": tip})


def given_distance(case: Case, pinion: Blank, gear: Blank) -> float | None:
    """The centre distance as a `Pair` takes it, or None if the case gives none.

    A case measures it to a rack's reference line, and a pair to the origin of the rack's radii.
    """
    distance = case.pair.center_distance
    if not (distance and gear.is_rack):
        return distance
    tight = pinion.radius_at(pinion.profile_shift)
    if abs(distance - tight) > 2 * pinion.module:
        raise InputError(
            f"the gears cannot mesh: pair.center_distance = {distance:g} mm runs from the pinion's "
            f"axis to the rack's reference line, and is {tight:.6g} mm without backlash. Give "
            "about that, or leave it out."
        )
    return distance + gear.reference_radius


def rack_notes(case: Case) -> Iterator[str]:
    """Notes on how a rack's results differ from a round gear's."""
    if not case.gear.rack:
        return
    yield (
        "A rack has no diameters, torque or virtual teeth, so the result gives its heights and its "
        "force (rack_force) instead. AGMA and ISO rate it as an external gear with infinitely many "
        "teeth."
    )
    if case.load.life:
        yield (
            "The rack's teeth are given as many load cycles as the pinion's, which holds for a "
            "stroke of one turn. A longer stroke spreads them; give agma.Z_N and agma.Y_N for that."
        )
