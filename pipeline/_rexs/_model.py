"""A REXS model: components with attributes, and the relations between them."""

import base64
import math
import re
from collections import ChainMap
from collections.abc import Iterator, MutableMapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from ...surfaces import Array, InputError, Unit
from .._files._units import unit_size
from ._names import EARLIER

Attributes = dict[str, tuple[Any, str]]  # value and unit, by name


@dataclass(frozen=True)
class Component:
    """A part of a model, with its attributes. Asking for an attribute marks it as used, and any
    version's name of it answers."""

    id: str
    type: str = field(compare=False)
    name: str = field(compare=False)
    attributes: Attributes = field(compare=False)
    used: set[str] = field(default_factory=set, compare=False)
    redundant: set[str] = field(default_factory=set, compare=False)

    def __str__(self) -> str:
        return self.name or f"{self.type} {self.id}"

    def changed(self, attributes: Attributes) -> "Component":
        return replace(self, attributes=self.attributes | attributes)

    def spelt(self, name: str) -> str:
        """An attribute's name in this model's version of REXS."""
        return EARLIER[name] if EARLIER.get(name) in self.attributes else name

    def number(self, *names: str, kind: Unit | None = None, bare: float = 1.0) -> float | None:
        """The first of those attributes that has a value, in gearfea's unit for `kind`. `bare` is
        the size of the schema's unit, for a value that names none."""
        for name in map(self.spelt, names):
            value, unit = self.attributes.get(name, (None, ""))
            # One converter writes `false` for every value of a type that it does not know.
            if value is None or value == "" or isinstance(value, bool):
                continue
            self.used.add(name)
            size = bare if kind is None or unit in ("", "none") else unit_size(unit, kind)
            try:
                found = float(value) * (size or math.nan)
            except (TypeError, ValueError, OverflowError):
                found = math.nan
            if not abs(found) < 1e30:
                raise InputError(
                    f"{self}: {name} = {str(value)[:40]!r} {unit} is not a number"
                    f"{f' in {kind.symbol}' if kind else ''}. Correct the model."
                )
            return found
        return None

    def length(self, *names: str) -> float | None:
        return self.number(*names, kind=Unit.LENGTH)

    def microns(self, *names: str) -> float | None:
        """A length that the schemas give in µm, in µm."""
        found = self.number(*names, kind=Unit.LENGTH, bare=1e-3)
        return found and 1e3 * found

    def word(self, name: str) -> str | None:
        self.used.add(name := self.spelt(name))
        value = self.attributes.get(name, (None, ""))[0]
        return value.lower() if isinstance(value, str) else None

    def flag(self, name: str) -> bool | None:
        self.used.add(name)
        return {"true": True, "false": False}.get(str(self.attributes.get(name, [None])[0]).lower())

    def flags(self, name: str) -> list[bool]:
        """An attribute's array of booleans. A lone boolean counts as an array of one."""
        self.used.add(name)
        value = self.attributes.get(name, [None])[0]
        words = [
            str(each).strip().lower() for each in (value if isinstance(value, list) else [value])
        ]
        known = set(words) <= {"true", "false", "1", "0"}
        return [word in ("true", "1") for word in words] if known else []

    def supersede(self, pattern: str) -> None:
        """Mark the attributes that add nothing to what the case has from others."""
        self.redundant.update(name for name in self.attributes if re.search(pattern, name))

    def vector(self, name: str) -> Array | None:
        found = self.lengths(name)
        return found if found is not None and found.shape == (3,) else None

    def lengths(self, name: str) -> Array | None:
        """An attribute's array of lengths in mm, listed or in base64. None if it is anything
        else."""
        self.used.add(name)
        value, unit = self.attributes.get(name, (None, ""))
        try:
            if isinstance(value, dict) and value.get("code") in ("float32", "float64"):
                kind = np.dtype(value["code"]).newbyteorder("<")
                value = np.frombuffer(base64.b64decode(value.get("value") or ""), kind)
            found = np.array(value, dtype=float) * (unit_size(unit, Unit.LENGTH) or 1.0)
        except (TypeError, ValueError, OverflowError):
            return None
        return found if found.ndim == 1 and found.size and (np.abs(found) < 1e9).all() else None

    @property
    def unused(self) -> list[str]:
        return sorted(set(self.attributes) - self.used)


@dataclass(frozen=True)
class Relation:
    type: str
    order: float
    roles: dict[str, str]  # component ids


