"""Where a lubricated pair lies outside what the scuffing and micropitting methods were made for."""

from collections.abc import Iterator

from .._oil_results import Micropitting
from ._micropitting import HOTTEST
from ._oiled_mesh import OiledMesh
from ._scuffing import FASTEST

_SOFTEST_METAL = 7e4  # MPa
# Walther's slopes of gear oils, from polyglycols near 2 to naphthenic oils near 4.3, with room.
_SLOPES = 1.5, 4.8
_WALTHER_ENDS = 140.0  # °C


def shared_warnings(mesh: OiledMesh) -> Iterator[str]:
    """The warnings that hold for both scuffing and micropitting."""
    pair, oil = mesh.pair, mesh.lubrication.oil
    if not _SLOPES[0] <= oil.walther_slope <= _SLOPES[1]:
        yield (
            f"No usual oil thins from {oil.viscosity_40:g} mm²/s at 40 °C to "
            f"{oil.viscosity_100:g} mm²/s at 100 °C. Check both viscosities."
        )
    if not 1 < (ratio := pair.transverse_contact_ratio) <= 2:
        yield (
            "ISO's load sharing for scuffing and micropitting is for transverse contact ratios "
            f"from 1 to 2. At {ratio:.2f} the pairs in mesh are taken to share evenly, with no "
            "credit for a relief."
        )
    if min(gear.material.youngs_modulus for gear in pair.members) < _SOFTEST_METAL:
        yield "The friction, scuffing and film formulas are for steel, not for a gear this soft."
    if mesh.velocity > FASTEST:
        yield (
            f"The scuffing method's friction law ends at {FASTEST:g} m/s. Its value there is used "
            f"for this pair's {mesh.velocity:.3g} m/s."
        )


def film_warnings(mesh: OiledMesh, found: Micropitting) -> Iterator[str]:
    """The warnings that hold for micropitting alone."""
    pair, module = mesh.pair, mesh.pair.pinion.module
    gear = pair.gear
    departures = {
        "a ring": gear.internal,
        "a rack, whose pinion is taken to cool as against a gear of its own size": gear.is_rack,
        f"a module of {module:.4g} mm": not 3 <= module <= 11,
        f"{mesh.velocity:.3g} m/s": not 2 <= mesh.velocity <= 60,
    }
    if outside := [what for what, applies in departures.items() if applies]:
        yield (
            "The micropitting method is for external gears of module 3 to 11 at 2 to 60 m/s. "
            f"This pair has {' and '.join(outside)}."
        )
    hot = found.contact_temperature or 0.0
    if hot > _WALTHER_ENDS:
        held = f" The film is computed for {HOTTEST:g} °C." * (hot > HOTTEST)
        yield (
            f"ISO's thinnest film lies in a contact at {hot:.0f} °C. Above {_WALTHER_ENDS:g} °C "
            f"the viscosity is extrapolated beyond the standard's range.{held}"
        )
