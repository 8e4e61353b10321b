"""The load that a mesh's case gets."""

import numpy as np

from ...surfaces import Array, Unit
from ._draft import Draft
from ._duty import plan_spectrum
from ._model import Component, Model
from ._modifications import modifications_of
from ._teeth import Member, Mesh, renamed
from ._train import Spectrum

_LISTED = 20  # load cases that a note names


def put_load(draft: Draft, mesh: Mesh, spectrum: Spectrum) -> None:
    """Write the load of the load case that puts the highest torque on this pair."""
    pinion = mesh.members[0]
    column = spectrum.columns[mesh.stage.id, pinion.gear.id]
    passed, turning = spectrum.torques[:, column], np.nan_to_num(spectrum.speeds[:, column])
    speeds = np.abs(turning)
    stated, sides = _stated(mesh, spectrum)
    if mesh.twin:  # the train loads the two halves alike
        twin = Mesh.of(mesh.model, next(mesh.model.links("stage", stage=mesh.twin)))
        own, other = stated, _stated(twin, spectrum)[0]
        passed = 2 * passed
        stated = np.where(own * other != 0, own + np.sign(own) * np.abs(other), 2 * (own + other))
    solved = np.nan_to_num(passed)
    sizes = np.abs(np.where(stated != 0, stated, solved))
    peak = int(sizes.argmax())
    # A stated torque's sign is no known sense, but a change of it is a reversal.
    reverse = np.where(
        solved * solved[peak] != 0, solved * solved[peak] < 0, stated * stated[peak] < 0
    ) | (sides * sides[peak] < 0).any(axis=1)
    names = spectrum.load_cases

    draft.load_case = peak
    draft.put("load.on", "pinion")
    _put_flank(draft, mesh, sides[peak], solved[peak])
    shifts = " and ".join(map(str, sorted(spectrum.gear_shifts)))
    if len(spectrum.gear_shifts) < spectrum.gear_count:
        draft.to_do.append(
            f"The load is that in gear {shifts} of {spectrum.gear_count}. Another may load this "
            "mesh more: import the model with each gear_shift_index."
        )
    if not sizes[peak]:
        reason = "no torque in this mesh follows from the model"
        draft.to_do.insert(
            0,
            f"Fill in load.torque, in N·m on the pinion, {pinion.gear}: "
            + (
                f"{reason}. In a planetary stage, give one planet's share."
                if np.isnan(passed).any()
                else "this mesh runs idle under the model's loads."
            ),
        )
        return
    draft.put("load.torque", float(sizes[peak]), names[peak] and f"load case {names[peak]}")
    draft.put("load.speed", float(speeds[peak]) or None, "relative to any carrier")
    _put_driver(draft, mesh, names[peak], float(solved[peak] * turning[peak]))
    for member in mesh.members:
        for part in mesh.stage, member.gear, *stage_data(mesh.model, mesh, member.gear):
            part.supersede("^power_for")
            if speeds[peak]:
                part.supersede("^(rolling_)?rotational_speed$|^angular_velocity$")
    if not stated[peak]:
        draft.assumed.append(
            "The torque passes from the model's loads to this mesh without losses."
        )
        draft.assumed += spectrum.assumed[peak]

    def listed(chosen: Array) -> str:
        rows = np.flatnonzero(chosen)
        return "; ".join(
            f"load case {names[row]}, {-sizes[row] if reverse[row] else sizes[row]:.6g} N·m"
            + (f" at {speeds[row]:.6g} rpm" if speeds[row] else "")
            for row in rows[:_LISTED]
        ) + ("; and more" if len(rows) > _LISTED else "")

    rest = (sizes > 0) & (np.arange(len(sizes)) != peak)
    if rest.any():
        draft.assumed.append(
            f"The load is that of load case {names[peak]}, which has the highest torque."
        )
    rates = np.abs(spectrum.speeds[:, column])
    binned = plan_spectrum(draft, mesh.model, names, np.where(reverse, -sizes, sizes), rates)
    if binned and len(set(np.sign(solved * turning)) - {0}) > 1:
        draft.assumed.append("The power flows both ways, and load.driver is that of load.torque.")
    if (rest & ~reverse).any() and not binned:
        draft.ignored.append(f"The rest of the load spectrum: {listed(rest & ~reverse)}.")
    if (rest & reverse).any() and not binned:
        draft.to_do.append(
            f"The load reverses, onto the other flank: {listed(rest & reverse)}. Run that flank "
            f"too, up to {sizes[rest & reverse].max():.6g} N·m and with its own modifications, and "
            "allow for alternating root stress."
        )
    if len(unknown := np.flatnonzero(np.isnan(passed) & (stated == 0))):
        draft.to_do.append(
            f"Check load.torque: no torque in this mesh follows for {len(unknown)} of the load "
            f"cases, first for load case {names[unknown[0]]}."
            + " In load.spectrum they have none."
            * binned
        )


