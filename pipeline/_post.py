"""Results from exported decks that were solved elsewhere."""

import re
from pathlib import Path

from ..solvers import calculix
from ..surfaces import InputError
from ._ccx import Progress, files_of, silent
from ._checks import Check
from ._finish import checked, collect_solved, deliver
from ._folder import PathLike
from ._load import load_case
from ._rate import Result, rating_result
from ._setup import Setup, set_up
from ._summary import Solved

_NO_DECKS = re.compile(r"(failed|\.running)-.*|.*\.bak\d*")


def post(folder: PathLike, *, report: bool = True, progress: Progress | None = None) -> Result:
    """Write the result and report into the folder of the decks, and return the result."""
    folder = Path(folder)
    setup, decks = exported_decks(folder)
    result = rating_result(setup)
    result["warnings"].append(
        "seconds counts only the reading of decks that were solved elsewhere."
    )
    solutions = list[Solved]()

    def work(stage: Path) -> tuple[Result, list[Check]]:
        solutions.append(collect_solved(setup, result, decks, stage))
        return checked(setup, result, solutions)

    # An earlier result in this folder may have written the decks itself.
    spared = [file.relative_to(folder).as_posix() for deck in decks for file in files_of(deck)]
    return deliver(setup, folder, report, work, solutions, progress or silent, spared)


def exported_decks(folder: Path) -> tuple[Setup, list[Path]]:
    suffix = calculix.ARCHIVE_SUFFIX
    decks = [
        path.with_name(path.name.removesuffix(suffix) + ".inp")
        for path in sorted(folder.rglob(f"*{suffix}"))
        if not any(map(_NO_DECKS.fullmatch, path.relative_to(folder).parts[:-1]))
    ]
    if not decks:
        raise InputError(
            f"{folder} holds no *{suffix} file. Give the folder that `gearfea export --format ccx` "
            "wrote, with CalculiX's .frd and .dat files beside the decks."
        )
    notes = {deck: calculix.load_archive(deck)[1] for deck in decks}
    first = notes[decks[0]]
    indices = sorted(each["index"] for each in notes.values())
    if any(each["case"] != first["case"] for each in notes.values()) or len(set(indices)) < len(
        indices
    ):
        raise InputError(f"{folder} holds decks of more than one export. Give the folder of one.")
    if len(decks) != first["count"]:
        raise InputError(
            f"{folder} holds {len(decks)} of {first['count']} decks. Copy the rest back."
        )
    for deck in decks:
        if not deck.with_suffix(".frd").exists():
            raise InputError(
                f"{deck.with_suffix('.frd')} is missing. Run `ccx {deck.stem}` in that "
                "folder first."
            )
    return set_up(load_case(first["case"])), sorted(decks, key=lambda deck: notes[deck]["index"])
