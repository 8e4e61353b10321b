"""A bore's contact with a rigid, frictionless pin.

Find forces f >= 0 and the gear's rigid motion q, with gaps s = C f + gap + R q >= 0, f s = 0 and
Rᵀ f = -resultant. Points are numbered by (tooth, point of that tooth's sector).
"""

import numpy as np
from scipy.linalg import cho_factor, cho_solve

from ...surfaces import Array, Mask
from .._solution import SolverError

_UNSETTLED = "The planet's contact with its pin did not converge in 3D. Check the clearance."


def bear_on_pin(
    compliance: Array, gap: Array, rigid: Array, resultant: Array, tried: Mask
) -> tuple[Array, Array]:
    """The pin's forces on the bore's points, and the gaps that remain.

    `compliance[t, i, j]` is the opening at point i of tooth t for a unit force at point j of tooth
    0, and `rigid` is R, as (point, motion).

    Only the `tried` points may bear at first, and they must surround the pin. Any other that then
    overlaps it joins them.
    """
    teeth, each, _ = compliance.shape
    spectrum, tried = np.fft.rfft(compliance, axis=0), tried.copy()
    # In these units the forces sum to about 1, and so does a point's own compliance.
    force, soft = float(np.abs(resultant).max()), float(compliance[0].diagonal().mean())
    for _ in range(30):
        tooth, point = np.divmod(np.flatnonzero(tried), each)
        matrix = compliance[tooth[:, None] - tooth, point[:, None], point] / soft
        forces = np.zeros(len(gap))
        forces[tried], motion = _interior_point(
            matrix, gap[tried] / (force * soft), rigid[tried], resultant / force
        )
        # C f, as a convolution over the teeth
        by_phase = spectrum @ np.fft.rfft(forces.reshape(teeth, each, 1), axis=0)
        opened = np.fft.irfft(by_phase, teeth, axis=0).ravel()
        gaps = gap + force * (opened + soft * rigid @ motion)
        overlaps = ~tried & (gaps < -1e-7 * force * soft)
        if not overlaps.any():
            return force * forces, gaps
        # Points that are about to close join too, which saves a round.
        tried |= gaps < -0.5 * gaps.min()
    raise SolverError(_UNSETTLED)


def _interior_point(C: Array, gap: Array, R: Array, resultant: Array) -> tuple[Array, Array]:
    """f and q by Mehrotra's predictor and corrector. Pivoting would creep along a bending rim, and
    may pass through sets of points that cannot hold the gear."""
    count, size = len(gap), max(1.0, float(np.abs(gap).max()))
    f, s, q = np.full(count, 2 / count), np.full(count, size), np.zeros(R.shape[1])
    for _ in range(80):
        misfit, unbalanced, mean = C @ f + gap + R @ q - s, R.T @ f + resultant, f @ s / count
        if max(np.abs(misfit).max() / size, np.abs(unbalanced).max(), 10 * count * mean) < 1e-8:
            return np.where(f > s, f, 0.0), q
        matrix = C.copy()
        matrix.flat[:: count + 1] += s / f
        factors = cho_factor(matrix.T, overwrite_a=True, check_finite=False)
        by_motion, wanted = cho_solve(factors, R, check_finite=False), np.zeros(count)
        for is_corrector in False, True:
            # Newton's step toward f s = wanted: (C + s/f) df + R dq = wanted/f - s - misfit
            free = cho_solve(factors, wanted / f - s - misfit, check_finite=False)
            dq = np.linalg.solve(R.T @ by_motion, R.T @ free + unbalanced)
            df = free - by_motion @ dq
            ds = (wanted - s * df) / f - s
            step = 1 / max(1.0, (-df / f).max() / 0.995, (-ds / s).max() / 0.995)
            if not is_corrector:
                reached = (f + step * df) @ (s + step * ds) / count
                wanted = mean * (reached / mean) ** 3 - step * df * ds
        f, s, q = f + step * df, s + step * ds, q + step * dq
    raise SolverError(_UNSETTLED)
