"""Whether line loads describe a solved contact. docs/lines.md gives the reason for each limit."""

from typing import TYPE_CHECKING

import numpy as np

from ...surfaces import Array, InputError
from .._contact_search import slice_stiffness, softening
from .._solution import SolverError

if TYPE_CHECKING:
    from ._line_loads import LineLoads

LARGEST_CLOSURE = 0.25  # modules, as in the contact search: it catches a wrong unit
_MAIN_LINE = 0.25  # of the force
_ONE_SLICE = 0.25  # of a main line's force: the middle of an ellipse that is six slices long
_WIDEST = 1.0  # a patch's half-width over its slice's length
_FARTHEST = 0.25  # modules between a load and the line that was laid for it
_LIGHT = 0.2  # of a position's highest line load. A lighter slice decides no result
_ON_ROUNDING = 0.02  # the same on a tip rounding, where a small load makes a high pressure


def assumptions_of(solved: "LineLoads") -> dict[str, Array]:
    """The share of its limit that each assumption uses, as (variant, position). The keys say what
    is wrong where a share exceeds 1."""
    slices, patch, pair = solved.slices, solved.patch, solved.prepared.given

    def highest(values: Array) -> Array:
        return np.maximum.reduceat(values, slices.position_starts, axis=1)

    position = [line.position for line in slices.lines]
    share = solved.load / highest(solved.load).clip(1e-300)[:, slices.spread(position)]
    heavy = share > _LIGHT
    on_line = np.add.reduceat(solved.forces, slices.line_starts, axis=1)
    firsts = np.searchsorted(position, np.arange(len(slices.positions)))
    on_half = np.add.reduceat(on_line, firsts, axis=1)[:, position] / len(pair.halves)
    main = on_line > _MAIN_LINE * on_half
    one = np.maximum.reduceat(solved.forces, slices.line_starts, axis=1) / on_line.clip(1e-300)
    room = np.minimum(_WIDEST * slices.length, (solved.shape.gap.high - solved.shape.gap.low) / 2)
    aside = np.abs(patch.centroid - slices.x) / (_FARTHEST * pair.pinion.module)
    found = {
        "a contact ellipse is too short": np.maximum.reduceat(main * one, firsts, 1) / _ONE_SLICE,
        "a patch is too wide to be a line": highest(heavy * patch.half_width / room),
        "a flank is too wavy to touch in one line": highest(heavy * solved.shape.flatness),
        "a load lies far from the involutes' line": highest(heavy * aside),
    }
    rounded = [
        sense * patch.pushed > 1e-3 * patch.half_width
        for gear, sense in zip(pair.members, (-1, 1), strict=True)
        if gear.tip_rounding
    ]
    if rounded:
        on_rounding = highest(np.any(rounded, axis=0) * share)
        found["a tip rounding carries load"] = on_rounding / _ON_ROUNDING
    return found


def needed_reach(solved: "LineLoads") -> Array:
    """A bound, for each variant, on how far `beyond` the path a slice may lie and still close.

    No tooth pair has closed further than a loaded one, whose deflection a soft spring overstates.
    A tip may stand out from the flank that is loaded, by what has been removed from that.
    """
    slices, whole = solved.slices, solved.prepared.whole
    least = np.minimum.reduceat(slices.beyond, slices.position_starts).clip(0)
    beyond = slices.beyond - least[slices.spread([line.position for line in slices.lines])]
    closed = solved.load * softening(whole) / slice_stiffness(whole) + beyond * (solved.load > 0)
    pair, standing_out = whole.half().pair, []
    roll, z = np.linspace(*pair.path, 9)[:, None], np.linspace(*pair.face, 3)
    places = (roll, z), (pair.mate_roll(pair.pinion, roll), z - pair.axial_offset)
    for flanks in solved.flanks:
        removed = np.zeros((len(roll), len(z)))
        for gear, place in zip(flanks.pair.members, places, strict=True):
            removed += gear.removal(pair.side, *place)
        standing_out.append((removed - np.minimum(removed[0], removed[-1])).max())
    return np.asarray(closed.max(axis=1) + standing_out)


def faults_of(solved: "LineLoads") -> list[Exception | None]:
    """For each variant, the error that leaves it without an answer, or None."""
    whole = solved.prepared.whole
    overloaded = ~(needed_reach(solved) <= LARGEST_CLOSURE * whole.pinion.module)
    found: list[Exception | None] = []
    for variant, too_much, settled in zip(solved.variants, overloaded, solved.settled, strict=True):
        found.append(None)
        if too_much:
            found[-1] = InputError(
                f"⟨torque⟩ gives a normal force of {variant.gear_torque / whole.gear.lever:.4g} N, "
                f"which would bend these teeth by over {LARGEST_CLOSURE:g} modules where they "
                "touch; no small-strain solver holds there. Give the torque in N·m and ⟨modulus⟩ "
                "in MPa, or lower the load."
            )
        elif not settled:
            found[-1] = SolverError("The line loads did not converge. Use the influence solver.")
    return found
