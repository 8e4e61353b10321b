"""The local method of Paucker and others: plane stresses, spread along the face by a Gaussian.

The Gaussian is their Eq. 1; docs/bibliography.md has the source.
"""

import math
from collections.abc import Mapping

import numpy as np

from ...surfaces import Array, Gear, NormalSection
from ._boundary_elements import LoadResponses

# Paucker and others give neither the Gaussian's width nor its terms for the end faces, so
# scripts/fit_local_method.py fits them to the influence solver's 3D stresses. Lengths are in tooth
# heights: the standard deviation, then the share of stress lost at a free end, and how far in.
WIDTH, END_LOSS, END_REACH = 0.8, 0.5, 0.3


def local_stress(
    section: NormalSection,
    responses: LoadResponses,
    fillet_side: int,
    loads: Mapping[int, tuple[Array, Array, Array]],
    z: Array,
    width: float = WIDTH,
    end_loss: float = END_LOSS,
) -> Array:
    """Stress along a fillet's tangent on tooth 0, by face position, fillet point and depth (the
    surface first). `loads` gives each tooth's radii, face positions and normal forces."""
    gear, curve = section.source, responses.curves[fillet_side]
    near = {tooth: load for tooth, load in loads.items() if tooth in responses.teeth}
    shift = section.reference_radius - gear.reference_radius
    mix = np.vstack([responses.weights(tooth, load[0] + shift) for tooth, load in near.items()])
    _, load_z, forces = np.hstack(list(near.values()))
    tangent = np.gradient(curve.points, axis=0)
    x, y = (tangent / np.linalg.norm(tangent, axis=1, keepdims=True)).T[..., None]
    # The stress along the unit tangent (x, y), as (case, fillet point, depth).
    below = (
        curve.below[..., 0] * x**2 + curve.below[..., 1] * y**2 + 2 * curve.below[..., 2] * x * y
    )
    # plane[j, k, l] = Σ_case mix[j, case] stress[case, k, l], for load j, fillet point k, depth l
    plane = np.tensordot(mix, np.concatenate([curve.surface[..., None], below], axis=-1), 1)

    # A load's normal section runs slantwise, so it meets each fillet point at another z.
    sine, cosine = math.sin(gear.helix_angle), math.cos(gear.helix_angle)
    centers = load_z[:, None] + sine * ((mix @ responses.places)[:, 1:] - curve.points[:, 1])
    deviation = width * abs(gear.tip_radius - gear.root_radius) * cosine
    # Mirrored in both end faces, so that none of the moment is lost.
    images = math.ceil(2 * deviation / gear.face_width) + 1
    spread = sum(
        np.exp(
            -0.5
            * ((z[:, None, None] - (-1) ** image * centers - image * gear.face_width) / deviation)
            ** 2
        )
        for image in range(-images, images + 1)
    )
    line_loads = spread * forces[:, None] * cosine / (deviation * math.sqrt(math.tau))
    # stress[z, k, l] = Σ_j line_loads[z, j, k] plane[j, k, l]
    stress = np.einsum("zjk,jkl->zkl", line_loads, plane, optimize=True)
    return stress * end_factor(gear, z, end_loss, END_REACH)[:, None, None]


def end_factor(gear: Gear, z: Array, loss: float, reach: float) -> Array:
    """The share of stress left at each z: a free end face lets the fillet beside it contract."""
    inside = gear.face_width / 2 - np.abs(z)
    return 1 - loss * np.exp(-inside / (reach * abs(gear.tip_radius - gear.root_radius)))
