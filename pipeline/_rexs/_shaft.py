"""A member's shaft in its case: sections, bearings and loads, or the reason why it has none."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from ...surfaces import Gear, InputError, Unit
from ._draft import Draft
from ._model import Component, Model
from ._rim import put_rim, put_seat
from ._sections import Step, rows_of, steps_of, through_face
from ._shaft_line import Joint, ShaftLine, UndescribedError
from ._shaft_loads import Housing, Loading
from ._teeth import Member, Mesh
from ._train import Spectrum

_SHORTEST = 0.03  # modules, of a section
_CENTRED = 1e9  # N·m for each radian: far stiffer than any shaft
_UNTAKEN = (
    "radial_clearance",
    "operating_radial_bearing_clearance",
    "mounted_radial_bearing_clearance",
    "radial_bearing_clearance",
    "misalignment_in_v_direction",
    "misalignment_in_w_direction",
    "angular_misalignment_around_v_axis",
    "angular_misalignment_around_w_axis",
    "preload_force",
    "preload_distance",
)


def put_support(draft: Draft, mesh: Mesh, member: Member, gear: Gear, spectrum: Spectrum) -> None:
    """Write a gear's body, on its shaft if the model describes that well enough."""
    model, name = mesh.model, member.name
    if gear.internal:
        put_rim(draft, model, member, gear)
        return
    trial = draft.trial()
    try:
        _put_shaft(trial, mesh, member, gear, spectrum)
        trial.set_up(must_run=False)
    except InputError as error:
        put_rim(draft, model, member, gear)
        reason = str(error) if isinstance(error, UndescribedError) else f"it is refused: {error}"
        text = f"The {name} has no shaft in the case, since {reason.rstrip('.')}."
        if model.census("bearing"):
            draft.to_do.append(
                f"{text} Add [{name}.shaft], or its misalignment as pair.skew and pair.inclination."
            )
        else:
            draft.assumed.append(text)
    else:
        draft.adopt(trial)


def _put_shaft(draft: Draft, mesh: Mesh, member: Member, gear: Gear, spectrum: Spectrum) -> None:
    if not mesh.model.census("bearing|coupling|planetary_stage"):
        raise UndescribedError("the model has no bearings")
    row, key = draft.load_case, f"{member.name}.shaft"
    model = mesh.model.under(spectrum.load_cases[row])
    line = ShaftLine.of(
        model, spectrum.trains[row], member.gear, mesh.members[0].gear, member.middle
    )
    assumed: list[str] = []
    steps = _steps(line, member, gear, assumed)
    side = 1 if draft.values["load.flank"] == "left" else -1
    torque = -side * draft.values.get("load.torque", math.nan)
    loading = Housing(replace(mesh, model=model), spectrum, row, torque).loading(line, member.gear)
    bearings = _bearings(line, loading, gear)

    modulus = _modulus(draft, model, line, member, assumed)
    fitted = any(model.links("side", outer_part=member.gear)) and not model.shaft_of(member.gear)
    apart = bool(line.shafts) and (fitted or abs(modulus / gear.material.youngs_modulus - 1) > 0.1)
    steps = put_seat(draft, model, member, gear, steps, apart) if line.shafts else steps
    names = " and ".join(map(str, line.shafts or [member.gear]))
    draft.put(f"{key}.sections", rows_of(steps), f"mm: from, to, diameter and any bore of {names}")
    draft.put_rows(f"{key}.bearings", bearings)
    draft.put(f"{key}.torque_at", round(loading.torque_at, 4) + 0.0)
    draft.put_rows(f"{key}.loads", loads := _load_rows(loading, draft.values.get("load.torque")))
    if abs(modulus / gear.material.youngs_modulus - 1) > 1e-6:
        draft.put(f"{key}.youngs_modulus", modulus)
    if any("at_torque" not in row for row, _ in loads):
        assumed.append(
            "the loads without at_torque hold at this load.torque, and may not follow it"
        )
    if len(line.shafts) > 1:
        assumed.append(f"{names} are one, since rigid couplings join them")
    if notes := list(dict.fromkeys(assumed + loading.assumed)):
        draft.assumed.append(f"In {key}, {'; '.join(notes)}.")
    draft.to_do += [f"In {key}, {note}." for note in loading.to_do]
    draft.assumed.append(
        "The casing is rigid, and the shafts have no weight, notches or stiffening by other gears."
    )


def _steps(line: ShaftLine, member: Member, gear: Gear, notes: list[str]) -> list[Step]:
    shortest, half = _SHORTEST * gear.module, gear.face_width / 2
    if line.shafts:
        return through_face(steps_of(line, shortest, notes), gear.face_width, shortest, notes)
    # The bearings are in the gear itself, which is then its own shaft.
    parts = [member.gear, *(each.part for each in line.joints if each.side == "outer")]
    names = ["inner_diameter"] + ["outer_diameter"] * len(parts)
    bore = next(filter(None, map(Component.length, parts, names)), None)
    if not line.joints or not bore:
        raise UndescribedError("the model gives it no shaft, and no bore with bearings")
    return [Step(-half, half, 2 * gear.root_radius, bore)]


def _modulus(
    draft: Draft, model: Model, line: ShaftLine, member: Member, notes: list[str]
) -> float:
    own = float(draft.values.get(f"{member.name}.material.youngs_modulus", 206000.0))
    for shaft in line.shafts[:1]:
        for material in model.linked("reference", "referenced", origin=shaft):
            # Programs make a shaft rigid by a huge modulus.
            if (modulus := material.number("elastic_modulus", kind=Unit.STRESS)) and modulus < 7e5:
                return modulus
        notes.append("the model has no real material for it, so it is of steel")
        return own if own > 1.9e5 else 206000.0
    return own


