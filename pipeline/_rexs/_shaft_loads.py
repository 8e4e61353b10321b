"""The loads on a shaft line besides the case's own pair, in the case's housing axes."""

import math
from dataclasses import dataclass, field, replace

import numpy as np

from ...surfaces import Array, InputError, Unit
from ._model import Component
from ._shaft_line import Joint, ShaftLine, UndescribedError
from ._teeth import Mesh
from ._tooth_forces import Contact, Roles, contact_of, planetary_angles
from ._train import Spectrum

_GEARS = "^(cylindrical|ring|bevel|worm)_(gear|wheel)$"
# A mesh's force is spread over its face, since at one point it would bend and twist too much.
_SLICES, _OWN_SLICES = 3, 5  # on another gear, and on the case's own


@dataclass(frozen=True)
class Load:
    name: str
    z: float
    values: Array  # the force in N, and the moment in N·m
    is_mesh: bool = False  # so that it follows the torque


@dataclass
class Loading:
    """The loads on one shaft line, with the notes that go with them."""

    own: Array = field(default_factory=lambda: np.zeros(6))  # from the case's mesh
    loads: list[Load] = field(default_factory=list)
    torque_at: float = 0.0
    balanced: bool = False  # like meshes surround the case's gear, as planets do a sun
    assumed: list[str] = field(default_factory=list)
    to_do: list[str] = field(default_factory=list)

    @property
    def thrust(self) -> float:
        return float(self.own[2] + sum(each.values[2] for each in self.loads))


