"""A running, lubricated pair: what its loss, scuffing and micropitting ratings share."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...surfaces import Array, Pair, Values
from ..mechanics._hertz import line_contact
from ._oil import Oil

# In modules. At a base circle the flank's radius, and with it the film, would be nil.
_LEAST_RADIUS = 1e-3


@dataclass(frozen=True, kw_only=True)
class Lubrication:
    """How a pair runs. Temperatures are in °C, and None leaves a value to the standard."""

    oil: Oil
    temperature: float
    speed: float  # the pinion's, per minute
    roughness: float  # the mean Ra of both flanks, in µm
    X_S: float = 1.0
    X_W: float = 1.0
    bulk_temperature: float | None = None
    friction: float | None = None
    run_in: bool = False
    fzg_stage: float | None = None
    permissible_lambda: float | None = None
    effusivities: tuple[float | None, float | None] = None, None  # W √s / (m² K)
    accuracy: int | None = None  # the coarser of the two classes
    mates: int = 1  # that heat one gear
    pinion_drives: bool = True


class Contact(NamedTuple):
    """Places on contact lines, as arrays of one shape."""

    roll: Array  # the pinion's, on the line of action
    line_load: Array  # for each millimetre of the line
    pressure: Array  # the peak across it
    curvature: Array  # relative, across it

    def under(self, factor: float) -> "Contact":
        """These contacts under `factor` times the load."""
        return self._replace(
            line_load=factor * self.line_load, pressure=math.sqrt(factor) * self.pressure
        )


def flank_radii(pair: Pair, roll: Values) -> tuple[Array, Array]:
    """Both involutes' transverse radii of curvature, as sizes, at the pinion's roll lengths."""
    least = _LEAST_RADIUS * pair.pinion.module
    return np.maximum(roll, least), np.maximum(pair.mate_roll(pair.pinion, roll), least)


def involute_contact(pair: Pair, roll: Values, line_load: Values) -> Contact:
    """Hertz's line contact of unmodified flanks."""
    own, mate = flank_radii(pair, roll)
    curvature = math.cos(pair.pinion.base_helix_angle) * np.abs(1 / own + pair.gear.sign / mate)
    pressure = line_contact(line_load, curvature, pair.contact_modulus)[0]
    return Contact(np.asarray(roll), np.asarray(line_load), pressure, curvature)


def transmitted_power(pinion_torque: float, speed: float) -> float:
    """The power in W, from a torque in N mm and a speed per minute."""
    return 1e-3 * pinion_torque * speed * math.pi / 30


@dataclass(frozen=True)
class OiledMesh:
    """A single helical or spur pair under a torque in N mm."""

    pair: Pair
    pinion_torque: float
    lubrication: Lubrication
    K_A: float = 1.0  # times K_γ
    K_v: float = 1.0
    K_H: float = 1.0  # K_Hβ K_Hα, which a solved contact holds already

    @property
    def K(self) -> float:
        return self.K_A * self.K_v * self.K_H

    @property
    def base_load(self) -> float:
        """F_bt / b, in N/mm, without any factor."""
        return self.pinion_torque / (self.pair.pinion.base_radius * self.pair.common_width)

    @property
    def velocity(self) -> float:
        """The velocity at the working pitch circle, in m/s."""
        return self.lubrication.speed * math.pi / 3e4 * self.pair.working_radius(self.pair.pinion)

    @property
    def pitch_speed_sum(self) -> float:
        """The sum v_ΣC of both flanks' speeds at the pitch point, in m/s."""
        return 2 * self.velocity * math.sin(self.pair.working_pressure_angle)

    @property
    def pitch_radius(self) -> float:
        """ρ_nC: the relative radius of curvature across the contact line at the pitch point."""
        return 1 / float(involute_contact(self.pair, self.pair.pitch_roll, 0.0).curvature)

    @cached_property
    def oil_factor(self) -> float:
        """X_L η^-0.05, with the viscosity at the oil's temperature. Every friction law has it."""
        oil = self.lubrication.oil
        return float(oil.X_L * oil.dynamic(self.lubrication.temperature) ** -0.05)

    def speeds(self, roll: Values) -> tuple[Array, Array]:
        """Each flank's speed through the contact, ω ρ, in m/s. Both are square to the contact
        line."""
        own, mate = flank_radii(self.pair, roll)
        rate = self.lubrication.speed * math.pi / 3e4
        return rate * own, rate / self.pair.ratio * mate

    def heating(self, contact: Contact, steel: float) -> Array:
        """w |v_1 - v_2| / (√(2 b_H) (B_1 √v_1 + B_2 √v_2)), in K: Blok's flash temperature but for
        the friction and a constant. `steel` is the effusivity B of a gear that has none given.

        An elliptical pressure has w = π p b_H / 2, so w / √(2 b_H) = √(π p w) / 2.
        """
        first, second = self.speeds(contact.roll)
        B_1, B_2 = (each or steel for each in self.lubrication.effusivities)
        source = np.sqrt(1e9 * math.pi * contact.pressure * contact.line_load) / 2  # in SI
        return np.asarray(source * abs(first - second) / (B_1 * first**0.5 + B_2 * second**0.5))
