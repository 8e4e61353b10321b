"""A model as a `Train`, and each stage's torque and speed in each of its load cases."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from ...surfaces import HOUSING, Array, InputError, Train, TrainPair, Unit
from .._files._units import torque_of
from ._crossed import reversal
from ._model import Component, Model, is_ring

_ENGAGED = "The couplings to the casing are engaged: open, as in the model, they react no torque."
_FREE_ENDS = "The torque leaves by the unloaded end of the train; the model names no output."
_FIRST_LOAD = (
    "Only the first load's torque is used, since the others do not balance it without losses."
)
EVEN_SHARES = "Planets and other parallel meshes share the load evenly."
_ATTEMPTS = (), (_ENGAGED,), (_FREE_ENDS,), (_FIRST_LOAD,)
# Load cases that agree in these attributes have the same train, which is factorised once.
_STRUCTURE = frozenset(
    (
        "gear_shift_index",
        "is_engaged",
        "rotational_stiffness",
        "torsional_stiffness",
        "number_of_teeth",
        "u_axis_vector",
    )
)
_ROLES = "gear_1", "gear_2"


@dataclass(frozen=True)
class Spectrum:
    """The load on every mesh in every load case. A model without any has one, with an empty id."""

    load_cases: list[str]
    rows: dict[str, int]  # by load case
    columns: dict[tuple[str, str], int]  # by the ids of a stage and of one of its gears
    torques: Array  # (load cases, columns): N·m on the gear about its u axis; NaN if unknown
    speeds: Array  # the same: per minute about its u axis, relative to any carrier
    assumed: list[tuple[str, ...]]  # by load case
    gear_shifts: set[int]  # the gears of a shifting gearbox that the load cases are in, from 1
    gear_count: int
    trains: list["Drivetrain"]  # by load case

    def stages_of(self, model: Model, gear: Component) -> list[dict[str, Component]]:
        """The roles of each stage in which a gear meshes."""
        found = (roles for role in _ROLES for roles in model.links("stage", **{role: gear}))
        return [r for r in found if "stage" in r and (r["stage"].id, gear.id) in self.columns]


def spectrum_of(model: Model) -> Spectrum:
    """Solve each load case, under the first of `_ATTEMPTS` that gives it torques."""
    load_cases, stages = list(model.load_cases) or [""], _stages(model)
    torques, speeds = np.full((2, len(load_cases), 2 * len(stages)), np.nan)
    assumed: list[tuple[str, ...]] = [()] * len(load_cases)
    trains: dict[tuple[str, bool], Drivetrain] = {}
    chosen = []
    for row, load_case in enumerate(load_cases):
        view = model.under(load_case)
        structure = repr(
            [
                (key, name, attributes[name])
                for key, attributes in model.load_cases.get(load_case, {}).items()
                for name in sorted(_STRUCTURE.intersection(attributes))
            ]
        )
        for attempt in _ATTEMPTS:
            key = structure, _ENGAGED in attempt
            if key not in trains:
                trains[key] = Drivetrain(view, key[1], model)
            if found := trains[key].solve(view, attempt):
                torques[row], speeds[row], assumed[row] = found
                break
        chosen.append(trains[key])
    columns = {
        (roles["stage"].id, roles[role].id): 2 * number + which
        for number, roles in enumerate(stages)
        for which, role in enumerate(_ROLES)
    }
    shifts = {train.gear_shift for train in trains.values()}
    count = max(
        (len(each.flags("is_engaged")) for each in model.of_type("switchable_coupling")), default=1
    )
    rows = {load_case: row for row, load_case in enumerate(load_cases)}
    return Spectrum(load_cases, rows, columns, torques, speeds, assumed, shifts, count, chosen)


def _stages(model: Model) -> list[dict[str, Component]]:
    return [roles for roles in model.stages if "spline" not in roles["stage"].type]


class Drivetrain:
    """The model's parts as the bodies and pairs of a `train`, and the loads on those bodies.

    Parts that are joined rigidly make one body, which is named by the id of one of them.
    """

    def __init__(self, model: Model, braked: bool, unchanged: Model) -> None:
        """`braked` engages every coupling to the casing. `model` is a view of `unchanged`."""
        self.model, self.braked, stages = model, braked, _stages(model)
        indices = (unit.number("gear_shift_index") for unit in model.of_type("gear_unit"))
        self.gear_shift = round(next(filter(None, indices), 1))
        self._parents: dict[str, str] = {}
        self._join_bodies([roles for roles in model.stages if "spline" in roles["stage"].type])
        gears = [roles[role] for roles in stages for role in _ROLES]
        # One for each direction that the gears' axes have. Torques and speeds count about these.
        self._directions = [axes[0] for axes in map(model.axes, gears) if axes is not None]
        self._senses = np.array([self.sense(gear) for gear in gears])
        self._warnings: list[str] = []
        self.train = Train(tuple(map(self._pair, stages)))

        def having(kind: str, *names: str) -> list[Component]:
            """The parts of a type that have any of those attributes, in any load case."""
            return [
                each
                for each in model.of_type(kind)
                if set(names)
                & set(each.attributes).union(*unchanged.changes.get(each.id, {}).values())
            ]

        # Each with its id, its body and the sense of its axis.
        self._shafts = [self._placed(each, each) for each in having("shaft", "rotational_speed")]
        self._loads = [
            self._placed(load, next(iter(model.linked("assembly", "assembly", part=load)), load))
            for load in having("external_load", "torque_around_u_axis", "power", "transmits_torque")
        ]

    def solve(
        self, view: Model, attempt: tuple[str, ...]
    ) -> tuple[Array, Array, tuple[str, ...]] | None:
        """One load case's row of a `Spectrum`'s torques and speeds, and what it assumes. None if
        no torques follow from its loads under the assumptions of this `attempt`."""
        speeds = self.train.speeds(
            (body, speed * sense)
            for key, body, sense in self._shafts
            if (speed := view.components[key].number("rotational_speed", kind=Unit.SPEED))
            is not None
            and view.components[key].flag("defines_speed") is not False
        )
        torques = self.train.torques(*self._applied(view, speeds or {}, attempt))
        if torques is None or not torques.any():
            return None
        relative = self.train.relative_speeds(speeds).ravel() if speeds else np.nan
        shares = [EVEN_SHARES] * self.train.has_parallel_paths
        assumed = *attempt, *shares, *dict.fromkeys(self._warnings)
        return torques.ravel() * self._senses, relative * self._senses, assumed

    def _applied(
        self, view: Model, speeds: dict[str, float], attempt: tuple[str, ...]
    ) -> tuple[dict[str, float], set[str]]:
        """The known torque on each body, and the bodies that take whatever is left."""
        applied, outputs = defaultdict[str, float](float), set()
        for key, body, sense in self._loads:
            load = view.components[key]
            torque = load.number("torque_around_u_axis", kind=Unit.TORQUE)
            power = load.number("power", kind=Unit.POWER)
            if torque is not None:
                torque *= sense
            elif power is not None and speeds.get(body):
                torque = torque_of(power, speeds[body])
            if load.flag("transmits_torque") is False:
                continue
            defines = load.flag("defines_torque")
            if torque and defines is not False and not (applied and _FIRST_LOAD in attempt):
                applied[body] += torque
            elif torque or (load.flag("transmits_torque") and not (defines and torque == 0)):
                outputs.add(body)
        if _FREE_ENDS in attempt and not outputs:
            outputs = self.train.ends - applied.keys()
        return applied, outputs

    def _pair(self, roles: dict[str, Component]) -> TrainPair:
        first, second = (roles[role] for role in _ROLES)
        sign = 1 if roles["stage"].type == "cylindrical_stage" else self._crossed(roles)
        owner = self.model.planetary_stage_of(roles["stage"])
        return TrainPair(
            (self._body(first.id), self._body(second.id)),
            (_signed_teeth(first), sign * _signed_teeth(second)),
            self._body(owner.id) if owner else HOUSING,
        )

    def _placed(self, component: Component, shaft: Component) -> tuple[str, str, int]:
        return component.id, self._body(component.id), self.sense(shaft)

    def _join_bodies(self, splines: list[dict[str, Component]]) -> None:
        model = self.model
        groups = [[HOUSING, casing.id] for casing in model.of_type("gear_casing")]
        groups += [[roles["gear_1"].id, roles["gear_2"].id] for roles in splines]
        for kind in "assembly", "planet_carrier_shaft", "side", "connection", "coupling":
            for roles in model.links(kind):
                types, joint = {each.type for each in roles.values()}, roles.get("assembly")
                if kind == "assembly" and joint:
                    is_carrier = types == {"planetary_stage", "planet_carrier"}
                    rigid = is_carrier or joint.type in ("shaft", "planet_carrier")
                else:
                    rigid = joint is None or self.transmits(joint, "gear_casing" in types)
                groups += [[each.id for each in roles.values()]] * rigid
        for first, *others in groups:
            for other in others:
                root, joined = sorted((self._body(first), self._body(other)))
                self._parents[joined] = root  # the housing's name sorts first, so it is kept

    def engages(self, joint: Component, to_casing: bool) -> bool:
        """Whether a coupling is engaged in the gear that the gearbox is in."""
        states = joint.flags("is_engaged") or [True]  # one for each gear of the gearbox
        if len(states) > 1 and not 1 <= self.gear_shift <= len(states):
            raise InputError(
                f"gear_shift_index = {self.gear_shift}, but {joint} has is_engaged for gears 1 to "
                f"{len(states)}. Correct the model."
            )
        return (
            states[self.gear_shift - 1] if states[1:] else states[0] or (to_casing and self.braked)
        )

    def transmits(self, joint: Component, to_casing: bool) -> bool:
        """Whether a joint passes torque."""
        if not self.engages(joint, to_casing):
            return False
        stiff = joint.number("rotational_stiffness", "torsional_stiffness") != 0
        return stiff and joint.type.endswith(("coupling", "fit", "connection"))

    def _body(self, key: str) -> str:
        """The name of the body that the part with this id belongs to."""
        while self._parents.get(key, key) != key:
            parent = self._parents[key]
            self._parents[key] = self._parents.get(parent, parent)  # keeps the chains short
            key = parent
        return key

    def sense(self, component: Component) -> int:
        """A part's sense: -1 if its u axis is opposed to that of the first gear that is parallel to
        it, and else 1."""
        axes = self.model.axes(component)
        cosines = [] if axes is None else [float(axes[0] @ each) for each in self._directions]
        return next((round(each) for each in cosines if abs(each) > 0.99), 1)

    def _crossed(self, roles: dict[str, Component]) -> int:
        """1 if a bevel or worm stage reverses the rotation as two spur gears do, and else -1."""
        kind, found = roles["stage"].type.removesuffix("_stage"), reversal(self.model, roles)
        if found is None or kind == "worm":
            why = "does not place its gears" if found is None else "does not give its hand"
            self._warnings.append(
                f"The model's {kind} stage {why}, so its sense of rotation is a guess: check "
                "load.flank of the meshes behind it."
            )
        return (
            1
            if found is None
            else found * self.sense(roles["gear_1"]) * self.sense(roles["gear_2"])
        )


def _signed_teeth(gear: Component) -> float:
    return abs(gear.number("number_of_teeth") or 0.0) * (-1 if is_ring(gear) else 1)
