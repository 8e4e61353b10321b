"""An input that was left out, and what stands in for it."""

from dataclasses import dataclass
from typing import Annotated, Any

from ._quantities import Quantity


@dataclass(frozen=True)
class Assumption:
    key: Annotated[str, Quantity("Key", meaning="The case key that was left out")]
    value: Annotated[Any, Quantity("Value", meaning="The assumed value, in the key's unit")]
    reason: Annotated[str, Quantity("Reason", meaning="Why this value, and what rests on it")]
