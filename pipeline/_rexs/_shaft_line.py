"""Shafts that bend as one, and the bearings and couplings that join them to the rest."""

import math
import re
from dataclasses import dataclass
from functools import cached_property

from ...surfaces import InputError
from ._model import Component, Model
from ._train import Drivetrain

_RIGID = 1e12  # N/mm, or N·m for each radian; programs write 1e15 and more for rigid
_SOLID = 1e8  # the same units; a coupling that stiff bends less than any shaft
_FORCES = {"N/m": 1e-3, "N/mm": 1.0, "N/mum": 1e3, "kN/mm": 1e3}
_MOMENTS = {"Nmm/rad": 1e-3, "Nm/rad": 1.0}
_SIDES = ("inner", "outer"), ("outer", "inner")


class UndescribedError(InputError):
    """Why a shaft cannot go into a case, as the end of a sentence."""


@dataclass(frozen=True)
class Joint:
    """A bearing or coupling, seen from the part on one of its sides."""

    part: Component
    own: Component
    other: Component
    side: str  # "inner" or "outer"; empty if it passes nothing but torque
    transmits: bool  # torque

    @property
    def is_bearing(self) -> bool:
        return "bearing" in self.part.type

    @property
    def _is_seat(self) -> bool:
        """Whether it is a gear's seat, a fit or a key, which is rigid unless it states a
        stiffness."""
        on_gear = "gear" in self.own.type or self.other.type == "cylindrical_gear"
        return not self.is_bearing and (
            on_gear or self.part.type.endswith(("fit", "key_connection"))
        )

    def stated(self, name: str, units: dict[str, float], *terms: str) -> float | None:
        """A stiffness, or else the mean of its terms at the operating point."""
        for names in [f"{name}_stiffness"], [f"operating_point_stiffness_{t}" for t in terms]:
            found = []
            for each in names:
                if (value := self.part.number(each)) is not None:
                    unit = self.part.attributes[self.part.spelt(each)][1].replace(" ", "")
                    size = units.get(next(iter(units)) if unit in ("", "none") else unit)
                    if size is None or value < 0:
                        raise UndescribedError(
                            f"the {each} of {self.part} is not a valid stiffness"
                        )
                    found.append(value * size)
            if found:
                return mean if (mean := sum(found) / len(found)) < _RIGID else math.inf
        return None

    @property
    def stated_radial(self) -> float | None:
        return self.stated("radial", _FORCES, "f_v_d_v", "f_w_d_w")

    @property
    def radial(self) -> float:
        """The radial stiffness in N/mm."""
        takes, stated = self.part.flag("radial_force_absorption"), self.stated_radial
        if not self.side or takes is False:
            return 0.0
        if takes or self.part.type.startswith(("rolling", "hydrodynamic_radial")):
            thrust_only = (self.part.word("bearing_type") or "").startswith("axial")
            return stated or (0.0 if thrust_only and not takes else math.inf)
        return (math.inf if self.is_bearing or self._is_seat else 0.0) if stated is None else stated

    @property
    def tilt(self) -> float:
        """The tilt stiffness in N·m for each radian."""
        stated = self.stated("bending", _MOMENTS, "m_v_rot_v", "m_w_rot_w") if self.side else 0.0
        return min((math.inf if self._is_seat else 0.0) if stated is None else stated, _RIGID)

    @property
    def axial(self) -> float | None:
        return self.stated("axial", _FORCES, "f_u_d_u")

    def takes(self, thrust: float) -> bool:
        """Whether it takes a thrust on its own part, along its u axis. The stated direction
        outranks a stiffness of 0, which some programs write for every bearing."""
        word = self.part.word("axial_force_absorption")
        if word in ("positive", "negative"):
            return thrust * (1 if (word == "positive") == (self.side == "inner") else -1) >= 0
        return word == "both_directions" if word and word != "false" else bool(self.axial)

    @property
    def is_solid(self) -> bool:
        return not self.is_bearing and min(self.radial, self.tilt) >= _SOLID


