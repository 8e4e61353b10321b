"""The quick solver: line loads on the influence solver's bodies, for many flank designs at once."""

from typing import TYPE_CHECKING

from ._solver import Lines, line_model
from ._variant import Variant

if TYPE_CHECKING:
    from ._line_loads import LineLoads, Pressures
    from ._slices import Slices
