"""Hertz's contact of a pair at angle 0, with the load shared between the teeth in mesh."""

import numpy as np

from ...rating import Hertz, rate_hertz
from ...solvers import Problem, contact_search
from ...surfaces import InputError

_SLICES = 81


def hertz_of(problem: Problem) -> Hertz:
    """Hertz's contact of a spur or single helical pair. The load is shared as between slices on
    independent springs."""

    def share() -> float:
        try:
            (found,) = contact_search(
                problem.pair, [0.0], problem.normal_force, problem.tooth_pairs, _SLICES
            )
        except InputError:  # a load that no tooth bears, which has a warning of its own
            return 1.0
        forces = np.trapezoid(found.line_load, found.z)
        return float(forces.max() / forces.sum())

    return rate_hertz(problem.pair, problem.gear_torque, share)
