"""Results from exported decks that were solved elsewhere."""

from pathlib import Path

from ..solvers import calculix
from ..surfaces import InputError
from ._ccx import Progress
from ._finish import add_report, collect_solved, write_result
from ._folder import PathLike, staged
from ._load import load_case
from ._rate import Result, rating_result
from ._setup import Setup, set_up


def post(folder: PathLike, *, report: bool = True, progress: Progress | None = None) -> Result:
    """Write the result and report into the folder of the decks, and return the result."""
    folder = Path(folder)
    setup, decks = exported_decks(folder)
    result = rating_result(setup)
    result["warnings"].append(
        "seconds counts only the reading of decks that were solved elsewhere."
    )
    with staged(folder) as stage:
        solutions = [collect_solved(setup, result, decks, stage)]
        result = write_result(setup, result, solutions, stage, spared=_files_of(decks, folder))
    return add_report(setup, result, solutions, folder, progress) if report else result


def _files_of(decks: list[Path], folder: Path) -> list[str]:
    """An earlier result in this folder may list them as its own."""
    return [
        path.relative_to(folder).as_posix()
        for deck in decks
        for path in deck.parent.iterdir()
        if path.name.startswith(f"{deck.stem}.")
    ]


def exported_decks(folder: Path) -> tuple[Setup, list[Path]]:
    suffix = calculix.ARCHIVE_SUFFIX
    decks = [
        path.with_name(path.name.removesuffix(suffix) + ".inp")
        for path in sorted(folder.rglob(f"*{suffix}"))
        if not path.relative_to(folder).parts[0].startswith(("failed-", ".running-"))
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
