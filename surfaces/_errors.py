"""Errors for input that is refused, and warnings for input that still works."""

from dataclasses import dataclass


class InputError(ValueError):
    """Bad input or a missing program. The text names the key, its value and the remedy."""


@dataclass(frozen=True)
class Diagnosis:
    """A named warning about a gear or a pair that still works."""

    name: str
    text: str

    def __str__(self) -> str:
        return f"{self.name}: {self.text}"
