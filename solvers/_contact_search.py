"""The contact search: which tooth pairs can touch, and roughly where.

Each slice of a tooth pair is an independent spring. The search tells the solvers where to refine.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from ..rating import hub_twist, shaft_gaps
from ..surfaces import (
    Array,
    ContactLines,
    Indices,
    InputError,
    Mask,
    Pair,
    contact_lines,
    find_root,
    pairs_near_mesh,
)
from ._solution import Position

# A tooth pair's stiffness for each millimetre of face, over the contact modulus. For steel this is
# 13 N/(mm µm), on the soft side of ISO 6336-1, so that no pair that can touch is left out.
_SLICE_STIFFNESS = 0.115
_MARGIN = 1.25  # on the approach; empirical: more would model pairs that carry nothing
_LARGEST_APPROACH = 0.25  # modules; far beyond any working load, so it catches a wrong unit


@dataclass(frozen=True)
class ContactSearch:
    """The contact at one position, with the force shared among independent slices of the teeth."""

    angle: float
    teeth: Indices
    z: Array
    lines: ContactLines  # by tooth pair, then slice
    bent: Array  # what the shafts add to the gaps of each slice, less its mean
    pitch: Array  # what pitch errors add to those of each tooth pair
    line_load: Array  # N/mm, by tooth pair, then slice
    first_gap: float  # the transmission error at which these pairs first touch
    approach: float  # the further transmission error under load
    omitted: Array  # by slice: the least gap of the pairs that are left out, without `bent`
    margin: float  # on the approach, within which pairs are kept

    @property
    def gap(self) -> Array:
        """The unloaded gap as (tooth pair, slice), with shaft bending and pitch errors. `first_gap`
        is the least."""
        return self.lines.gap + self.bent + self.pitch[:, None]

    @property
    def reach(self) -> float:
        """The largest gap that the load may close."""
        return self.first_gap + self.margin * self.approach

    def misses_a_pair(self, pair: Pair, position: Position, half: int) -> bool:
        """Whether a solved `position` would close the gap of a tooth pair that the search left out.
        `pair` has both halves. On supports, the loaded teeth's own deflection tells how far the
        flanks close."""
        loads = [each for each in position.loads if each.half == half]
        if not pair.is_supported:
            twist = sum(map(hub_twist, pair.members)) * sum(each.force for each in loads)
            return bool(self.omitted.min() < position.loaded_te - twist)
        for load in loads:
            row, loaded = self.teeth.tolist().index(load.tooth), load.line_load > 0
            room = self.omitted.clip(max=1e9) - self.lines.gap[row].clip(max=1e6) - self.pitch[row]
            closed = load.line_load / slice_stiffness(pair)
            if (np.interp(load.z, self.z, room) < closed)[loaded].any():
                return True
        return False


def contact_search(
    pair: Pair, angles: Sequence[float], force: float, tooth_pairs: int | None, slices: int
) -> Iterator[ContactSearch]:
    """Search for the contact at each pinion angle, with `slices` samples along the common face. A
    double helical pair needs `search_halves`."""
    return (each for (each,) in search_halves(pair, angles, force, tooth_pairs, slices))


def search_halves(
    pair: Pair,
    angles: Sequence[float],
    force: float,
    tooth_pairs: int | None,
    slices: int,
    wider: float = 1.0,
) -> Iterator[tuple[ContactSearch, ...]]:
    """Search for the contact at each pinion angle, on each of the pair's `halves` in its own frame.
    `wider` multiplies the margin within which tooth pairs are kept."""
    bent = np.zeros((len(pair.halves), slices))
    for by_cause in shaft_gaps(pair, force, slices).values():
        bent += sum(by_cause.values())
    bent -= bent.mean()
    halves = [
        _springs(each.pair, angles, own, tooth_pairs, wider * _MARGIN)
        for each, own in zip(pair.halves, bent, strict=True)
    ]
    for shares in zip(*halves, strict=True):
        found = [each(force / len(shares), softening(pair)) for each in shares]
        if len(found) == 2 and not pair.floating:
            # The half that closes first takes more force, but the other one still needs a patch.
            first, second = (each.first_gap + each.approach for each in found)
            more = np.clip((second - first) / sum(each.approach for each in found), -0.9, 0.9)
            found = [
                each(force / 2 * (1 + sign * float(more)), softening(pair))
                for each, sign in zip(shares, (1, -1), strict=True)
            ]
        yield tuple(found)


def _springs(
    pair: Pair, angles: Sequence[float], bent: Array, count: int | None, margin: float
) -> Iterator[Callable[[float, float], ContactSearch]]:
    """Yield for each angle a function from a force and a `softening` to the search's result."""
    z = np.linspace(*pair.face, len(bent))
    near = [np.array(pairs_near_mesh(pair, angle)) for angle in angles]
    each = [
        angle + teeth * pair.pinion.pitch_angle for angle, teeth in zip(angles, near, strict=True)
    ]
    lines, start = contact_lines(pair, np.concatenate(each)[:, None], z), 0
    for angle, teeth in zip(angles, near, strict=True):
        own, start = lines.of(slice(start, start + len(teeth))), start + len(teeth)
        yield partial(_share, pair, angle, teeth, z, own, bent, count, margin)


