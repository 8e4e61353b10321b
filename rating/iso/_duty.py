"""What ISO 6336 must know beyond the pair and its torque. None is an input that was not given."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from ._materials import Grade


@dataclass(frozen=True)
class MemberDuty:
    """One gear's material, accuracy, roughness and load cycles."""

    grade: Grade = field(default_factory=Grade)
    accuracy: int | None = None  # the class of ISO 1328-1:2013
    flank_Rz: float | None = None  # µm
    root_Rz: float | None = None  # µm
    meshes: int = 1  # load cycles of a flank in one turn
    cycles: float | None = None  # over the life, where they do not follow from the speed
    idler: bool = False
    factors: Mapping[str, float] = field(default_factory=dict)  # that are given, by symbol


@dataclass(frozen=True)
class Duty:
    """A pair's speed, life, oil and given factors, and each member's own duty."""

    members: tuple[MemberDuty, MemberDuty] = (MemberDuty(), MemberDuty())
    speed: float | None = None  # the pinion's, per minute, relative to the line of centres
    hours: float | None = None
    has_spectrum: bool = False  # which then needs no life at the one torque
    viscosity_40: float | None = None  # mm²/s
    K_gamma: float = 1.0
    # Those of K_v, K_Hbeta, K_Halpha, K_Fbeta and K_Falpha that are given.
    factors: Mapping[str, float] = field(default_factory=dict)
    f_sh: float | None = None  # mm
    f_ma: float | None = None  # mm
    K_prime: float | None = None  # needs a shaft on the smaller member
    limited_pitting: bool = False
    computes_f_ZCa: bool = False  # at each torque, from the flanks' relief
    long_life_factor: float = 0.85  # Z_NT and Y_NT at 1e10 cycles

    @property
    def has_accuracy(self) -> bool:
        return any(member.accuracy for member in self.members)

    @property
    def rates_life(self) -> bool:
        grades = (member.grade for member in self.members)
        return any(each.group or each.sigma_Hlim or each.sigma_Flim for each in grades)
