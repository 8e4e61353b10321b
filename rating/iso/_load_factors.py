"""The load factors of ISO 6336-1: K_v by method B, K_Hβ by method C, and K_Hα.

Deviations are in µm and stiffnesses in N/(mm µm), as in the standard. All that depends on the load
or the speed is an array, so that one call serves a whole spectrum.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...surfaces import Array, Gear, Pair, Values
from .._common import small_and_large
from ._duty import Duty
from ._face_mismatch import FaceMismatch, crowned_peak, relieved_peak, shaft_layout
from ._materials import Grade
from ._tolerances import flank_tolerances, pitch_tolerances

LOAD_FACTORS = "K_v", "K_Hbeta", "K_Halpha", "K_Fbeta", "K_Falpha"
_STEEL = 7.83e-6  # kg/mm³
_FULL_LOAD = 100.0  # N/mm. Under less, the teeth are softer and the resonance is wider


class Deviations(NamedTuple):
    """One gear's deviations of base pitch, profile form and helix slope."""

    f_pb: float
    f_falpha: float
    f_Hbeta: float


def tolerated(pair: Pair, gear: Gear, accuracy: int) -> Deviations:
    """The largest deviations that an accuracy class allows. The standard has no racks, so a rack
    takes the pinion's diameter."""
    diameter = 2 * (pair.pinion if gear.is_rack else gear).reference_radius
    pitch = pitch_tolerances(accuracy, gear.module, diameter)[0]
    form, slope = flank_tolerances(accuracy, gear.module, diameter, gear.half.face_width)
    return Deviations(
        1e3 * pitch * math.cos(gear.transverse_pressure_angle), 1e3 * form, 1e3 * slope
    )


@dataclass(frozen=True, eq=False)
class LoadFactors:
    """The five load factors, each with the shape of the loads. A factor that is given stands in
    place of its formula."""

    K_v: Array
    K_Hbeta: Array
    K_Halpha: Array
    K_Fbeta: Array
    K_Falpha: Array
    # For flank and root: what the lead's tolerances add to the load that a solver finds. Neither is
    # more than the K_β that it is part of.
    by_mismatch: tuple[Values, Values] = (1.0, 1.0)
    # The rest is None without deviations, and N without a speed too.
    N: Array | None = None  # the speed over that of the main resonance
    N_S: Array | None = None  # where the main resonance starts
    f_sh: Array | None = None
    F_betax: Array | None = None
    F_betay: Array | None = None


