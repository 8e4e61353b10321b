"""The study's folder. Every file is written whole or not at all, and named by its inputs."""

import hashlib
import json
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from ...solvers import DeckSolver
from ...solvers.calculix import CalculiX
from ...surfaces import InputError
from .._files._folder import RESULT, STUDY, write_file

FORMAT = 1
JOB = "study"  # who writes, in the record of a folder's files
CASE, FAILED = "case.json", "failed.txt"
# How a solve is run or shown does not change its answer.
NO_INPUT: dict[str, Any] = {"ccx": {"executable", "jobs", "time_limit"}, "report": True}
Claim = tuple[str, int | None]  # a variant's key, and a position if the task is only that


@dataclass(frozen=True)
class Task:
    """Whole variants in turn, or one CalculiX position of one variant."""

    keys: tuple[str, ...]
    position: int | None = None
    memory: float = 0.0  # bytes
    seconds: float = 0.0  # a generous estimate

    @property
    def claims(self) -> list[Claim]:
        return [(key, self.position) for key in self.keys]


@dataclass(frozen=True)
class Store:
    """A study's folder. Each variant has a subfolder, named by its key: a digest of its inputs."""

    path: Path
    command: str = "run"  # whose results it reads and writes
    solver: DeckSolver = field(default_factory=CalculiX)  # whose decks it holds

    def as_recorded(self) -> "Store":
        """This store with the command of the study's latest run."""
        return replace(self, command=self.header()["command"])

    def header(self) -> dict[str, Any]:
        """The manifest's first line: `command`, `title`, and the `keys` that vary."""
        header = next(self.manifest(), {})
        if not isinstance(header, dict) or header.get("format") != FORMAT:
            raise InputError(
                f"{self.path / STUDY} is not the record of a study, or is from a newer gearfea. "
                "Upgrade gearfea, or run the study again."
            )
        return header

    def variants(self) -> Iterator[dict[str, Any]]:
        """The manifest's variants.

        Each has its `values`, and either a `key` and its `decks`, or why it is `invalid`. Its row
        may give it a `name` and a `warning`.
        """
        lines = self.manifest()
        next(lines, None)
        return lines

    def manifest(self) -> Iterator[dict[str, Any]]:
        """The lines of study.jsonl: the header, and then the variants."""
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

    def inputs(self, key: str) -> str | None:
        """A digest of all in the variant's stored case that bears on its answer."""
        try:
            case = json.loads((self.folder(key) / CASE).read_bytes())
            ccx = {name: each for name, each in case["ccx"].items() if name not in NO_INPUT["ccx"]}
        except (OSError, ValueError, TypeError, KeyError, AttributeError):
            return None
        return digest(case | {"ccx": ccx, "report": None})

    def result(self, key: str) -> dict[str, Any] | None:
        """A variant's stored result. None if it is missing, cut short, or another command's."""
        try:
            result = json.loads((self.folder(key) / RESULT).read_bytes())
        except (OSError, ValueError):
            return None
        if not (isinstance(result, dict) and "checks" in result):
            return None
        made = {"root": "root", "planet": "planet", "run": "solutions"}
        command = next((name for name, part in made.items() if result.get(part)), "rate")
        return result if command == self.command else None

    def failure(self, key: str) -> str | None:
        """The stored reason why a variant failed, or None."""
        try:
            return (self.folder(key) / FAILED).read_text("utf-8", errors="replace")
        except OSError:
            return None

    def fail(self, key: str, reason: str) -> None:
        """Store the reason why a variant failed."""
        # On a full disk the variant stays pending, which the next run also picks up.
        with suppress(OSError, InputError):
            write_file(self.folder(key), FAILED, reason, JOB)

    def is_settled(self, claim: Claim) -> bool:
        """Whether the work has its result, or a reason for having none."""
        key, position = claim
        solved = position is not None and self.is_solved(key, position)
        return solved or self.failure(key) is not None or self.result(key) is not None

    def deck(self, key: str, position: int) -> Path:
        return self.solver.deck(self.folder(key) / self.solver.name, position)

    def is_solved(self, key: str, position: int) -> bool:
        return self.solver.is_solved(self.deck(key, position))


def digest(*parts: Any) -> str:
    """16 hexadecimal digits that identify these JSON values."""
    return hashlib.sha256(json.dumps(parts, sort_keys=True).encode()).hexdigest()[:16]