@dataclass(frozen=True)
class Model:
    version: str
    components: MutableMapping[str, Component]
    relations: list[Relation]
    load_cases: dict[str, dict[str, Attributes]]  # what each one changes, by component id
    # Relations by type and component, and ids by type. Every load case's view shares them.
    _index: dict[tuple[str, str | None], list[Relation]] = field(default_factory=dict)
    _types: dict[str, list[str]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if self._types:
            return
        for key, component in self.components.items():
            self._types.setdefault(component.type, []).append(key)
        for relation in sorted(self.relations, key=lambda each: each.order):
            for member in None, *set(relation.roles.values()):
                self._index.setdefault((relation.type, member), []).append(relation)

    def under(self, load_case: str) -> "Model":
        """The model as a load case changes it. Nothing else is copied."""
        changed = {
            key: own.changed(attributes)
            for key, attributes in self.load_cases.get(load_case, {}).items()
            if (own := self.components.get(key))
        }
        return replace(self, components=ChainMap(changed, self.components))

    @cached_property
    def changes(self) -> dict[str, dict[str, Attributes]]:
        """What the load cases change, by component id and then by load case."""
        found: dict[str, dict[str, Attributes]] = {}
        for load_case, changed in self.load_cases.items():
            for key, attributes in changed.items():
                found.setdefault(key, {})[load_case] = attributes
        return found

    @cached_property
    def stages(self) -> list[dict[str, Component]]:
        return [
            roles for roles in self.links("stage") if {"stage", "gear_1", "gear_2"} <= roles.keys()
        ]

    @cached_property
    def sections(self) -> dict[str, list[Component]]:
        """Each shaft's sections, by the shaft's id."""
        found: dict[str, list[Component]] = {}
        for section in self.of_type("shaft_section"):
            for kind in "assembly", "ordered_assembly":
                for shaft in self.linked(kind, "assembly", part=section):
                    found.setdefault(shaft.id, []).append(section)
        return found

    def of_type(self, name: str) -> list[Component]:
        return [self.components[key] for key in self._types.get(name, ())]

    def census(self, pattern: str) -> str:
        """How many components it has of each type that matches, in words."""
        return ", ".join(
            f"{len(keys)} {name}" for name, keys in self._types.items() if re.search(pattern, name)
        )

    def links(self, kind: str, **known: Component) -> Iterator[dict[str, Component]]:
        """The roles of each relation of a kind in which the given components play theirs."""
        keys: list[str | None] = [*(each.id for each in known.values())] or [None]
        for relation in min((self._index.get((kind, key), []) for key in keys), key=len):
            if all(relation.roles.get(role) == each.id for role, each in known.items()):
                yield {role: self.components[key] for role, key in relation.roles.items()}

    def linked(self, kind: str, role: str, **known: Component) -> list[Component]:
        """The components that play `role` in the relations that `links` finds."""
        return [roles[role] for roles in self.links(kind, **known) if role in roles]

    def frame(self, component: Component, depth: int = 0) -> tuple[Array, Array] | None:
        """A component's origin, and its u, v and w axes as rows, in the gear unit. None if the
        model does not place it."""
        origin, u, w = map(component.vector, ("support_vector", "u_axis_vector", "w_axis_vector"))
        if origin is None or u is None or w is None or not np.cross(w, u).any() or depth > 20:
            return None
        axes = np.array([u, np.cross(w, u), w])
        axes /= np.linalg.norm(axes, axis=1, keepdims=True)
        parent = self.components.get(
            f"{component.number('reference_component_for_position') or 0:.0f}"
        )
        if parent is None or parent == component or parent.type == "gear_unit":
            return origin, axes
        outer = self.frame(parent, depth + 1)
        return outer and (outer[0] + origin @ outer[1], axes @ outer[1])

    def place(self, gear: Component) -> tuple[Array, Array] | None:
        """A gear's own frame, or else its shaft's, moved along to the gear."""
        frame, shaft = self.frame(gear), self.shaft_of(gear)
        outer = self.frame(shaft) if shaft and frame is None else None
        if shaft and outer and (along := self.along(gear, shaft)) is not None:
            return outer[0] + along * outer[1][0], outer[1]
        return frame

    def shaft_of(self, part: Component) -> Component | None:
        owners = self.linked("assembly", "assembly", part=part)
        return next((each for each in owners if each.type == "shaft"), None)

    def planetary_stage_of(self, stage: Component) -> Component | None:
        """The planetary stage that a pair's stage is part of, if any."""
        owners = self.linked("assembly", "assembly", part=stage)
        return next((each for each in owners if each.type == "planetary_stage"), None)

    def along(self, part: Component, shaft: Component, side: str = "") -> float | None:
        """The u of a part's middle on a shaft, or on the shaft at a joint's inner or outer side."""
        stated = part.length("u_coordinate_on_shaft" + (side and f"_{side}_side"))
        own, outer = self.frame(part), self.frame(shaft)
        if own and outer and (stated is None or not side or shaft.type != "shaft"):
            return float((own[0] - outer[0]) @ outer[1][0])
        if stated is not None and self.version == "1.0":  # which gives a gear's first face
            return stated + (part.length("face_width") or 0.0) / 2
        return stated

    def axes(self, part: Component) -> Array | None:
        """A part's u, v and w axes as rows, or else its shaft's."""
        shaft = self.shaft_of(part)
        frame = self.frame(part) or (shaft and self.frame(shaft))
        return frame[1] if frame else None

    def sense(self, component: Component, other: Component) -> int:
        """The relative sense of two parts: -1 if their u axes are known to be opposed, and else
        1."""
        first, second = self.axes(component), self.axes(other)
        return 1 if first is None or second is None or first[0] @ second[0] >= -0.5 else -1


def is_ring(gear: Component) -> bool:
    """Whether a gear is internal: by its type, or by a negative tooth count, as in ISO 21771."""
    return gear.type == "ring_gear" or (gear.number("number_of_teeth") or 0) < 0