@dataclass(frozen=True, eq=False)
class LoadModel:
    """All that the load factors need of a pair, whatever its load and speed."""

    pair: Pair  # one half of a double helical pair
    duty: Duty
    deviations: tuple[Deviations, Deviations]
    c_prime: float  # under full load
    Z_eps: float
    m_red: float  # kg for each mm of face
    face: FaceMismatch

    @classmethod
    def of(
        cls,
        whole: Pair,
        duty: Duty,
        deviations: tuple[Deviations, Deviations],
        c_prime: float,
        Z_eps: float | None,
        line_load: float,
    ) -> "LoadModel":
        """The model of a whole pair. `line_load` is the nominal F_t / b."""
        pair, slopes = whole.half().pair, (deviations[0].f_Hbeta, deviations[1].f_Hbeta)
        return cls(
            pair,
            duty,
            deviations,
            c_prime,
            Z_eps or pair.transverse_contact_ratio**-0.5,
            1 / sum(1 / _mass(gear) for gear in whole.members),
            FaceMismatch.of(whole, duty, line_load, slopes),
        )

    def under(self, line_load: Array, speed: Values | None) -> LoadFactors:
        """The load factors for line loads F_t K_A K_γ / b in N/mm, and the pinion's speeds per
        minute."""
        pair, given = self.pair, self.duty.factors
        w = np.maximum(line_load, 1e-9)  # every factor has a pole at no load
        velocity = math.inf if speed is None else pitch_velocity(pair, speed)
        c = self.c_prime * np.minimum(w / _FULL_LOAD, 1) ** 0.25
        c_alpha = c * (0.75 * pair.transverse_contact_ratio + 0.25)

        def unless_given(name: str, computed: Values) -> Array:
            return np.asarray(given.get(name, computed) + 0 * w)

        def run_in(deviation: Values, scale: int = 1) -> Array:
            """What running-in leaves. `scale` is 2 for a mismatch across the face."""
            worn = (_worn(each.grade, deviation, velocity, scale) for each in self.duty.members)
            return np.asarray(deviation - sum(worn) / 2)

        f_pb, f_falpha, f_Hbeta = np.max(self.deviations, axis=0)
        N = N_S = None
        dynamic: Values = 1.0
        if speed is not None:
            N = speed * math.pi * pair.pinion.teeth * np.sqrt(self.m_red / c_alpha) / 30000
            N_S = 0.5 + 0.35 * np.sqrt(np.minimum(w / _FULL_LOAD, 1))
            Bp, Bf = c * run_in(f_pb) / w, c * run_in(f_falpha) / w
            dynamic = self._dynamic(N, N_S, Bp, Bf, np.abs(1 - c * self._relief / w))
        K_v = unless_given("K_v", dynamic)

        w_m = w * K_v
        mismatch, deflection = self.face.under(w_m), w_m / (0.85 * c_alpha)

        def face_factor(F_betax: Array) -> Array:
            """K_Hβ for a mismatch. From r = 1 on, the load no longer reaches across the face."""
            r = run_in(F_betax, 2) / (2 * deflection)
            return np.where(r < 1, 1 + r, 2 * np.sqrt(r))

        def as_solved(F_betax: Array) -> Array:
            if not self.face.crowning:
                return face_factor(F_betax)
            return crowned_peak(self.face.crowning, run_in(F_betax, 2), np.asarray(deflection))

        F_betax = np.maximum(mismatch.whole, np.maximum(0.005 * w_m, 0.5 * f_Hbeta))
        # The standard's credits know no upper limit, but a relief alone can crowd the load more.
        by_relief = relieved_peak(self.face.lead, np.asarray(deflection))
        K_Hbeta = unless_given("K_Hbeta", np.maximum(face_factor(F_betax), by_relief))
        K_Fbeta = unless_given("K_Fbeta", K_Hbeta ** root_face_exponent(pair))
        unsolved = as_solved(mismatch.solved + mismatch.unsolved) / as_solved(mismatch.solved)
        unsolved = np.clip(K_Hbeta, 1, unsolved)

        ea = pair.transverse_contact_ratio
        eg, q = ea + pair.overlap_ratio, c_alpha * run_in(max(f_pb, f_falpha)) / (w_m * K_Hbeta)
        K = eg / 2 * (0.9 + 0.4 * q) if eg <= 2 else 0.9 + 0.4 * q * math.sqrt(2 * (eg - 1) / eg)
        # At the upper bounds one tooth pair carries the whole load.
        flank = np.maximum(np.minimum(K, eg / (ea * self.Z_eps**2)), 1)
        root = np.maximum(np.minimum(K, eg / (0.25 * ea + 0.75)), 1)
        K_Halpha, K_Falpha = unless_given("K_Halpha", flank), unless_given("K_Falpha", root)
        return LoadFactors(
            K_v,
            K_Hbeta,
            K_Halpha,
            K_Fbeta,
            K_Falpha,
            (unsolved, np.clip(K_Fbeta, 1, unsolved ** root_face_exponent(pair))),
            N,
            N_S,
            mismatch.f_sh,
            F_betax,
            run_in(F_betax, 2),
        )

    def _dynamic(self, N: Array, N_S: Array, Bp: Array, Bf: Array, Bk: Array) -> Array:
        """K_v. B_p, B_f and B_k weigh pitch errors, profile errors and the changing stiffness."""
        eg = self.pair.transverse_contact_ratio + self.pair.overlap_ratio
        C2, C3, C4, C6 = 0.34, 0.23, 0.9, 0.47
        if eg > 2:
            C2, C3, C6 = 0.57 / (eg - 0.3), 0.096 / (eg - 1.56), 0.12 / (eg - 1.74)
            C4 = max(0.57 - 0.05 * eg, 0) / (eg - 1.44)
        C7 = 0.875 + 0.125 * math.sin(math.pi * (min(max(eg, 1.5), 2.5) - 2))
        if max(each.accuracy or 0 for each in self.duty.members) > 5:
            Bk = np.ones_like(Bk)  # such errors hide what a relief gains
        below = 1 + N * (0.32 * Bp + C2 * Bf + C3 * Bk)
        resonant, above = 1 + 0.32 * Bp + C2 * Bf + C4 * Bk, 0.47 * Bp + C6 * Bf + C7
        beyond = resonant + (above - resonant) * np.clip((N - 1.15) / 0.35, 0, 1)
        return np.where(N <= N_S, below, beyond)

    @property
    def _relief(self) -> float:
        """The lesser of C_a1 + C_f2 and C_a2 + C_f1. A tip has at least what running-in wears."""
        tips, roots = [], []
        for gear, member in zip(self.pair.members, self.duty.members, strict=True):
            form, limit = gear.modifications.on(self.pair.side), member.grade.limits[0]
            worn = 1.5 + ((limit / 97 - 18.45) ** 2 / 18 if limit else 0)
            tips.append(max(1e3 * (form.tip_relief.amount + form.profile_crowning), worn))
            roots.append(1e3 * (form.root_relief.amount + form.profile_crowning))
        return min(tips[0] + roots[1], tips[1] + roots[0])


