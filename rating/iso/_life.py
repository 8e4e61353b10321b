"""ISO 6336 from the nominal stresses to safety factors, at one load or at many."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from ...surfaces import Array, Pair, Values
from .._life_results import IsoLimitSteps, IsoLoadSteps
from .._results import Iso, IsoMember
from .._sn_curve import SNCurve
from ._credits import RELIEVED, UNRELIEVED, Credit, profile_credit
from ._duty import Duty
from ._limit_stress import (
    Limit,
    flank_limit,
    mean_stress_factor,
    mean_stress_sensitivity,
    root_limit,
)
from ._load_factors import LOAD_FACTORS, LoadFactors, LoadModel, load_notes, tolerated
from ._stresses import IsoFactors, rate_iso


@dataclass(frozen=True, eq=False)
class Loaded:
    """ISO's load factors and stresses under arrays of torque and speed. Stresses are by member, and
    None where ISO gives none."""

    outer: float  # K_A K_γ
    factors: LoadFactors
    sigma_H: tuple[Array | None, ...]
    sigma_F: tuple[Array | None, ...]


@dataclass(frozen=True, eq=False)
class IsoLife:
    """A pair's rating. The geometry is worked out once, and then serves any load and speed.

    Members are 0 for the pinion and 1 for the gear. The `pair` and the torques are the whole
    pair's, though a double helical one is rated as one half under half of the torque.
    """

    pair: Pair
    pinion_torque: float  # N mm
    factors: IsoFactors
    duty: Duty

    def under(self, pinion_torque: Values, speed: Values | None, K_A: float = 1.0) -> Loaded:
        """The load factors and stresses at torques in N mm on the same flanks, and at the pinion's
        speeds per minute."""
        ratio = np.abs(pinion_torque) / self.pinion_torque * K_A * self.duty.K_gamma
        if speed is not None:
            ratio, speed = np.broadcast_arrays(ratio, np.abs(speed))
        if self._model:
            found = self._model.under(np.asarray(self._line_load * ratio), speed)
        else:
            given: list[Any] = [
                self.duty.factors.get(name, 1.0) + 0 * ratio for name in LOAD_FACTORS
            ]
            found = LoadFactors(*given)
        flank = np.sqrt(ratio * found.K_v * found.K_Hbeta * found.K_Halpha)
        root = ratio * found.K_v * found.K_Fbeta * found.K_Falpha
        sigma_H0, members = self._nominal.sigma_H0, self._nominal.members
        Z_BD = self._single_pair_factors(np.abs(pinion_torque))
        return Loaded(
            K_A * self.duty.K_gamma,
            found,
            tuple(z * sigma_H0 * flank if z is not None and sigma_H0 else None for z in Z_BD),
            tuple(m.sigma_F0 * root if m.sigma_F0 else None for m in members),
        )

    @cached_property
    def loaded(self) -> Loaded:
        """The load factors and stresses at the pair's own torque and speed, with its K_A."""
        return self.under(self.pinion_torque, self.duty.speed, self.factors.K_A)

    def flank_curve(self, member: int, speed: Values | None) -> SNCurve | None:
        """A flank's S-N curve at the pinion's speeds, which set the oil film. None where an input
        is `missing`."""
        return self._flank(member, None if speed is None else np.abs(speed)).curve

    def root_curve(self, member: int, reversal: float = 0.0) -> SNCurve | None:
        """A root's S-N curve, or None where an input is `missing`. `reversal` is the lesser over
        the greater of the loads on the two flanks. It lowers the curve, unless the member is an
        idler or its Y_M is given."""
        curve, own = self._root(member).curve, self.duty.members[member]
        if curve is None or own.idler or "Y_M" in own.factors:
            return curve
        Y_M = mean_stress_factor(own.grade, self._nominal.members[member].Y_S, reversal)
        return SNCurve(tuple((cycles, Y_M * stress) for cycles, stress in curve.points))

    def mean_stress_weight(self, member: int) -> float:
        """The root stress that one MPa of steady stress counts as, against `root_curve` and σ_FG.

        A root bears σ_a + M σ_m, and a pulsating σ has σ_a = σ_m = σ / 2, which makes it
        2 M / (1 + M). A limit that is lowered by Y_M has the weight lowered with it.
        """
        own = self.duty.members[member]
        M = mean_stress_sensitivity(own.grade, self._nominal.members[member].Y_S)
        return 2 * M / (1 + M) * float(self._root(member).factors.get("Y_M", 1.0))

    def mesh_stiffness(self, pinion_torque: Array) -> Array:
        """The mesh stiffness c_γα at those torques, without K_A. Under 100 N/mm it falls as the
        fourth root of the load."""
        own = self._line_load * self._nominal.K_A
        load = self._line_load * self.duty.K_gamma * pinion_torque / self.pinion_torque
        softer = np.minimum(load, 100) / min(own, 100)
        return np.asarray(self._nominal.c_gamma_alpha * softer**0.25)

    def missing(self, speed: Values | None) -> list[str]:
        """The ⟨terms⟩ of the inputs that the four curves lack."""
        limits = (each for m in (0, 1) for each in (self._flank(m, speed), self._root(m)))
        return list(dict.fromkeys(term for each in limits for term in each.missing))

    def cycles(self, member: int, hours: Values, speed: Values) -> Values:
        """The load cycles of one flank in that many hours, at the pinion's speeds. A rack's tooth
        is taken to meet the pinion once in each of the pinion's turns."""
        ratio = self.pair.ratio if member and not self.pair.gear.is_rack else 1.0
        return 60 * hours * np.abs(speed) / ratio * self.duty.members[member].meshes

    @cached_property
    def rating(self) -> Iso:
        """The whole rating at the pair's own torque and speed."""
        nominal, duty, found = self._nominal, self.duty, self.loaded.factors
        notes, missing = list(nominal.notes), self.missing(duty.speed)
        pinion, gear = (self._member(index, notes, missing) for index in (0, 1))
        sources = {name: self._source(name) for name in LOAD_FACTORS}
        missing = list(dict.fromkeys(missing))
        if self._model:
            notes += load_notes(self.pair, self._model, found)
        if duty.rates_life:
            wanted = [] if duty.has_spectrum else missing
            if wanted:
                notes.append(
                    f"Some of ISO's safety factors lack an input. Give {', '.join(wanted)}."
                )
        return replace(
            nominal,
            K_A=self.factors.K_A,
            K_gamma=duty.K_gamma,
            **{name: float(getattr(found, name)) for name in LOAD_FACTORS},  # type: ignore[arg-type]
            sources=sources,
            load_steps=self._load_steps(self._model) if self._model else None,
            pinion=pinion,
            gear=gear,
            missing=tuple(missing),
            notes=tuple(dict.fromkeys(notes)),
        )

    @cached_property
    def _nominal(self) -> Iso:
        return self._nominal_with(float(self._f_ZCa(self.pinion_torque)))

    def _f_ZCa(self, pinion_torque: Values) -> Values:
        if not self.duty.computes_f_ZCa:
            return self.factors.f_ZCa
        earned = self._credit.earned(pinion_torque / len(self.pair.halves))
        return earned * RELIEVED + (1 - earned) * UNRELIEVED

    def _nominal_with(self, f_ZCa: float) -> Iso:
        """The nominal rating for one f_ZCa. K_γ goes in with K_A, which only the stiffness takes
        here."""
        factors = replace(self.factors, K_A=self.factors.K_A * self.duty.K_gamma, f_ZCa=f_ZCa)
        return rate_iso(self.pair.half().pair, self.pinion_torque / len(self.pair.halves), factors)

    @cached_property
    def _credit(self) -> Credit:
        return profile_credit(self.pair.half().pair)

    def _single_pair_factors(self, pinion_torque: Values) -> list[Any]:
        """Z_B and Z_D, or None. They hold √f_ZCa times the overlap ratio up to 1, and a relief that
        earns its credit at one torque may not at another."""
        rated = self._nominal
        overlap = min(self.pair.overlap_ratio, 1.0) * (rated.edition == 2019)
        more = overlap * (np.sqrt(self._f_ZCa(pinion_torque)) - rated.f_ZCa**0.5)
        return [each.Z_BD and each.Z_BD + more for each in rated.members]

    @property
    def _line_load(self) -> float:
        return self._nominal.F_t / self.pair.half().pair.common_width

    @cached_property
    def _model(self) -> LoadModel | None:
        if not self.duty.has_accuracy:
            return None
        first, second = (member.accuracy or 0 for member in self.duty.members)
        pair, nominal = self.pair, self._nominal
        deviations = (
            tolerated(pair, pair.pinion, first or second),
            tolerated(pair, pair.gear, second or first),
        )
        stiffness = nominal.c_prime / min(self._line_load * nominal.K_A / 100, 1) ** 0.25
        return LoadModel.of(pair, self.duty, deviations, stiffness, nominal.Z_eps, self._line_load)

    def _source(self, name: str) -> str:
        if name in self.duty.factors:
            return "given"
        return "computed" if self._model and (name != "K_v" or self.duty.speed) else "assumed"

    def _load_steps(self, model: LoadModel) -> IsoLoadSteps:
        found = self.loaded.factors
        f_pb, f_falpha, f_Hbeta = np.max(model.deviations, axis=0).tolist()
        N, f_sh, F_betax, F_betay = map(
            _number, (found.N, found.f_sh, found.F_betax, found.F_betay)
        )
        return IsoLoadSteps(
            f_pb=f_pb,
            f_falpha=f_falpha,
            f_Hbeta=f_Hbeta,
            m_red=model.m_red,
            n_E1=N and self.duty.speed and self.duty.speed / N,
            N=N,
            f_sh=f_sh,
            f_ma=model.face.f_ma,
            F_betax=F_betax,
            F_betay=F_betay,
        )

    def _flank(self, member: int, speed: Values | None) -> Limit:
        return flank_limit(self.pair.half().pair, self.duty, member, speed)

    def _root(self, member: int) -> Limit:
        own = self._nominal.members[member]
        return root_limit(
            self.pair, self.duty, member, own.steps.q_s if own.steps else None, own.Y_S
        )

    def _member(self, index: int, notes: list[str], missing: list[str]) -> IsoMember:
        """One member's rating, with its stresses, limits and safety factors. It adds to `notes` and
        `missing`."""
        duty, own, gear = self.duty, self.duty.members[index], self.pair.members[index]
        sigma_H, sigma_F = _number(self.loaded.sigma_H[index]), _number(self.loaded.sigma_F[index])
        rated = replace(self._nominal.members[index], sigma_H=sigma_H, sigma_F=sigma_F)
        cycles = own.cycles
        if cycles is None and duty.hours and duty.speed:
            cycles = float(self.cycles(index, duty.hours, duty.speed))
            if gear.is_rack and own.grade.group:
                notes.append(
                    "A rack tooth is taken to be loaded once in each turn of the pinion. A shorter "
                    "stroke loads it more often, and a longer one less: give ⟨gear load cycles⟩."
                )
        values: dict[str, Any] = {}
        sources, limits = dict[str, str](), list[float | None]()
        for limit, life in (self._flank(index, duty.speed), "Z_NT"), (self._root(index), "Y_NT"):
            if cycles is None and life not in own.factors:
                missing += ["⟨speed⟩"] * (not duty.speed) + ["⟨life⟩"] * (not duty.hours)
            limits.append(limit.after(life, cycles))
            values |= {name: float(value) for name, value in limit.factors.items()}
            sources |= limit.sources
            notes += limit.notes * duty.rates_life
        if not duty.rates_life:
            return rated
        if (covered := own.grade.range_left()) and own.grade.hardness:
            how = "extrapolated" if own.grade.hardness < covered[0] else "taken at the range's top"
            notes.append(
                f"⟨{gear.name} hardness⟩ = {own.grade.hardness:g} {own.grade.scale} is outside the "
                f"{covered[0]:g} to {covered[1]:g} that ISO 6336-5 covers for this material and "
                f"quality. The endurance limits are {how}, and may be too high."
            )
        # No speed moves a static limit, so any serves where the case has none.
        curves = self.flank_curve(index, duty.speed or 1.0), self.root_curve(index)
        statics = [float(each.static) if each else None for each in curves]
        (sigma_HG, sigma_FG), (sigma_Hlim, sigma_Flim) = limits, own.grade.limits
        return replace(
            rated,
            sigma_HG=sigma_HG,
            S_H=sigma_HG and sigma_H and sigma_HG / sigma_H,
            sigma_FG=sigma_FG,
            S_F=sigma_FG and sigma_F and sigma_FG / sigma_F,
            limit_steps=IsoLimitSteps(
                cycles=cycles,
                sigma_Hlim=sigma_Hlim,
                sigma_Flim=sigma_Flim,
                static_sigma_HG=statics[0],
                static_sigma_FG=statics[1],
                **values,
                sources=sources,
            ),
        )


def _number(value: Values | None) -> Any:
    return None if value is None else float(value)
