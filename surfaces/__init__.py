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
from ._quantities import INCH, POUND, PSI, Column, Declared, Quantity, Unit, declared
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
    profile_kinks,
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

__all__ = [
    "CUTTERS",
    "FACE_MARGIN",
    "FILLET_MARGIN",
    "HEIGHT",
    "HOUSING",
    "INCH",
    "LEFT",
    "POUND",
    "PSI",
    "RIGHT",
    "SIDE_NAMES",
    "TIP_MARGIN",
    "Array",
    "Assumption",
    "Bearing",
    "Blank",
    "Block",
    "Clearances",
    "Column",
    "ContactLines",
    "Declared",
    "DeviationGrid",
    "Diagnosis",
    "Facing",
    "FlankModifications",
    "Gauge",
    "Gear",
    "Grinding",
    "Half",
    "Indices",
    "InputError",
    "Mask",
    "Material",
    "Modifications",
    "NormalSection",
    "Pair",
    "PitchPoint",
    "Quantity",
    "Relief",
    "Role",
    "Seat",
    "Shaft",
    "ShaftLoad",
    "ShaftSection",
    "Support",
    "Tool",
    "Train",
    "TrainPair",
    "Unit",
    "Values",
    "Web",
    "arc_length",
    "balanced_shift",
    "ball_gauge",
    "chosen_balls",
    "chosen_span",
    "clearances",
    "contact_lines",
    "curvatures",
    "cutter_kind",
    "declared",
    "diagnose_gear",
    "diagnose_pair",
    "diameter_at",
    "facing",
    "facing_points",
    "find_root",
    "first_touch",
    "flank_form",
    "free_fillet",
    "height_at",
    "inverse_involute",
    "involute",
    "lead_kinks",
    "longer_tip_depth",
    "normal_backlash",
    "on_helix",
    "on_shaft",
    "pairs_near_mesh",
    "pitch_points",
    "profile_kinks",
    "rack_height",
    "rack_teeth",
    "reground_shift",
    "rotated",
    "rounded_down",
    "shaft_section",
    "shift_sum",
    "span_gauge",
    "span_length",
    "span_teeth",
    "support_blocks",
    "thinning_for_backlash",
    "thinning_for_balls",
    "thinning_for_span",
    "tight_center_distance",
    "to_plane",
    "toothed_rim",
    "unit",
    "unloaded_transmission_error",
    "with_default_cutter",
]
