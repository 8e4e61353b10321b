"""What a design file need not say: its torques, and the modifications of a first design."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from ...post import mismatch_of
from .._case._schema import Case
from .._case._spectrum import at_torque, bins_of
from .._model._flanks import flank_key, own_keys
from .._model._setup import Setup, set_up
from ._design import Variable

_FEW_TORQUES = 6
_SINGLE_STIFFNESS = 14e3 / 206e3  # of a tooth pair for each mm of face, over Young's modulus
_LARGEST = 0.1  # modules of any modification


def own_torques(case: Case) -> tuple[float, ...]:
    """The default torques: the case's, or its spectrum's.

    A long spectrum gives the highest of each sign, and the middle of each quarter of its
    revolutions.
    """
    if not case.load.spectrum:
        return (case.load.torque,)
    torque, _, turns = bins_of(case)
    loaded = (turns > 0) & (np.abs(torque) > 1e-2 * np.abs(torque).max())
    levels, index = np.unique(torque[loaded], return_inverse=True)
    if len(levels) > _FEW_TORQUES:
        shares = np.cumsum(np.bincount(index, turns[loaded])) / turns[loaded].sum()
        chosen = np.searchsorted(shares, [0.125, 0.375, 0.625, 0.875])
        levels = np.unique(levels[[*chosen, -1, 0 if levels[0] < 0 else -1]])
    return tuple(levels.tolist())


def first_design(case: Case, torques: Sequence[float]) -> tuple[list[Variable], dict[str, Any]]:
    """The default variables, and the fixed keys that go with them.

    The variables are both tip reliefs with their length, and the pinion's lead crowning and slope.
    If both flanks are loaded, each has its own slope. Where a flank has its own value of a key,
    that value is varied.
    """
    tops = {max((t for t in torques if t * each > 0), key=abs) for each in torques}
    setups = [set_up(at_torque(case, each)) for each in sorted(tops, key=abs, reverse=True)]
    flanks = [each.case.load.flank for each in setups]

    def reaching(key: str, flanks: Sequence[str]) -> tuple[str, ...]:
        member, _, name = key.split(".")
        table = getattr(case, member).modifications
        if table.flanks != "both":
            return tuple(f"{member}.modifications.{flank}.{name}" for flank in flanks)
        return tuple(dict.fromkeys(flank_key(member, table, flank, name) for flank in flanks))

    (*shared, slope), shapes = _for_one_flank(setups[0])
    variables = [v._replace(keys=sum((reaching(k, flanks) for k in v.keys), ())) for v in shared]
    if len(setups) == 1:
        variables.append(slope._replace(keys=reaching(slope.keys[0], flanks)))
    else:
        variables += [
            _for_one_flank(each)[0][-1]._replace(keys=(f"pinion.modifications.{flank}.lead_slope",))
            for each, flank in zip(setups, flanks, strict=True)
        ]
    return variables, {own: shapes[key] for key in shapes for own in reaching(key, flanks)}


def _for_one_flank(setup: Setup) -> tuple[list[Variable], dict[str, Any]]:
    """The default variables and fixed keys for one loaded flank, with the lead slope last.

    The bounds follow from the deflection of one tooth pair, and from the mismatch across the face.
    """
    whole, pair, problem = setup.pair, setup.pair.half().pair, setup.problem
    modulus = 2 / sum(1 / gear.material.youngs_modulus for gear in pair.members)
    line_load = problem.normal_force / (len(whole.halves) * pair.common_width)
    deflection = line_load / (_SINGLE_STIFFNESS * modulus)
    mismatch = (abs(whole.skew) + abs(whole.inclination)) * pair.common_width
    mismatch += abs(pair.gear.modifications.on(pair.side).lead_slope)
    if found := mismatch_of(problem):
        # The pinion's present slope is in the mismatch, and is to be replaced.
        present = abs(pair.pinion.modifications.on(pair.side).lead_slope)
        mismatch += (abs(found.across_face) + abs(found.bow)) / 1e3 + present

    def most(amount: float) -> float:
        return float(f"{min(amount, _LARGEST * pair.pinion.module):.2g}")

    spans = [
        abs(float(gear.roll(gear.flank_end_radius) - gear.roll(gear.form_radius(pair.side))))
        for gear in pair.members
    ]
    longest = math.floor(100 * min(0.6 * float(np.ptp(pair.path)), *spans)) / 100
    tips = [f"{gear.name}.modifications.tip_relief" for gear in pair.members]
    slope = most(deflection / 2 + 1.5 * mismatch)
    variables = [
        *(Variable((key,), 0.0, most(3 * deflection)) for key in tips),
        Variable(tuple(f"{key}_length" for key in tips), round(longest / 6, 2), longest),
        Variable(
            ("pinion.modifications.lead_crowning",), 0.0, most(1.5 * deflection + mismatch / 2)
        ),
        Variable(("pinion.modifications.lead_slope",), -slope, slope),
    ]
    # A linear relief starts with a kink, whose pressure has no finite peak.
    tables = setup.case.pinion.modifications, setup.case.gear.modifications
    flank = setup.case.load.flank
    given = [
        "tip_relief_shape" in {*each.model_fields_set, *own_keys(each, flank)} for each in tables
    ]
    shapes = {f"{key}_shape": "parabolic" for key, own in zip(tips, given, strict=True) if not own}
    return variables, shapes