def _bearings(line: ShaftLine, loading: Loading, gear: Gear) -> list[tuple[dict[str, Any], str]]:
    """The rows of a shaft's bearings, each with its name. What they assume goes on the loading's
    lists."""
    joints = list(line.grounds)
    if not line.is_held_by(joints):
        # A line that has no hold of its own rests on this one, not this one on it.
        joints += [
            joint for other, each in line.neighbours if _stands(other, line) for joint in each
        ]
    if not (line.is_held_by(joints) or loading.balanced):
        raise UndescribedError("the model's bearings leave it free to move")
    for part in dict.fromkeys(each.other for each in joints if each.other.type != "gear_casing"):
        loading.to_do.append(
            f"{part} carries a bearing and is taken as rigid: add the tilt from its own bending, "
            "and from any carrier's twist, as pair.skew and pair.inclination"
        )
    takers = [each for each in joints if line.takes(each, loading.thrust)]
    helical = bool(gear.helix_angle) and gear.groove is None
    thrusts = sum(abs(each.values[2]) for each in loading.loads)
    if gear.groove is not None and not takers and abs(loading.thrust) <= 1e-6 * thrusts:
        # Other double helical meshes only stretch the shaft, which must stay free to float.
        for load in loading.loads:
            load.values[2] = 0.0
    if len(takers) > 1 and (helical or loading.thrust):
        loading.assumed.append(f"{takers[0].part} alone takes the thrust")
    rows = [
        (_bearing_row(line, each, takers[:1] == [each]), str(each.part))
        for each in joints
        if each.radial or each.tilt or takers[:1] == [each]
    ]
    _note_bearings(joints, loading)
    if loading.balanced:
        # Else the one mesh's uneven load would tilt the gear, which its like meshes prevent.
        support = {"z": 0.0, "radial_stiffness": "rigid", "tilt_stiffness": _CENTRED}
        if central := [row for row, _ in rows if abs(row["z"]) < _SHORTEST * gear.module]:
            central[0] |= support
        else:
            rows.append((support, "no bearing: the meshes around it"))
        loading.assumed.append(
            "like meshes surround the gear, so a support at z = 0 keeps it centred and square"
        )
    if not takers and (helical or any(each.values[2] for each in loading.loads)):
        rows[0][0]["axial"] = True
        loading.to_do.append(
            f"check the axial bearing: none in the model takes a thrust of {loading.thrust:.0f} N "
            f"along z, so the one at z = {rows[0][0]['z']:g} does"
        )
    return sorted(rows, key=lambda each: each[0]["z"])


def _stands(other: ShaftLine, line: ShaftLine) -> bool:
    """Whether the line `other` has any radial support besides `line`."""
    holds = [*other.grounds, *(j for _, each in other.neighbours for j in each)]
    return any(each.radial and each.other not in line for each in holds)


def _bearing_row(line: ShaftLine, joint: Joint, axial: bool) -> dict[str, Any]:
    row: dict[str, Any] = {"z": round(line.z(joint), 4) + 0.0}
    if axial:
        row["axial"] = True
    # A bearing that states no stiffness gets an ordinary one when the case is set up.
    unstated = joint.is_bearing and joint.radial and not joint.stated_radial
    along = joint.axial or (None if joint.is_bearing else math.inf)
    for name, value in (
        ("radial", None if unstated else joint.radial),
        ("axial", along if axial else None),
        ("tilt", joint.tilt or None),
    ):
        if value is not None:
            row[f"{name}_stiffness"] = float(f"{value:.6g}") if value < math.inf else "rigid"
    return row


def _note_bearings(joints: list[Joint], loading: Loading) -> None:
    def named(chosen: list[Joint]) -> str:
        return " and ".join(str(each.part) for each in chosen)

    unstated = [each for each in joints if each.radial and not each.stated_radial]
    if bearings := [each for each in unstated if each.is_bearing]:
        loading.assumed.append(
            f"bearings without a stiffness get an ordinary one: {named(bearings)}"
        )
    if seats := [each for each in unstated if not each.is_bearing]:
        loading.assumed.append(f"seats without a stiffness are rigid: {named(seats)}")
    if clamps := [each for each in joints if each.is_bearing and each.tilt >= _CENTRED]:
        loading.to_do.append(
            f"check the tilt_stiffness of {named(clamps)}: the model clamps the shaft there, which "
            "no real bearing does"
        )
    kinds = "radial_tapered_roller_bearing", "angular_contact_ball_bearing"
    if inclined := [each for each in joints if each.part.word("bearing_type") in kinds]:
        loading.to_do.append(
            f"check z of {named(inclined)}: it is the model's place, and should be the pressure "
            "centre"
        )
    for joint in joints:
        if lacking := [name for name in _UNTAKEN if joint.part.number(name)]:
            loading.to_do.append(f"the case lacks the {', '.join(lacking)} of {joint.part}")


def _load_rows(loading: Loading, torque: float | None) -> list[tuple[dict[str, Any], str]]:
    summed: dict[tuple[float, str, bool], Any] = {}
    for load in loading.loads:
        place = round(load.z, 4) + 0.0, load.name, load.is_mesh
        summed[place] = summed.get(place, 0.0) + load.values
    rows = []
    for (z, name, is_mesh), values in sorted(summed.items()):
        row: dict[str, Any] = {"z": z}
        for key, vector in zip(("force", "moment"), np.reshape(values, (2, 3)), strict=True):
            if size := np.abs(vector).max():
                digits = 6 - math.floor(math.log10(max(size, 1e-3)))
                row[key] = [round(float(each), digits) + 0.0 for each in vector]
        if len(row) > 1:
            rows.append((row | ({"at_torque": torque} if is_mesh and torque else {}), name))
    return rows
