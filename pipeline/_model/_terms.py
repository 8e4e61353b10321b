"""The lower folders' messages in the words of a case file.

Those folders know no keys. Where they must point at an input they write a term of their own in
angle brackets, such as ⟨tooth pairs⟩, and here it becomes the key that the user can change.
"""

import re
from collections.abc import Iterator
from contextlib import contextmanager

from ...solvers import SolverError
from ...surfaces import InputError

KEYS = {
    "AGMA dynamic factor": "agma.K_v",
    "AGMA load distribution": "agma.K_H",
    "axial offset": "pair.axial_offset",
    "bending strength": "allowable_bending_stress",
    "centre distance": "pair.center_distance",
    "contact strength": "allowable_contact_stress",
    "deformation mismatch": "iso.f_sh",
    "deviations": "deviations",
    "driver": "load.driver",
    "friction": "analysis.friction",
    "full solver": "--solver ccx",
    "gear addendum": "gear.addendum",
    "layout constant": "iso.K_prime",
    "life": "load.life",
    "mesh": "analysis.mesh",
    "mesh export": "--format msh",
    "mesh load factor": "iso.K_gamma",
    "modulus": "youngs_modulus",
    "plane fineness": "root.fineness",
    "positions": "analysis.positions",
    "program": "ccx.executable",
    "reversals": "load.reversals",
    "speed": "load.speed",
    "time limit": "ccx.time_limit",
    "tooth pairs": "analysis.tooth_pairs",
    "torque": "load.torque",
    "viscosity": "lubricant.viscosity_40",
}
# These follow the member's name, as in ⟨pinion shift⟩, or stand alone for either member's.
MEMBER_KEYS = {
    "accuracy": "accuracy",
    "chamfer": "tip_chamfer",
    "flank limit": "material.sigma_Hlim",
    "flank roughness": "surface.flank_Ra",
    "grinding addendum": "grinding.addendum_factor",
    "grinding stock": "grinding.stock",
    "grinding tip radius": "grinding.tip_radius_factor",
    "group": "material.group",
    "hardness": "material.hardness",
    "load cycles": "load_cycles",
    "measured fillet": "fillet_points",
    "rim": "rim_thickness",
    "root limit": "material.sigma_Flim",
    "root roughness": "surface.root_Rz",
    "rounding": "tip_rounding",
    "shaft": "shaft",
    "shift": "profile_shift",
    "teeth": "teeth",
    "thinning": "tooth_thinning",
    "tip diameter": "tip_diameter",
    "tool addendum": "tool.addendum_factor",
    "tool arc": "tool.profile_radius",
    "tool guide": "tool.guide_radius",
    "tool shift": "tool.profile_shift",
    "tool teeth": "tool.teeth",
    "tool tip radius": "tool.tip_radius_factor",
}
TERMS = KEYS | MEMBER_KEYS
TERMS |= {
    f"{member} {term}": f"{member}.{key}"
    for member in ("pinion", "gear")
    for term, key in MEMBER_KEYS.items()
}


def with_keys(text: str) -> str:
    """The text with each ⟨term⟩ replaced by its key. An unknown term stays as it is."""
    return re.sub("⟨(.*?)⟩", lambda found: TERMS.get(found[1], found[0]), text)


@contextmanager
def naming_keys() -> Iterator[None]:
    """Replace the ⟨terms⟩ in errors that leave the block, or the function that this decorates."""
    try:
        yield
    except (InputError, SolverError) as error:
        error.args = (with_keys(str(error)),)
        raise
