"""What a design file need not say: its torques, and the modifications of a first design."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from ...post import mismatch_of
from .._case._schema import Case
from .._case._setup import Setup
from .._case._spectrum import bins_of
from ._design import Variable

_FEW_TORQUES = 6
_SINGLE_STIFFNESS = 14e3 / 206e3  # of a tooth pair for each mm of face, over Young's modulus
_LARGEST = 0.1  # modules of any modification


def own_torques(case: Case) -> tuple[float, ...]:
    """The case's, or its spectrum's. Of many: the highest of each sign, and four by turns."""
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


def first_design(setup: Setup, torque: float) -> tuple[list[Variable], dict[str, Any]]:
    """Both tip reliefs with their length, and the pinion's lead crowning and slope. The bounds
    follow from how far the highest `torque` bends one pair of teeth, and from the mismatch."""
    share, whole = torque / setup.case.load.torque, setup.pair
    pair, problem = whole.half().pair, setup.problem
    modulus = 2 / sum(1 / gear.material.youngs_modulus for gear in pair.members)
    line_load = share * problem.normal_force / (len(whole.halves) * pair.common_width)
    deflection = line_load / (_SINGLE_STIFFNESS * modulus)
    mismatch = (abs(whole.skew) + abs(whole.inclination)) * pair.common_width
    mismatch += abs(pair.gear.modifications.on(pair.side).lead_slope)
    if found := mismatch_of(replace(problem, gear_torque=share * problem.gear_torque)):
        mismatch += (abs(found.across_face) + abs(found.bow)) / 1e3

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
    members = setup.case.pinion, setup.case.gear
    given = ["tip_relief_shape" in each.modifications.model_fields_set for each in members]
    shapes = {f"{key}_shape": "parabolic" for key, own in zip(tips, given, strict=True) if not own}
    return variables, shapes
