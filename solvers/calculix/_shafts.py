"""A solid shaft's bearings and loads as cards, and its state from the solution.

Each acts on the mean motion of a cross-section. An equation makes one component of that motion the
x displacement of a node of its own, which then takes a spring or a force. That node is the
dependent term, so that no node of the mesh depends on another through it.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...mesh import gauge
from ...surfaces import Array, Gear, Indices, Shaft
from .._solution import ShaftState
from ._cards import element_count, equation, numbers
from ._model import ContactModel

_RIGID = 1e3  # times E d; the shaft itself is never stiffer than about E d
_AXIAL, _TWIST = 2, 5


class _Action(NamedTuple):
    """A spring or a load on one of the six components of a section's motion, in the shaft's
    axes."""

    member: Gear
    shaft: Shaft
    z: float
    component: int
    stiffness: float = 0.0
    load: float = 0.0
    holds_angle: bool = False  # the spring's other end is the member's hub, and not the housing


def shaft_cards(model: ContactModel, turns: dict[str, tuple[int, int]]) -> Iterator[str]:
    """The cards of the shafts' bearings and gauges. `turns` holds the node and the freedom of each
    member's angle, unless that stays 0. The loaded member's angle follows its shaft's mid-face, and
    the held member's leads it."""
    if model.pair.shaft_of(model.loaded):
        nodes, weights = _gauge(model, model.loaded, 0.0)
        yield f"**\n** The {model.loaded.role}'s angle is the mean twist at its mid-face\n**"
        yield "*EQUATION"
        yield from equation([(*turns[model.loaded.role], -1.0), *_terms(nodes, weights[_TWIST])])
    element = element_count(model)
    for node, action in _numbered(model):
        member, arm = action.member, _arm(action)
        nodes, weights = _gauge(model, member, action.z)
        terms = [(node, 1, -1.0), *_terms(nodes, arm * weights[action.component])]
        if action.holds_angle and member.role in turns:
            terms.append((*turns[member.role], -arm))
        what = "motion along" if action.component < 3 else f"turn, times {arm:.6g} mm, about"
        axis = "xyz"[action.component % 3]
        yield f"** The {member.role}'s shaft at z = {action.z:.6g}: its mean {what} {axis}"
        yield f"*NODE, NSET=GAUGES\n{node}, {numbers(*_center(model, member, action.z))}"
        yield "*EQUATION"
        yield from equation(terms)
        if action.stiffness:
            element += 1
            yield f"*ELEMENT, TYPE=SPRING1, ELSET=SPRING_{node}\n{element}, {node}"
            yield f"*SPRING, ELSET=SPRING_{node}\n1\n{numbers(action.stiffness / arm**2)}"
            yield f"*BOUNDARY\n{node}, 2, 3"


def load_rows(model: ContactModel, turn: tuple[int, int]) -> str:
    """The rows of *CLOAD. Without a shaft, the loaded member's torque acts on its hub's `turn`."""
    rows = []
    if not model.pair.shaft_of(model.loaded):
        rows.append(f"{turn[0]}, {turn[1]}, {numbers(model.torque_on(model.loaded))}")
    rows += [f"{node}, 1, {numbers(a.load / _arm(a))}" for node, a in _numbered(model) if a.load]
    return "\n".join(rows)


def floated(model: ContactModel, displacement: Array) -> float | None:
    """How far a floating member has moved along z: its seat, or its shaft at the first bearing."""
    if model.pair.floating is None:
        return None
    member = model.pair.member(model.pair.floating)
    if shaft := model.pair.shaft_of(member):
        nodes, weights = _gauge(model, member, shaft.bearings[0].z)
        return float(np.tensordot(weights[_AXIAL], displacement[nodes - 1]))
    body = model.mesh.bodies[member.index]
    return float(displacement[body.held + model.node_offsets[member.index], _AXIAL].mean())


