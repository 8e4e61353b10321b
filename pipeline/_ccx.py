"""The CalculiX path of a run: decks out, processes, positions back."""

from collections.abc import Callable, Iterator
from contextlib import closing
from pathlib import Path

from ..mesh import estimated_cells, mesh_pair
from ..solvers import Position, Survey, calculix, survey
from ..surfaces import InputError
from ._machine import core_count, require_memory, usable_memory
from ._prediction import SLICES, Prediction, predict
from ._setup import Setup

Progress = Callable[[str], None]
_MOST_ELEMENTS = 5_000_000
_MESHING_BYTES = 1200  # for each element, with a margin: a deck's text included, it takes 780


def silent(text: str) -> None:
    pass


def rough_cost(setup: Setup) -> tuple[float, float]:
    """Generous bytes and seconds for one position, without meshing it."""
    pair, density = setup.pair, setup.density
    pairs = setup.most_pairs
    tooth = 2 * (density.fillet + density.across_contact) * (density.depth + 1)
    tooth += 10 * (density.across_contact + 2 * density.depth)
    slenderness = max(pair.pinion.face_width / pair.pinion.module / 10, 1)
    sections = density.along_face * slenderness + 2 * density.along_contact
    nodes = round(2 * sections * tooth * (pairs + 1.2 * setup.neighbor_teeth))
    return calculix.expected_memory(nodes, pairs), 250 * (nodes / 15e3) ** 1.5


def check_fits(setup: Setup) -> None:
    """Refuse a model that CalculiX could not hold here, before anything is meshed or solved."""
    _, expected, cells = _planned(setup, setup.angles[0])
    _require_memory(calculix.expected_memory(cells, len(expected.patches)))


def _require_memory(size: float) -> None:
    require_memory(size, "CalculiX", "or export the decks and solve them on a larger machine")


def _planned(setup: Setup, angle: float) -> tuple[Survey, Prediction, int]:
    (rough,) = survey(setup.pair, [angle], setup.normal_force, setup.tooth_pairs, SLICES)
    expected = predict(setup.pair, rough, setup.normal_force)
    cells = estimated_cells(setup.pair, expected.patches, setup.density, setup.neighbor_teeth)
    if cells > _MOST_ELEMENTS:
        raise InputError(
            f"analysis.mesh gives about {cells:,} elements on {len(expected.patches)} tooth pairs, "
            f"and the limit is {_MOST_ELEMENTS:,}. Lower its counts, or the face widths."
        )
    return rough, expected, cells


def contact_model(setup: Setup, angle: float) -> calculix.ContactModel:
    case, modulus = setup.case, setup.pair.contact_modulus
    rough, expected, cells = _planned(setup, angle)
    require_memory(_MESHING_BYTES * cells, "meshing", "or a narrower face")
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


def files_of(deck: Path) -> list[Path]:
    """A deck, its archive and what CalculiX has made of it, as far as they exist."""
    suffixes = ".inp", calculix.ARCHIVE_SUFFIX, ".frd", ".dat", ".sta", ".cvg", ".12d", ".log"
    return [file for file in map(deck.with_suffix, suffixes) if file.is_file()]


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
    jobs = []
    for number, index in enumerate(indices, 1):
        progress(f"Meshing position {number} of {len(indices)}")
        jobs.append(
            write_deck(
                setup, setup.angles[index], deck_path(folder, index), index, count or len(indices)
            )
        )
        _require_memory(jobs[-1].memory)
    settings = setup.case.ccx
    finished = calculix.run_jobs(
        program, jobs, settings.jobs or core_count(), usable_memory(), settings.time_limit, progress
    )
    with closing(finished):
        for job in finished:
            yield indices[jobs.index(job)], read_deck(setup, job.deck)
