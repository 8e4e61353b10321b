"""A gear body's response to any load on its flanks, computed once.

The displacement is a sum of section shapes, each with a Hermite cubic along the face as its
amplitude. With K their stiffness and L_t the forces that the load basis on tooth t puts on them,
the remainders are R_t = L_tᵀ K⁻¹ L_0, less the half-space part k H_B for t = 0. See
docs/theory-influence.md. The indices of the contractions are:

    t  tooth                                s  station: a z at which the section is meshed
    h  Hermite function along the face      m  section shape
    f  face function of the load basis      p  profile function of the load basis
    c  load case

L_t is kept as two factors: L_t[(h, m), (f, p)] = Σ_s on_face[s, h, f] on_shapes[t, s, m, p].
"""

import math
from dataclasses import dataclass, replace

import numpy as np
from scipy.interpolate import CubicSpline

from ...mesh import ToothPlan, quadratic_sections
from ...surfaces import (
    LEFT,
    RIGHT,
    Array,
    Gear,
    arc_length,
    on_helix,
    rotated,
    toothed_rim,
)
from .._quadrature import gauss_points
from .._resolution import Resolution
from ._basis import LoadBasis, hermite
from ._cache import Cache
from ._half_space import on_basis
from ._modes import section_modes, with_disc_modes
from ._section import Section
from ._stack import Stack, interpolation

# Those of two pairs, each at two resolutions. More would trade memory for fewer rebuilds.
_KEPT_BODIES = 8
_DEEP_RIM = 3.6  # modules, just above the default. A shallower body hardly bends as a disc
_bodies = Cache["Body"](_KEPT_BODIES)


@dataclass(frozen=True)
class Body:
    """The compliance of a gear's teeth and rim, with the rim held. Teeth are counted in the
    positive sense about the gear's axis, from the loaded one."""

    gear: Gear
    basis: LoadBasis
    softness: float  # (1 - ν²) / (π E)
    # The deflection of each tooth's flank in the basis, less the loaded tooth's half-space part.
    remainders: dict[int, Array]
    rubbed: dict[int, Array]  # the same for friction toward the tip, whole; empty without it
    fillets: dict[int, Array]  # grids of the loaded tooth in the gear's own frame, by side
    _responses: Array  # K⁻¹ L_0, as (function of the basis, h, m); then the same for friction
    _along: Array  # Hermite functions at the grids' sections, as (section, h)
    _fillet_shapes: dict[int, Array]  # by side: (tooth, node, component, shape), turned to tooth 0

    @property
    def reach(self) -> int:
        """How many teeth on each side a load moves."""
        return max(self.remainders)

    def fillet_displacements(self, loads: dict[int, Array], teeth: list[int]) -> dict[int, Array]:
        """The displacements of the fillets of `teeth` under all of `loads`.

        `loads` holds each loaded tooth's coefficients in the basis, and then its friction's if the
        body has `rubbed`. The result is by side, as (section, node, component, tooth), with each
        tooth turned to the place of tooth 0.
        """
        # Each loaded tooth is a case c, solved as if it were tooth 0:
        # amplitudes[c, section, m] = Σ_hj along[section, h] loads[c, j] responses[j, h, m]
        amplitudes = self._along @ np.tensordot(list(loads.values()), self._responses, 1)
        moved = {}
        for side, by_tooth in self._fillet_shapes.items():
            # u[c, section, t, node, xyz] = Σ_m amplitudes[c, section, m] shapes[t, node, xyz, m]
            by_case = np.tensordot(amplitudes, by_tooth, (2, 3))
            total = np.zeros((len(teeth), *self.fillets[side].shape))
            for case, loaded in enumerate(loads):
                for index, tooth in enumerate(teeth):
                    if abs(tooth - loaded) <= self.reach:
                        total[index] += by_case[case, :, tooth - loaded + self.reach]
            moved[side] = np.moveaxis(
                rotated(total, self.gear.twist * self.fillets[side][..., 2]), 0, -1
            )
        return moved

    def unit_displacements(self, side: int, tooth: int) -> Array:
        """The displacements of one fillet for each load of the basis on tooth 0, as
        (section, node, component, function). The tooth is within `reach`, and is turned to the
        place of tooth 0."""
        # u[j, section, node, xyz] = Σ_hm along[section, h] responses[j, h, m] shapes[node, xyz, m]
        amplitudes = self._along @ self._responses[: self.basis.size]
        moved = np.tensordot(amplitudes, self._fillet_shapes[side][tooth + self.reach], (2, 2))
        return np.moveaxis(rotated(moved, self.gear.twist * self.fillets[side][..., 2]), 0, -1)