def slice_stiffness(pair: Pair) -> float:
    """A low estimate of a tooth pair's stiffness on held rims, in N/mm for each mm of face."""
    return _SLICE_STIFFNESS * pair.contact_modulus


def softening(pair: Pair) -> float:
    """The empirical factor by which webs lower `slice_stiffness`. A rim on a web lets a tooth rock,
    which closes its neighbours' gaps."""
    return 1 + sum(1.5 * (g.module / g.rim_thickness) ** 1.5 + 0.2 for g in pair.members if g.web)


def _share(
    pair: Pair,
    angle: float,
    teeth: Indices,
    z: Array,
    lines: ContactLines,
    bent: Array,
    count: int | None,
    margin: float,
    force: float,
    softening: float,
) -> ContactSearch:
    """Share the force among springs of stiffness c. The loaded transmission error d solves Σ_pairs
    ∫ c max(d - gap, 0) dz = force."""
    pitch = pair.pitch_gap(teeth)
    gap = lines.gap + bent + pitch[:, None]
    closest, stiffness = gap.min(axis=1), slice_stiffness(pair) / softening
    modelled = _choose(teeth, closest, np.asarray(lines.at_edge.all(axis=1)), count, angle)
    first = float(closest[modelled].min())

    def line_load(loaded_te: float) -> Array:
        closed = np.maximum(loaded_te - gap, 0.0)
        return stiffness * closed * modelled[:, None]

    limit = first + _LARGEST_APPROACH * pair.pinion.module * softening
    if np.trapezoid(line_load(limit), z).sum() < force:
        raise InputError(
            f"⟨torque⟩ gives a normal force of {force:.4g} N, which would bend these teeth by "
            f"over {_LARGEST_APPROACH:g} modules. The solvers assume small deflections. Check "
            "that the torque is in N·m and ⟨modulus⟩ in MPa, or lower the load."
        )
    loaded_te = find_root(
        lambda loaded_te: np.trapezoid(line_load(loaded_te), z).sum() - force, first, limit
    )
    kept = modelled if count else closest < first + margin * (loaded_te - first)
    return ContactSearch(
        angle,
        teeth[kept],
        z,
        lines.of(kept),
        bent,
        pitch[kept],
        line_load(loaded_te)[kept],
        first,
        loaded_te - first,
        (lines.gap + pitch[:, None])[~kept].min(axis=0, initial=np.inf),
        margin,
    )


def _choose(teeth: Indices, gaps: Array, only_edges: Mask, count: int | None, angle: float) -> Mask:
    """Which tooth pairs to model. Without a `count`, all whose flanks face each other; with one,
    the reference pair and, in turn, the closer of the next pairs on each side."""
    if count is None:
        return np.isfinite(gaps)
    if 0 not in teeth or only_edges[teeth == 0] or not np.isfinite(gaps[teeth == 0]):
        raise InputError(
            f"⟨positions⟩: at {math.degrees(angle):g}° the reference tooth is out of mesh, "
            f"and ⟨tooth pairs⟩ = {count} follows that tooth. Choose an angle nearer 0, or "
            'set it to "auto".'
        )
    chosen = teeth == 0
    for _ in range(count - 1):
        beside = np.isin(teeth, [teeth[chosen].min() - 1, teeth[chosen].max() + 1])
        candidates = np.where(beside, gaps, np.inf)
        if np.isfinite(candidates.min()):
            chosen[candidates.argmin()] = True
    return chosen
