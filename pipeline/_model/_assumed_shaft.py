"""Defaults for a shaft: the forces of its gear's other meshes, and its bearings' stiffness."""

from dataclasses import replace

from ...rating import mesh_wrench, on_ordinary_bearings, other_meshes
from ...surfaces import Assumption, Gear, Pair, Shaft
from .._case._schema import Case, MemberTable, ShaftTable


def with_assumed_shafts(pair: Pair, case: Case) -> tuple[Pair, list[Assumption]]:
    """The pair with those defaults on its shafts, at the case's torque, which must be positive."""
    torque = 1e3 * case.load.torque / (1 if case.load.on == "pinion" else pair.ratio)
    assumed = list[Assumption]()
    for gear, table in zip(pair.members, (case.pinion, case.gear), strict=True):
        if shaft := pair.shaft_of(gear):
            for complete in _other_meshes, _bearings:
                shaft, rows = complete(pair, gear, shaft, table, torque)
                pair, assumed = pair.with_shaft(shaft), assumed + rows
    return pair, assumed


def has_assumed_bearings(case: Case) -> bool:
    """Whether a bearing's stiffness is assumed, and so changes with the torque."""
    return any(any(_unstated(each.shaft)) for each in (case.pinion, case.gear) if each.shaft)


def _unstated(table: ShaftTable) -> tuple[list[int], list[int]]:
    """The indices of the bearings that lack a radial stiffness, and of those that lack an axial."""
    rows = list(enumerate(table.bearings))
    return (
        [index for index, each in rows if each.radial_stiffness is None],
        [index for index, each in rows if each.axial and each.axial_stiffness is None],
    )


def _other_meshes(
    pair: Pair, gear: Gear, shaft: Shaft, table: MemberTable, torque: float
) -> tuple[Shaft, list[Assumption]]:
    meshes, is_idler = table.meshes or 1, bool(table.idler)
    if shaft.loads or (meshes == 1 and not is_idler):
        return shaft, []
    loads = other_meshes(pair, gear, torque, meshes, is_idler)
    value = [
        {
            "z": _shown(each.z),
            "force": [_shown(v) for v in each.force],
            "moment": [_shown(v / 1e3) for v in each.moment],
        }
        for each in loads
    ]
    what = f"The {gear.name}'s {meshes} meshes are taken as evenly spaced and equally loaded"
    if meshes == 1:
        what = f"The {gear.name} is an idler, so an equal mesh is taken to lie opposite this one"
    elif is_idler:
        what += ", each with an opposite one on the other flanks"
    reason = f"{what}, since its shaft lists no loads."
    return replace(shaft, loads=loads), [Assumption(f"{gear.name}.shaft.loads", value, reason)]


def _bearings(
    pair: Pair, gear: Gear, shaft: Shaft, table: MemberTable, torque: float
) -> tuple[Shaft, list[Assumption]]:
    assert table.shaft is not None
    radial, axial = _unstated(table.shaft)
    if not (radial or axial):
        return shaft, []
    shaft, loads = on_ordinary_bearings(gear, shaft, mesh_wrench(pair, gear, torque), radial, axial)
    return shaft, [
        Assumption(
            f"{gear.name}.shaft.bearings[{index}].{name}_stiffness",
            _shown(getattr(bearing, f"{name}_stiffness")),
            "This is the stiffness of an ordinary ball bearing on a seat of "
            f"{2 * shaft.annulus(bearing.z)[1]:g} mm, under its {name} load of {load:.0f} N.",
        )
        for index, bearing in enumerate(shaft.bearings)
        for name, own, load in zip(("radial", "axial"), (radial, axial), loads[index], strict=True)
        if index in own
    ]


def _shown(value: float) -> float:
    return float(f"{value:.5g}") + 0.0  # and no -0
