"""Sections, stacked hexahedra, named sets and mesh files. Internal: use `gearfea.pipeline`."""

from ._density import PRESETS, Density
from ._gmsh import gmsh_fault, gmsh_remedy
from ._grading import Zone, graded_edges, gradual, halved
from .contact._face import ExpectedContact
from .contact._pair import (
    PairMesh,
    affordable,
    estimated_cells,
    estimated_mixed_nodes,
    estimated_supports,
    mesh_mixed_pair,
    mesh_pair,
)
from .elements._bricks import NODE_PLACES, three_node_shapes, two_gauss_points
from .elements._gauges import gauge
from .elements._hexahedra import GAUSS_POINTS, shape_gradients, shape_values
from .export._files import write_msh, write_pvd, write_sets_vtu, write_vtu
from .export._solids import write_step
from .sections._body import Body, stacked_cells
from .sections._outline import segment_outline
from .sections._plane import PlaneMesh, segment_mesh, whole_gear_mesh
from .sections._quadratic import QuadraticSections, quadratic_sections
from .sections._section import ToothPlan
from .sections._tight_fillet import has_tight_fillet
from .support._assembly import estimated_support_nodes
