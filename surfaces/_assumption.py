"""An input that was left out, and what stands in for it."""

from dataclasses import dataclass
from typing import Annotated, Any

from ._quantities import Quantity


@dataclass(frozen=True)
class Assumption:
    key: Annotated[str, Quantity("Key", meaning="Of the case. Give it to replace the assumption")]
    value: Annotated[Any, Quantity("Value", meaning="That stands in, in the key's own unit")]
    reason: Annotated[str, Quantity("Reason", meaning="Why this value, and what rests on it")]
