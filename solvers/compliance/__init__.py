"""A gear's elasticity: how its teeth, rim, web and shaft yield to any load on the flanks."""

from ._body import Body, body_of
from ._cache import forget_bodies
from ._fields import surface_fields
from ._fillets import fillets_under
from ._half_space import image_kernel, strip_kernel, tip_image
from ._revolved import line_matrices
from ._sector import Sector, normalised, principal_shapes
from ._support import SupportCompliance, support_compliance_of
from ._supported_lines import LoadedLine, SupportedLines, gear_normals
from ._yielding import Yielding, support_gaps
