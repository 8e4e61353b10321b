"""ISO's limits over a solver's peaks, and why that differs from the standard's own safety."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from ...rating import Iso, IsoLife, Loaded, root_face_exponent
from ...surfaces import MEMBERS, Array
from ..cycle._passage import Passage
from ..cycle._solution import Solution


def stress_scales(loaded: Loaded) -> tuple[Array, Array]:
    """The multipliers on a passage's pressure and root stress, in the shape of the loads.

    A solver has no dynamics, overload or lead tolerances, so K_A K_γ K_v and the tolerances' part
    of K_β come on top. The rest of K_β, and all of K_α, is in the passage already.
    """
    outer, (flank, root) = loaded.outer * loaded.factors.K_v, loaded.factors.by_mismatch
    return np.sqrt(outer * flank), outer * root


def with_safety(life: IsoLife, solution: Solution, passages: Sequence[Passage]) -> Solution:
    """The solution with ISO's safety factors for the worst of the `passages`."""
    cycle, (on_flank, on_root) = solution.cycle, map(float, stress_scales(life.loaded))
    clear = on_flank * max(each.pressure for each in passages)
    edges = (edge for each in passages for edge in each.edges)
    edge = max(edges, key=lambda each: each.mean_pressure, default=None)
    sigma_H, members = max(clear, on_flank * edge.mean_pressure if edge else 0.0), []
    for index, (own, rated) in enumerate(zip(cycle.members, life.rating.members, strict=True)):
        sigma_F = on_root * max(each.tension(MEMBERS[index]) for each in passages)
        sigma_F += life.mean_stress_weight(index) * (own.centrifugal_stress or 0.0)
        members.append(
            replace(
                own,
                sigma_H=sigma_H,
                sigma_F=sigma_F,
                S_H=rated.sigma_HG and rated.sigma_HG / sigma_H,
                S_F=rated.sigma_FG and rated.sigma_FG / sigma_F,
                S_H_edge=edge.kind if edge and sigma_H > clear else None,
                sigma_H_clear_of_edges=clear or None,
                S_H_clear_of_edges=rated.sigma_HG / clear if rated.sigma_HG and clear else None,
            )
        )
    return replace(solution, cycle=replace(cycle, pinion=members[0], gear=members[1]))


def differences(life: IsoLife, iso: Iso, solution: Solution) -> Iterator[str]:
    """A sentence each for pitting and bending, which splits the ratio of the weaker member's solved
    stress to ISO's by cause."""
    cycle, by_mismatch = solution.cycle, life.loaded.factors.by_mismatch
    modes = (
        ("H", "contact", 1.0, 0.5, "the place of the peak"),
        ("F", "root", root_face_exponent(life.pair), 1.0, "the tooth's shape in 3D"),
    )
    for place, (letter, name, spread, power, rest) in enumerate(modes):
        safeties = [getattr(each, f"S_{letter}") or np.inf for each in cycle.members]
        index = int(np.argmin(safeties))
        own, theirs = cycle.members[index], getattr(iso.members[index], f"sigma_{letter}")
        ours = own.sigma_F if place else own.sigma_H_clear_of_edges
        if not (ours and theirs):
            continue
        solved = cycle.face_load_factor**spread * float(by_mismatch[place])
        standard = getattr(iso, f"K_{letter}beta")
        by_face, clear = (solved / standard) ** power, ", clear of the edges," * (not place)
        yield (
            f"The {MEMBERS[index]}'s solved {name} stress{clear} is {ours / theirs:.2f} times "
            f"ISO's. A factor of {by_face:.2f} comes from the load across the face: {solved:.2f} "
            f"as solved with the tolerances, against K_{letter}beta = {standard:.2f}. The other "
            f"{ours / theirs / by_face:.2f} comes from {rest}, and from load sharing with pitch "
            "errors."
        )
