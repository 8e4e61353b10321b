"""The record of what gearfea wrote in a folder, which tells its own files from everyone else's."""

import hashlib
import json
import logging
import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import asdict, dataclass, replace
from itertools import count
from pathlib import Path, PurePosixPath

from ._lock import claimed, locked

MANIFEST = ".gearfea-files.json"
_FORMAT = 1
INPUT = "input"  # the job of a file that a command has read since: it is the user's from then on


@dataclass(frozen=True)
class Entry:
    """The record of one file: who wrote it, and its checksum then."""

    job: str  # its first word is its kind: result, study, export or import
    sha256: str
    displaced: str | None = None  # the backup of the file that last had to make room for it


class Manifest:
    """The files that gearfea wrote in a folder, by relative names with forward slashes."""

    def __init__(self, folder: Path) -> None:
        self.folder, entries = folder, _read(folder)
        self.entries: dict[str, Entry] = entries or {}
        self.is_readable = entries is not None
        self._displaced: dict[str, str] = {}

    def owns(self, name: str, job: str | None = None) -> bool:
        """Whether gearfea wrote the file, for a job of this kind, and nobody has changed it."""
        entry, path = self.entries.get(name), self.folder / name
        if entry is None or entry.job == INPUT or path.is_symlink() or not path.is_file():
            return False
        if job is not None and entry.job.split()[0] != job.split()[0]:
            return False
        try:
            return digest(path) == entry.sha256
        except OSError:
            return False

    def make_room(self, name: str, job: str) -> None:
        """Move whatever is in the way of `name` to a backup, unless this kind of job wrote it."""
        self.make_folder(str(PurePosixPath(name).parent))
        if not self.owns(name, job):
            self.set_aside(name)

    def make_folder(self, name: str) -> None:
        """Make a subfolder and its parents. A file in their way moves to a backup."""
        path = PurePosixPath(name)
        for part in map(str, [*reversed(path.parents), path]):
            if not (self.folder / part).is_dir():
                self.set_aside(part)
                (self.folder / part).mkdir(exist_ok=True)

    def move_in(self, source: Path, name: str, job: str) -> None:
        """Move a file to `name`, and record it as this job's."""
        earlier = self.entries.get(name)
        displaced = self._displaced.get(name, earlier.displaced if earlier else None)
        entry = Entry(job, digest(source), displaced)
        source.replace(self.folder / name)
        self.entries[name] = entry

    def remove(self, name: str) -> None:
        """Delete a file that is gearfea's own, with any folders so emptied. Back up any other."""
        if not self.owns(name):
            self.set_aside(name)
            return
        (self.folder / name).unlink()
        del self.entries[name]
        for parent in PurePosixPath(name).parents[:-1]:
            with suppress(OSError):
                (self.folder / parent).rmdir()

    def set_aside(self, name: str, why: str | None = None) -> None:
        """Move whatever has this name to the first free one of NAME.bak, NAME.bak2 and so on."""
        path = self.folder / name
        if os.path.lexists(path):
            ours = self.owns(name)
            backup = _backed_up(path, why or _reason(self.entries.get(name), ours))
            if not ours:
                self._displaced[name] = backup.relative_to(self.folder).as_posix()
        self.entries.pop(name, None)


@contextmanager
def opened(folder: Path) -> Iterator[Manifest]:
    """The folder's manifest, under its lock. Changes are saved even if the block fails."""
    with locked(folder):
        manifest = Manifest(folder)
        before = dict(manifest.entries)
        try:
            yield manifest
        finally:
            if manifest.entries != before:
                _write(manifest)


def _backed_up(path: Path, why: str) -> Path:
    names = (f"{path.name}.bak{number if number > 1 else ''}" for number in count(1))
    backup = next(each for each in map(path.with_name, names) if not os.path.lexists(each))
    path.rename(backup)
    logging.getLogger("gearfea").warning("Moved %s to the backup %s: %s.", path, backup.name, why)
    return backup


def digest(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _reason(entry: Entry | None, unchanged: bool) -> str:
    if unchanged:
        return "it belongs to another kind of job"
    if entry and entry.job == INPUT:
        return "it was the input of a job"
    if entry:
        return "it was changed after gearfea wrote it"
    return "it is in the way, and gearfea has no record of writing it"


def _read(folder: Path) -> dict[str, Entry] | None:
    """The folder's entries, or None if the file with the manifest's name is not a manifest."""
    path = folder / MANIFEST
    if not os.path.lexists(path):
        return {}
    try:
        stored = json.loads(path.read_bytes()) if path.is_file() else None
        if not isinstance(stored, dict) or stored["gearfea_files"] != _FORMAT:
            return None
        entries = {name: Entry(**entry) for name, entry in stored["files"].items()}
        return {
            name: replace(entry, job=str(entry.job).strip() or "unknown")
            for name, entry in entries.items()
            if _is_within(name) and _is_within(entry.displaced or name)
        }
    except (OSError, ValueError, KeyError, TypeError, AttributeError):
        return None


def _is_within(name: str) -> bool:
    path = Path(name)
    return bool(path.parts) and not path.anchor and ".." not in path.parts


def _write(manifest: Manifest) -> None:
    if not manifest.is_readable:
        manifest.set_aside(MANIFEST)
    files = {
        name: {key: value for key, value in asdict(entry).items() if value is not None}
        for name, entry in sorted(manifest.entries.items())
    }
    with claimed(manifest.folder, ".running") as stage:
        (stage / MANIFEST).write_text(
            json.dumps({"gearfea_files": _FORMAT, "files": files}), "ascii"
        )
        (stage / MANIFEST).replace(manifest.folder / MANIFEST)
