"""Tools, generation, flanks, fillets and unloaded contact. Internal: use `gearfea.pipeline`."""

from ._assumption import Assumption
from ._errors import Diagnosis, InputError
from ._material import Material
from ._numerics import (
    Array,
    Indices,
    Mask,
    Values,
    arc_length,
    find_root,
    inverse_involute,
    involute,
    rounded_down,
    unit,
)
from ._quantities import INCH, MEMBERS, POUND, PSI, Column, Declared, Quantity, Unit, declared
from .gear._gear import Gear, Grinding, to_plane
from .gear._inspection import (
    Gauge,
    ball_gauge,
    chosen_balls,
    chosen_span,
    span_gauge,
    span_length,
    span_teeth,
    thinning_for_balls,
    thinning_for_span,
)
from .gear._modifications import DeviationGrid, FlankModifications, Modifications, Relief
from .gear._normal_section import NormalSection
from .gear._straight_rack import (
    HEIGHT,
    diameter_at,
    height_at,
    rack_height,
    rack_teeth,
)
from .gear._support import Support, Web
from .pair._contact import (
    ContactLines,
    Facing,
    contact_lines,
    facing,
    facing_points,
    first_touch,
    pairs_near_mesh,
    unloaded_transmission_error,
)
from .pair._curvature import curvatures
from .pair._diagnoses import diagnose_gear, diagnose_pair
from .pair._flank_form import flank_form
from .pair._free_fillet import free_fillet
from .pair._interference import longer_tip_depth
from .pair._pair import Half, Pair, on_helix, rotated
from .pair._ring_cutter import with_default_cutter
from .pair._shifts import balanced_shift, shift_sum
from .pair._zones import (
    FACE_MARGIN,
    FILLET_MARGIN,
    TIP_MARGIN,
    Clearances,
    clearances,
    lead_kinks,
)
from .tools._blank import (
    LEFT,
    RIGHT,
    SIDE_NAMES,
    Blank,
    Role,
    normal_backlash,
    thinning_for_backlash,
    tight_center_distance,
)
from .tools._registry import CUTTERS, cutter_kind
from .tools._shaper import reground_shift
from .tools._tool import Tool
from .train._blocks import Block, on_shaft, shaft_section, support_blocks, toothed_rim
from .train._kinematics import HOUSING, Train, TrainPair
from .train._shaft import Bearing, Seat, Shaft, ShaftLoad, ShaftSection
from .train._tooth_force import PitchPoint, pitch_points
