"""From solutions to a typed result. Internal: use `gearfea.pipeline`."""

from ._centrifugal import with_centrifugal
from ._check import Check, Kind
from ._checks import check_all, fillet_interference
from ._converge import MOST_POSITIONS, is_poor, solved
from ._cycle import Cycle
from ._edge_checks import EDGE_ALLOWANCE
from ._factor import MEMBERS, MODES, Demands, Factor, Mode, Standard
from ._geometry import geometry_notes, geometry_of
from ._governing import allowable_factors, safety_factors, with_governing
from ._hertz import hertz_of
from ._inspection import Gauging
from ._levels import lowest_harmful
from ._local_root import solid_extremes, tooth_loads
from ._lubrication import CycleLubrication, solved_lubrication
from ._mismatch import Mismatch, mismatch_of
from ._passage import Passage, lowest_oil_factors, passage_of_tooth
from ._peak_maps import cell_centres
from ._plane_root import RootProblem, real_fillet_key, single_contact_radius
from ._planet import PlanetStress, governing_stresses, planet_stress
from ._planet_safety import planet_safety
from ._planet_solid import SolidStress
from ._position import PositionState, ToothPair
from ._quick import QuickCycle, QuickCycles, quick_checks
from ._rated_torque import agma_safety, iso_safety, rated_torque, spectrum_safety
from ._read import read_positions
from ._result import Result
from ._root import RootStress, root_stress
from ._safety import differences, with_safety
from ._sense import Bins, Sense, Senses
from ._solution import Solution, summarise
from ._solved_spectrum import solved_spectrum
from ._spectrum import agma_over, spectrum_of
from ._spectrum_results import SpectrumLife
from ._unloaded import unloaded_contact

__all__ = [
    "EDGE_ALLOWANCE",
    "MEMBERS",
    "MODES",
    "MOST_POSITIONS",
    "Bins",
    "Check",
    "Cycle",
    "CycleLubrication",
    "Demands",
    "Factor",
    "Gauging",
    "Kind",
    "Mismatch",
    "Mode",
    "Passage",
    "PlanetStress",
    "PositionState",
    "QuickCycle",
    "QuickCycles",
    "Result",
    "RootProblem",
    "RootStress",
    "Sense",
    "Senses",
    "SolidStress",
    "Solution",
    "SpectrumLife",
    "Standard",
    "ToothPair",
    "agma_over",
    "agma_safety",
    "allowable_factors",
    "cell_centres",
    "check_all",
    "differences",
    "fillet_interference",
    "geometry_notes",
    "geometry_of",
    "governing_stresses",
    "hertz_of",
    "is_poor",
    "iso_safety",
    "lowest_harmful",
    "lowest_oil_factors",
    "mismatch_of",
    "passage_of_tooth",
    "planet_safety",
    "planet_stress",
    "quick_checks",
    "rated_torque",
    "read_positions",
    "real_fillet_key",
    "root_stress",
    "safety_factors",
    "single_contact_radius",
    "solid_extremes",
    "solved",
    "solved_lubrication",
    "solved_spectrum",
    "spectrum_of",
    "spectrum_safety",
    "summarise",
    "tooth_loads",
    "unloaded_contact",
    "with_centrifugal",
    "with_governing",
    "with_safety",
]
