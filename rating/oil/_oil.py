"""A gear oil: its viscosity, density and pressure-viscosity coefficient at any temperature."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...surfaces import Array, Values


class Base(NamedTuple):
    """What ISO/TS 6336-20 and -22 know of a kind of base oil."""

    X_L: float  # its friction over a mineral oil's
    pressure_law: tuple[float, float] | None  # k in m²/N and s, of α_38 = k η_38^s with η in Pa s


_POLYGLYCOL = 1.392e-8, 0.1572
BASES = {
    "mineral": Base(1.0, (2.657e-8, 0.1348)),
    "PAO": Base(0.8, (1.466e-8, 0.0507)),
    "PAG": Base(0.7, _POLYGLYCOL),
    "water-soluble PAG": Base(0.6, _POLYGLYCOL),
    "phosphate ester": Base(1.3, None),
    "traction fluid": Base(1.5, None),
}
# X_S of both standards: how much a kind of supply lets the teeth warm up.
SUPPLIES = {"dip": 1.0, "spray": 1.2, "submerged": 0.2}
_ZERO = 273.0  # K; the standards' own rounding


@dataclass(frozen=True)
class Oil:
    """A gear oil, from its data sheet. Temperatures are in °C."""

    viscosity_40: float  # mm²/s
    viscosity_100: float | None = None
    base: str = "mineral"
    density_15: float | None = None  # kg/m³; a mineral oil's follows from its viscosity
    pressure_viscosity_38: float | None = None  # 1/GPa; most bases have a law for it

    @property
    def X_L(self) -> float:
        return BASES[self.base].X_L

    @property
    def has_density(self) -> bool:
        return self.density_15 is not None or self.base == "mineral"

    @property
    def has_pressure_viscosity(self) -> bool:
        return bool(self.pressure_viscosity_38 or BASES[self.base].pressure_law)

    @property
    def walther_slope(self) -> float:
        """The fall of lg lg(ν + 0.7) with lg T, which is a straight line (ASTM D341)."""
        assert self.viscosity_100 is not None
        fall = _walther(self.viscosity_40) - _walther(self.viscosity_100)
        return fall / math.log10((100 + _ZERO) / (40 + _ZERO))

    def kinematic(self, temperature: Values) -> Array:
        """The viscosity ν in mm²/s. It needs `viscosity_100`."""
        warmer = np.log10((temperature + _ZERO) / (40 + _ZERO))
        return np.asarray(
            10 ** (10 ** (_walther(self.viscosity_40) - self.walther_slope * warmer)) - 0.7
        )

    def density(self, temperature: Values) -> Array:
        """The density in kg/m³ (ISO/TS 6336-22). It needs `has_density`."""
        assert self.has_density
        cold = self.density_15 or 43.37 * math.log10(self.viscosity_40) + 805.5
        return np.asarray(cold - 0.7 * (temperature - 15))

    def dynamic(self, temperature: Values) -> Array:
        """The viscosity η in mPa s."""
        return np.asarray(1e-3 * self.kinematic(temperature) * self.density(temperature))

    def pressure_viscosity(self, temperature: Values) -> Array:
        """Barus's α in 1/GPa (ISO/TS 6336-22). It needs `has_pressure_viscosity`."""
        if not (at_38 := self.pressure_viscosity_38):
            law = BASES[self.base].pressure_law
            assert law is not None
            at_38 = 1e9 * law[0] * (1e-3 * float(self.dynamic(38.0))) ** law[1]
        return np.asarray(at_38 * (1 + 516 * (1 / (temperature + _ZERO) - 1 / (38 + _ZERO))))


def _walther(viscosity: float) -> float:
    return math.log10(math.log10(viscosity + 0.7))
