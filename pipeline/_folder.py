"""An output folder that holds either its earlier result or the new one, and never half of one."""

import json
import os
import shutil
import tempfile
import time
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TextIO

from ..solvers import SolverError
from ..surfaces import InputError

PathLike = str | os.PathLike[str]
RESULT, REPORT, STUDY = "result.json", "report.html", "study.jsonl"
# What helps to find out why a solve failed, and could not be taken for a result.
_EVIDENCE = ".inp", ".log", ".sta", ".cvg", ".npz"


@contextmanager
def as_output_folder(output: PathLike) -> Iterator[None]:
    """A failure to make the folder, or to write in it, is bad input."""
    try:
        yield
    except OSError as error:
        raise InputError(
            f"-o {output} cannot be used as a folder: {error.strerror}. Choose another."
        ) from error


@contextmanager
def staged(output: Path) -> Iterator[Path]:
    """A scratch folder whose files move into `output` if the block succeeds."""
    if os.path.exists(output / STUDY):  # noqa: PTH110 - never raises
        raise InputError(
            f"{output} holds a study, whose report would be lost. Choose another folder."
        )
    new = not output.is_dir()
    with as_output_folder(output):
        output.mkdir(parents=True, exist_ok=True)
        stage = Path(tempfile.mkdtemp(prefix=".running-", dir=output))
    try:
        yield stage
        _publish(stage, output)
    except SolverError as error:
        kept = _keep_evidence(stage, output)
        earlier = (
            f" {output / RESULT} is from an earlier run." if (output / RESULT).exists() else ""
        )
        raise SolverError(f"{error}{kept}{earlier}") from error
    finally:
        shutil.rmtree(stage, ignore_errors=True)
        if new:
            with suppress(OSError):
                output.rmdir()


@contextmanager
def atomically(path: Path) -> Iterator[TextIO]:
    """A text file that takes the place of `path` if the block succeeds."""
    # A process id would not be unique across the machines that share a folder.
    partial = path.with_name(f".{path.name}.{uuid.uuid4().hex}")
    try:
        with partial.open("w", encoding="utf-8", errors="replace", newline="") as file:
            yield file
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


def write_atomically(path: Path, text: str) -> None:
    with atomically(path) as file:
        file.write(text)


def files_in(folder: Path) -> list[str]:
    return sorted(
        path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file()
    )


def _publish(stage: Path, output: Path) -> None:
    """The result goes last. Of the folder's other files, only an earlier result's are removed."""
    new, stale = files_in(stage), _files_of_result(output)
    for name in sorted(new, key=lambda name: name == RESULT):
        (output / name).parent.mkdir(parents=True, exist_ok=True)
        (stage / name).replace(output / name)
    listed = _files_of_result(output) if stale else set()
    for name in stale - listed - set(new):
        if output.resolve() not in (output / name).resolve().parents:
            continue
        (output / name).unlink(missing_ok=True)
        for parent in Path(name).parents[:-1]:
            with suppress(OSError):
                (output / parent).rmdir()


def _files_of_result(output: Path) -> set[str]:
    try:
        return set(map(str, json.loads((output / RESULT).read_text("utf-8"))["files"]))
    except (OSError, ValueError, KeyError, TypeError):
        return set()


def _keep_evidence(stage: Path, output: Path) -> str:
    for name in files_in(stage):
        if Path(name).suffix not in _EVIDENCE:
            (stage / name).unlink()
    if not files_in(stage):
        return ""
    kept = output / f"failed-{time.strftime('%Y%m%d-%H%M%S')}-{stage.name[-4:]}"
    stage.chmod(output.stat().st_mode)
    stage.rename(kept)
    return f" The decks and logs are in {kept}."
