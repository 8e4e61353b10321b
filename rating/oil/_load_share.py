"""The load on a tooth pair along the path of contact, as ISO/TS 6336-20 and -22 assume it."""

import math
from typing import NamedTuple

import numpy as np

from ...surfaces import Array, Pair, flank_form
from ._oiled_mesh import OiledMesh


class Relief(NamedTuple):
    """The profile relief of both flanks together, and the relief that the load needs, in µm."""

    ends: tuple[float, float]  # at the pinion's root and at its tip
    needed: float  # C_eff: the teeth's deflection

    @property
    def is_suitable(self) -> bool:
        """Whether both ends have the relief that is needed. The standards take the load off a
        relieved end altogether, which less relief would not do."""
        return min(self.ends) >= self.needed


def relief_of(mesh: OiledMesh, stiffness: float, known: Relief | None = None) -> Relief:
    """A pair's relief, and what its load needs. `stiffness` is c_γα, in N/(mm µm). `known` is the
    same pair's relief under another load, which spares measuring it again."""
    root, tip = known.ends if known else (1e3 * each for each in flank_form(mesh.pair).end_reliefs)
    return Relief((root, tip), mesh.K_A * mesh.base_load / stiffness)


def path_points(pair: Pair) -> dict[str, float]:
    """The pinion's roll lengths of the standards' seven points, from its root to its tip.

    B and D end single contact. The pitch point C is left out if it lies off the path.
    """
    (A, E), pitch = pair.path, pair.pinion.base_pitch
    B, D = max(E - pitch, A), min(A + pitch, E)
    points = {"A": A, "AB": (A + B) / 2, "B": B, "C": pair.pitch_roll}
    points |= {"D": D, "DE": (D + E) / 2, "E": E}
    return {name: roll for name, roll in points.items() if A <= roll <= E}


def pairs_in_mesh(pair: Pair, roll: Array) -> Array:
    """How many pairs of a transverse section touch while one is at `roll`. One that is just
    entering or leaving does not count."""
    (start, end), pitch = pair.path, pair.pinion.base_pitch
    others = (
        np.maximum(np.ceil(room / pitch - 1e-9) - 1, 0) for room in (roll - start, end - roll)
    )
    return np.asarray(1 + sum(others))


def load_share(pair: Pair, roll: Array, relieved: bool, first: float, buttress: float) -> Array:
    """X_Γ: the line load over F_bt / b.

    An unrelieved spur pair starts with the share `first`. An unrelieved helical line carries more
    within the roll length `buttress` of either end, where its unloaded part stiffens it.
    """
    (start, end), overlap = pair.path, pair.overlap_ratio
    ratio, inward = pair.transverse_contact_ratio, np.minimum(roll - start, end - roll)
    # The way from either end to single contact, from 0 to 1.
    way = inward / (max(ratio - 1, 1e-9) * pair.pinion.base_pitch)
    if not 1 < ratio <= 2:  # beyond the standards' ramps: the pairs in mesh share evenly
        narrow, relieved = 1 / pairs_in_mesh(pair, roll), False
    else:
        narrow = np.where(way > 1 - 1e-9, 1.0, way if relieved else first + way / 3)
    wide = np.full(np.shape(roll), 1 / ratio)
    if relieved:
        wide = (wide + (ratio - 1) / (ratio * (ratio + 1))) * np.minimum(2 * way, 1)
    # A narrow helical pair counts as a spur pair up to an overlap of 0.8, and a wide one from 1.2.
    share = narrow + np.clip((overlap - 0.8) / 0.4, 0, 1) * (wide - narrow)
    if overlap and not relieved:
        share *= 1 + 0.3 * min(overlap, 1) * np.maximum(1 - inward / buttress, 0)
    return np.asarray(share)


def buttress_length(pair: Pair) -> float:
    """The length of the buttressing at each end of the path, 0.2 sin β_b. ISO/TS 6336-22 takes it
    in millimetres, and -20 in units of Γ."""
    return 0.2 * abs(math.sin(pair.pinion.base_helix_angle))
