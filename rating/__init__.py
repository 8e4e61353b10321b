"""Hertz, AGMA, ISO and a tooth as a plate. Internal: use `gearfea.pipeline`."""

from ._agma import Service, Strength, rate_agma
from ._agma_factors import REVERSED
from ._agma_geometry import agma_plane_stress, rating_curvature, reaches_past_base_circle
from ._agma_life import AgmaLife
from ._annulus import hub_twist
from ._beam import CAUSES, Beam
from ._bearing import on_ordinary_bearings
from ._centrifugal import centrifugal_stress
from ._common import OutOfRange, has_thin_rim
from ._credits import RELIEVED, lead_credit, profile_credit
from ._damage import Loading, equivalent_torque, pooled, torque_slope
from ._duty import Duty, MemberDuty
from ._face_series import WIDEST_FACE
from ._hertz import line_contact, point_contact
from ._iso import IsoFactors, rate_iso
from ._iso_root import form_factors, stress_correction
from ._life import IsoLife, Loaded
from ._load_factors import LOAD_FACTORS, root_face_exponent
from ._load_share import relief_of
from ._materials import Grade, variants_of
from ._mesh_forces import mesh_wrench, other_meshes
from ._mesh_loss import loss_doubts, loss_factor, loss_friction, mesh_loss
from ._micropitting import Film, rate_micropitting
from ._mismatch import pitch_normal, shaft_gaps
from ._nominal import LONGEST_ELLIPSE, rate_hertz
from ._oil import BASES, SUPPLIES, Oil
from ._oil_ranges import film_doubts, shared_doubts
from ._oil_results import Micropitting, Scuffing
from ._oiled_mesh import Contact, Lubrication, OiledMesh, involute_contact, transmitted_power
from ._overload import Overload, overload
from ._planet import planet_formulas, planet_numbers
from ._results import Agma, Hertz, Iso, RatedTorque, RootSection, Subsurface
from ._scuffing import Flash, rate_scuffing
from ._sections import modified_iso, scan_sections
from ._slices import slice_lags
from ._sliding import with_sliding
from ._sn_curve import SNCurve
from ._subsurface import subsurface_peaks
from ._tolerances import COARSEST_CLASS, pitch_tolerances
from ._tooth_plate import ToothPlate

__all__ = [
    "BASES",
    "CAUSES",
    "COARSEST_CLASS",
    "LOAD_FACTORS",
    "LONGEST_ELLIPSE",
    "RELIEVED",
    "REVERSED",
    "SUPPLIES",
    "WIDEST_FACE",
    "Agma",
    "AgmaLife",
    "Beam",
    "Contact",
    "Duty",
    "Film",
    "Flash",
    "Grade",
    "Hertz",
    "Iso",
    "IsoFactors",
    "IsoLife",
    "Loaded",
    "Loading",
    "Lubrication",
    "MemberDuty",
    "Micropitting",
    "Oil",
    "OiledMesh",
    "OutOfRange",
    "Overload",
    "RatedTorque",
    "RootSection",
    "SNCurve",
    "Scuffing",
    "Service",
    "Strength",
    "Subsurface",
    "ToothPlate",
    "agma_plane_stress",
    "centrifugal_stress",
    "equivalent_torque",
    "film_doubts",
    "form_factors",
    "has_thin_rim",
    "hub_twist",
    "involute_contact",
    "lead_credit",
    "line_contact",
    "loss_doubts",
    "loss_factor",
    "loss_friction",
    "mesh_loss",
    "mesh_wrench",
    "modified_iso",
    "on_ordinary_bearings",
    "other_meshes",
    "overload",
    "pitch_normal",
    "pitch_tolerances",
    "planet_formulas",
    "planet_numbers",
    "point_contact",
    "pooled",
    "profile_credit",
    "rate_agma",
    "rate_hertz",
    "rate_iso",
    "rate_micropitting",
    "rate_scuffing",
    "rating_curvature",
    "reaches_past_base_circle",
    "relief_of",
    "root_face_exponent",
    "scan_sections",
    "shaft_gaps",
    "shared_doubts",
    "slice_lags",
    "stress_correction",
    "subsurface_peaks",
    "torque_slope",
    "transmitted_power",
    "variants_of",
    "with_sliding",
]
