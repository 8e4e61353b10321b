"""Sections, stacked hexahedra, named sets and mesh files. Internal: use `gearfea.pipeline`."""

from ._body import Body, mesh_segment, tooth_name
from ._density import PRESETS, Density
from ._files import write_vtu
from ._grading import Zone, sections
from ._hexahedra import GAUSS_POINTS, scaled_jacobians, shape_gradients
from ._pair import PairMesh, Patch, mesh_pair
from ._quadratic import QuadraticSections, quadratic_sections
from ._section import ToothPlan

__all__ = [
    "GAUSS_POINTS",
    "PRESETS",
    "Body",
    "Density",
    "PairMesh",
    "Patch",
    "QuadraticSections",
    "ToothPlan",
    "Zone",
    "mesh_pair",
    "mesh_segment",
    "quadratic_sections",
    "scaled_jacobians",
    "sections",
    "shape_gradients",
    "tooth_name",
    "write_vtu",
]
