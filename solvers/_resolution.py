"""How fine the fast solvers work, from the counts of the case's mesh."""

import math
from dataclasses import dataclass, replace

from ..mesh import Density
from ..surfaces import Pair
from ._problem import Problem

_CYCLE = 64  # positions that an open problem is taken to need; most need half as many


@dataclass(frozen=True)
class Resolution:
    """The counts of elements, shapes and pressure cells that a fast solver works with."""

    section: Density  # in nine-node elements
    flank_rows: int
    knot_spacing: float  # along the face, in modules
    modes: int  # section shapes kept
    across: int  # pressure cells across the band; odd, so that one lies on the contact
    along: int  # pressure cells along a short patch
    support: float = 1.0  # what a support compliance's counts are multiplied by
    sliding: bool = False  # whether a body also answers to friction up its profile

    @classmethod
    def of(cls, density: Density, fineness: float = 1.0) -> "Resolution":
        """The resolution for a mesh's density, with every count multiplied by `fineness`. The
        factors are empirical, and trade time for accuracy: docs/evidence.md."""

        def scaled(count: float) -> int:
            return max(1, round(fineness * count))

        def quadratic(count: int, share: float, least: int) -> int:
            """Nine-node elements in place of `count` bricks: each has two spans between nodes."""
            return max(least, scaled(math.ceil(share * count)))

        # At degree 15, the polynomials put a ripple of 4 % on a steep helix's pressure.
        rows = quadratic(min(max(density.across_contact, 6), 20), 0.6, 3)
        # With two layers under a fillet its stress is a tenth too low.
        fillet, depth = quadratic(density.fillet, 0.8, 5), quadratic(density.depth, 0.8, 3)
        return cls(
            Density(0, 0, 0, fillet, depth, scaled(density.rim)),
            rows,
            6 / max(density.along_face, 4) / fineness,
            20 * rows,
            scaled(density.across_contact * 3 // 4) * 2 + 1,
            scaled(2 * density.along_contact + 5),
            max(1.0, density.along_face / 10),
        )

    @classmethod
    def for_problem(cls, problem: Problem) -> "Resolution":
        """The resolution for a problem's density, fineness, supports and friction."""
        found = cls.of(problem.density, problem.fineness)
        # A shaft's model is close enough to converged to serve the error bars' coarser mesh too.
        has_web = any(gear.web for gear in problem.pair.members)
        support = found.support * (problem.fineness if has_web else 1)
        return replace(found, support=min(support, 1.6), sliding=problem.running is not None)


def memory_for(problem: Problem) -> float:
    """The bytes that a fast solver needs for a problem, beyond the loaded libraries."""
    count = _CYCLE if problem.is_open else len(problem.angles)
    return expected_memory(problem.pair, problem.density, problem.most_pairs, count)


def expected_memory(pair: Pair, density: Density, tooth_pairs: int, positions: int) -> float:
    """The bytes that a fast solver needs beyond the loaded libraries, from its largest arrays.

    They are those of the two bodies and their coarser twins, of the two positions being solved, and
    of every position's result. The factors are empirical; they decide whether a run is refused, and
    enter no result.
    """
    fine, module, whole = Resolution.of(density), pair.pinion.module, pair
    pair, tooth_pairs = whole.half().pair, tooth_pairs * len(whole.halves)
    section, rows, modes = fine.section, fine.flank_rows, fine.modes
    knots = 5 + max(4, *(gear.face_width / module for gear in pair.members)) / fine.knot_spacing
    elements = 10 * (section.fillet + 4) * (section.depth + section.rim)
    along_face = knots * modes * (64 * modes + 1200 * rows) + 120 * (knots * rows) ** 2
    bodies = elements * (1.2e5 + 700 * modes) + 3.8 * along_face
    # A support's responses, and the dense matrices of one phase while it is built.
    bodies += sum(
        (1.5e8 if gear.web or whole.is_double else 5e7) * len(whole.halves) * fine.support**4
        for gear in whole.members
        if gear.support
    )
    line = pair.common_width / max(pair.overlap_ratio / pair.transverse_contact_ratio, 1) / module
    cells = fine.across * fine.along * (0.2 + max(1, min(line / 10.5, 1.9), line / 25))
    position = 8 * (tooth_pairs + 2) * cells**2
    kept = (tooth_pairs + 2) * (200 * knots * section.fillet + 50 * cells)
    return bodies + min(positions, 2) * position + positions * kept
