"""Writing into a user's folder.

gearfea removes or replaces only what it wrote and nobody has changed since. Anything else in the
way moves to a backup name, with a line in the log. Files appear whole or not at all.

A `job` names who writes. Its first word is its kind, such as "result", "study" or "export", and
a file is replaced only by a job of its own kind.
"""

import logging
import os
import time
from collections.abc import Container, Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path, PurePosixPath
from typing import TextIO

from ...solvers import Progress, SolverError
from ...surfaces import InputError
from ._inputs import spare_inputs
from ._lock import claimed, live_rivals, locked
from ._manifest import Manifest, opened

PathLike = str | os.PathLike[str]
RESULT, REPORT, STUDY, FIELDS = "result.json", "report.html", "study.jsonl", "fields"
SOLVED = ".gearfea-solved"  # the finished positions of a run that has not ended well
_RUNNING = ".running"
# Seconds. A scheduler may suspend a job on another machine, and its work must outlast that.
_ABANDONED = 6 * 3600.0
# What helps to find out why a solve failed, and could not be taken for a result.
_EVIDENCE = ".inp", ".log", ".sta", ".cvg", ".npz"


@contextmanager
def as_output_folder(output: PathLike) -> Iterator[None]:
    """Turn the block's failure to make the folder, or to write in it, into an InputError."""
    try:
        yield
    except OSError as error:
        raise InputError(
            f"-o {output} cannot be used as a folder: {error.strerror}. Choose another."
        ) from error


@contextmanager
def holding(
    output: PathLike, lock: str, inputs: Iterable[Path], progress: Progress
) -> Iterator[None]:
    """Lock the folder of a study or a search for the block, and protect the `inputs` in it."""
    with ExitStack() as stack:
        with as_output_folder(output):
            stack.enter_context(locked(Path(output).absolute(), lock, progress))
        spare_inputs(Path(output), inputs)
        yield


@contextmanager
def scratch(folder: Path, patience: float = _ABANDONED) -> Iterator[Path]:
    """A hidden folder to work in and `publish` from, within `folder`, which is made if need be.

    It goes after the block, and so does a new `folder` that got no file. If a solver fails, its
    decks and logs are kept. Those of dead processes are cleared first: at once if they ran on
    this machine, and else after `patience` seconds without a sign of life.
    """
    new = [each for each in (folder, *folder.parents) if not os.path.lexists(each)]
    try:
        with ExitStack() as stack:
            with as_output_folder(folder):
                stage = stack.enter_context(claimed(folder, _RUNNING))
            live_rivals(stage, _RUNNING, patience)  # which removes the dead ones
            try:
                yield stage
            except SolverError as error:
                earlier = f" {folder / RESULT} is from an earlier run."
                raise SolverError(
                    f"{error}{_keep_evidence(stage)}{earlier * (folder / RESULT).exists()}"
                ) from error
    finally:
        for each in new:
            with suppress(OSError):
                each.rmdir()


def publish(
    stage: Path,
    folder: Path,
    job: str,
    *,
    supersede: bool = False,
    keep: Container[str] = (),
    outdated: Iterable[str] = (),
) -> None:
    """Move the files in `stage` to the same names in `folder`, under its lock.

    With `supersede`, the files that this same `job` wrote before are removed, apart from those in
    `keep`. Files named in `outdated` move to backups, whoever wrote them.
    """
    # The result goes last: whoever finds it finds all that it lists.
    names = sorted(files_in(stage), key=lambda name: name == RESULT)
    with opened(folder) as manifest:
        for name in outdated:
            manifest.set_aside(name, "it belongs to an earlier deck that has been solved")
        places = {name: _room_for(manifest, name, job) for name in names}
        earlier = {name for name, entry in manifest.entries.items() if entry.job == job}
        for name, place in places.items():
            manifest.move_in(stage / name, place, job)
        for name in sorted(earlier.difference(names, places.values())) if supersede else ():
            if name not in keep and not _is_held(folder / name, "stays, though it is out of date"):
                manifest.remove(name)


def _room_for(manifest: Manifest, name: str, job: str) -> str:
    """The name that a new file can take: its own, unless another program holds that one open."""
    while True:
        path = PurePosixPath(name)
        other = path.with_stem(f"{path.stem}-new")
        if not _is_held(manifest.folder / name, f"is out of date. The new one is {other.name}"):
            manifest.make_room(name, job)
            return name
        name = str(other)


def _is_held(path: Path, outcome: str) -> bool:
    """Whether another program holds the file open, as Excel does on Windows. If so, it warns."""
    try:
        if path.is_file():
            path.rename(path)
    except PermissionError:
        logging.getLogger("gearfea").warning(f"{path} is open in another program, and {outcome}.")
        return True
    return False


@contextmanager
def writing(folder: Path, name: str, job: str) -> Iterator[TextIO]:
    """A text file that appears as `name`, a relative path, in `folder` if the block succeeds."""
    with scratch(folder) as stage:
        (stage / name).parent.mkdir(parents=True, exist_ok=True)
        with (stage / name).open("w", encoding="utf-8", errors="replace", newline="") as file:
            yield file
        publish(stage, folder, job)


def write_file(folder: Path, name: str, text: str, job: str) -> None:
    """Write the text as `name` in `folder`, whole or not at all."""
    with writing(folder, name, job) as file:
        file.write(text)


def remove_file(folder: Path, name: str) -> None:
    """Delete the file if it is gearfea's own and unchanged, and else move it to a backup."""
    if os.path.lexists(folder / name):
        with opened(folder) as manifest:
            manifest.remove(name)


def make_folder(folder: Path, name: str) -> Path:
    """The subfolder `name`, a relative path. A file in its way moves to a backup."""
    try:
        (folder / name).mkdir(parents=True, exist_ok=True)
    except (FileExistsError, NotADirectoryError):
        with opened(folder) as manifest:
            manifest.make_folder(name)
    return folder / name


def original_of(path: Path) -> Path:
    """Where a user's input is: at `path`, unless gearfea's own output has taken that name."""
    manifest = Manifest(path.parent)
    displaced = manifest.entries[path.name].displaced if manifest.owns(path.name) else None
    return path if displaced is None else path.parent / displaced


def field_file(solver: str, index: int, field: str) -> str:
    """The name in FIELDS of one field of one position."""
    return f"{solver}-{index:03d}-{field}.vtu"


def files_in(folder: Path) -> list[str]:
    """The relative paths of all files below a folder, sorted, with forward slashes."""
    return sorted(
        path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file()
    )


def _keep_evidence(stage: Path) -> str:
    """Keep a failed solve's decks and logs, and return the sentence that says where."""
    for name in files_in(stage):
        if Path(name).suffix not in _EVIDENCE:
            (stage / name).unlink()
    if not files_in(stage):
        return ""
    kept = stage.with_name(f"failed-{time.strftime('%Y%m%d-%H%M%S')}-{stage.name[-4:]}")
    stage.rename(kept)
    return f" The decks and logs are in {kept}."
