"""Positions as samples of one pitch, evenly spaced or not."""

from collections.abc import Sequence

import numpy as np

from ...solvers import Problem
from ...surfaces import Array

_WIDEST_STEP = 0.2501  # pitches: four even positions, with room for angles typed as decimals
_MOST_HARMONICS = 12


def phases_of(problem: Problem, angles: Sequence[float]) -> Array:
    """Where in a pitch each pinion angle lies, from 0 to 1."""
    return np.array(angles) / problem.pair.pinion.pitch_angle % 1


def covers_pitch(problem: Problem, angles: Sequence[float]) -> bool:
    """Whether the pinion angles sample a whole mesh cycle. With pitch errors they never do, since
    no one pitch stands for the rest."""
    is_periodic = problem.tooth_pairs is None and not problem.pair.pitch_gaps
    return is_periodic and bool(_steps(phases_of(problem, angles)).max() < _WIDEST_STEP)


def weights_of(phases: Array) -> Array:
    """The share of the pitch that lies nearer to each phase than to any other."""
    steps, weights = _steps(phases), np.empty(len(phases))
    weights[np.argsort(phases)] = (steps + np.roll(steps, 1)) / 2
    return weights


def mean_weights(problem: Problem, angles: Sequence[float]) -> Array:
    """Each position's share of a mean. Positions that make no cycle count alike."""
    if covers_pitch(problem, angles):
        return weights_of(phases_of(problem, angles))
    return np.full(len(angles), 1 / len(angles))


def harmonics(phases: Array, values: Array) -> tuple[Array, Array]:
    """A and φ, in degrees, of values = mean + Σ_k A_k cos(2π k phase + φ_k), for the orders that
    have four samples to a wave, even in the widest step.

    A Fourier series, of every order that the widest step resolves, is fitted by least squares with
    `weights_of`. For even phases that is the discrete Fourier transform.
    """
    samples = 1.001 / _steps(phases).max()
    orders = np.arange(1, min(int(samples - 1) // 2, 4 * _MOST_HARMONICS) + 1)
    turns = 2 * np.pi * np.outer(phases, orders)
    waves = np.column_stack([np.cos(turns), np.sin(turns), np.ones(len(phases))])
    root = np.sqrt(weights_of(phases))
    fitted = np.linalg.lstsq(waves * root[:, None], values * root)[0]
    cos, sin = fitted[:-1].reshape(2, -1)[:, : min(int(samples / 4), _MOST_HARMONICS)]
    return np.hypot(cos, sin), np.degrees(np.arctan2(-sin, cos))


def _steps(phases: Array) -> Array:
    """The distance from each phase, in rising order, to the next around one pitch."""
    ordered = np.sort(phases)
    return np.diff(ordered, append=ordered[0] + 1)
