"""Each mesh's torque and speed, from the loads on the shafts of a lossless gearbox."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from ...surfaces import Array, InputError, Unit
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
    trains: list["Train"]  # by load case


def spectrum_of(model: Model) -> Spectrum:
    load_cases, stages = list(model.load_cases) or [""], _stages(model)
    torques, speeds = np.full((2, len(load_cases), 2 * len(stages)), np.nan)
    assumed: list[tuple[str, ...]] = [()] * len(load_cases)
    trains: dict[tuple[str, bool], Train] = {}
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
                trains[key] = Train(view, key[1], model)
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


class _System:
    """Linear equations, factorised for many right-hand sides."""

    def __init__(self, matrix: Array) -> None:
        left, values, right = np.linalg.svd(matrix, full_matrices=False)
        self.matrix, self.rank = matrix, int(np.sum(values > 1e-12 * values.max(initial=0.0)))
        kept = slice(self.rank)
        self._inverse = (right[kept].T / values[kept]) @ left[:, kept].T

    def solve(self, target: Array) -> Array | None:
        """The smallest exact solution, if there is one."""
        found = self._inverse @ target
        exact = np.abs(self.matrix @ found - target).max() <= 1e-5 * np.abs(target).max()
        return found if exact else None


class Train:
    """Rigid bodies, joined by meshes. A mesh's column holds its tooth counts: the ratio of its
    torques on the two gears and their carrier, and also the constraint on their speeds.

    `matrix` is (bodies, meshes). The casing has no row; in `rows` and in speeds it comes last.
    """

    def __init__(self, model: Model, braked: bool, unchanged: Model) -> None:
        """`braked` engages every coupling to the casing. `model` is a view of `unchanged`."""
        self.model, self.braked, self.stages = model, braked, _stages(model)
        indices = (unit.number("gear_shift_index") for unit in model.of_type("gear_unit"))
        self.gear_shift = round(next(filter(None, indices), 1))
        self._parents: dict[str, str] = {}
        self._join_bodies([roles for roles in model.stages if "spline" in roles["stage"].type])
        gears = [roles[role] for roles in self.stages for role in _ROLES]
        own = [self._body(gear.id) for gear in gears]
        carriers = [self._carrier(roles["stage"]) for roles in self.stages for _ in _ROLES]
        bodies = [body for body in dict.fromkeys(own + carriers) if body != self._body("")]
        self.rows = {body: row for row, body in enumerate([*bodies, self._body("")])}
        self.own, self.carriers = (
            np.array([self.rows[b] for b in each]) for each in (own, carriers)
        )
        # One for each direction that the gears' axes have. Torques and speeds count about these.
        self._directions = [axes[0] for axes in map(model.axes, gears) if axes is not None]
        self.senses = np.array([self.sense(gear) for gear in gears])
        teeth, meshes = np.array(list(map(_signed_teeth, gears))), np.arange(len(gears)) // 2
        self.doubts: list[str] = []
        for number, roles in enumerate(self.stages):
            if roles["stage"].type != "cylindrical_stage":
                teeth[2 * number + 1] *= self._crossed(roles, self.senses[2 * number :][:2].prod())
        matrix = np.zeros((len(self.rows), len(self.stages)))
        np.add.at(matrix, (self.own, meshes), teeth)
        np.subtract.at(matrix, (self.carriers, meshes), teeth)
        self.matrix, self.constraints = matrix[:-1], _System(matrix[:-1]).rank
        self.ends = set(np.flatnonzero(np.count_nonzero(self.matrix, axis=1) == 1).tolist())
        self.levers = teeth * self.senses

        def having(kind: str, *names: str) -> list[Component]:
            return [
                each
                for each in model.of_type(kind)
                if any(
                    name in attributes
                    for attributes in (
                        each.attributes,
                        *unchanged.changes.get(each.id, {}).values(),
                    )
                    for name in names
                )
            ]

        # Each with its id, its row and the sense of its axis. Row -1 is joined to no gear.
        self.shafts = [self._placed(each, each) for each in having("shaft", "rotational_speed")]
        self.loads = [
            self._placed(load, next(iter(model.linked("assembly", "assembly", part=load)), load))
            for load in having("external_load", "torque_around_u_axis", "power", "transmits_torque")
        ]
        self._statics: dict[frozenset[int], tuple[Array, _System]] = {}
        self._kinematics: dict[tuple[int, ...], _System] = {}

    def solve(
        self, view: Model, attempt: tuple[str, ...]
    ) -> tuple[Array, Array, tuple[str, ...]] | None:
        """A row of a `Spectrum`'s torques and speeds, and what it assumes."""
        speeds = self._speeds(view)
        applied, free = self._applied(view, speeds, attempt)
        if free not in self._statics:
            held = np.setdiff1d(np.arange(len(self.matrix)), list(free))
            self._statics[free] = held, _System(self.matrix[held])
        held, system = self._statics[free]
        forces = system.solve(-applied[held]) if applied[held].any() else None
        # A locked train, or one with a choice of outputs, does not say how its load splits.
        if forces is None or not self.constraints <= system.rank < len(self.matrix):
            return None
        assumed = list(attempt)
        if system.rank < len(self.stages):  # among equal paths, the least forces are even
            assumed.append(EVEN_SHARES)
        assumed += dict.fromkeys(self.doubts)
        forces[np.abs(forces) <= 1e-9 * np.abs(forces).max()] = 0.0
        relative = (speeds[self.own] - speeds[self.carriers]) * self.senses
        return forces.repeat(2) * self.levers, relative, tuple(assumed)

    def _speeds(self, view: Model) -> Array:
        """Of every body, or NaN for all."""
        given = [
            (row, speed * sense)
            for key, row, sense in self.shafts
            if (speed := view.components[key].number("rotational_speed", kind=Unit.SPEED))
            is not None
            and view.components[key].flag("defines_speed") is not False
            and 0 <= row < len(self.matrix)
        ]
        rows, found = tuple(row for row, _ in given), None
        if rows:
            if rows not in self._kinematics:
                picks = np.eye(len(self.matrix))[list(rows)]
                self._kinematics[rows] = _System(np.vstack([self.matrix.T, picks]))
            if self._kinematics[rows].rank == len(self.matrix):
                target = np.append(np.zeros(len(self.stages)), [speed for _, speed in given])
                found = self._kinematics[rows].solve(target)
        return np.full(len(self.rows), np.nan) if found is None else np.append(found, 0.0)

    def _applied(
        self, view: Model, speeds: Array, attempt: tuple[str, ...]
    ) -> tuple[Array, frozenset[int]]:
        """The known torque on each body, and the rows of those that take whatever is left."""
        applied, free = defaultdict[int, float](float), set()
        for key, row, sense in self.loads:
            load = view.components[key]
            torque, power = (
                load.number("torque_around_u_axis", kind=Unit.TORQUE),
                load.number("power", kind=Unit.POWER),
            )
            if torque is not None:
                torque *= sense
            elif power is not None and abs(speeds[row]) > 0:
                torque = torque_of(power, float(speeds[row]))
            if load.flag("transmits_torque") is False:
                continue
            defines = load.flag("defines_torque")
            if torque and defines is not False and not (applied and _FIRST_LOAD in attempt):
                applied[row] += torque
            elif torque or (load.flag("transmits_torque") and not (defines and torque == 0)):
                free.add(row)
        if _FREE_ENDS in attempt and not free:
            free = self.ends - applied.keys()
        torques = np.zeros(len(self.rows))
        torques[list(applied)] = list(applied.values())
        return torques, frozenset(free)

    def _placed(self, component: Component, shaft: Component) -> tuple[str, int, int]:
        return component.id, self.rows.get(self._body(component.id), -1), self.sense(shaft)

    def _join_bodies(self, splines: list[dict[str, Component]]) -> None:
        model = self.model
        groups = [["", casing.id] for casing in model.of_type("gear_casing")]
        groups += [[roles["gear_1"].id, roles["gear_2"].id] for roles in splines]
        for kind in "assembly", "planet_carrier_shaft", "side", "connection", "coupling":
            for roles in model.links(kind):
                types, joint = {each.type for each in roles.values()}, roles.get("assembly")
                if kind == "assembly" and joint:
                    rigid = joint.type in ("shaft", "planet_carrier") or types == {
                        "planetary_stage",
                        "planet_carrier",
                    }
                else:
                    rigid = joint is None or self.transmits(joint, "gear_casing" in types)
                groups += [[each.id for each in roles.values()]] * rigid
        for first, *others in groups:
            for other in others:
                self._parents[self._body(other)] = self._body(first)

    def engages(self, joint: Component, to_casing: bool) -> bool:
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
        if not self.engages(joint, to_casing):
            return False
        stiff = joint.number("rotational_stiffness", "torsional_stiffness") != 0
        return stiff and joint.type.endswith(("coupling", "fit", "connection"))

    def _body(self, key: str) -> str:
        """The casing's key is the empty one."""
        while self._parents.get(key, key) != key:
            parent = self._parents[key]
            self._parents[key] = self._parents.get(parent, parent)  # keeps the chains short
            key = parent
        return key

    def _carrier(self, stage: Component) -> str:
        owners = self.model.linked("assembly", "assembly", part=stage)
        return self._body(next((each.id for each in owners if each.type == "planetary_stage"), ""))

    def sense(self, component: Component) -> int:
        """-1 if its u axis is opposed to that of the first gear that is parallel to it."""
        axes = self.model.axes(component)
        cosines = [] if axes is None else [float(axes[0] @ each) for each in self._directions]
        return next((round(each) for each in cosines if abs(each) > 0.99), 1)

    def _crossed(self, roles: dict[str, Component], senses: int) -> int:
        """1 if a bevel or worm stage reverses the rotation as two spur gears do, and else -1.
        `senses` is the product of its two gears'."""
        kind, found = roles["stage"].type.removesuffix("_stage"), reversal(self.model, roles)
        if found is None or kind == "worm":
            why = "does not place its gears" if found is None else "does not give its hand"
            self.doubts.append(
                f"The model's {kind} stage {why}, so its sense of rotation is a guess: check "
                "load.flank of the meshes behind it."
            )
        return 1 if found is None else found * senses


def _signed_teeth(gear: Component) -> float:
    return abs(gear.number("number_of_teeth") or 0.0) * (-1 if is_ring(gear) else 1)
