"""Cases that differ only in their flanks and torque, solved on one prepared lines solver."""

import math
from typing import Any

from ...post import QuickCycles
from ...solvers.lines import Variant
from .._case._lubricant import pinion_speed
from .._case._schema import Case
from .._case._shaft_loads import has_unlike_loads
from ._assumed_shaft import has_assumed_bearings
from ._modifications import check_against_flank, modifications_of
from ._setup import Setup, set_up
from ._solvable import require_compressible

_GAPS_ONLY: dict[str, Any] = {
    "pinion": {"modifications"},
    "gear": {"modifications"},
    "pair": {"skew", "inclination"},
    "load": {"torque", "power", "force"},
    "title": True,
    "iso": True,
}
_prepared: dict[tuple[str, bool, float | None], "QuickCase"] = {}


class QuickCase:
    """A case's gears and bodies, prepared once for the lines solver at the case's positions."""

    def __init__(self, setup: Setup, is_coarse: bool) -> None:
        require_compressible(setup.case)
        speed = pinion_speed(setup.case, setup.pair.ratio) or 0.0
        self._setup, self.cycles = setup, QuickCycles(setup.problem, is_coarse, speed)

    def variant(self, case: Case) -> Variant:
        """The flanks, torque and misalignment of a like case, as a variant of this one.

        Raises InputError for modifications that do not fit the flank. Only `set_up` checks for
        pointed or colliding teeth.
        """
        forms = []
        for gear in self._setup.pair.members:
            table = getattr(case, gear.role).modifications
            forms.append(modifications_of(gear.half, table))
            check_against_flank(gear.half.modified(forms[-1]), table)
        share = case.load.torque / self._setup.case.load.torque
        tilts = math.radians(case.pair.inclination), math.radians(case.pair.skew)
        shafts = self._setup.pair.shafts
        follows = any(load.follows_torque for shaft in shafts for load in shaft.loads)
        torque = share * self._setup.problem.gear_torque
        return Variant(forms[0], forms[1], torque, *tilts, share if follows else 1.0)


def quick_case(case: Case, is_coarse: bool = False, kept: int = 2) -> QuickCase:
    """The prepared solver for a case whose torque is positive.

    One of the last `kept` is reused if its case differs only in keys that `changes_only_gaps`.
    """
    torque = None if changes_only_gaps(case, "load.torque") else case.load.torque
    key = case.model_dump_json(exclude=_GAPS_ONLY), is_coarse, torque
    found = _prepared.pop(key, None) or QuickCase(set_up(case), is_coarse)
    _prepared[key] = found
    for stale in list(_prepared)[:-kept]:
        del _prepared[stale]
    return found


def changes_only_gaps(case: Case, key: str) -> bool:
    """Whether a dotted key can change without preparing the bodies again.

    The torque can, unless it changes a bearing's stiffness or only some of the shafts' loads.
    """
    table, name, *_ = [*key.split("."), ""]
    if table == "load" and (has_assumed_bearings(case) or has_unlike_loads(case)):
        return False
    return table not in ("title", "iso") and name in _GAPS_ONLY.get(table, ())
