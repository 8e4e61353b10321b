"""What the product says about input that it refuses or doubts."""

from dataclasses import dataclass


class InputError(ValueError):
    """Bad input or a missing program. The text names the key, its value and the remedy."""


@dataclass(frozen=True)
class Diagnosis:
    """A named finding about a gear pair that still works."""

    name: str
    text: str

    def __str__(self) -> str:
        return f"{self.name}: {self.text}"
