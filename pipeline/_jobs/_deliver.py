"""Writing a job's result, files and report into the user's folder."""

import json
import tempfile
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from ...post import Result
from ...solvers import Progress, silent
from .._files._folder import REPORT, RESULT, PathLike, files_in, publish, scratch
from .._files._lock import locked
from .._files._manifest import MANIFEST
from .._files._quantities import plain
from .._model._setup import Setup
from .._model._terms import with_keys
from .._report import report_page


def deliver(
    setup: Setup,
    output: PathLike | None,
    report: bool,
    work: Callable[[Path], Result],
    progress: Progress = silent,
    spared: Sequence[str] = (),
) -> Result:
    """Do `work` in a scratch folder, and move its files and its result into `output`.

    The result also lists the `spared` files, which are in `output` already. Without `output`,
    only a failed solve leaves files.
    """
    if output is None:
        folder = Path(tempfile.mkdtemp(prefix="gearfea-"))
        try:
            with scratch(folder) as stage:
                return completed(work(stage), [])
        finally:
            with suppress(OSError):
                folder.rmdir()
    folder = Path(output)
    with scratch(folder) as stage:
        result = work(stage)
        files = [*files_in(stage), *spared, RESULT, MANIFEST]
        result = completed(result, files)
        with locked(folder, progress=progress):
            # The numbers are safe on disk before anything is drawn.
            stored = plain(result)
            _write(stage / RESULT, _as_json(stored))
            publish(stage, folder, "result", supersede=True, keep=spared)
            if report:
                progress("Writing the report")
                page, left_out = report_page(folder, setup.pair, result)
                result = replace(result.warned(*left_out), files=sorted({*files, REPORT}))
                _write(stage / REPORT, page)
                stored |= {"warnings": result.warnings, "files": result.files}
                _write(stage / RESULT, _as_json(stored))
                publish(stage, folder, "result")
    return result


def completed(result: Result, files: list[str]) -> Result:
    """The result with its checks' warnings and its list of files."""
    return replace(with_check_warnings(result), files=sorted(set(files)))


def with_check_warnings(result: Result) -> Result:
    """The result with a warning for each check that failed or, unless that is routine, does not
    apply. The ⟨terms⟩ in its notes and warnings become keys."""
    checks = [replace(check, note=with_keys(check.note)) for check in result.checks]
    warnings = list(map(with_keys, result.warnings))
    for check in checks:
        if not (check.passed or check.routine):
            outcome = "does not apply:" if check.passed is None else "failed."
            warnings.append(f"The check {check.name} {outcome} {check.note}")
    return replace(result, checks=checks, warnings=list(dict.fromkeys(warnings)))


def _as_json(stored: object) -> str:
    return json.dumps(stored, indent=1, ensure_ascii=False) + "\n"


def _write(path: Path, text: str) -> None:
    path.write_text(text, "utf-8", "replace", newline="")
