"""The loss factor of a solved cycle."""

from collections.abc import Sequence

import numpy as np

from ...solvers import FlankLoad, Position, Problem
from ...surfaces import Array


def solved_loss_factor(problem: Problem, positions: Sequence[Position], weights: Array) -> float:
    """The mean of Σ force × sliding speed, over the power.

    The flanks turn against each other about the pitch line, so they slide at (ω_1 + ω_2) times the
    distance from it, with ω_2 negative for a ring. That holds for a tip off the line of action too.
    """
    pair = problem.pair
    pitch = pair.working_radius(pair.pinion)
    moments = [sum(_moment(load, pitch) for load in each.loads) for each in positions]
    return float(weights @ moments) * (1 + pair.gear.sign / pair.ratio) / problem.pinion_torque


def section_spans(z: Array) -> Array:
    """The length of face that each section stands for, by the trapezoidal rule."""
    return np.diff([z[0], *(z[1:] + z[:-1]) / 2, z[-1]])


def _moment(load: FlankLoad, pitch_radius: float) -> float:
    """A pair's normal force times its mean distance from the pitch line, which is at x = radius."""
    pressure = np.maximum(load.pressure, 0)
    sums = pressure.sum(axis=1)
    forces = np.maximum(load.line_load, 0) * section_spans(load.z) * (sums > 0)
    if not forces.any():
        return 0.0
    # Each section's centre of pressure Σ_j p_ij x_ijk / Σ_j p_ij; section i, node j, axis k.
    x, y = np.einsum("ij,ijk->ki", pressure, load.points[..., :2]) / np.maximum(sums, 1e-300)
    return load.force * float(forces @ np.hypot(x - pitch_radius, y) / forces.sum())