def shaft_state(model: ContactModel, member: Gear, displacement: Array) -> ShaftState:
    """A shaft's deflection and reactions, from the `displacement` of every node in the deck's
    order. A floating member's axial shift is taken out."""
    shaft = model.pair.shaft_of(member)
    assert shaft is not None
    z = list(model.mesh.bodies[member.index].shaft_sections)
    gauges = (_gauge(model, member, at) for at in z)
    moves = np.array([np.tensordot(weights, displacement[nodes - 1]) for nodes, weights in gauges])
    if member.role == model.pair.floating:
        moves[:, _AXIAL] -= floated(model, displacement)
    at_bearings = moves[[z.index(each.z) for each in shaft.bearings]]
    reactions = -_stiffnesses(model, member, shaft) * at_bearings
    to_housing = _axes(model, member).T
    moves, turn = moves @ to_housing, to_housing[_TWIST]
    # Take away the free turn about the shaft's own axis.
    moves -= moves[z.index(0.0), _TWIST] * (turn / turn[_TWIST])
    return ShaftState(np.array(z), moves, reactions @ to_housing)


def _numbered(model: ContactModel) -> Iterator[tuple[int, _Action]]:
    """Every action with the number of its own node. Those nodes follow the hubs' four."""
    actions = (each for member in model.pair.members for each in _actions(model, member))
    return enumerate(actions, model.node_offsets[2] + 5)


def _actions(model: ContactModel, member: Gear) -> Iterator[_Action]:
    if (shaft := model.pair.shaft_of(member)) is None:
        return
    for bearing, row in zip(
        shaft.bearings, _stiffnesses(model, member, shaft).tolist(), strict=True
    ):
        yield from (_Action(member, shaft, bearing.z, at, k) for at, k in enumerate(row) if k)
    left = model.torque_on(member)
    for load in shaft.loads:
        own = np.array([*load.force, *load.moment]) @ _axes(model, member)
        left -= own[_TWIST]
        yield from (
            _Action(member, shaft, load.z, at, load=f) for at, f in enumerate(own.tolist()) if f
        )
    yield _Action(member, shaft, shaft.torque_at, _TWIST, load=left)
    if member is not model.loaded:
        # Held at its end, the shaft's wind-up would roll the teeth off their refined bands. This
        # spring takes only what the contact's torque differs from the nominal one.
        yield _Action(member, shaft, 0.0, _TWIST, _rigid(shaft, 0.0)[_TWIST], holds_angle=True)


def _stiffnesses(model: ContactModel, member: Gear, shaft: Shaft) -> Array:
    """The bearings' stiffnesses for the six components of motion, as (bearing, 6)."""
    rows = []
    for each, axial in zip(shaft.bearings, shaft.axial_stiffnesses, strict=True):
        along = 0.0 if member.role == model.pair.floating else axial
        given = [each.radial_stiffness] * 2 + [along] + [each.tilt_stiffness] * 2 + [0.0]
        rows.append(np.minimum(given, _rigid(shaft, each.z)))
    return np.array(rows)


def _rigid(shaft: Shaft, z: float) -> Array:
    """Six stiffnesses beside which the shaft is soft, and which yet leave the equations sound.

    Reactions are read as stiffness times motion, so solved decks depend on these values.
    """
    radius = shaft.annulus(z)[1]
    return _RIGID * shaft.material.youngs_modulus * 2 * radius * np.repeat([1, radius**2], 3)


def _arm(action: _Action) -> float:
    """The length that scales a turn to a displacement and a moment to a force, as CalculiX's test
    of convergence assumes. It is 1 for a translation."""
    return 1.0 if action.component < 3 else action.shaft.annulus(action.z)[1]


def _axes(model: ContactModel, member: Gear) -> Array:
    """The (6, 6) matrix whose columns are the shaft's axes in the housing, for forces and
    moments."""
    return np.kron(np.eye(2), model.pair.tilt if member.is_pinion else np.eye(3))


def _center(model: ContactModel, member: Gear, z: float) -> Array:
    return model.pair.place(member, np.array([0.0, 0.0, z]), 0.0)


def _gauge(model: ContactModel, member: Gear, z: float) -> tuple[Indices, Array]:
    """A section's nodes as the deck numbers them, and its weights in the shaft's own axes."""
    body = model.mesh.bodies[member.index]
    nodes, weights = gauge(body.points, body.shaft_sections[z])
    numbers = nodes + model.node_offsets[member.index] + 1
    return numbers, np.tensordot(_axes(model, member).T, weights, 1)


def _terms(nodes: Indices, weights: Array) -> list[tuple[int, int, float]]:
    counts = np.argwhere(np.abs(weights) > 1e-10 * np.abs(weights).max()).tolist()
    return [(int(nodes[node]), axis + 1, float(weights[node, axis])) for node, axis in counts]
