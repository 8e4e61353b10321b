"""Converged results of a whole cycle, for judging the default run and its error bars.

A whole cycle on the doubled mesh takes minutes, so the two errors are removed in turn. The peaks
are sought on the standard mesh, from four times the positions and to a quarter of the tolerances.
Their positions, and four even ones, are then solved with every count of the mesh doubled.
"""

from dataclasses import replace

import numpy as np

from gearfea.post.cycle._search import next_phases
from gearfea.post.cycle._uncertainty import ROOTS, governing_positions, pressure_change, sizes_of
from gearfea.post.reading._phases import phases_of, weights_of
from gearfea.post.reading._read import solve_at
from gearfea.solvers.influence import Influence
from gears import setup

EVEN = 64


class Doubled(Influence):
    def resolution(self, problem):
        """The cells across the patch cost the most, and have the least effect: 21, not 29."""
        return replace(super().resolution(replace(problem, fineness=2)), across=21)


def at_phases(problem, solver, phases):
    return solve_at(problem, solver, problem.pair.pinion.pitch_angle * np.asarray(phases))


def converged(data):
    """A case's results by the names of `figures`."""
    problem = replace(setup(data).problem, with_fields=False)
    # Off the default run's own positions.
    dense = at_phases(problem, Influence(), (np.arange(EVEN) + 0.3) / EVEN)
    while phases := next_phases(problem, dense, strictness=4):
        dense += at_phases(problem, Influence(), phases)
    phases = phases_of(problem, [each.position.angle for each in dense])
    edges = [_edge(each) for each in dense]
    held = governing_positions(dense) | {"edge": int(np.argmax(edges))}
    chosen = sorted({*held.values(), *range(0, EVEN, EVEN // 4)})
    fine = dict(zip(chosen, at_phases(problem, Doubled(), phases[chosen]), strict=True))

    found = {
        name: max(sizes_of(each)[name] for each in fine.values())
        for name in governing_positions(dense)
    }
    # The finer mesh may just put that position's peak within a zone.
    first, second = dense[held["pressure"]], fine[held["pressure"]]
    moved = sizes_of(first)["pressure"] + pressure_change(problem, first, second)
    changes = [fine[index].position.loaded_te - dense[index].position.loaded_te for index in chosen]
    mean = weights_of(phases) @ [each.position.loaded_te for each in dense]
    return {
        "pressure": max(found["pressure"], moved),
        **{name: found[name] for name in ROOTS},
        "mean": 1e3 * float(mean + weights_of(phases[chosen]) @ changes),
        "ripple": 1e3 * (found["highest TE"] + found["lowest TE"]),
        "edge": max(map(_edge, fine.values())),
    }


def figures(cycle):
    """The headline quantities of a result's cycle, or of its uncertainty, as positive sizes."""
    roots = {name: abs(cycle[name.split()[0]][f"root_{name.split()[1]}"]) for name in ROOTS}
    return {
        "pressure": cycle["max_pressure"],
        **roots,
        "mean": cycle["transmission_error_mean"],
        "ripple": cycle["transmission_error_peak_to_peak"],
    }


def scale_of(name, reference):
    """What a quantity's error is taken relative to."""
    if name == "ripple":
        return max(reference["ripple"], reference["mean"] / 10)
    return reference[name]


def _edge(read):
    return float(max((each.mean_pressure for own in read.edges for each in own), default=0))