def body_of(gear: Gear, side: int, alone: bool, resolution: Resolution) -> Body:
    """The body of a gear that is loaded on one side of its teeth, built or taken from the cache.

    Modifications are micrometres on the flank: they change the gaps, and not the body. The little
    that a tip rounding takes off the corner is left on, too.
    """
    return _bodies.get(_build, toothed_rim(gear), side, alone, resolution)


def _build(gear: Gear, side: int, alone: bool, resolution: Resolution) -> Body:
    # Two teeth on each side are an empirical choice: each further one enlarges every plane solve.
    reach = 0 if alone else min(2, (gear.teeth - 2) // 2)
    teeth, half = range(-reach, reach + 1), gear.face_width / 2
    density, rows = resolution.section, resolution.flank_rows
    is_deep = gear.rim_thickness > _DEEP_RIM * gear.module
    density = replace(density, rim=density.rim + is_deep)
    # Only the loaded tooth needs a fine mesh. Half its fillet's elements on the others moved no
    # root stress of six ordinary pairs by 0.1 %.
    plans = [
        ToothPlan(tooth, max(5, density.fillet // 2), 3, graded=True)
        if tooth
        else ToothPlan(0, density.fillet, rows + 1, graded=True)
        for tooth in teeth
    ]
    # A guide changes the section along the face, and a quartic through five stations follows that.
    # 0.65 is about √(3/7), the Gauss-Lobatto point. `section_modes` takes the first three.
    guided = gear.varies_along_face
    stations = half * np.array([0, -1, 1, -0.65, 0.65] if guided else [0.0])
    mesh = quadratic_sections(gear, stations, plans, density)

    # A face narrower than four modules gets as many knots as one of four.
    spacing = min(resolution.knot_spacing * gear.module, half * resolution.knot_spacing / 2)
    even = np.linspace(-half, half, math.ceil(2 * half / spacing) + 1)
    basis = LoadBasis(mesh.flank_start, gear.flank_end_radius, rows - 1, even)
    # The elements must resolve every load of the basis, and those are sharpest at the ends. The two
    # added knots, at a half and a sixth of the spacing, are an empirical grading.
    ends = half - np.diff(even)[0] * np.array([1 / 2, 1 / 6])
    knots = np.sort(np.concatenate([even, ends, -ends]))

    section = Section(gear, mesh)
    # drifts[s, node, xy] = d points / dz = Σ_r w_r'(z_s) points[r, node, xy], over the stations r
    drifts = np.tensordot(interpolation(stations, stations, 1), mesh.points, 1)
    energies = [section.energy(*each) for each in zip(mesh.points, drifts, strict=True)]
    # loads[t, s, degree of freedom, p]
    loads = np.array(
        [[section.loads(points, tooth, side, basis) for points in mesh.points] for tooth in teeth]
    )
    # On a spur gear a wave along the face has one shape, and on a helical one two.
    count = resolution.modes if gear.twist else 2 * resolution.modes // 3
    rubbing = None  # (s, degree of freedom, p), on the loaded tooth
    if resolution.sliding:
        rubbing = np.array([section.loads(points, 0, side, basis, True) for points in mesh.points])
        count += count // 4
    modes = section_modes(
        list(zip(energies, loads[reach], strict=True))[:3],
        gear.module,
        count,
        None if rubbing is None else rubbing[0],
    )
    if is_deep:
        modes = with_disc_modes(modes, energies[0], loads[reach, 0], gear.module, gear.face_width)
    # reduced[s, j] = modesᵀ A_j modes, each (m, m), with the modes as (degree of freedom, m)
    reduced = np.array(
        [
            [modes.T @ (matrix @ modes) for matrix in (each.A0, each.A1, each.A2)]
            for each in energies
        ]
    )

    z, weights = (each.ravel() for each in gauss_points(knots, 4))
    by_station = (weights * interpolation(stations, z).T)[:, None]
    # on_face[s, h, f] = ∫ w_s hermite_h face_f dz, where w_s(z) is the weight of station s
    # on_shapes[t, s, m, p] = Σ_d modes[d, m] loads[t, s, d, p]
    on_face, on_shapes = hermite(knots, z)[0].T * by_station @ basis.face(z), modes.T @ loads
    stack, rubbed = Stack(knots, stations, reduced), {}
    responses = _responses(stack, on_face, on_shapes[reach])
    flanks = _flank_compliances(responses, on_face, on_shapes)
    if rubbing is not None:
        moved = _responses(stack, on_face, modes.T @ rubbing)
        rubbed = dict(zip(teeth, _flank_compliances(moved, on_face, on_shapes), strict=True))
        responses = np.concatenate([responses, moved])
    softness = (1 - gear.material.poisson_ratio**2) / (math.pi * gear.material.youngs_modulus)
    flanks[reach] -= softness * on_basis(gear, side, basis)
    # Reciprocity, which the shapes keep only nearly between different teeth.
    remainders = {tooth: (flanks[reach + tooth] + flanks[reach - tooth].T) / 2 for tooth in teeth}

    # Fillet stress is read on three cells for each span of the basis, and on shorter ones at the
    # ends, where it changes fastest.
    z = np.sort(np.concatenate([np.linspace(-half, half, 3 * len(even) - 2), ends, -ends]))
    grids, shapes = {}, {}
    for each in LEFT, RIGHT:
        # plane[z, node, xy] = Σ_s w_s(z) points[s, node, xy]
        plane = np.tensordot(interpolation(stations, z), mesh.points[:, mesh.fillets[0, each]], 1)
        grids[each] = on_helix(gear, plane, z[:, None])
        nodal = np.array([_on_fillet(section, modes, tooth, each) for tooth in teeth])
        nodal = nodal.swapaxes(-1, -2)
        shapes[each] = rotated(nodal, -gear.pitch_angle * np.array(teeth)[:, None, None]).swapaxes(
            -1, -2
        )
    return Body(
        gear,
        basis,
        softness,
        remainders,
        rubbed,
        grids,
        responses,
        hermite(knots, z)[0],
        {side: np.ascontiguousarray(each) for side, each in shapes.items()},
    )


def _on_fillet(section: Section, modes: Array, tooth: int, side: int) -> Array:
    """The shapes on a tooth's fillet at the loaded tooth's nodes, as (node, component, shape)."""
    mesh = section.mesh
    own, wanted = mesh.fillets[tooth, side], mesh.fillets[0, side]
    numbers = section.numbers[own]
    values = modes[numbers] * (numbers >= 0)[..., None]
    if tooth == 0:
        return values
    # One spline for the places and the shapes, so that a rigid turn shows as no strain. Places are
    # complex, x + iy, and Newton's method finds the foot of each wanted node on the spline.
    places = mesh.points[0, own] @ [1, 1j] * np.exp(-1j * tooth * section.gear.pitch_angle)
    lengths, along = (arc_length(mesh.points[0, nodes]) for nodes in (own, wanted))
    curve, along = CubicSpline(lengths, places), along * lengths[-1] / along[-1]
    for _ in range(3):
        along += ((mesh.points[0, wanted] @ [1, 1j] - curve(along)) / curve(along, 1)).real
    return CubicSpline(lengths, values)(along)


def _responses(stack: Stack, on_face: Array, on_shapes: Array) -> Array:
    """K⁻¹ L_0: the amplitudes for each load of the basis, as (f · p, h, m).

    `on_face` is (s, h, f) and `on_shapes`, of the loaded tooth, is (s, m, p).
    """
    (_, hermites, faces), (_, shapes, profiles) = on_face.shape, on_shapes.shape
    whole = np.empty((faces * profiles, hermites, shapes))
    # Taking 24 face functions at a time bounds the memory of a wide face, and changes no result.
    for start in range(0, faces, 24):
        # L_0: forces[h, m, f, p] = Σ_s on_face[s, h, f] on_shapes[s, m, p]
        forces = np.einsum(
            "shf,smp->hmfp", on_face[..., start : start + 24], on_shapes, optimize=True
        )
        moved = stack.solve(forces.reshape(hermites, shapes, -1))
        whole[start * profiles : (start + 24) * profiles] = np.moveaxis(moved, -1, 0)
    return whole


def _flank_compliances(responses: Array, on_face: Array, on_shapes: Array) -> Array:
    """L_tᵀ K⁻¹ L_0: the deflection of each tooth in the basis, for each load of the basis on one.

    `responses` is K⁻¹ L_0 as (c, h, m), `on_face` is (s, h, f) and `on_shapes` is (t, s, m, p). The
    result is (t, f · p, c):

    deflection[t, f, p, c] = Σ_shm on_face[s, h, f] on_shapes[t, s, m, p] responses[c, h, m]
    """
    path = ["einsum_path", (1, 2), (0, 1)]
    whole = np.einsum("shf,tsmp,chm->tfpc", on_face, on_shapes, responses, optimize=path)
    return whole.reshape(len(whole), -1, len(responses))