class ShaftLine:
    """Every part that is solidly joined to a first one. z is a place along them all."""

    def __init__(
        self, model: Model, train: Drivetrain, first: Component, start: float, toward: Component
    ) -> None:
        """z is 0 at u = `start` on `first`, and runs along the u axis of `toward`."""
        self.model, self.train, self.toward = model, train, toward
        self._origins = {first: -self.sense(first) * start}
        joints, queue = [], [first]
        while queue:
            for joint in self._joints_of(queue.pop()):
                joints.append(joint)
                if joint.other not in self and _turns(joint.other) and joint.is_solid:
                    side = dict(_SIDES)[joint.side]
                    along = _along(model, joint.part, joint.other, side)
                    self._origins[joint.other] = self.z(joint) - self.sense(joint.other) * along
                    queue.append(joint.other)
        self.joints = [each for each in joints if each.other not in self]

    @classmethod
    def of(
        cls, model: Model, train: Drivetrain, gear: Component, toward: Component, z: float = 0.0
    ) -> "ShaftLine":
        """The line that carries a gear, whose middle is at `z`."""
        shaft = model.shaft_of(gear)
        start = _along(model, gear, shaft) - model.sense(shaft, toward) * z if shaft else 0.0
        return cls(model, train, shaft or gear, start, toward)

    def __contains__(self, part: Component) -> bool:
        return part in self._origins

    @property
    def shafts(self) -> list[Component]:
        return [each for each in self._origins if each.type == "shaft"]

    def sense(self, part: Component) -> int:
        return self.model.sense(part, self.toward)

    def at(self, shaft: Component, u: float) -> float:
        return self._origins[shaft] + self.sense(shaft) * u

    def z(self, joint: Joint) -> float:
        return self.at(joint.own, _along(self.model, joint.part, joint.own, joint.side))

    def takes(self, joint: Joint, thrust: float) -> bool:
        """Whether a joint takes a thrust along z."""
        framed = self.model.frame(joint.part) is not None
        return bool(joint.side) and joint.takes(
            thrust * self.sense(joint.part if framed else joint.own)
        )

    def parts(self, pattern: str) -> list[tuple[Component, float]]:
        """The parts on the line whose types match `pattern`, each with its z."""
        found = [(each, z) for each, z in self._origins.items() if re.search(pattern, each.type)]
        for shaft in self.shafts:
            found += [
                (part, self.at(shaft, _along(self.model, part, shaft)))
                for part in self.model.linked("assembly", "part", assembly=shaft)
                if re.search(pattern, part.type)
            ]
        return found

    @cached_property
    def grounds(self) -> list[Joint]:
        """The joints that hold the line in the casing, or in a planet carrier."""
        pin = any(next(self.model.links("planet_pin", shaft=s), None) for s in self.shafts)
        return [
            each
            for each in self.joints
            if each.side
            and (
                each.other.type == "gear_casing"
                or (each.other.type == "side_plate" and (pin or each.is_bearing))
            )
        ]

    def is_held_by(self, joints: list[Joint]) -> bool:
        """Whether those joints keep the line from both shifting sideways and tilting."""
        places = {round(self.z(each), 2) for each in joints if each.radial}
        return len(places) > 1 or (bool(places) and any(each.tilt for each in joints))

    @cached_property
    def neighbours(self) -> list[tuple["ShaftLine", list[Joint]]]:
        """The other lines that bear on this one with more than torque, in this line's z, each with
        the joints between them."""
        found: list[tuple[ShaftLine, list[Joint]]] = []
        for joint in self.joints:
            if not _turns(joint.other) or not (joint.side and (joint.radial or joint.is_bearing)):
                continue
            if not (shared := next((js for line, js in found if joint.other in line), [])):
                along = _along(self.model, joint.part, joint.other, dict(_SIDES)[joint.side])
                start = along - self.sense(joint.other) * self.z(joint)
                line = ShaftLine(self.model, self.train, joint.other, start, self.toward)
                found.append((line, shared))
            shared.append(joint)
        return found

    def _joints_of(self, own: Component) -> list[Joint]:
        model, found = self.model, []
        for side, far in _SIDES:
            for roles in model.links("side", **{f"{side}_part": own}):
                part, other = roles.get("assembly"), roles.get(f"{far}_part")
                if part and other and self.train.engages(part, other.type == "gear_casing"):
                    transmits = self.train.transmits(part, other.type == "gear_casing")
                    found.append(Joint(part, own, other, side, transmits))
        for kind in "coupling", "connection":
            for role, far in ("side_1", "side_2"), ("side_2", "side_1"):
                for roles in model.links(kind, **{role: own}):
                    part, other = roles.get("assembly"), roles.get(far, own)
                    if part is None:
                        raise UndescribedError(f"the model does not say where {other} joins {own}")
                    if self.train.transmits(part, other.type == "gear_casing"):
                        found.append(Joint(part, own, other, "", True))
        return found


def _turns(part: Component) -> bool:
    return part.type in ("shaft", "cylindrical_gear", "bevel_gear", "worm_gear", "worm_wheel")


def _along(model: Model, part: Component, on: Component, side: str = "") -> float:
    found = model.along(part, on, side)
    if found is None and on.type != "shaft" and "bearing" not in part.type:
        return 0.0  # a gear's seat is under its middle
    if found is None:
        raise UndescribedError(f"the model does not say where {part} is on {on}")
    return found
