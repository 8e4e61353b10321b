"""From solutions to a typed result. Internal: use `gearfea.pipeline`."""

from ._check import Check, Kind
from ._converge import MOST_POSITIONS, is_poor, solve_problem
from ._factor import MODES, Demands, Factor, Mode, Standard
from ._governing import allowable_factors, safety_factors, with_governing
from ._quick import QuickCycles, quick_checks
from ._result import Result
from .checks._checks import check_all, fillet_interference
from .checks._edges import EDGE_ALLOWANCE
from .cycle._centrifugal import with_centrifugal
from .cycle._cycle import Cycle
from .cycle._lubrication import CycleLubrication, solved_lubrication
from .cycle._passage import Passage, lowest_oil_factors, passage_of_tooth
from .cycle._solution import Solution
from .geometry._geometry import geometry_notes, geometry_of
from .geometry._inspection import Gauging
from .geometry._unloaded import unloaded_contact
from .life._levels import lowest_harmful
from .life._peak_maps import cell_centres
from .life._planet_safety import planet_safety
from .life._rated_torque import agma_safety, iso_safety, rated_torque, spectrum_safety
from .life._safety import differences, with_safety
from .life._sense import Bins, Sense, Senses
from .life._solved_spectrum import solved_spectrum
from .life._spectrum import agma_over, spectrum_of
from .reading._hertz import hertz_of
from .reading._position import PositionState, ToothPair
from .reading._read import read_positions
from .root._plane import RootProblem, real_fillet_key, single_contact_radius
from .root._planet import PlanetStress, planet_stress
from .root._planet_solid import SolidStress
from .root._root import RootStress, root_stress
from .train._mismatch import Mismatch, mismatch_of
