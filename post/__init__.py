"""From solutions to a typed result. Internal: use `gearfea.pipeline`."""

from ._centrifugal import with_centrifugal
from ._check import Check, Kind
from ._checks import check_all, fillet_interference
from ._converge import MOST_POSITIONS, is_poor, solved
from ._cycle import Cycle
from ._edge_checks import EDGE_ALLOWANCE
from ._flank_contact import flank_contacts
from ._geometry import geometry_notes, geometry_of
from ._governing import MODES, allowable_row, safety_checks, safety_rows, with_governing
from ._inspection import Gauging
from ._local_root import solid_extremes, tooth_loads
from ._lubrication import CycleLubrication, solved_lubrication
from ._mismatch import Mismatch, mismatch_of
from ._peak_maps import cell_centres
from ._plane_root import RootProblem, real_fillet_key, single_contact_radius
from ._planet import PlanetStress, governing_stresses, planet_stress
from ._planet_solid import SolidStress
from ._position import PositionState, ToothPair
from ._quick import QuickCycle, QuickCycles, quick_checks
from ._read import read_positions
from ._result import Result
from ._root import RootStress, root_stress
from ._safety import differences, with_safety
from ._solution import Solution, summarise
from ._solved_spectrum import solved_spectrum
from ._spectrum import Sense, spectrum_of
from ._spectrum_results import SpectrumLife
from ._unloaded import unloaded_contact

__all__ = [
    "EDGE_ALLOWANCE",
    "MODES",
    "MOST_POSITIONS",
    "Check",
    "Cycle",
    "CycleLubrication",
    "Gauging",
    "Kind",
    "Mismatch",
    "PlanetStress",
    "PositionState",
    "QuickCycle",
    "QuickCycles",
    "Result",
    "RootProblem",
    "RootStress",
    "Sense",
    "SolidStress",
    "Solution",
    "SpectrumLife",
    "ToothPair",
    "allowable_row",
    "cell_centres",
    "check_all",
    "differences",
    "fillet_interference",
    "flank_contacts",
    "geometry_notes",
    "geometry_of",
    "governing_stresses",
    "is_poor",
    "mismatch_of",
    "planet_stress",
    "quick_checks",
    "read_positions",
    "real_fillet_key",
    "root_stress",
    "safety_checks",
    "safety_rows",
    "single_contact_radius",
    "solid_extremes",
    "solved",
    "solved_lubrication",
    "solved_spectrum",
    "spectrum_of",
    "summarise",
    "tooth_loads",
    "unloaded_contact",
    "with_centrifugal",
    "with_governing",
    "with_safety",
]