class Housing:
    """The axes of one mesh's case, and the torques in its load case."""

    def __init__(self, mesh: Mesh, spectrum: Spectrum, row: int, torque: float) -> None:
        """`torque` is that of the mate on the pinion, about z, or NaN."""
        self.model, self.spectrum, self.row = mesh.model, spectrum, row
        self.stage, self.pinion, self.torque = mesh.stage, mesh.members[0].gear, torque
        self.roles = next(self.model.links("stage", stage=mesh.stage))
        # A double helical pair's other half: its stage, and each gear's twin.
        self.twin = next(self.model.links("stage", stage=mesh.twin)) if mesh.twin else None
        self.twins = {each.gear: each.twin for each in mesh.members}
        self.z = self._axes(self.pinion)[0]
        self.x = contact_of(self.model, self.roles, self.pinion, self.z).toward
        # So that every torque is in step with the case's, which the model may state apart.
        passed = self._passed(self.roles, self.pinion) * (2 if self.twin else 1)
        self.scale = torque / passed if passed else math.nan

    def loading(self, line: ShaftLine, gear: Component) -> Loading:
        """All loads on the line that carries `gear`, with those of the lines that rest on it."""
        found = self._applied(line, gear)
        if line.is_held_by(line.grounds):
            for other, joints in line.neighbours:
                self._add_resting(found, line, other, joints)
        return found

    def _axes(self, part: Component) -> Array:
        axes = self.model.axes(part)
        return np.eye(3) if axes is None else axes

    def _passed(self, roles: Roles, gear: Component) -> float:
        """The train's torque on a gear, about the one axis that it gives all parallel ones."""
        column = self.spectrum.columns[roles["stage"].id, gear.id]
        sense = self.spectrum.trains[self.row].sense(gear)
        return float(self.spectrum.torques[self.row, column]) * sense

    def _angle(self, toward: Array | None) -> float | None:
        if toward is None or self.x is None:
            return None
        return math.atan2(toward @ np.cross(self.z, self.x), toward @ self.x)

    def _applied(self, line: ShaftLine, own: Component | None) -> Loading:
        """The loads on a line from its gears and its external loads. `own` is the case's gear on
        it."""
        found, meshes = Loading(), []
        for gear, z in line.parts(_GEARS):
            stages = self.spectrum.stages_of(self.model, gear)
            meshes += [(roles, gear, z, stages) for roles in stages]
        outlets = self._outlets(line, found)
        others = [each for each in meshes if each[0] not in (self.roles, self.twin)]
        torque, own_angle = math.nan, 0.0
        if own:
            contact = contact_of(self.model, self.roles, own, self.z)
            pinion = contact_of(self.model, self.roles, self.pinion, self.z)
            turned = own != self.pinion and contact.point.parting[0] > 0
            torque = self.torque * contact.point.radius / pinion.point.radius
            own_angle = math.pi * turned
            found.own = contact.load(np.nan_to_num(torque), own_angle)
            if self.twin:  # the halves' thrusts cancel
                found.own[2:5] = 0.0
        on_own, twists = [found.own], []
        for roles, gear, z, stages in others:
            passed = self._passed(roles, gear) * self.scale
            if math.isnan(passed) and len(others) == 1 and not outlets:
                passed = -torque
            if math.isnan(passed):
                raise UndescribedError(
                    f"the torque in {roles['stage']}, which loads it, is unknown"
                )
            if not passed:
                continue
            ours = own is not None and gear in (own, self.twins.get(own))
            ours_here = self.twin if self.twin and self.twin in stages else self.roles
            spaced = planetary_angles(self.model, stages, gear, ours_here)
            guess = own_angle + spaced[stages.index(roles)] if spaced else None
            loads = self._mesh_loads(found, roles, gear, z, passed, guess, ours)
            found.loads += [replace(each, is_mesh=True) for each in loads]
            twists.append((abs(passed), float(np.mean([each.z for each in loads]))))
            on_own += [sum((each.values for each in loads), np.zeros(6))] * ours
        across = np.array(on_own)[:, :2]
        found.balanced = np.hypot(*across.sum(axis=0)) < 0.01 * np.hypot(*across[0])
        if own:
            _put_torques(found, outlets, twists, torque)
        return found

    def _mesh_loads(
        self,
        found: Loading,
        roles: Roles,
        gear: Component,
        z: float,
        torque: float,
        guess: float | None,
        on_own: bool,
    ) -> list[Load]:
        stage = roles["stage"]
        try:
            contact = contact_of(self.model, roles, gear, self.z)
            angle = self._angle(contact.toward)
            if angle is None and guess is None:
                raise UndescribedError("the model does not say on which side its gears lie")
        except InputError as error:
            found.to_do.append(
                f"add the force of {stage}, since the case has only its torque: {error}"
            )
            return [Load(f"{stage}, torque alone", z, np.array([0, 0, 0, 0, 0, torque]))]
        if angle is None:
            found.assumed.append("the planets are evenly spaced")
        if stage.type == "worm_stage":
            found.to_do.append(
                f"check the force of {stage}: it lacks friction, and a positive lead angle is "
                "taken as right-hand"
            )
        elif stage.type == "bevel_stage":
            found.assumed.append(f"{stage} acts at its mean cone, on its drive side")
        values = contact.load(torque, (guess or 0.0) if angle is None else angle)
        if not on_own:
            return _sliced(str(stage), z, contact, values, _SLICES)
        found.assumed.append(
            "the gear's other meshes load its face evenly, and do not bend its rim"
        )
        return _sliced("the gear's other meshes", z, contact, values, _OWN_SLICES)

    def _outlets(self, line: ShaftLine, found: Loading) -> list[tuple[str, float, float]]:
        """Add the external forces, and return where torque may enter: each place's name, z and
        torque, or NaN for one that takes what is left."""
        outlets = []
        for load, z in line.parts("^external_load$"):
            shaft = self.model.shaft_of(load) or load
            force = [load.number(f"force_{a}_direction", kind=Unit.FORCE) or 0.0 for a in "uvw"]
            moment = [load.number(f"torque_around_{a}_axis", kind=Unit.TORQUE) for a in "uvw"]
            torque, transmits = moment[0], load.flag("transmits_torque")
            if transmits or (transmits is None and (torque or load.number("power"))):
                known = torque is not None and load.flag("defines_torque") is not False
                if not known or torque:
                    given = (torque or 0.0) * line.sense(shaft) if known else math.nan
                    outlets.append((str(load), z, given))
            own = np.array([force, [0.0, moment[1] or 0.0, moment[2] or 0.0]])
            values = np.zeros((2, 3))
            values[0, 2] = force[0] * line.sense(shaft)
            if own[:, 1:].any() and self.x is None:
                found.to_do.append(f"add the force of {load}, whose direction here is unknown")
            elif own[:, 1:].any() and self.x is not None:
                housing = np.array([self.x, np.cross(self.z, self.x), self.z])
                values = own @ self._axes(shaft) @ housing.T
            if values.any():
                found.loads.append(Load(str(load), z, values.ravel()))
        outlets += [
            (str(each.part), line.z(each), math.nan) for each in line.joints if each.transmits
        ]
        return outlets + [(str(each), z, math.nan) for each, z in line.parts("spline_gear_")]

    def _add_resting(
        self, found: Loading, line: ShaftLine, other: ShaftLine, joints: list[Joint]
    ) -> None:
        """Add the forces that a line which rests on this one puts on it, by the lever rule."""
        names = " and ".join(str(each.part) for each in joints)
        try:
            if other.is_held_by(other.grounds):
                raise UndescribedError(f"{joints[0].other} has bearings of its own")
            theirs = [*other.grounds, *(j for _, each in other.neighbours for j in each)]
            radial = [each for each in theirs if each.radial]
            if len(radial) != 2 or not other.is_held_by(radial):
                raise UndescribedError(f"{joints[0].other} is not on two bearings")
            places = [other.z(each) for each in radial]
            if abs(places[0] - places[1]) < 0.01:
                raise UndescribedError(f"{joints[0].other} is held at one place")
            applied = self._resting_loads(other)
        except InputError as error:
            found.to_do.append(f"add any force that passes through {names}, since {error}")
            return
        found.to_do += applied.to_do
        if not applied.loads:
            return
        if any(each.tilt for each in theirs):
            found.to_do.append(
                f"check the force through {names}: it follows the lever rule, without the tilt "
                f"stiffness of the bearings of {joints[0].other}"
            )
        takers = [each.part for each in theirs if other.takes(each, applied.thrust)]
        for joint in joints:
            values, z = np.zeros(6), line.z(joint)
            if joint.radial:
                far = max(places, key=lambda each: abs(each - z))
                for load in applied.loads:
                    couple = 1e3 * np.array([load.values[4], -load.values[3]])
                    values[:2] += (load.values[:2] * (load.z - far) + couple) / (z - far)
            values[2] = applied.thrust * (takers[:1] == [joint.part])
            found.loads.append(Load(f"{joint.other}, through {joint.part}", z, values))

    def _resting_loads(self, line: ShaftLine) -> Loading:
        gears = {self.roles["gear_1"], self.roles["gear_2"]}
        if any(gear in gears for gear, _ in line.parts(_GEARS)):
            raise UndescribedError("it carries the mating gear")
        return self._applied(line, None)


