"""Cases that differ only in their flanks and torque, solved on one prepared lines solver."""

import math
from dataclasses import replace
from typing import Any

from ...post import QuickCycles
from ...solvers.lines import Variant
from ._build_gear import check_against_flank, modifications_of
from ._schema import Case
from ._setup import Setup, set_up
from ._solvable import require_compressible

_GAPS_ONLY: dict[str, Any] = {
    "pinion": {"modifications"},
    "gear": {"modifications"},
    "pair": {"skew", "inclination"},
    "load": {"torque", "power", "force"},
    "title": True,
}
_KEPT = 2  # one for each sense of the torque
_prepared: dict[tuple[str, bool], "QuickCase"] = {}


class QuickCase:
    """One case's gears and bodies, at its own positions."""

    def __init__(self, setup: Setup, is_coarse: bool) -> None:
        require_compressible(setup.case)
        self._setup, self.cycles = setup, QuickCycles(setup.problem, is_coarse)

    def variant(self, case: Case) -> Variant:
        """Raises InputError for modifications that do not fit the flank. Whether such teeth come to
        a point or collide is left to `set_up`."""
        forms = []
        for gear in self._setup.pair.members:
            table = getattr(case, gear.name).modifications
            forms.append(modifications_of(gear.half, table))
            check_against_flank(gear.half.modified(forms[-1]), table)
        torque = self._setup.problem.gear_torque * case.load.torque / self._setup.case.load.torque
        tilts = math.radians(case.pair.inclination), math.radians(case.pair.skew)
        return Variant(forms[0], forms[1], torque, *tilts)


def quick_case(case: Case, is_coarse: bool = False) -> QuickCase:
    """That of an earlier case, if this one differs from it only in the gaps and the torque."""
    key = case.model_dump_json(exclude=_GAPS_ONLY), is_coarse
    found = _prepared.pop(key, None) or QuickCase(set_up(case), is_coarse)
    _prepared[key] = found
    if len(_prepared) > _KEPT:
        del _prepared[next(iter(_prepared))]
    return found


def changes_only_gaps(key: str) -> bool:
    table, name, *_ = [*key.split("."), ""]
    return table != "title" and name in _GAPS_ONLY.get(table, ())


def at_share(variant: Variant, share: float) -> Variant:
    """Under a positive share of its torque, and of the other loads on its shafts."""
    return replace(variant, gear_torque=share * variant.gear_torque, other_loads=share)