def _stated(mesh: Mesh, spectrum: Spectrum) -> tuple[Array, Array]:
    """What the stage's own data say in each load case, or 0 where they are silent.

    Returns the torque on the pinion, (load cases,), and the loaded flank according to each
    member, (load cases, 2), as -1 for left and 1 for right.
    """
    model, count = mesh.model, len(spectrum.load_cases)
    torques, sides = np.zeros((count, 2)), np.zeros((count, 2))

    def read(data: Component, member: Member) -> tuple[float, int]:
        ratio = mesh.members[0].blank().teeth / member.blank().teeth
        word = data.word("loaded_tooth_flank")
        side = renamed(word, member.datum) if word in ("left", "right") else ""
        torque = data.number("torque", kind=Unit.TORQUE) or 0.0
        return torque * ratio, {"left": -1, "right": 1}.get(side, 0)

    for which, member in enumerate(mesh.members):
        for data in stage_data(model, mesh, member.gear)[:1]:
            torques[:, which], sides[:, which] = read(data, member)
            for load_case, attributes in model.changes.get(data.id, {}).items():
                row = spectrum.rows[load_case]
                torques[row, which], sides[row, which] = read(data.changed(attributes), member)
    return np.where(torques[:, 0] != 0, torques[:, 0], torques[:, 1]), sides


def _put_flank(draft: Draft, mesh: Mesh, stated: Array, torque: float) -> None:
    """Write the loaded flank: as the model states it, or else by the torque's sense. Mating flanks
    have the same name, once both are seen from +z."""
    signs = [*stated, np.sign(torque)]
    sides = ["left" if sign < 0 else "right" for sign in signs if sign]
    if not sides:
        count = {
            side: sum(len(modifications_of(mesh.model, each, side)) for each in mesh.members)
            for side in ("left", "right")
        }
        draft.assume("load.flank", max(count, key=count.__getitem__), "the model does not say")
        return
    draft.put("load.flank", sides[0], "as stated" if stated.any() else "from the torque's sense")
    if len(set(sides)) > 1:
        draft.to_do.append(
            "Check load.flank: it follows the model's loaded_tooth_flank, seen from the datum "
            "face, but the other gear's loaded flank or the torque's sense disagrees."
        )


def _put_driver(draft: Draft, mesh: Mesh, load_case: str, power: float) -> None:
    """Write which member drives. `power` has the sign of what the mate gives the pinion, as seen
    from any carrier."""
    model = mesh.model.under(load_case)
    # One converter writes `false` for every gear, so only `true` says anything.
    stated = [
        member.name
        for member in mesh.members
        if any(data.flag("is_driving_gear") for data in stage_data(model, mesh, member.gear))
    ]
    if power:
        driver = "pinion" if power < 0 else "gear"
        draft.put("load.driver", driver, "from the power flow")
        if stated and stated != [driver]:
            draft.to_do.append(
                f"Check load.driver: by the model's torques and speeds the {driver} drives, and "
                "is_driving_gear says otherwise."
            )
    elif len(stated) == 1:
        draft.put("load.driver", stated[0], "as stated")


def stage_data(model: Model, mesh: Mesh, gear: Component) -> list[Component]:
    """The components that hold a gear's data for one stage."""
    return model.linked("stage_gear_data", "stage_gear_data", gear=gear, stage=mesh.stage)
