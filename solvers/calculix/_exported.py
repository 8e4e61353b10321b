"""Finding decks again that were written to be solved elsewhere."""

from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

from ._archive import SUFFIX, load_archive


class Exported(NamedTuple):
    """An exported deck, and what its archive says of it."""

    deck: Path
    origin: Any  # the problem's
    number: int  # of its position
    out_of: int  # decks that were written together
    format: int  # of its archive


def exported_decks(folder: Path, skip: Callable[[Path], bool]) -> Iterator[Exported]:
    """Yield the decks at any depth in `folder`, each known by the archive beside it. Subfolders
    whose relative path `skip` accepts are left out. Raises InputError for a damaged archive."""
    for path in sorted(folder.rglob(f"*{SUFFIX}")):
        if not skip(path.parent.relative_to(folder)):
            deck = path.with_name(path.name.removesuffix(SUFFIX) + ".inp")
            notes = load_archive(deck)[1]
            yield Exported(deck, notes["case"], notes["index"], notes["count"], notes["format"])


def files_of(deck: Path) -> list[Path]:
    """A deck, its archive and what CalculiX has made of it, as far as they exist."""
    suffixes = ".inp", SUFFIX, ".frd", ".dat", ".sta", ".cvg", ".12d", ".log"
    return [file for file in map(deck.with_suffix, suffixes) if file.is_file()]
