"""Scuffing by Blok's flash temperature (ISO/TS 6336-20)."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...surfaces import Array
from .._oil_results import Scuffing
from ._load_share import Relief, buttress_length, load_share, path_points
from ._oiled_mesh import Contact, OiledMesh, flank_radii, involute_contact

# W √s / (m² K), from 7830 kg/m³, 485 J/(kg K) and 50 W/(m K). It gives the standard's X_M of 50.
_STEEL = math.sqrt(7830 * 485 * 50)
_BLOK = 1.11  # for an elliptical source of heat
_RUN_IN = 0.6  # of the roughness as made
FASTEST = 50.0  # m/s; friction falls no further
_STEPS = 400  # along the path


@dataclass(frozen=True)
class Flash:
    """The flash temperature formulas of ISO/TS 6336-20 for one pair, at any contact."""

    mesh: OiledMesh

    @property
    def tangential_load(self) -> float:
        """w_Bt, in N/mm."""
        mesh = self.mesh
        return mesh.K * mesh.base_load * math.cos(mesh.pair.pinion.transverse_pressure_angle)

    @cached_property
    def friction(self) -> float:
        mesh, given = self.mesh, self.mesh.lubrication
        if given.friction:
            return given.friction
        speeds = mesh.pitch_speed_sum * min(1.0, FASTEST / mesh.velocity)
        radius = mesh.pitch_radius * math.cos(mesh.pair.pinion.base_helix_angle)  # transverse
        roughness = given.roughness * (_RUN_IN if given.run_in else 1.0)
        duty = self.tangential_load / (speeds * radius)
        return float(0.06 * duty**0.2 * mesh.oil_factor * roughness**0.25)

    def at(self, contact: Contact) -> Array:
        """The flash temperature in K."""
        return _BLOK * self.friction * self.mesh.heating(contact, _STEEL)

    def bulk_temperature(self, mean_flash: float) -> float:
        """The teeth's bulk temperature: as given, or else from the mean flash temperature along the
        path."""
        given = self.mesh.lubrication
        if given.bulk_temperature is not None:
            return given.bulk_temperature
        return given.temperature + 0.47 * given.X_S * (1 + given.mates) / 2 * mean_flash

    @property
    def scuffing_temperature(self) -> float | None:
        """The contact temperature at which this oil scuffed the FZG test's gears."""
        given = self.mesh.lubrication
        if given.fzg_stage is None:
            return None
        return 80 + (0.85 + 1.4 * given.X_W) * self.mesh.oil_factor * given.fzg_stage**2

    def safety(self, contact_temperature: float) -> float | None:
        """The safety factor S_B. It is None without a scuffing temperature, or if the contact is no
        warmer than the oil."""
        oil, limit = self.mesh.lubrication.temperature, self.scuffing_temperature
        if limit is None or contact_temperature <= oil:
            return None
        return max(limit - oil, 0.0) / (contact_temperature - oil)


def assumed_flash(mesh: OiledMesh, relief: Relief, roll: Array) -> Array:
    """The flash temperature under the standard's load sharing, with its approach factor X_J."""
    pair, given = mesh.pair, mesh.lubrication
    first = (max(given.accuracy or 0, 7) - 3) / 12
    # Γ counts in the smaller member's radius of curvature at the pitch point.
    buttress = buttress_length(pair) * float(min(flank_radii(pair, pair.pitch_roll)))
    share = load_share(pair, roll, relief.is_suitable, first, buttress)
    # Contact starts at the driver's root, where too little relief lets the mate's tip dig in.
    before = (pair.pitch_roll - roll) * (1 if given.pinion_drives else -1) / np.ptp(pair.path)
    lacking = max(relief.needed - relief.ends[not given.pinion_drives], 0.0)
    approach = 1 + lacking / 50 * np.maximum(before, 0) ** 3
    contact = involute_contact(pair, roll, mesh.K * mesh.base_load * share)
    return np.asarray(approach * Flash(mesh).at(contact))


def rate_scuffing(mesh: OiledMesh, relief: Relief) -> Scuffing:
    """The scuffing rating at the hottest point of the path of contact."""
    pair, flash = mesh.pair, Flash(mesh)
    roll = np.union1d(np.linspace(*pair.path, _STEPS + 1), list(path_points(pair).values()))
    along = assumed_flash(mesh, relief, roll)
    peak, mean = float(along.max()), float(np.trapezoid(along, roll) / np.ptp(roll))
    bulk = flash.bulk_temperature(mean)
    return Scuffing(
        S_B=flash.safety(bulk + peak),
        flash_temperature=peak,
        pinion_diameter=2 * float(pair.pinion.radius(roll[along.argmax()])),
        mean_flash_temperature=mean,
        bulk_temperature=bulk,
        contact_temperature=bulk + peak,
        scuffing_temperature=flash.scuffing_temperature,
        friction=flash.friction,
        w_Bt=flash.tangential_load,
        X_L=mesh.oil_factor,
        X_W=mesh.lubrication.X_W,
        C_eff=relief.needed,
        relieved=relief.is_suitable,
    )
