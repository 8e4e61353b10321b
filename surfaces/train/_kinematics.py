"""The speeds and torques of a lossless train of gears, planetary sets included.

A train is a set of rigid bodies, joined by pairs of gears. A body is all that turns as one, such
as a shaft with its gears, or a planet carrier. Each is known by a name. Speeds and torques count
about one direction, which all parallel axes share.

A pair with the tooth counts z_1 and z_2, whose axes are held by the body c, obeys Willis's equation

    z_1 (n_1 - n_c) + z_2 (n_2 - n_c) = 0,

where a ring's count is negative. Its coefficients are one column of a matrix A, of the shape
(body, pair), so the speeds n satisfy Aᵀ n = 0. A pair does no work, so the torques that it puts on
its three bodies are that same column times one number f. With the outside torques T, the bodies
are in balance where A f + T = 0.
"""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .._numerics import Array

HOUSING = ""  # the body that stands still, and reacts any torque


@dataclass(frozen=True)
class TrainPair:
    """Two gears in contact, as a train sees them."""

    bodies: tuple[str, str]  # that the two gears turn with
    teeth: tuple[float, float]  # of opposite signs if the gears turn the same way, as with a ring
    carrier: str = HOUSING  # the body that holds both axes


class _System:
    """Linear equations of any rank, factorised for many right-hand sides."""

    def __init__(self, matrix: Array) -> None:
        left, values, right = np.linalg.svd(matrix, full_matrices=False)
        self.matrix, self.rank = matrix, int(np.sum(values > 1e-12 * values.max(initial=0.0)))
        kept = slice(self.rank)
        self._inverse = (right[kept].T / values[kept]) @ left[:, kept].T

    def solve(self, target: Array) -> Array | None:
        """The solution of least norm, or None if the equations conflict by more than rounded
        inputs would."""
        found = self._inverse @ target
        miss = np.abs(self.matrix @ found - target).max(initial=0.0)
        return found if miss <= 1e-5 * np.abs(target).max(initial=0.0) else None


@dataclass(frozen=True)
class Train:
    """Bodies that are joined by `pairs`. It keeps its factors, so further load cases are cheap.

    Speeds and torques may be in any units, and come back in the same.
    """

    pairs: tuple[TrainPair, ...]

    @cached_property
    def bodies(self) -> list[str]:
        """The names of all bodies but the housing."""
        names = [body for pair in self.pairs for body in pair.bodies]
        names += [pair.carrier for pair in self.pairs]
        return [name for name in dict.fromkeys(names) if name != HOUSING]

    @cached_property
    def ends(self) -> set[str]:
        """The bodies that only one pair acts on."""
        return {self.bodies[row] for row in np.flatnonzero((self._matrix != 0).sum(axis=1) == 1)}

    @property
    def has_parallel_paths(self) -> bool:
        """Whether statics leaves open how some pairs share their load, as it does for planets."""
        return self._rank < len(self.pairs)

    def speeds(self, given: Iterable[tuple[str, float]]) -> dict[str, float] | None:
        """Every body's speed, the housing's included, from the `given` speeds of some bodies.

        Returns None if those conflict, or leave a body free to turn. A speed is ignored unless
        its body is among `bodies`.
        """
        known = [(self.bodies.index(body), speed) for body, speed in given if body in self.bodies]
        if not known:
            return None
        rows, values = zip(*known, strict=True)
        if rows not in self._factors:
            picks = np.eye(len(self.bodies))[list(rows)]
            self._factors[rows] = _System(np.vstack([self._matrix.T, picks]))
        system = self._factors[rows]
        found = system.solve(np.append(np.zeros(len(self.pairs)), values))
        if found is None or system.rank < len(self.bodies):
            return None
        return dict(zip(self.bodies, found.tolist(), strict=True)) | {HOUSING: 0.0}

    def relative_speeds(self, speeds: Mapping[str, float]) -> Array:
        """Each gear's speed relative to its pair's carrier, as (pair, gear), from the bodies'."""
        return np.array([[speeds[b] - speeds[p.carrier] for b in p.bodies] for p in self.pairs])

    def torques(self, applied: Mapping[str, float], outputs: Collection[str]) -> Array | None:
        """The torque that each pair puts on each of its gears, as (pair, gear).

        `applied` are the known outside torques by body. The `outputs` take whatever is left, as
        the housing does. Parallel paths get the least forces that balance, so equal paths share
        evenly. Returns None if the train is locked, if the torque has no way out, or if it has a
        choice of outputs.
        """
        balanced = np.array([body not in outputs for body in self.bodies], dtype=bool)
        if (key := frozenset(outputs)) not in self._factors:
            self._factors[key] = _System(self._matrix[balanced])
        system = self._factors[key]
        forces = system.solve(-np.array([applied.get(b, 0.0) for b in self.bodies])[balanced])
        if forces is None or not self._rank <= system.rank < len(self.bodies):
            return None
        forces[np.abs(forces) <= 1e-9 * np.abs(forces).max()] = 0.0  # a pair that runs idle
        return forces[:, None] * [pair.teeth for pair in self.pairs]

    @cached_property
    def _matrix(self) -> Array:
        """A, as (body, pair). The housing has no row."""
        rows = {body: row for row, body in enumerate([*self.bodies, HOUSING])}
        matrix = np.zeros((len(rows), len(self.pairs)))
        for column, pair in enumerate(self.pairs):
            for body, teeth in zip(pair.bodies, pair.teeth, strict=True):
                matrix[rows[body], column] += teeth
                matrix[rows[pair.carrier], column] -= teeth
        return matrix[:-1]

    @cached_property
    def _factors(self) -> dict[object, _System]:
        """The systems solved so far, by the rows of the given speeds or by the set of outputs."""
        return {}

    @cached_property
    def _rank(self) -> int:
        """The count of independent constraints on the bodies' speeds."""
        return _System(self._matrix).rank
