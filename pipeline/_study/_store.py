"""The study's folder. Every file is written whole or not at all, and named by its inputs."""

import json
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ...surfaces import InputError
from .._ccx import Progress, deck_path
from .._folder import RESULT, STUDY, write_atomically
from .._rate import Result

FORMAT = 1


@dataclass(frozen=True)
class Task:
    """Whole variants in turn, or one CalculiX position of one variant."""

    keys: tuple[str, ...]
    position: int | None = None
    memory: float = 0.0  # bytes
    seconds: float = 0.0  # a generous estimate


@dataclass(frozen=True)
class Store:
    path: Path

    def header(self) -> dict[str, Any]:
        """`command`, `title`, and the `keys` that vary."""
        header = next(self._manifest(), {})
        if header.get("format", FORMAT + 1) > FORMAT:
            raise InputError(
                f"{self.path / STUDY} is empty or from a newer gearfea. Upgrade, or "
                "run the study again."
            )
        return header

    def variants(self) -> Iterator[dict[str, Any]]:
        """Each has its `values`, and either a `key` and its `decks`, or why it is `invalid`."""
        lines = self._manifest()
        next(lines, None)
        return lines

    def _manifest(self) -> Iterator[dict[str, Any]]:
        try:
            with (self.path / STUDY).open(encoding="utf-8") as file:
                yield from map(json.loads, file)
        except (OSError, ValueError) as error:
            raise InputError(
                f"{self.path} holds no readable {STUDY}. Give the folder of `gearfea study -o`, "
                "or run that study again."
            ) from error

    def folder(self, key: str) -> Path:
        return self.path / "variants" / key

    def result(self, key: str) -> Result | None:
        """A file that was cut short counts as missing."""
        try:
            result = json.loads((self.folder(key) / RESULT).read_bytes())
        except (OSError, ValueError):
            return None
        return result if isinstance(result, dict) and "checks" in result else None

    def failure(self, key: str) -> str | None:
        try:
            return (self.folder(key) / "failed.txt").read_text("utf-8", errors="replace")
        except OSError:
            return None

    def fail(self, key: str, reason: str) -> None:
        # On a full disk the variant stays pending, which the next run also picks up.
        with suppress(OSError):
            write_atomically(self.folder(key) / "failed.txt", reason)

    def deck(self, key: str, position: int) -> Path:
        return deck_path(self.folder(key) / "ccx", position)

    def is_solved(self, key: str, position: int) -> bool:
        try:
            with self.deck(key, position).with_suffix(".frd").open("rb") as file:
                file.seek(-16, 2)
                return file.read().rstrip().endswith(b" 9999")
        except OSError:
            return False

    @contextmanager
    def locked(self, progress: Progress) -> Iterator[None]:
        """One run at a time. The system frees the lock when its holder dies."""
        from filelock import FileLock, Timeout

        lock = FileLock(self.path / ".lock")
        try:
            lock.acquire(timeout=0)
        except Timeout:
            progress(f"Waiting for another run in {self.path}")
            lock.acquire()
        try:
            yield
        finally:
            lock.release()
