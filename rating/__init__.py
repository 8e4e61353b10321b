"""Hertz, AGMA, ISO and a tooth as a plate. Internal: use `gearfea.pipeline`."""

from ._common import OutOfRange, has_thin_rim
from ._oil_results import Micropitting, Scuffing
from ._results import Agma, Hertz, Iso, RatedTorque, RootSection, Subsurface
from ._sn_curve import SNCurve
from .agma._factors import REVERSED
from .agma._geometry import agma_plane_stress, rating_curvature, reaches_past_base_circle
from .agma._life import AgmaLife
from .agma._stresses import Service, Strength, rate_agma
from .bearings._stiffness import on_ordinary_bearings
from .iso._credits import RELIEVED, lead_credit, profile_credit
from .iso._damage import Loading, equivalent_torque, pooled, torque_slope
from .iso._duty import Duty, MemberDuty
from .iso._life import IsoLife, Loaded
from .iso._load_factors import LOAD_FACTORS, root_face_exponent
from .iso._materials import Grade, variants_of
from .iso._root import form_factors, stress_correction
from .iso._sections import modified_iso, scan_sections
from .iso._stresses import IsoFactors, rate_iso
from .iso._tolerances import COARSEST_CLASS, pitch_tolerances
from .mechanics._annulus import hub_twist
from .mechanics._beam import Beam
from .mechanics._centrifugal import centrifugal_stress
from .mechanics._face_series import WIDEST_FACE
from .mechanics._hertz import line_contact, point_contact
from .mechanics._mesh_forces import mesh_wrench, other_meshes
from .mechanics._mismatch import pitch_normal, shaft_gaps
from .mechanics._nominal import LONGEST_ELLIPSE, rate_hertz
from .mechanics._overload import Overload, overload
from .mechanics._planet import planet_formulas, planet_numbers
from .mechanics._slices import slice_loaded_tes
from .mechanics._sliding import with_sliding
from .mechanics._subsurface import subsurface_peaks
from .mechanics._tooth_plate import ToothPlate
from .oil._load_share import relief_of
from .oil._mesh_loss import loss_factor, loss_friction, loss_warnings, mesh_loss
from .oil._micropitting import Film, rate_micropitting
from .oil._oil import BASES, SUPPLIES, Oil
from .oil._oiled_mesh import Contact, Lubrication, OiledMesh, involute_contact, transmitted_power
from .oil._ranges import film_warnings, shared_warnings
from .oil._scuffing import Flash, rate_scuffing
