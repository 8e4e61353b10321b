"""A rough root stress, to tell a load that no gear carries from a merely high one."""

from dataclasses import dataclass

from ...surfaces import Gear

# Root stress over F_t / (b m): ISO's Y_F Y_S Y_beta is 2 to 4 on usual teeth.
_FORM_FACTOR = 3.0
# MPa. Twice the static root strength of the best case-hardened steel in ISO 6336, 2 x 500 x 2.5.
_STRESS_LIMIT = 5000.0
# Plastics are bounded by strain: they yield at 4 to 10 %.
_STRAIN_LIMIT = 0.15


@dataclass(frozen=True)
class Overload:
    """A member's rough root stress, and the most that any material of its modulus bears, in MPa."""

    member: str
    stress: float
    limit: float


def overload(gears: tuple[Gear, ...], line_load: float) -> Overload | None:
    """The overload of the softest of meshing `gears`, under a tangential load in N/mm. None if it
    may hold."""
    gear = min(gears, key=lambda each: each.material.youngs_modulus)
    stress = _FORM_FACTOR * line_load / gear.module
    limit = min(_STRESS_LIMIT, _STRAIN_LIMIT * gear.material.youngs_modulus)
    return Overload(gear.role, stress, limit) if stress > limit else None
