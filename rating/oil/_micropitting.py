"""The oil film's thickness, and the safety against micropitting (ISO/TS 6336-22)."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...surfaces import Array
from .._oil_results import FilmPoint, Micropitting
from ._load_share import Relief, buttress_length, load_share, path_points
from ._mesh_loss import loss_factor
from ._oiled_mesh import Contact, OiledMesh, involute_contact, transmitted_power

# W √s / (m² K), from the standard's 7800 kg/m³, 440 J/(kg K) and 45 W/(m K).
_STEEL = math.sqrt(7800 * 440 * 45)
# °C. The law of the pressure-viscosity coefficient reaches zero at 510 °C.
HOTTEST = 450.0


@dataclass(frozen=True)
class Film:
    """The film formulas of ISO/TS 6336-22 for one pair, at any contact."""

    mesh: OiledMesh
    H_V: float  # the loss factor, which warms the teeth
    X_Ca: float = 1.0  # what a tip relief saves of that, unless H_V knows of it

    @property
    def X_R(self) -> float:
        return float(2.2 * (self.mesh.lubrication.roughness / self.mesh.pitch_radius) ** 0.25)

    @cached_property
    def friction(self) -> float:
        mesh = self.mesh
        if mesh.lubrication.friction:
            return mesh.lubrication.friction
        total = min(max(mesh.pair.transverse_contact_ratio + mesh.pair.overlap_ratio, 2), 3.5)
        K_Bgamma = 1 + 0.2 * math.sqrt((total - 2) * (5 - total))
        duty = mesh.K * K_Bgamma * mesh.base_load / (mesh.pitch_speed_sum * mesh.pitch_radius)
        return float(0.045 * duty**0.2 * mesh.oil_factor * self.X_R)

    @cached_property
    def bulk_temperature(self) -> float:
        pair, given = self.mesh.pair, self.mesh.lubrication
        if given.bulk_temperature is not None:
            return given.bulk_temperature
        lost = 1e-3 * transmitted_power(self.mesh.pinion_torque, given.speed)  # kW
        lost *= self.friction * self.H_V
        # The distance stands for the surface that cools. A rack's would make it endless.
        rack = pair.gear.is_rack
        distance = 2 * pair.working_radius(pair.pinion) if rack else pair.center_distance
        rise = 7400 * (lost / (distance * pair.common_width)) ** 0.72
        return float(given.temperature + rise * given.X_S / (1.2 * self.X_Ca))

    def flash(self, contact: Contact) -> Array:
        """The flash temperature in K. The constant is this standard's, 1.6 % above Blok's."""
        return 2 / math.sqrt(math.pi) * self.friction * self.mesh.heating(contact, _STEEL)

    def thickness(self, contact: Contact) -> Array:
        """Dowson and Higginson's least film thickness in µm, thinned by the heat of sliding.

        h = 1600 ρ G^0.6 U^0.7 W^-0.13 S^0.22, where G = α E_r, U = η (v_1 + v_2) / (2 E_r ρ) and
        W = 2 π p² / E_r². S is α η at the contact's temperature, over α η at the bulk's.
        """
        oil, modulus = self.mesh.lubrication.oil, 2 * self.mesh.pair.contact_modulus
        bulk = min(self.bulk_temperature, HOTTEST)
        hot = np.minimum(bulk + self.flash(contact), HOTTEST)
        alpha, eta = oil.pressure_viscosity(bulk), oil.dynamic(bulk)  # 1/GPa and mPa s
        G = 1e-3 * alpha * modulus
        U = 1e-6 * eta * np.add(*self.mesh.speeds(contact.roll)) * contact.curvature / (2 * modulus)
        W = 2 * math.pi * (contact.pressure / modulus) ** 2
        S = oil.pressure_viscosity(hot) * oil.dynamic(hot) / (alpha * eta)
        return np.asarray(1600 / contact.curvature * G**0.6 * U**0.7 * W**-0.13 * S**0.22)

    def specific(self, thickness: float) -> float:
        """The specific film thickness λ: a thickness over the flanks' mean Ra."""
        return thickness / self.mesh.lubrication.roughness

    def safety(self, thickness: float) -> float | None:
        """The safety factor S_λ of a film, or None without a permissible λ."""
        least = self.mesh.lubrication.permissible_lambda
        return least and self.specific(thickness) / least


def rate_micropitting(mesh: OiledMesh, relief: Relief) -> Micropitting:
    """The micropitting rating by method B, at those of its seven points that carry load."""
    pair, given = mesh.pair, mesh.lubrication
    X_Ca = 1.0
    if relief.is_suitable and given.accuracy is not None and given.accuracy <= 6:
        longer = max(abs(end - pair.pitch_roll) for end in pair.path) / pair.pinion.base_pitch
        X_Ca += 0.24 * longer + 0.71 * longer**2
    film, named = Film(mesh, loss_factor(pair), X_Ca), path_points(pair)
    first, roll = (max(given.accuracy or 0, 7) - 2) / 15, np.array(list(named.values()))
    share = load_share(pair, roll, relief.is_suitable, first, buttress_length(pair))
    loaded = share > 0
    names, roll, share = np.array(list(named))[loaded], roll[loaded], share[loaded]
    contact = involute_contact(pair, roll, mesh.K * mesh.base_load * share)
    flash, thickness = film.flash(contact), film.thickness(contact)
    diameters = 2 * pair.pinion.radius(roll)
    columns = names, diameters, 1 / contact.curvature, share, contact.pressure, flash, thickness
    worst, least = int(thickness.argmin()), float(thickness.min())
    return Micropitting(
        S_lambda=film.safety(least),
        min_film_thickness=least,
        min_lambda=film.specific(least),
        pinion_diameter=float(diameters[worst]),
        bulk_temperature=film.bulk_temperature,
        contact_temperature=film.bulk_temperature + float(flash[worst]),
        friction=film.friction,
        X_R=film.X_R,
        X_Ca=X_Ca,
        eta_M=float(given.oil.dynamic(min(film.bulk_temperature, HOTTEST))),
        alpha_38=float(given.oil.pressure_viscosity(38.0)),
        points=[FilmPoint(*row) for row in zip(*(each.tolist() for each in columns), strict=True)],
    )
