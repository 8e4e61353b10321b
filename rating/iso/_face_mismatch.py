"""The mismatch across the face that ISO 6336-1's method C turns into K_Hβ. It is in µm here.

The method loads a face whose gap is a straight line. Any other gap counts as the straight one with
the same peak load, which is twice its mean over its lowest point. For the parabola of a twisted
pinion that gives the standard's own 1.33 f_sh.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ...surfaces import Array, Gear, Pair, Shaft, Values, flank_form
from .._common import small_and_large
from ..mechanics._mismatch import pitch_normal, shaft_gaps
from ._duty import Duty

_SAMPLES, _SLICES = 13, 24
_PARABOLA = 1.33  # the straight mismatch over f_sh
_RIGID = 1e12  # N/mm; finite, since two bearings may share a place


class Mismatch(NamedTuple):
    """The mismatch across the face and its parts, each with the shape of the loads."""

    f_sh: Array
    whole: Array  # 1.33 B_1 f_sh + B_2 f_ma, with the known misalignment
    solved: Array  # what a solver finds too, from the shafts, the alignment and the lead slope
    unsolved: Array  # what it does not: the tolerances, and a pinion that has no shaft


@dataclass(frozen=True, eq=False)
class FaceMismatch:
    """The gaps across a pair's face, by cause. Gaps are (half, sample), less their mean. A rate is
    a gap in µm for each N/mm of F_t / b."""

    by_beams: Array  # the gap of the shafts as beams, as a rate
    by_shafts: Array  # the same, with the standard's formula for the smaller member's own share
    fixed: Array  # that of skew, inclination and lead slopes
    steady: Array  # that of the shafts' constant loads
    counts_steady: bool  # a given f_sh stands for them too
    estimate: float  # the rate of any further f_sh, whose direction is not known
    has_shaft: bool  # the smaller member
    f_ma: float
    crowning: float
    end_relief: float
    lead: Array  # the relief at even places across the face, however it was made
    # The mismatch on rigid bearings, if any are assumed. The standard's formula leaves bearings
    # out, so a guess at them may only add to it.
    on_rigid: "FaceMismatch | None" = None
    counts_assumed: bool = True  # False with a given K′: assumed bearings then add nothing

    @classmethod
    def of(
        cls, pair: Pair, duty: Duty, line_load: float, slopes: tuple[float, float]
    ) -> "FaceMismatch":
        """The mismatch of a whole pair. `line_load` is the F_t / b at which a given f_sh holds, as
        do the shafts' loads that follow the torque. `slopes` are the members' f_Hβ."""
        small, half = small_and_large(pair)[0], pair.half().pair
        own, rest = _beam_gaps(_with_loads(pair, following=True), line_load)
        K_prime = (
            _layout_constant(small, pair.shaft_of(small)) if duty.K_prime is None else duty.K_prime
        )
        gaps, estimate = own + rest, _method_c(pair, K_prime)
        by_beam = float(_straight(own)) / _PARABOLA
        if duty.f_sh is not None:
            gaps, estimate = 0 * gaps, 1e3 * duty.f_sh / line_load
        elif K_prime is not None and by_beam:
            gaps, estimate = own * estimate / by_beam + rest, 0.0  # the beam tells the direction
        else:  # a beam is too stiff under a gear, so a centred pinion's estimate is the least
            estimate = max(estimate - by_beam, 0.0)
        forms = [gear.modifications.on(pair.side) for gear in half.members]
        return cls(
            own + rest,
            gaps,
            _fixed_gaps(pair),
            _steady_gaps(pair),
            duty.f_sh is None,
            estimate,
            pair.shaft_of(small) is not None,
            math.hypot(*slopes) if duty.f_ma is None else 1e3 * duty.f_ma,
            1e3 * sum(each.lead_crowning for each in forms),
            1e3 * sum(each.end_relief.amount for each in forms if len(each.ends) == 2),
            1e3 * flank_form(half).lead,
            None if (rigid := _on_rigid(pair)) is pair else cls.of(rigid, duty, line_load, slopes),
            duty.K_prime is None,
        )

    def under(self, line_load: Array) -> Mismatch:
        """The mismatch under an array of mean line loads F_m / b."""
        steady = self.counts_steady * self.steady
        deformed = _straight(line_load[..., None, None] * self.by_shafts + steady)
        f_sh = line_load * self.estimate + deformed / _PARABOLA
        # The standard's B_1 and B_2 for crowning of (f_ma + f_sh) / 2 and of f_ma / 2. It names no
        # amount of end relief, so that takes the first of these too.
        enough = (self.f_ma + f_sh) / 2
        half_crowned = self.crowning > 0 and self.crowning >= self.f_ma / 2
        earned = [self.crowning >= enough, self.end_relief >= enough]
        B1 = np.select(earned, [0.5, 0.7], 1.0)
        B2 = 0.5 if half_crowned else np.select(earned, [0.5, 0.7], 1.0)

        def parts(
            rates: Array, steady: Array, B1: Values, B2: Values
        ) -> tuple[Array, Array, Values]:
            """The mismatch from known gaps, from the estimated deformation, and from
            manufacture."""
            load = np.asarray(B1 * line_load)
            known = _straight(load[..., None, None] * rates + steady + self.fixed)
            return known, _PARABOLA * load * self.estimate, B2 * self.f_ma

        # A solver has the crowning itself, which those credits only stand for.
        solved, estimated, made = parts(
            self.by_beams, self.steady, *((1, 1) if self.crowning else (B1, B2))
        )
        whole = np.asarray(sum(parts(self.by_shafts, steady, B1, B2)))
        if self.on_rigid:
            held = self.on_rigid.under(line_load)
            is_worse = self.counts_assumed & (whole > held.whole)
            f_sh, whole = np.where(is_worse, f_sh, held.f_sh), np.where(is_worse, whole, held.whole)
        return Mismatch(f_sh, whole, solved, made + estimated * (not self.has_shaft))

    @property
    def beam_excess(self) -> float:
        """The beams' f_sh over the one that is used."""
        used = _PARABOLA * self.estimate + _straight(self.by_shafts)
        return float(_straight(self.by_beams) / used) if used else 0.0


