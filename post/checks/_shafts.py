"""The solid shafts, against statics and against a beam. See docs/checks.md."""

from collections.abc import Iterator

import numpy as np

from ...rating import Beam
from ...solvers import Position, Problem
from ...surfaces import Array, Gear, Pair, Unit
from .._check import Check, within
from ..cycle._solution import Solution

_BALANCE, _BEAM = 0.005, 0.25


def bearing_balance(problem: Problem, solution: Solution) -> Iterator[Check]:
    """Check that each shaft is in equilibrium. The two sides are independent: the bearings' forces
    come from their springs, and the contact's from the flanks."""
    pair, left = problem.pair, []
    for position in solution.solved:
        for name, state in position.shafts.items():
            gear = pair.member(name)
            shaft = pair.shaft_of(gear)
            assert shaft is not None
            loads = [(0.0, _on_gear(pair, gear, position))]
            loads += [(each.z, np.append(each.force, each.moment)) for each in shaft.loads]
            loads += zip((each.z for each in shaft.bearings), state.reactions, strict=True)
            force = np.sum([each[:3] for _, each in loads], axis=0)
            moment = np.sum([f[3:] + np.cross([0, 0, z], f[:3]) for z, f in loads], axis=0)
            left += [np.linalg.norm(force), np.hypot(*moment[:2]) / pair.working_radius(gear)]
    if left:
        note = (
            "Equilibrium of the shafts: the normal force plus the largest unbalanced force (or "
            "moment over the gear's radius), against the normal force, in N."
        )
        pairs = [(problem.normal_force + float(max(left)), problem.normal_force)]
        yield within("bearing_balance", pairs, _BALANCE, note, Unit.FORCE)


def shaft_deflection(problem: Problem, solution: Solution) -> Iterator[Check]:
    """Check each shaft's deflection against two beams. A gear stiffens its shaft by less than a
    beam of its diameter says, and by more than nothing."""
    pair, position, pairs = problem.pair, solution.solved[0], []
    for name, state in position.shafts.items():
        gear = pair.member(name)
        shaft = pair.shaft_of(gear)
        assert shaft is not None
        face = np.linspace(-0.5, 0.5, 9) * gear.face_width
        z, lines = np.union1d(face, state.z), []
        for beam in Beam.of(shaft, z, gear), Beam.of(shaft, z):
            loads = np.zeros((len(beam.z), 6))
            # As forces that vary linearly over the face, since a couple would kink the beam.
            force, moment = np.split(_on_gear(pair, gear, position), 2)
            shares = np.zeros((len(face), 6)) + np.append(force, [0, 0, moment[2]]) / len(face)
            shares[:, :2] += np.outer(face / (face @ face), [moment[1], -moment[0]])
            loads[[beam.node(each) for each in face]] = shares
            lines.append(_largest(np.sum(list(beam.motions(loads).values()), axis=0)))
        solved = _largest(state.moves)
        # A stub between close bearings is no beam: F / (E r) is its sections' own distortion.
        rate = shaft.material.youngs_modulus * shaft.annulus(0.0)[1]
        if max(lines) > 1e3 * problem.normal_force / rate:
            pairs.append((solved, float(np.clip(solved, min(lines), max(lines)))))
    if pairs:
        note = (
            "A shaft's largest deflection, against the nearest value in the range of two "
            "Timoshenko beams, one stiffened by the gear and one not, in µm."
        )
        yield within("shaft_deflection", pairs, _BEAM, note, Unit.ERROR)


def _largest(moves: Array) -> float:
    return 1e3 * float(np.hypot(moves[:, 0], moves[:, 1]).max())


def _on_gear(pair: Pair, gear: Gear, position: Position) -> Array:
    """The contact's force on a member, and its moment about that member's centre."""
    assert position.wrench is not None
    if gear.is_pinion:
        return position.wrench
    force, moment = np.split(-position.wrench, 2)
    return np.append(force, moment - np.cross(pair.gear_center, force))