def root_face_exponent(pair: Pair) -> float:
    """N_F in K_Fβ = K_Hβ ^ N_F, from the face width over the tooth's depth."""
    slender = (g.half.face_width / abs(g.tip_radius - _nominal_root(g)) for g in pair.members)
    q = max(3, min(slender))
    return q**2 / (1 + q + q**2)


def pitch_velocity(pair: Pair, speed: Values) -> Values:
    """The velocity at the reference circle in m/s, for the pinion's speed per minute."""
    return speed * math.pi * pair.pinion.reference_radius / 30000


def _nominal_root(gear: Gear) -> float:
    """The root radius before thinning, which the standard's examples take."""
    return gear.root_radius + gear.sign * gear.module * max(
        gear.profile_shift - gear.generating_shift, 0
    )


def _mass(gear: Gear) -> float:
    """m* = π ρ (d_m⁴ - d_i⁴) / (8 d_b²): the rim's inertia on the line of action, for each mm."""
    if gear.internal or gear.is_rack:
        return math.inf
    outer = gear.tip_radius + _nominal_root(gear)
    inner = 0.0 if gear.rim is None else 2 * (gear.root_radius - gear.rim)
    return math.pi * _STEEL * (outer**4 - inner**4) / (8 * (2 * gear.base_radius) ** 2)


def _worn(grade: Grade, deviation: Values, velocity: Values, scale: int) -> Array:
    """The running-in allowance y_α, or with a `scale` of 2 y_β. An unknown material wears as little
    as a hardened one."""
    limit, share, caps = grade.limits[0], 0.075, (3.0, 3.0, 3.0)
    if grade.family in ("St", "V") and limit:
        share, caps = 160 / limit, (math.inf, 12800 / limit, 6400 / limit)
    elif grade.family == "GG":
        share, caps = 0.275, (math.inf, 22.5 if scale == 2 else 22.0, 11.0)
    cap = np.select([np.less_equal(velocity, 5), np.less_equal(velocity, 10)], caps[:2], caps[2])
    return np.asarray(np.minimum(min(scale * share, 1) * deviation, scale * cap))


def load_notes(whole: Pair, model: LoadModel, found: LoadFactors) -> Iterator[str]:
    """What a reader should know of the factors at one load, where they are computed."""
    duty = model.duty
    given, small = duty.factors, small_and_large(whole)[0]
    if not (0.5 <= small.module <= 70 and 4 <= small.half.face_width <= 1200):
        yield (
            "The tolerances behind ISO's load factors are extrapolated: ISO 1328-1 covers modules "
            "from 0.5 to 70 mm, and faces from 4 to 1200 mm."
        )
    if found.N is None or found.N_S is None:
        if "K_v" not in given:
            yield "ISO's K_v is taken as 1, which is too low for a running pair. Give ⟨speed⟩."
    elif 0.9 * found.N_S < found.N < 1.5:
        assert duty.speed
        where = "within" if found.N_S < found.N <= 1.15 else "near"
        yield (
            f"The pair runs {where} its main resonance, at {found.N:.2f} times the resonant pinion "
            f"speed of {duty.speed / found.N:.0f} rpm. ISO's K_v may be off by 40 % from "
            f"{found.N_S:.2f} to 1.5 times that speed. Change ⟨speed⟩, or analyse the dynamics."
        )
    elif found.N >= 1.5:
        yield (
            f"The pair runs at {found.N:.2f} times its resonant speed, and passes through the main "
            "resonance whenever it starts or stops. ISO's K_v does not cover that."
        )
    if "K_Hbeta" in given:
        return
    shaft = whole.shaft_of(small)
    if duty.f_sh is None and not shaft:
        yield (
            f"ISO's K_Hbeta takes the {small.name} as centred between its bearings. Off centre or "
            f"overhung it is higher: give ⟨{small.name} shaft⟩ or ⟨deformation mismatch⟩."
        )
    elif duty.f_sh is None and duty.K_prime and shaft:
        span, offset, _ = shaft_layout(shaft)
        if offset >= 0.3 * span:
            yield (
                f"ISO's f_sh is extrapolated: the {small.name}'s offset of {offset:.4g} mm is over "
                f"0.3 of the span of {span:.4g} mm. Leave out ⟨layout constant⟩ to have f_sh "
                "computed from the shafts."
            )
    if duty.f_sh is None and model.face.beam_excess > 1.5:
        yield (
            f"As beams, the shafts deform {model.face.beam_excess:.1f} times as far as the formula "
            "behind ISO's K_Hbeta says, so that factor may be too low. The formula leaves out "
            "some loads, such as a helix's thrust. A solved contact includes them."
        )
    if whole.is_double and not whole.floating:
        yield (
            "ISO's K_Hbeta assumes that the two halves share the load evenly. With no floating "
            "member, an axial error loads one of them more. Allow for that in ⟨mesh load factor⟩."
        )
