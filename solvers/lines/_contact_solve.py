"""Line loads w >= 0 that close their gaps and carry the torque, for many variants at once.

At each position, with the slices' lengths L, transmission error δ and a floating member's shift s:

    (C L w)_i + d_i w_i + g_i + a_i s - δ >= 0, with equality where w_i > 0
    Σ L w = F,  Σ a L w = t

Only the gaps g and the flattening d differ between variants. Douglas and Rachford's splitting
keeps them apart from C: one half-step solves the equations in C, which is a product with a stored
matrix for all variants together, and the other treats each slice on its own.
"""

from collections.abc import Callable, Sequence

import numpy as np

from ...surfaces import Array, Mask

# The splitting's penalty, over k. The best is the geometric mean of the compliances to the longest
# and the shortest waves along a line, about 25 k and 3 k. Neither constant changes the answer.
_PENALTY, _RELAXATION = 10.0, 1.8
_SWEEPS = 4  # between two looks at the flattening and the error
_MOST_LOOKS = 1500
# Where a patch is wider than the typical one, d < 0, and over-relaxed steps can swing for ever.
_LOOKS_RELAXED = 100


class ContactSolve:
    """The splitting's matrices for all positions. Arrays are (variant, slice), and `totals` is
    (variant, F or t)."""

    def __init__(
        self,
        compliances: Sequence[Array],
        positions: Sequence[slice],
        lengths: Array,
        thrusts: Array | None,
        softness: float,
    ) -> None:
        """`thrusts` are the a, if a member floats."""
        self.positions, self.penalty = positions, _PENALTY * softness
        count = 1 if thrusts is None else 2
        self._reflections, self._by_total = list[Array](), np.zeros((count, len(lengths)))
        self._multipliers = list[Array]()  # (slice and then total, δ or s)
        for compliance, own in zip(compliances, positions, strict=True):
            one = np.eye(len(compliance))
            inverse = np.linalg.inv(compliance * lengths[own] + self.penalty * one)
            sums = np.array([one.sum(axis=0), *([] if thrusts is None else [thrusts[own]])])
            # y = inverse (ρ z + δ - a s), with δ and s such that y has the right totals.
            moved = inverse @ sums.T * [1, -1][:count]
            sums = sums * lengths[own]
            by_total = np.linalg.inv(sums @ moved)
            by_state = -self.penalty * by_total @ sums @ inverse
            reflection = 2 * (self.penalty * inverse + moved @ by_state) - one
            self._reflections.append(np.ascontiguousarray(reflection.T))
            self._by_total[:, own] = 2 * (moved @ by_total).T
            self._multipliers.append(np.hstack([by_state, by_total]).T)

    def loads(
        self,
        state: Array,
        gaps: Array,
        flattening: Callable[[Array], Array],
        load: Array,
        totals: Array,
        tolerance: float,
    ) -> tuple[Array, Mask]:
        """The loads, and for each variant whether they settled to a `tolerance` of the largest.

        `flattening` gives d from the loads, starting at `load`. The splitting's own `state` z is
        changed in place, and is a good start for a similar problem.
        """
        constant, reflected = totals @ self._by_total, np.empty(state.shape)
        gaps, load = gaps / self.penalty, load.copy()
        views = [(state[:, own], reflected[:, own]) for own in self.positions]
        for look in range(_MOST_LOOKS):
            relaxation = _RELAXATION if look < _LOOKS_RELAXED else 1.0
            before = load.copy()
            share = 1 / np.maximum(1 + flattening(load) / self.penalty, 0.6)
            for _ in range(_SWEEPS):
                for (source, target), matrix in zip(views, self._reflections, strict=True):
                    np.matmul(source, matrix, out=target)
                reflected += constant
                np.subtract(reflected, gaps, out=load)
                load *= share
                np.maximum(load, 0.0, out=load)
                # The step is w - y, where y = (reflected + z) / 2.
                reflected += state
                reflected *= -relaxation / 2
                state += reflected
                state += relaxation * load
            error = np.abs(load - before) + np.abs(load + reflected / relaxation)
            settled = error.max(axis=1) <= tolerance * load.max(axis=1)
            if settled.all():
                break
        return load, settled

    def multipliers(self, state: Array, totals: Array) -> Array:
        """The loaded transmission error and any shift, as (δ or s, variant, position)."""
        found = [
            np.hstack([state[:, own], totals]) @ matrix
            for own, matrix in zip(self.positions, self._multipliers, strict=True)
        ]
        return np.array(found).T
