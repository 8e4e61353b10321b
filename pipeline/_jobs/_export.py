"""`gearfea export`: decks, meshes and solids for other programs."""

from dataclasses import replace
from pathlib import Path

from ...mesh import write_msh, write_sets_vtu, write_step
from ...solvers import calculix
from ...surfaces import InputError
from .._case._load import CaseSource, load_case
from .._files._folder import PathLike, files_in, publish, scratch
from .._files._lock import locked
from .._files._manifest import Manifest, digest
from .._model._setup import Setup, set_up
from .._model._solvable import require_compressible
from .._model._solvers import calculix_of
from .._model._terms import naming_keys

_SUFFIXES = {"ccx": ".inp", "abaqus": ".inp", "vtu": ".vtu", "msh": ".msh", "step": ".step"}


@naming_keys()
def export(case: CaseSource, path: PathLike, *, format: str) -> list[Path]:
    """Write each position as a "ccx" or "abaqus" deck or a "vtu" or "msh" mesh, or the whole gears
    at the first position as "step" solids. Return the files.

    A `path` with the format's suffix names the file, numbered if there are several. Any other
    `path` is a folder.
    """
    if format.lower() not in _SUFFIXES:
        raise InputError(f"--format {format} is not known. Use one of {', '.join(_SUFFIXES)}.")
    path, format = Path(path), format.lower()
    setup = set_up(load_case(case), frees_rims=format != "step")  # a solid has no assumed web
    if format in ("ccx", "abaqus"):
        require_compressible(setup.case, "a deck")
    count, suffix = 1 if format == "step" else len(setup.problem.angles), _SUFFIXES[format]
    is_file = path.suffix.lower().replace(".stp", ".step") == suffix
    folder = path.parent if is_file else path
    if is_file:
        numbers = [""] if count == 1 else [f"-{index:03d}" for index in range(count)]
        ending = path.suffix if format == "step" else suffix
        names = [f"{path.stem}{number}{ending}" for number in numbers]
    elif format == "ccx":
        names = [calculix_of(setup.case).deck(Path(), index).as_posix() for index in range(count)]
    else:
        names = [f"position-{index:03d}{suffix}" for index in range(count)]
    # A series is known by its first file. A shorter one must not leave the longer one's tail.
    job = f"export {names[0]}"
    try:
        with scratch(folder) as stage:
            for index, name in enumerate(names):
                _write(setup, format, index, stage / name)
            with locked(folder):
                solved = _solved_earlier(stage, folder, job)
                publish(stage, folder, job, supersede=True, outdated=solved)
    except OSError as error:
        raise InputError(
            f"-o {path} cannot be written: {error.strerror}. Choose another."
        ) from error
    return [folder / name for name in names]


def _solved_earlier(stage: Path, folder: Path, job: str) -> list[str]:
    """The files of solved decks that the new export changes or drops.

    They must go, or `post` would take their results for those of the new decks.
    """
    earlier = (name for name, entry in Manifest(folder).entries.items() if entry.job == job)
    found = []
    for name in sorted({*files_in(stage), *earlier}):
        old, new = folder / name, stage / name
        if old.suffix != ".inp" or not old.with_suffix(".frd").is_file():
            continue
        if not (old.is_file() and new.is_file() and digest(old) == digest(new)):
            found += [file.relative_to(folder).as_posix() for file in calculix.files_of(old)]
    return found


def _write(setup: Setup, format: str, index: int, file: Path) -> None:
    problem, solver = setup.problem, calculix_of(setup.case)
    # Other programs get one conforming mesh, without ties.
    plain = replace(solver, elements="C3D8")
    if format == "ccx":
        solver.write_deck(problem, index, file)
    elif format == "step":
        write_step(file, setup.pair, problem.angles[index])
    elif format == "abaqus":
        file.write_text(calculix.abaqus_text(plain.model(problem, index)), "ascii", newline="\n")
    else:
        (write_msh if format == "msh" else write_sets_vtu)(file, plain.model(problem, index).mesh)
