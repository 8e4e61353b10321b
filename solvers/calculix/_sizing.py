"""The model of one position: where its mesh is fine, and how it starts."""

from collections.abc import Sequence
from dataclasses import replace

from ...mesh import (
    Density,
    ExpectedContact,
    PairMesh,
    affordable,
    estimated_cells,
    estimated_mixed_nodes,
    mesh_mixed_pair,
    mesh_pair,
)
from ...surfaces import InputError, Pair
from .._contact_search import ContactSearch, search_halves
from .._machine import require_memory
from .._problem import Problem
from ._model import ContactModel, default_penalty
from ._prediction import SLICES, Prediction, predict

_MOST_ELEMENTS = 5_000_000  # a guard against a mistyped count: meshing alone would take 4 GB
_LONGEST_RUN_UP = 0.01  # radians; a longer one would start with the patch off its refined band
_MESHING_BYTES = 1200  # for each element, with a margin: a deck's text included, it takes 780


def planned(problem: Problem, angle: float) -> tuple[tuple[ContactSearch, ...], Prediction, int]:
    """Plan one position's mesh. Return the contact search of each half, the contact that they
    predict, and an estimate of the number of elements."""
    pair, force = problem.pair, problem.normal_force
    _require_modelled(problem)
    (rough,) = search_halves(pair, [angle], force, problem.tooth_pairs, SLICES)
    each = [
        (half.sign, predict(half.pair, own, force / len(rough)))
        for half, own in zip(pair.halves, rough, strict=True)
    ]
    patches = tuple(replace(patch, half=sign) for sign, own in each for patch in own.patches)
    if problem.running and problem.friction:
        patches = tuple(_with_reversal(pair.half(e.half).pair, angle, e) for e in patches)
    expected = Prediction(patches, *max((own.max_pressure, own.half_width) for _, own in each))
    cells = estimated_cells(pair, expected.patches, problem.density, problem.neighbor_teeth)
    if cells > _MOST_ELEMENTS:
        raise InputError(
            f"⟨mesh⟩ gives about {cells:,} elements on {len(expected.patches)} tooth pairs, "
            f"and the limit is {_MOST_ELEMENTS:,}. Lower its counts, or reduce the face widths."
        )
    return rough, expected, cells


def _with_reversal(pair: Pair, angle: float, patch: ExpectedContact) -> ExpectedContact:
    """Mark where a helical pair's loaded line crosses the pitch line."""
    if not pair.pinion.twist:
        return patch
    z = pair.ideal_z(angle + patch.tooth * pair.pinion.pitch_angle, pair.pitch_roll)
    return replace(patch, reversals=(z,)) if patch.loaded[0] < z < patch.loaded[1] else patch


def _require_modelled(problem: Problem) -> None:
    pair = problem.pair
    if pair.is_double and pair.gear.is_rack:
        raise InputError(
            "A double helical rack cannot be meshed for CalculiX or for export. Use the influence "
            "solver, or model one half as a helical rack at half the load."
        )
    unlike = pair.skew or pair.inclination or pair.has_webs_or_shafts
    if pair.floating and unlike and problem.friction and not problem.running:
        raise InputError(
            "⟨friction⟩ on a pair at rest would lock the floating gear at its starting axial "
            "position. Give ⟨driver⟩, so that the pair runs, or remove the friction."
        )


def contact_model(
    problem: Problem, angle: float, contact: str, penalty: float | None, mixed: bool
) -> ContactModel:
    """The meshed pair at one angle, turned so that its flanks start in a slight overlap."""
    pair, modulus = problem.pair, problem.pair.contact_modulus
    rough, expected, cells = planned(problem, angle)
    require_memory(_MESHING_BYTES * cells, "meshing", "or a narrower face")
    # Starting with about the final patch in overlap saves half of CalculiX's iterations. The
    # factor 3 on p b / E* is empirical.
    flattening = expected.max_pressure * expected.half_width / modulus
    # The shafts are still straight then.
    loaded_tes = [
        float((each.lines.gap + each.pitch[:, None]).min()) + min(3 * flattening, each.approach)
        for each in rough
    ]
    # Only its two halves hold a floating member along z, so both must touch.
    loaded_te, approach = (
        (max if pair.floating else min)(loaded_tes),
        max(each.approach for each in rough),
    )
    plan = pair, angle, loaded_te, expected.patches, problem.density, problem.neighbor_teeth
    try:
        mesh = (_affordable_mesh if mixed else mesh_pair)(*plan)
    except InputError:  # an extreme tooth may fold the few large bricks, and not the many small
        mesh = mesh_pair(*plan)
    penalty = penalty or default_penalty(contact, modulus, expected.half_width)
    # Friction shears the teeth by about half of μ times their approach. Sliding grows with the
    # distance from the pitch line, and this run-up exceeds that shear from 0.05 modules on.
    rolling = 10 * problem.friction * approach / pair.pinion.module
    run_up = min(rolling / (1 + pair.gear.sign / pair.ratio), _LONGEST_RUN_UP)
    load = problem.gear_torque, penalty, problem.friction
    return ContactModel(pair, mesh, *load, contact, problem.running, run_up)


def _affordable_mesh(
    pair: Pair,
    angle: float,
    loaded_te: float,
    patches: Sequence[ExpectedContact],
    density: Density,
    neighbors: int,
) -> PairMesh:
    """The mixed mesh, coarsened to fit the memory limit. The estimate of its nodes can be a tenth
    off, so a first mesh corrects it."""
    first = affordable(pair, patches, density, neighbors)
    mesh = mesh_mixed_pair(pair, angle, loaded_te, patches, first, neighbors)
    nodes = mesh.node_count - mesh.support_node_count
    factor = nodes / estimated_mixed_nodes(pair, patches, first, neighbors)
    second = affordable(pair, patches, density, neighbors, factor)
    if second == first:
        return mesh
    return mesh_mixed_pair(pair, angle, loaded_te, patches, second, neighbors)