def crowned_peak(crowning: float, mismatch: Array, deflection: Array) -> Array:
    """The peak over the mean load of a face on even springs, with the gap g = C u² + F u / 2 for u
    from -1 to 1. `deflection` is that of an even load. Without crowning this is the standard's.
    """
    u = np.linspace(-1, 1, 2 * _SLICES + 1)[1::2]
    approach = _approach(crowning * u**2 + mismatch[..., None] * u / 2, deflection)
    lowest = np.minimum(mismatch / (4 * crowning), 1)  # where the gap is least, as -u
    least = crowning * lowest**2 - mismatch * lowest / 2
    return np.asarray((approach - least) / deflection)


def relieved_peak(lead: Array, deflection: Array) -> Array:
    """The peak over the mean load of an aligned face on even springs, with any `lead` relief, given
    at even places from end to end."""
    gaps = np.interp(np.linspace(0, 1, 2 * _SLICES + 1)[1::2], np.linspace(0, 1, len(lead)), lead)
    return np.asarray(_approach(gaps - gaps.min(), deflection) / deflection)


def _approach(gaps: Array, deflection: Array) -> Array:
    """The approach of even springs over gaps, (..., slice). If the k lowest of n gaps bear, it is
    (n × deflection + their sum) / k, and the true approach is the least of those."""
    total = _SLICES * deflection[..., None] + np.sort(gaps).cumsum(-1)
    return np.asarray((total / np.arange(1, _SLICES + 1)).min(axis=-1))


def _straight(gaps: Array) -> Array:
    """The straight mismatch that stands for (..., half, sample) gaps whose mean is 0."""
    return np.asarray(np.abs(2 * gaps.min(axis=(-2, -1))))


