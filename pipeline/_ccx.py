"""The CalculiX path of a run: decks out, processes, positions back."""

import math
import os
from collections.abc import Callable, Iterator
from contextlib import closing
from pathlib import Path

from ..mesh import mesh_pair
from ..solvers import Position, calculix, survey
from ..surfaces import InputError
from ._prediction import SLICES, predict
from ._setup import Setup

Progress = Callable[[str], None]


def silent(text: str) -> None:
    pass


def core_count() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def usable_memory() -> float:
    import psutil

    return 0.9 * psutil.virtual_memory().available


def rough_cost(setup: Setup) -> tuple[float, float]:
    """Generous bytes and seconds for one position, without meshing it."""
    pair, density = setup.pair, setup.density
    pairs = setup.tooth_pairs or math.ceil(pair.transverse_contact_ratio + pair.overlap_ratio + 0.2)
    tooth = 2 * (density.fillet + density.across_contact) * (density.depth + 1)
    tooth += 10 * (density.across_contact + 2 * density.depth)
    slenderness = max(pair.pinion.face_width / pair.pinion.module / 10, 1)
    sections = density.along_face * slenderness + 2 * density.along_contact
    nodes = round(2 * sections * tooth * (pairs + 1.2 * setup.neighbor_teeth))
    return calculix.expected_memory(nodes, pairs), 250 * (nodes / 15e3) ** 1.5


def contact_model(setup: Setup, angle: float) -> calculix.ContactModel:
    case, modulus = setup.case, setup.pair.contact_modulus
    (rough,) = survey(setup.pair, [angle], setup.normal_force, setup.tooth_pairs, SLICES)
    expected = predict(setup.pair, rough, setup.normal_force)
    # Starting with about the final patch in overlap saves half of CalculiX's iterations.
    flattening = expected.max_pressure * expected.half_width / modulus
    overlap = min(3 * flattening, rough.approach)
    lag, neighbors = rough.first_gap + overlap, setup.neighbor_teeth
    mesh = mesh_pair(setup.pair, angle, lag, expected.patches, setup.density, neighbors)
    penalty = case.ccx.penalty or calculix.default_penalty(
        case.ccx.contact, modulus, expected.half_width
    )
    return calculix.ContactModel(
        setup.pair, mesh, setup.gear_torque, penalty, case.analysis.friction, case.ccx.contact
    )


def deck_path(folder: Path, index: int) -> Path:
    return folder / f"position-{index:03d}" / "job.inp"


def write_deck(setup: Setup, angle: float, deck: Path, index: int, count: int) -> calculix.Job:
    """Write a deck and, beside it, all that is needed to read its results."""
    model = contact_model(setup, angle)
    deck.parent.mkdir(parents=True, exist_ok=True)
    deck.write_text(calculix.deck_text(model), "ascii", newline="\n")
    case = setup.case.model_dump(exclude_none=True)
    notes = {"case": case, "penalty": model.penalty, "index": index, "count": count}
    calculix.save_archive(deck, model.mesh, notes)
    return calculix.Job(
        deck, calculix.expected_memory(model.node_offsets[2], len(model.mesh.teeth))
    )


def read_deck(setup: Setup, deck: Path) -> Position:
    mesh, notes = calculix.load_archive(deck)
    analysis, contact = setup.case.analysis, setup.case.ccx.contact
    model = calculix.ContactModel(
        setup.pair, mesh, setup.gear_torque, notes["penalty"], analysis.friction, contact
    )
    return calculix.read_position(deck, model)


def solve(
    setup: Setup,
    program: Path,
    indices: list[int],
    folder: Path,
    progress: Progress,
    count: int | None = None,
) -> Iterator[tuple[int, Position]]:
    """The case's positions of the given indices, with those indices, in the order that they
    finish."""
    memory = usable_memory()
    jobs = []
    for number, index in enumerate(indices, 1):
        progress(f"Meshing position {number} of {len(indices)}")
        jobs.append(
            write_deck(
                setup, setup.angles[index], deck_path(folder, index), index, count or len(indices)
            )
        )
        if jobs[-1].memory > memory:
            raise InputError(
                f"analysis.mesh: CalculiX would need about {jobs[-1].memory / 1e9:.1f} GB, and "
                f"{memory / 1e9:.1f} GB is free. Use a coarser mesh, or export the decks and solve "
                "them on a larger machine."
            )
    settings = setup.case.ccx
    finished = calculix.run_jobs(
        program, jobs, settings.jobs or core_count(), memory, settings.time_limit, progress
    )
    with closing(finished):
        for job in finished:
            yield indices[jobs.index(job)], read_deck(setup, job.deck)
