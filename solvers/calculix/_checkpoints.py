"""Checkpoints: finished positions, kept so that an interrupted run need not solve them again."""

import hashlib
import os
import re
import shutil
import tempfile
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

_SUFFIXES = ".frd", ".dat", ".log", ".cvg", ".sta"
_OWN = re.compile(r"[0-9a-f]{32}(-.*)?")


@dataclass(frozen=True)
class Checkpoints:
    """A folder with a subfolder for each solved deck, named by a hash of the deck and the
    `program`.

    Keeping is only a convenience, so a fault of the file system here ends nothing.
    """

    folder: Path
    program: str = ""

    def put(self, deck: Path) -> None:
        """Keep the results that lie beside a solved deck."""
        entry = self._entry(deck)
        with suppress(OSError):
            self.folder.mkdir(exist_ok=True)
            part = Path(tempfile.mkdtemp(prefix=f"{entry.name}-", dir=self.folder))
            for file in map(deck.with_suffix, _SUFFIXES):
                _share(file, part / file.name)
            shutil.rmtree(entry, ignore_errors=True)
            part.rename(entry)

    def take(self, deck: Path) -> bool:
        """Put the deck's results beside it, and say whether there were any."""
        entry = self._entry(deck)
        try:
            for file in map(deck.with_suffix, _SUFFIXES):
                _share(entry / file.name, file)
        except OSError:
            discard_results(deck)
            return False
        return True

    def clear(self) -> None:
        """Remove every checkpoint, and the folder if nothing else is in it."""
        with suppress(OSError):
            for entry in self.folder.iterdir():
                if _OWN.fullmatch(entry.name):
                    shutil.rmtree(entry, ignore_errors=True)
            self.folder.rmdir()

    def _entry(self, deck: Path) -> Path:
        return (
            self.folder / hashlib.sha256(self.program.encode() + deck.read_bytes()).hexdigest()[:32]
        )


def discard_results(deck: Path) -> None:
    for file in map(deck.with_suffix, _SUFFIXES):
        file.unlink(missing_ok=True)


def _share(source: Path, target: Path) -> None:
    try:
        os.link(source, target)
    except OSError:  # some file systems have no hard links
        shutil.copyfile(source, target)
