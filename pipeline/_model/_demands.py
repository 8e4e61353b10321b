"""What a case asks of its safety factors."""

import numpy as np

from ...post import Demands, Mode, Standard
from ...rating import Iso
from ...surfaces import MEMBERS
from .._case._spectrum import bins_of
from ._setup import Setup


def demands_of(setup: Setup, iso: Iso) -> Demands:
    """The failure modes that the case gives limits for, and the least safety factors it accepts.

    A limit on either gear asks for that mode on both. `iso` must already hold its scuffing and
    micropitting ratings.
    """
    case, asked = setup.given, dict[tuple[Standard, Mode], tuple[str, ...]]()
    own = ("load.speed", "load.life") if case.load.spectrum else ()  # which the bins stand in for
    missing = tuple(each for each in iso.missing if each not in own)
    for mode, limit, kind in (
        ("pitting", "sigma_Hlim", "contact"),
        ("bending", "sigma_Flim", "bending"),
    ):
        if any(getattr(each.limit_steps, limit, None) for each in iso.members):
            asked |= {("ISO", (name, mode)): missing for name in MEMBERS}
        key = f"allowable_{kind}_stress"
        has = {name: getattr(getattr(case, name).material, key) for name in MEMBERS}
        for name in MEMBERS if any(has.values()) else ():
            asked["AGMA", (name, mode)] = () if has[name] else (f"{name}.material.{key}",)
    for mode, key, rated in (
        ("scuffing", "fzg_stage", iso.scuffing),
        ("micropitting", "permissible_lambda", iso.micropitting),
    ):
        if getattr(case.lubricant, key, None) and rated and rated.missing:
            asked["ISO", (None, mode)] = tuple(each for each in rated.missing if each not in own)
    least: dict[tuple[Standard, str], float] = {
        ("ISO", "pitting"): case.iso.S_Hmin or 1.0,
        ("ISO", "bending"): case.iso.S_Fmin or 1.0,
        ("AGMA", "pitting"): case.agma.S_Hmin or 1.0,
        ("AGMA", "bending"): case.agma.S_Fmin or 1.0,
    }
    return Demands(setup.case.load.flank, _own_bin(setup), least, asked)


def _own_bin(setup: Setup) -> int | None:
    """The index of the first bin that runs at the case's own torque and speed, if any does."""
    load = setup.given.load
    if not load.spectrum:
        return None
    torque, speed, turns = bins_of(setup.given)
    is_own = np.isclose(torque, load.torque, atol=0) & np.isclose(speed, load.speed or 0.0)
    return next(iter(np.flatnonzero(is_own & (turns > 0)).tolist()), None)
