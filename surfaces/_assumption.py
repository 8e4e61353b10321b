"""An input that was left out, and what stands in for it."""

from dataclasses import dataclass
from typing import Annotated, Any

from ._figures import Figure


@dataclass(frozen=True)
class Assumption:
    key: Annotated[str, Figure("Key", meaning="Of the case. Give it to replace the assumption")]
    value: Annotated[Any, Figure("Value", meaning="That stands in, in the key's own unit")]
    reason: Annotated[str, Figure("Reason", meaning="Why this value, and what rests on it")]