def _put_torques(
    found: Loading,
    outlets: list[tuple[str, float, float]],
    twists: list[tuple[float, float]],
    own: float,
) -> None:
    """Add the known torques as loads, and set `torque_at` to the place that takes what is left."""
    left = -own - sum(each.values[5] for each in found.loads)
    free = [each for each in outlets if math.isnan(each[2])]
    if not outlets:
        if twists and abs(left) < 0.01 * abs(own):
            found.torque_at = max(twists)[1]
            return
        raise UndescribedError("the model does not say where its torque enters")
    last = free[0] if free else max(outlets, key=lambda each: abs(each[2]))
    found.torque_at = last[1]
    for name, z, torque in outlets:
        if (name, z) != last[:2] and not math.isnan(torque):
            found.loads.append(Load(name, z, np.array([0, 0, 0, 0, 0, torque])))
    if len({np.sign(z) for _, z, _ in free}) > 1:
        found.to_do.append(
            f"check torque_at, which is at {last[0]}: the torque may also pass on the gear's other "
            "side"
        )


def _sliced(name: str, z: float, contact: Contact, values: Array, count: int) -> list[Load]:
    """A load spread over `count` slices of a contact's width."""
    places = (z + contact.z + contact.width * ((k + 0.5) / count - 0.5) for k in range(count))
    return [Load(name, each, values / count) for each in places]
