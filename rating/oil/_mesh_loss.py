"""The power that the teeth's friction takes, by Ohlendorf and Schlenk (as in ISO/TR 14179-2)."""

import math
from collections.abc import Iterator

import numpy as np

from ...surfaces import Pair
from .._oil_results import MeshLoss
from ._load_share import pairs_in_mesh
from ._oiled_mesh import OiledMesh


def loss_factor(pair: Pair) -> float:
    """H_V: the power lost, over the power times the friction coefficient.

    The pairs in mesh, n of them, share the load evenly at x base pitches from the pitch point:

        H_V = 2 π (1/z_1 + 1/z_2) / cos β_b ∫ |x| / n dx

    With the pitch point in single contact, twice the integral is Ohlendorf's
    1 - ε_α + ε_1² + ε_2². The integral also holds where that does not.
    """
    (start, end), pitch = pair.path, pair.pinion.base_pitch
    steps = pitch * np.arange(math.ceil(pair.transverse_contact_ratio))
    ends = np.unique(np.concatenate([start + steps, end - steps]).clip(start, end))
    x = (ends - pair.pitch_roll) / pitch
    twice = (np.diff(x * np.abs(x)) / pairs_in_mesh(pair, (ends[1:] + ends[:-1]) / 2)).sum()
    teeth = 1 / pair.pinion.teeth + pair.gear.sign / pair.gear.teeth
    return float(math.pi * teeth * twice / math.cos(pair.pinion.base_helix_angle))


def schlenk_friction(
    line_load: float, speed_sum: float, radius: float, oil_factor: float, roughness: float
) -> float:
    """Schlenk's mean friction coefficient. The load, speed and radius are in N/mm, m/s and mm at
    the pitch point. `oil_factor` is X_L η^-0.05 with η in mPa s, and `roughness` is Ra in µm."""
    return float(0.048 * (line_load / (speed_sum * radius)) ** 0.2 * oil_factor * roughness**0.25)


def loss_friction(mesh: OiledMesh) -> float:
    """The mean friction coefficient under the nominal load, since overloads add little to a mean
    loss."""
    pitch = mesh.pitch_speed_sum, mesh.pitch_radius
    return schlenk_friction(mesh.base_load, *pitch, mesh.oil_factor, mesh.lubrication.roughness)


def loss_warnings(mesh: OiledMesh) -> Iterator[str]:
    """A warning if the pair runs outside the range of Schlenk's friction law."""
    if not 1 <= mesh.velocity <= 50 or mesh.base_load < 150:
        yield (
            "The mesh loss rests on Schlenk's friction law, which is for 1 to 50 m/s and at least "
            f"150 N/mm. This pair has {mesh.velocity:.3g} m/s and {mesh.base_load:.4g} N/mm."
        )


def mesh_loss(factor: float, power: float | None, friction: float | None) -> MeshLoss:
    """The power loss and the efficiency, from a loss factor, the power in W and the friction
    coefficient."""
    if power is None or friction is None:
        return MeshLoss(loss_factor=factor)
    lost = friction * factor
    return MeshLoss(
        loss_factor=factor, friction=friction, power_loss=power * lost, efficiency=1 - lost
    )
