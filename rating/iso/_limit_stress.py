"""The stresses that a flank and a root bear, by ISO 6336-2 and -3, method B.

Each has a limit at the knee of its S-N curve and a static one, which few factors touch. Between
them the whole limit is interpolated, and not the life factor alone.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from ...surfaces import Pair, Values
from .._sn_curve import SNCurve
from ._duty import Duty, MemberDuty
from ._load_factors import pitch_velocity
from ._materials import SURFACE_HARDENED, Grade

Y_ST = 2.0  # the stress correction factor of the test gears that σ_Flim comes from
_LONG_LIFE = 1e10
# By family: the static life factor, the cycles up to which it holds, and those at the knee.
_PITTING = dict.fromkeys(["St", "V", "Eh"], (1.6, 1e5, 5e7))
_PITTING |= {"GG": (1.3, 1e5, 2e6), "NT": (1.3, 1e5, 2e6), "NC": (1.1, 1e5, 2e6)}
_BREAKAGE = {"St": (2.5, 1e4, 3e6), "V": (2.5, 1e4, 3e6), "Eh": (2.5, 1e3, 3e6)}
_BREAKAGE |= {"GG": (1.6, 1e3, 3e6), "NT": (1.6, 1e3, 3e6), "NC": (1.1, 1e3, 3e6)}
# The slip layer's thickness ρ' in mm, over the yield strength, or grey iron's tensile strength.
_SLIP_LAYERS = {
    "St": ((300, 400), (0.0833, 0.0445)),
    "V": ((500, 600, 800, 1000), (0.0281, 0.0194, 0.0064, 0.0014)),
    "GG": ((150, 300), (0.3124, 0.3095)),
    "Eh": ((1,), (0.003,)),
    "NT": ((1,), (0.1005,)),
    "NC": ((1,), (0.1005,)),
}


@dataclass
class Limit:
    """The S-N curve of one flank or root, with its factors and their sources. `curve` is None while
    inputs are `missing`."""

    given: dict[str, float]
    curve: SNCurve | None = None
    knee: Values | None = None  # the limit at a life factor of 1
    factors: dict[str, Values] = field(default_factory=dict)
    sources: dict[str, str] = field(default_factory=dict)
    missing: list[str] = field(default_factory=list)  # as terms
    notes: list[str] = field(default_factory=list)

    def add(
        self,
        name: str,
        formula: Callable[..., Values],
        needs: dict[str, object] | None = None,
        source: str = "computed",
    ) -> None:
        """Record a factor: the given one, or else `formula` of the values that it `needs`. Those
        are keyed by ⟨term⟩, and any that is None is recorded as missing."""
        if name in self.given:
            self.factors[name], self.sources[name] = self.given[name], "given"
        elif absent := [term for term, value in (needs or {}).items() if value is None]:
            self.missing += absent
        else:
            self.factors[name], self.sources[name] = formula(*(needs or {}).values()), source

    def draw(self, knee: Values, static: Values, cycles: tuple[float, ...], last: float) -> None:
        """Set the curve. `cycles` are those of the static limit, of any bend, and of the knee.
        `last` is the life factor at 1e10 cycles."""
        static = np.maximum(static, knee)  # a stress borne for long is borne briefly too
        points = [(cycles[0], static), (cycles[-1], knee), (_LONG_LIFE, last * knee)]
        if len(cycles) == 3:  # where the life factor is 1.3 of its static 1.6
            points.insert(1, (cycles[1], knee * (static / knee) ** math.log(1.3, 1.6)))
        self.knee, self.curve = knee, SNCurve(tuple(points))

    def after(self, name: str, cycles: float | None) -> float | None:
        """The limit stress for that many cycles. It adds the life factor under its `name`."""
        curve, knee = self.curve, self.knee
        if curve is None or knee is None:
            return None
        self.add(name, lambda count: curve.stress(count) / knee, {"⟨life⟩": cycles})
        return float(knee * self.factors[name]) if name in self.factors else None


def _start(name: str, own: MemberDuty, limit: float | None, term: str) -> Limit:
    found = Limit(dict(own.factors))
    if own.grade.group is None:
        found.missing.append(f"⟨{name} group⟩")
    elif limit is None:
        found.missing.append(term)
    return found


def flank_limit(pair: Pair, duty: Duty, index: int, speed: Values | None) -> Limit:
    """σ_HG = σ_Hlim Z_NT Z_L Z_v Z_R Z_W Z_X, of the pinion (0) or the gear (1)."""
    own, name = duty.members[index], pair.members[index].name
    limits = [each.grade.limits[0] for each in duty.members]
    sigma_Hlim, family = limits[index], own.grade.family
    found = _start(name, own, sigma_Hlim, f"⟨{name} flank limit⟩")
    # The film's three factors follow the softer gear.
    S = min(max(min((each for each in limits if each), default=850), 850), 1200)
    C, velocity = S / 4375 + 0.6357, None if speed is None else pitch_velocity(pair, speed)
    radius = 1 / (
        1 / pair.pitch_roll + pair.gear.sign / pair.mate_roll(pair.pinion, pair.pitch_roll)
    )
    roughness: dict[str, object] = {
        f"⟨{gear.name} flank roughness⟩": each.flank_Rz
        for gear, each in zip(pair.members, duty.members, strict=True)
    }

    def lubricant(nu: float) -> float:
        if not 10 <= nu <= 500:
            found.notes.append(
                f"ISO's Z_L covers viscosities from 10 to 500 mm²/s, and ⟨viscosity⟩ is {nu:g}. It "
                f"is {'extrapolated' if nu < 10 else 'taken at 500'}."
            )
        return C + 4 * (1 - C) / (1.2 + 134 / min(nu, 500)) ** 2

    def rough(first: float, second: float) -> float:
        return float((3 / ((first + second) / 2 * (10 / radius) ** (1 / 3))) ** (0.32 - 0.0002 * S))

    found.add("Z_L", lubricant, {"⟨viscosity⟩": duty.viscosity_40})
    found.add(
        "Z_v",
        lambda v: C + 0.02 + 2 * (0.98 - C) * np.sqrt(v / (0.8 * v + 32)),
        {"⟨speed⟩": velocity},
    )
    found.add("Z_R", rough, roughness)
    hardening = _work_hardening(pair, duty, index, float(radius), velocity)
    Z_W, static_Z_W = hardening or (1.0, 1.0)
    found.add("Z_W", lambda: Z_W, source="computed" if hardening else "assumed")
    found.add("Z_X", lambda: 1.0)
    if found.missing or sigma_Hlim is None or family is None:
        return found
    if limits[1 - index] is None and sigma_Hlim > 850:
        found.notes.append(
            f"ISO's Z_L, Z_v and Z_R assume that the {name}'s mate is no softer than it. Give "
            f"⟨{pair.members[1 - index].name} group⟩ and its limits."
        )
    static, *cycles = _PITTING[family]
    if duty.limited_pitting and static == 1.6:
        cycles = [6e5, 1e7, 1e9]
    static *= sigma_Hlim * min(static_Z_W, own.factors.get("Z_W", math.inf))
    knee = sigma_Hlim * math.prod(found.factors.values())
    found.draw(knee, static * found.factors["Z_X"], tuple(cycles), duty.long_life_factor)
    return found


def _work_hardening(
    pair: Pair, duty: Duty, index: int, radius: float, velocity: Values | None
) -> tuple[Values, float] | None:
    """Z_W at the knee and its static value, for a flank that a harder one smooths and hardens.
    None if that cannot be told."""
    own, mate = duty.members[index], duty.members[1 - index]
    soft, group, hard_mate = (
        own.grade.brinell,
        own.grade.group,
        mate.grade.group in SURFACE_HARDENED,
    )
    if group not in ("V", "GGG"):
        return 1.0, 1.0
    if soft is None or mate.grade.group is None:
        return None
    if hard_mate and group == "GGG":
        return max(1.2 - (1.87 * min(max(soft, 162), 344) - 303.6) / 1700, 1.0), 1.0
    if hard_mate:
        if not (own.flank_Rz and mate.flank_Rz and duty.viscosity_40) or velocity is None:
            return None
        RzH = mate.flank_Rz * (10 / radius) ** 0.33 * (mate.flank_Rz / own.flank_Rz) ** 0.66
        RzH = np.clip(RzH / np.maximum(duty.viscosity_40 * velocity / 1500, 1e-9) ** 0.33, 3, 16)
        above = min(max(soft, 130), 470) - 130
        return np.maximum((1.2 - above / 1700) * (3 / RzH) ** 0.15, 1), 1.05 - above / 6800
    u = pair.members[index].teeth / pair.members[1 - index].teeth
    if group == mate.grade.group == "V" and u > 1:
        if mate.grade.brinell is None:
            return None
        if (k := mate.grade.brinell / soft) >= 1.2:
            return 1 + (0.00898 * min(k, 1.7) - 0.00829) * (min(u, 20) - 1), 1.0
    return 1.0, 1.0


def root_limit(pair: Pair, duty: Duty, index: int, q_s: float | None, Y_S: float | None) -> Limit:
    """σ_FG = σ_Flim Y_ST Y_NT Y_δrelT Y_RrelT Y_X Y_M, for a fillet of notch parameter `q_s`."""
    own, gear = duty.members[index], pair.members[index]
    grade, family, sigma_Flim = own.grade, own.grade.family, own.grade.limits[1]
    found = _start(gear.name, own, sigma_Flim, f"⟨{gear.name} root limit⟩")
    if family is None:
        if own.root_Rz is None and "Y_RrelT" not in own.factors:
            found.missing.append(f"⟨{gear.name} root roughness⟩")
        return found

    # An unknown fillet counts as the bluntest in the method's range, and an unknown strength as
    # whichever end of its range gives less.
    strengths, layers = _SLIP_LAYERS[family]
    tried = [grade.yield_strength] if grade.yield_strength else [strengths[0], strengths[-1]]
    notch = min(_notch(float(np.interp(s, strengths, layers)), min(q_s or 1, 8)) for s in tried)
    static_notch = min(_static_notch(grade, each, Y_S or 1.33) for each in tried)
    is_known = q_s is not None and (grade.yield_strength or len(strengths) == 1)

    def rough(Rz: float) -> float:
        if Rz > 40:
            found.notes.append(
                f"ISO's Y_RrelT is extrapolated: the {gear.name}'s root has an Rz of {Rz:g} µm, "
                "and the method ends at 40 µm."
            )
        return _root_roughness(family, Rz)

    found.add("Y_deltarelT", lambda: notch, source="computed" if is_known else "assumed")
    found.add("Y_RrelT", rough, {f"⟨{gear.name} root roughness⟩": own.root_Rz})
    found.add("Y_X", lambda: _size(family, gear.module))
    found.add(
        "Y_M", lambda: 0.7 if own.idler else 1.0, source="computed" if own.idler else "assumed"
    )
    if not found.missing and sigma_Flim:
        static, *cycles = _BREAKAGE[family]
        static *= Y_ST * sigma_Flim * static_notch * float(found.factors["Y_M"])
        knee = Y_ST * sigma_Flim * math.prod(found.factors.values())
        found.draw(knee, static, tuple(cycles), duty.long_life_factor)
    return found


def _notch(layer: float, q_s: float) -> float:
    """Y_δrelT: the support of a steep stress gradient, over that in the test gear of q_s = 2.5."""
    return (1 + math.sqrt(0.2 * layer * (1 + 2 * q_s))) / (1 + math.sqrt(1.2 * layer))


def _static_notch(grade: Grade, strength: float, Y_S: float) -> float:
    if grade.family in ("St", "V") and grade.group != "GTS":
        k = (
            0.93 * (200 / strength) ** 0.25
            if grade.family == "St"
            else 0.82 * (300 / strength) ** 0.25
        )
        return float((1 + k * (Y_S - 1)) / (1 + k))
    slope = {"Eh": 0.44, "NT": 0.2, "NC": 0.2, "V": 0.075}.get(grade.family or "", 0.0)
    return 1 + slope * (Y_S - Y_ST)


def _root_roughness(family: str, Rz: float) -> float:
    """Y_RrelT. The test gear has an Rz of 10 µm."""
    smooth, base, scale, power = 1.025, 4.299, 3.259, 0.005
    if family in ("V", "Eh"):
        smooth, base, scale, power = 1.12, 1.674, 0.529, 0.1
    elif family == "St":
        smooth, base, scale, power = 1.07, 5.306, 4.203, 0.01
    return smooth if Rz < 1 else base - scale * (Rz + 1) ** power


def _size(family: str, module: float) -> float:
    """Y_X falls from a module of 5 mm on, to a floor."""
    fall, floor = {"St": (0.006, 0.85), "V": (0.006, 0.85), "GG": (0.015, 0.7)}.get(
        family, (0.01, 0.8)
    )
    return max(1 - fall * max(module - 5, 0), floor)


def mean_stress_factor(grade: Grade, Y_S: float | None, reversal: Values) -> Values:
    """Y_M of ISO 6336-3 annex B, where `reversal` is the lesser flank load over the greater.

    Y_M = 1 / (1 - R (1 - M) / (1 + M)), with the stress ratio R = -1.2 × reversal, since a root's
    compression is the larger, and the material's sensitivity to mean stress M.
    """
    M = mean_stress_sensitivity(grade, Y_S)
    return 1 / (1 + 1.2 * reversal * (1 - M) / (1 + M))


def mean_stress_sensitivity(grade: Grade, Y_S: float | None) -> float:
    """M of ISO 6336-3 annex B: the amplitude that a root loses for each MPa of mean stress."""
    if grade.group == "Eh" and Y_S:
        return max(0.8 - 0.15 * Y_S, 0.0)
    return 0.4 if grade.group == "IF" or "cast" in (grade.variant or "") else 0.3
