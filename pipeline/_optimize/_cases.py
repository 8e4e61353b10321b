"""The case of one design, with one sample of its tolerances."""

import re
from pathlib import Path
from typing import Any

from .._case._load import with_overrides
from .._case._paths import value_at
from .._case._schema import Case
from .._model._flanks import FLANKS, flank_table
from .._model._setup import set_up
from ._design import Design, Point
from ._fillets import PREFIX, check_clearance, fillet_keys, fullest_tool

_AMOUNTS = "_relief", "_crowning", "_thinning", "backlash"  # scatter cannot take them below 0
_OF_A_SPECTRUM = "spectrum", "reversals", "logged_reversals"
_NIL_BY_DEFAULT = "twist"
_FLANK = re.compile(r"(pinion|gear)\.modifications\.(left|right)\.(\w+)")


def value_of(case: Case, key: str) -> float | None:
    """The number that a dotted key has in the case, or None. A flank inherits its gear's value."""
    found = value_at(case, key)
    if found is None and (shared := _FLANK.fullmatch(key)):
        table = getattr(case, shared[1]).modifications
        found = getattr(flank_table(table, shared[2]), shared[3], None)
    if found is None and key.endswith(_NIL_BY_DEFAULT):
        return 0.0
    return float(found) if isinstance(found, int | float) else None


class Cases:
    """Makes the case of any point of a design's ranges."""

    def __init__(self, design: Design) -> None:
        self.design = design
        self._whole = design.case.model_dump(exclude_unset=True, exclude_none=True)
        # A long spectrum would take longer to check than a design takes to solve.
        load = {k: v for k, v in self._whole["load"].items() if k not in _OF_A_SPECTRUM}
        self._without_spectrum = self._whole | {
            "load": load | {"torque": abs(design.case.load.torque)}
        }

    def keys(self, point: Point | None) -> dict[str, Any]:
        """The dotted keys that turn the case into the design at `point`; none for None.

        Raises InputError.
        """
        if point is None:
            return {}
        values, table = self.design.values(point), self.design.file.fillet
        keys = {
            **self.design.fixed,
            **{k: v for k, v in values.items() if not k.startswith(PREFIX)},
        }
        if table:
            keys |= fillet_keys(set_up(self.case(keys | fullest_tool(table))).pair, table, values)
            check_clearance(set_up(self.case(keys)).pair, table)
        return keys

    def case(self, keys: dict[str, Any], offsets: Point = (), with_spectrum: bool = False) -> Case:
        """The case with these keys set, and one of the `offsets` added for each tolerance."""
        moved = {}
        for scatter, offset in zip(self.design.scatters, offsets, strict=False):
            for key in self._with_own_flanks(scatter.keys, keys) if offset else ():
                value = keys.get(key, value_of(self.design.case, key) or 0.0) + offset
                moved[key] = max(value, 0.0) if key.endswith(_AMOUNTS) else value
        return with_overrides(
            self._whole if with_spectrum else self._without_spectrum, keys | moved, Path()
        )

    def _with_own_flanks(self, moved: tuple[str, ...], keys: dict[str, Any]) -> list[str]:
        """The `moved` keys, and those of each flank that has its own value of such a
        modification."""
        found = list(moved)
        for table, _, name in (key.rpartition(".") for key in moved):
            for own in (f"{table}.{flank}.{name}" for flank in FLANKS):
                is_given = own in keys or value_at(self.design.case, own) is not None
                found += [own] * (is_given and own not in found)
        return found
