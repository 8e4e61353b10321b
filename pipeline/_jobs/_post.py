"""`gearfea post`: results from exported decks that were solved elsewhere."""

import re
from pathlib import Path
from typing import Any

from ...post import Result
from ...solvers import Progress, calculix, silent
from ...surfaces import InputError
from .._case._load import load_case
from .._case._schema import Case
from .._files._folder import PathLike
from .._files._quantities import plain
from .._model._setup import Setup, set_up
from .._model._solvers import calculix_of
from .._model._terms import naming_keys
from ._deliver import deliver
from ._rate import rated
from ._run import prepare_solve

_NO_DECKS = re.compile(r"(failed|\.running)-.*|.*\.bak\d*")
_LAST_RIGID_FORMAT = 3  # of the archives


def post(
    folder: PathLike, *, report: bool = True, progress: Progress | None = None
) -> dict[str, Any]:
    """Write the result and report into the folder of the decks, and return the result."""
    return plain(post_job(Path(folder), report, progress or silent))


@naming_keys()
def post_job(folder: Path, report: bool, progress: Progress) -> Result:
    """The work of `post`, returning the `Result` itself."""
    setup, decks = solved_decks(folder)
    rating = rated(setup).warned(
        "The time given (seconds) is only that of reading decks that were solved elsewhere."
    )
    work = prepare_solve(setup, rating, [calculix_of(setup.case).from_decks(decks)])
    # An earlier result in this folder may have written the decks itself.
    files = (file for deck in decks for file in calculix.files_of(deck))
    spared = [file.relative_to(folder).as_posix() for file in files]
    return deliver(setup, folder, report, work, progress, spared)


def solved_decks(folder: Path) -> tuple[Setup, list[Path]]:
    """The case of the one export in `folder`, and its decks in the order of its positions."""
    found = calculix.exported_decks(folder, lambda part: any(map(_NO_DECKS.fullmatch, part.parts)))
    decks = sorted(found, key=lambda each: each.number)
    if not decks:
        raise InputError(
            f"{folder} holds no *.gearfea.npz file. Give the folder that `gearfea export --format "
            "ccx` wrote, with CalculiX's .frd and .dat files beside the decks."
        )
    first, numbers = decks[0], {each.number for each in decks}
    if any(each.origin != first.origin for each in decks) or len(numbers) < len(decks):
        raise InputError(f"{folder} holds decks of more than one export. Give the folder of one.")
    if len(decks) != first.out_of:
        raise InputError(
            f"{folder} holds {len(decks)} of {first.out_of} decks. Copy the rest back."
        )
    for deck, *_ in decks:
        if not deck.with_suffix(".frd").exists():
            raise InputError(
                f"{deck.with_suffix('.frd')} is missing. Run `ccx {deck.stem}` in that "
                "folder first."
            )
    case = load_case(first.origin)
    if first.format <= _LAST_RIGID_FORMAT:
        case = load_case(case, _rigid_supports(case))
    return set_up(case), [each.deck for each in decks]


def _rigid_supports(case: Case) -> dict[str, Any]:
    """Overrides that restate an old archive's model, in which every unstated support was rigid."""
    keys: dict[str, Any] = {}
    for name, table in ("pinion", case.pinion), ("gear", case.gear):
        seat = "outer_diameter" if getattr(table, "internal", False) else "bore_diameter"
        shaft, has_seat = table.shaft, getattr(table, seat) is not None
        if shaft is None:
            if table.web is None and (has_seat or table.rim_thickness):
                keys[f"{name}.rim_support"] = "rigid"
            elif table.web and not has_seat:
                keys[f"{name}.{seat}"] = table.web.hub_diameter
            continue
        keys[f"{name}.shaft.bearings"] = [
            {"radial_stiffness": "rigid"}
            | ({"axial_stiffness": "rigid"} if each.axial else {})
            | each.model_dump(exclude_none=True)
            for each in shaft.bearings
        ]
        if has_seat and shaft.youngs_modulus is None:
            keys[f"{name}.shaft.youngs_modulus"] = table.material.youngs_modulus
        if table.web is None and table.rim_thickness:  # the gear was solid
            keys[f"{name}.rim_thickness"] = None
        if not shaft.loads and (table.idler or (table.meshes or 1) > 1):
            # A load of zero keeps the other meshes from being assumed.
            keys[f"{name}.shaft.loads"] = [{"z": shaft.torque_at}]
    return keys