def _about_mean(pair: Pair, gaps: Array) -> Array:
    """Gaps, (half, sample), less their mean by Simpson's rule. A floating member takes up any step
    between the halves."""
    weights = np.array([1, *[4, 2] * (_SAMPLES // 2 - 1), 4, 1]) / (3 * (_SAMPLES - 1))
    means = (gaps @ weights)[:, None]
    return np.asarray(gaps - (means if pair.floating else means.mean()))


def _beam_gaps(pair: Pair, line_load: float) -> tuple[Array, Array]:
    """The rates of the smaller member's own bending and twist, and of all the rest."""
    slant = math.cos(pair.pinion.base_helix_angle)
    force = line_load * pair.common_width / slant / math.cos(pair.pinion.transverse_pressure_angle)
    small, parts = small_and_large(pair)[0], np.zeros((2, len(pair.halves), _SAMPLES))
    for name, causes in shaft_gaps(pair, force, _SAMPLES).items():
        for cause, gap in causes.items():
            is_own = name == small.role and cause in ("bending", "shear", "torsion")
            parts[int(not is_own)] += 1e3 * gap / slant / line_load  # in the transverse plane
    return _about_mean(pair, parts[0]), _about_mean(pair, parts[1])


def _steady_gaps(pair: Pair) -> Array:
    total = np.zeros((len(pair.halves), _SAMPLES))
    if any(not each.follows_torque for shaft in pair.shafts for each in shaft.loads):
        for causes in shaft_gaps(_with_loads(pair, following=False), 0.0, _SAMPLES).values():
            total += sum(causes.values())
    return _about_mean(pair, 1e3 * total / math.cos(pair.pinion.base_helix_angle))


def _with_loads(pair: Pair, following: bool) -> Pair:
    """The pair with only those of its shafts' loads that follow the torque, or only those that do
    not."""

    def kept(shaft: Shaft) -> Shaft:
        return replace(shaft, loads=tuple(e for e in shaft.loads if e.follows_torque == following))

    return _with_shafts(pair, kept)


def _on_rigid(pair: Pair) -> Pair:
    """The pair with each bearing of assumed stiffness made rigid."""

    def held(shaft: Shaft) -> Shaft:
        own = (
            replace(b, radial_stiffness=_RIGID, is_assumed=False) if b.is_assumed else b
            for b in shaft.bearings
        )
        return replace(shaft, bearings=tuple(own))

    return _with_shafts(pair, held)


def _with_shafts(pair: Pair, change: Callable[[Shaft], Shaft]) -> Pair:
    """The pair on changed shafts, or the same object if nothing changes."""
    shafts = tuple(map(change, pair.shafts))
    return pair if shafts == pair.shafts else replace(pair, shafts=shafts)


def _fixed_gaps(pair: Pair) -> Array:
    gaps = []
    for half in (each.pair for each in pair.halves):
        z = np.linspace(*half.face, _SAMPLES)
        slope = sum(g.modifications.on(pair.side).lead_slope / g.face_width for g in half.members)
        tilt = pitch_normal(half) @ (half.tilt[:, 2] - [0, 0, 1])
        gaps.append(slope * z + tilt * (z - half.pivot))
    return _about_mean(pair, 1e3 * np.array(gaps) / math.cos(pair.pinion.base_helix_angle))


def _method_c(pair: Pair, K_prime: float | None) -> float:
    """f_sh / (F_m / b) = 0.023 (|0.7 + K' l s (d_1 / d_sh)⁴ / d_1²| + 0.3) (b / d_1)².

    Without K' the pinion is centred. Of a double helical pinion, the half next to the torque is
    twisted three times as far, since the other half's torque passes through it: 0.046 for 0.023,
    and 1.2 for 0.7, with b that of one half.
    """
    small = small_and_large(pair)[0]
    d1, bending = 2 * small.reference_radius, 0.0
    if K_prime and (shaft := pair.shaft_of(small)):
        span, offset, diameter = shaft_layout(shaft)
        bending = K_prime * span * offset * (d1 / diameter) ** 4 / d1**2
    scale, torsion = (0.046, 1.2) if pair.is_double else (0.023, 0.7)
    scale *= 206000 / small.material.youngs_modulus  # the constants are those of steel
    return scale * (abs(torsion + bending) + 0.3) * (pair.half().pair.common_width / d1) ** 2


def _layout_constant(gear: Gear, shaft: Shaft | None) -> float | None:
    """K' of a plain shaft on two bearings; None for one that the formula does not cover.

    Twist loads the end of the face that is next to the torque, and bending the end that is next to
    the nearer bearing. K' is positive where those are the same end.
    """
    if not (gear.support and shaft):
        return None
    places = [each.z for each in shaft.bearings if each.radial_stiffness]
    if len(places) != 2 or any(each.tilt_stiffness for each in shaft.bearings):
        return None
    span, offset, diameter = shaft_layout(shaft)
    is_hollow = any(each.bore_radius > each.radius / 2 for each in shaft.sections)
    if offset >= 0.3 * span or is_hollow:
        return None
    if places[0] * places[1] > 0:
        return 1.33  # overhung
    stiffens = gear.support.seat_radius is None and 2 * gear.reference_radius >= 1.15 * diameter
    return (0.48 if stiffens else 0.8) * (-1 if sum(places) * shaft.torque_at > 0 else 1)


def shaft_layout(shaft: Shaft) -> tuple[float, float, float]:
    """The standard's l, s and d_sh: the span of the outer bearings, the gear's distance from
    mid-span or its overhang, and the diameter of the plain shaft that bends as much on average."""
    places = [each.z for each in shaft.bearings if each.radial_stiffness]
    first, last = min(places), max(places)
    offset = abs(first + last) / 2 if first <= 0 <= last else min(abs(first), abs(last))
    along = np.linspace(min(first, 0.0), max(last, 0.0), 201)[1::2].tolist()
    inner, outer = 2 * np.array([shaft.annulus(z) for z in along]).T
    return last - first, offset, float(np.mean(1 / (outer**4 - inner**4)) ** -0.25)
