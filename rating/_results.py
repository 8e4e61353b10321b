"""What the ratings give, by the standards' own symbols. `notes` say why a value is None."""

from dataclasses import dataclass, field
from typing import Annotated

from ..surfaces import Column, Quantity, Unit
from ._life_results import IsoLimitSteps, IsoLoadSteps
from ._oil_results import MeshLoss, Micropitting, Scuffing, step

MM, MPA, DEGREES = Unit.LENGTH, Unit.STRESS, Unit.ANGLE
_POINT = "Only for a point contact"


@dataclass(frozen=True, kw_only=True)
class Hertz:
    contact: Annotated[
        str,
        Quantity(
            "Kind of contact",
            meaning="`point`: on the most loaded tooth pair; `line`: spread over the lines in mesh",
        ),
    ]
    normal_force: Annotated[float, Quantity("Normal force", Unit.FORCE)]
    load_share: Annotated[
        float | None,
        Quantity("Load share", None, "This force over the whole normal force", optional=True),
    ] = None
    max_pressure: Annotated[float, Quantity("Peak pressure", MPA, column=Column("hertz_pressure"))]
    semi_major: Annotated[float | None, Quantity("Semi-major axis", MM, _POINT)]
    semi_minor: Annotated[float, Quantity("Semi-minor axis", MM, "Or a line's half-width")]
    approach: Annotated[float | None, Quantity("Approach", MM, _POINT, optional=True)] = None
    z: Annotated[float | None, Quantity("Face position", MM, _POINT, optional=True)] = None
    pinion_radius: Annotated[float | None, Quantity("Pinion radius", MM, _POINT, optional=True)] = (
        None
    )
    contact_length: Annotated[
        float | None, Quantity("Contact length", MM, "Of all lines in mesh", optional=True)
    ] = None
    A: Annotated[float, Quantity("Half the relative curvature along the contact", Unit.CURVATURE)]
    B: Annotated[float, Quantity("Half the relative curvature across the contact", Unit.CURVATURE)]
    pinion_curvatures: Annotated[
        list[float] | None, Quantity("Pinion's curvatures", Unit.CURVATURE, _POINT, optional=True)
    ] = None
    gear_curvatures: Annotated[
        list[float] | None, Quantity("Gear's curvatures", Unit.CURVATURE, _POINT, optional=True)
    ] = None
    notes: tuple[str, ...]


@dataclass(frozen=True, kw_only=True)
class AgmaMember:
    Y_J: Annotated[float | None, Quantity("Bending geometry factor")]
    K_s: Annotated[float, Quantity("Size factor")]
    K_B: Annotated[float, Quantity("Rim thickness factor")]
    Z_N: Annotated[float, Quantity("Pitting life factor")]
    Y_N: Annotated[float, Quantity("Bending life factor")]
    Y_M: Annotated[float, Quantity("Reversed bending factor")]
    Z_W: Annotated[float, Quantity("Hardness ratio factor")]
    Y: Annotated[float | None, step("Tooth form factor")] = None
    K_f: Annotated[float | None, step("Stress correction factor")] = None
    C_h: Annotated[float | None, step("Helical factor")] = None
    K_psi: Annotated[float | None, step("Helix angle factor")] = None
    s_F: Annotated[float | None, step("Thickness of the Lewis section", MM)] = None
    h_F: Annotated[float | None, step("Height of the Lewis parabola", MM)] = None
    rho_F: Annotated[float | None, step("Least fillet radius", MM)] = None
    load_angle: Annotated[float | None, step("Load angle", DEGREES)] = None
    cycles: Annotated[float | None, step("Load cycles")] = None
    contact_stress: Annotated[float | None, Quantity("Contact stress number", MPA)]
    allowable_contact_stress: Annotated[
        float | None, Quantity("Allowable contact stress", MPA, "After life and derating factors")
    ]
    S_H: Annotated[
        float | None, Quantity("Safety factor against pitting", column=Column("agma_{}_S_H"))
    ]
    bending_stress: Annotated[
        float | None,
        Quantity("Bending stress number", MPA, column=Column("agma_{}_bending_stress", 2)),
    ]
    allowable_bending_stress: Annotated[
        float | None, Quantity("Allowable bending stress", MPA, "After life and derating factors")
    ]
    S_F: Annotated[
        float | None, Quantity("Safety factor against bending", column=Column("agma_{}_S_F"))
    ]


@dataclass(frozen=True)
class RatedTorque:
    """The torques at which the safety factors reach their minima. Each is the case's torque times
    the most by which its whole duty may grow."""

    pitting_rated_torque: Annotated[
        float | None,
        Quantity("Rated torque, pitting", Unit.TORQUE, "At which the lower S_H falls to `S_Hmin`"),
    ] = None
    bending_rated_torque: Annotated[
        float | None,
        Quantity("Rated torque, bending", Unit.TORQUE, "At which the lower S_F falls to `S_Fmin`"),
    ] = None
    rated_torque: Annotated[
        float | None,
        Quantity(
            "Rated torque",
            Unit.TORQUE,
            "The lower of [the two](life.md#the-rated-torque)",
            Column("{}_rated_torque"),
        ),
    ] = None


@dataclass(frozen=True, kw_only=True)
class Agma:
    F_t: Annotated[float, Quantity("Tangential force", Unit.FORCE, "At the working pitch circle")]
    d_w1: Annotated[float, Quantity("Working pitch diameter", MM, "Of the smaller member")]
    v_t: Annotated[float | None, Quantity("Pitch line velocity", Unit.VELOCITY)]
    Z_E: Annotated[float, Quantity("Elastic coefficient", Unit.SQRT_STRESS)]
    Z_I: Annotated[float | None, Quantity("Pitting geometry factor")]
    K_o: Annotated[float, Quantity("Overload factor")]
    K_gamma: Annotated[float, Quantity("Mesh load factor")]
    K_v: Annotated[float | None, Quantity("Dynamic factor")]
    K_H: Annotated[float | None, Quantity("Load distribution factor")]
    Z_R: Annotated[float, Quantity("Surface condition factor")]
    Y_theta: Annotated[float, Quantity("Temperature factor")]
    Y_Z: Annotated[float, Quantity("Reliability factor")]
    rho_1: Annotated[float | None, step("Smaller member's radius of curvature", MM)] = None
    rho_2: Annotated[float | None, step("Larger member's radius of curvature", MM)] = None
    m_N: Annotated[float | None, step("Load sharing ratio")] = None
    C_psi: Annotated[float | None, step("Helical overlap factor")] = None
    K_Hmc: Annotated[float | None, step("Lead correction factor")] = None
    K_Hpf: Annotated[float | None, step("Pinion proportion factor")] = None
    K_Hpm: Annotated[float | None, step("Pinion proportion modifier")] = None
    K_Hma: Annotated[float | None, step("Mesh alignment factor")] = None
    K_He: Annotated[float | None, step("Mesh alignment correction factor")] = None
    pinion: Annotated[AgmaMember, Quantity("Pinion")]
    gear: Annotated[AgmaMember, Quantity("Gear")]
    contact_stress: Annotated[
        float | None,
        Quantity(
            "Contact stress number", MPA, "The higher of the two", Column("agma_contact_stress", 1)
        ),
    ]
    rated: Annotated[RatedTorque, Quantity("Rated torque", inline=True)] = RatedTorque()
    notes: tuple[str, ...]

    @property
    def members(self) -> tuple[AgmaMember, AgmaMember]:
        return self.pinion, self.gear


_THICKNESS = Quantity("Thickness of the critical section", MM)
_ARM = Quantity("Bending moment arm", MM)
_RADIUS = Quantity("Fillet radius at the critical section", MM)
_FORM, _CORRECTION = Quantity("Form factor"), Quantity("Stress correction factor")


@dataclass(frozen=True)
class RootSection:
    s_Fn: Annotated[float, _THICKNESS]
    h_Fe: Annotated[float, _ARM]
    rho_F: Annotated[float, _RADIUS]
    Y_F: Annotated[float, _FORM]
    Y_S: Annotated[float | None, _CORRECTION]


@dataclass(frozen=True)
class IsoFormSteps:
    d_en: Annotated[
        float | None, Quantity("Diameter of load application", MM, "On the virtual spur gear")
    ]
    alpha_Fen: Annotated[float, Quantity("Load angle", DEGREES)]
    theta: Annotated[float | None, Quantity("Auxiliary angle of the critical section", DEGREES)]
    q_s: Annotated[float, Quantity("Notch parameter")]
    f_eps: Annotated[float, Quantity("Load sharing factor", meaning="It is part of `Y_F`")]


@dataclass(frozen=True, kw_only=True)
class IsoMember:
    Z_BD: Annotated[float | None, Quantity("Single pair contact factor", meaning="Z_B or Z_D")]
    sigma_H: Annotated[float | None, Quantity("Contact stress", MPA)] = None
    s_Fn: Annotated[float | None, _THICKNESS] = None
    h_Fe: Annotated[float | None, _ARM] = None
    rho_F: Annotated[float | None, _RADIUS] = None
    Y_F: Annotated[float | None, _FORM] = None
    Y_S: Annotated[float | None, _CORRECTION] = None
    sigma_F0: Annotated[
        float | None, Quantity("Nominal root stress", MPA, column=Column("iso_{}_sigma_F0", 2))
    ]
    sigma_F: Annotated[float | None, Quantity("Root stress", MPA)] = None
    z_n: Annotated[float | None, Quantity("Virtual number of teeth")]
    b_eff: Annotated[float, Quantity("Effective face width", MM)]
    Y_B: Annotated[float | None, Quantity("Rim thickness factor")]
    steps: Annotated[IsoFormSteps | None, Quantity("Steps to Y_F", optional=True, inline=True)]
    sigma_HG: Annotated[float | None, Quantity("Pitting stress limit", MPA)] = None
    S_H: Annotated[
        float | None, Quantity("Safety factor against pitting", column=Column("iso_{}_S_H"))
    ] = None
    sigma_FG: Annotated[float | None, Quantity("Root stress limit", MPA)] = None
    S_F: Annotated[
        float | None, Quantity("Safety factor against root breakage", column=Column("iso_{}_S_F"))
    ] = None
    limit_steps: Annotated[
        IsoLimitSteps | None, Quantity("Steps to the limits", optional=True, inline=True)
    ] = None


@dataclass(frozen=True, kw_only=True)
class Iso:
    edition: Annotated[int, Quantity("Edition")]
    K_A: Annotated[float, Quantity("Application factor")]
    K_gamma: Annotated[float, Quantity("Mesh load factor")] = 1.0
    K_v: Annotated[float, Quantity("Dynamic factor")] = 1.0
    K_Hbeta: Annotated[float, Quantity("Face load factor for contact")] = 1.0
    K_Halpha: Annotated[float, Quantity("Transverse load factor for contact")] = 1.0
    K_Fbeta: Annotated[float, Quantity("Face load factor for the root")] = 1.0
    K_Falpha: Annotated[float, Quantity("Transverse load factor for the root")] = 1.0
    sources: Annotated[
        dict[str, str],
        Quantity("Sources", meaning="By load factor: `given`, `computed`, or `assumed` to be 1"),
    ] = field(default_factory=dict)
    load_steps: Annotated[
        IsoLoadSteps | None, Quantity("Steps to the load factors", optional=True, inline=True)
    ] = None
    C_R: Annotated[float, Quantity("Gear blank factor")]
    f_ZCa: Annotated[float, Quantity("Flank modification factor")]
    F_t: Annotated[float, Quantity("Tangential force", Unit.FORCE, "At the reference circle")]
    eps_alphan: Annotated[float, Quantity("Virtual contact ratio")]
    Z_H: Annotated[float, Quantity("Zone factor")]
    Z_E: Annotated[float, Quantity("Elasticity factor", Unit.SQRT_STRESS)]
    Z_eps: Annotated[float | None, Quantity("Contact ratio factor")]
    Z_beta: Annotated[float, Quantity("Helix angle factor for contact")]
    Y_beta: Annotated[float, Quantity("Helix angle factor for the root")]
    sigma_H0: Annotated[
        float | None, Quantity("Nominal contact stress", MPA, column=Column("iso_sigma_H0", 1))
    ]
    pinion: Annotated[IsoMember, Quantity("Pinion")]
    gear: Annotated[IsoMember, Quantity("Gear")]
    c_th: Annotated[float, Quantity("Theoretical single stiffness", Unit.FACE_STIFFNESS)]
    C_B: Annotated[float, Quantity("Basic rack factor")]
    c_prime: Annotated[float, Quantity("Single stiffness", Unit.FACE_STIFFNESS)]
    c_gamma_alpha: Annotated[float, Quantity("Mesh stiffness", Unit.FACE_STIFFNESS)]
    c_gamma_beta: Annotated[
        float, Quantity("Mesh stiffness for the face load", Unit.FACE_STIFFNESS)
    ]
    mesh_loss: Annotated[MeshLoss | None, Quantity("Mesh loss")] = None
    scuffing: Annotated[Scuffing | None, Quantity("Scuffing", meaning="ISO/TS 6336-20")] = None
    micropitting: Annotated[
        Micropitting | None, Quantity("Micropitting", meaning="ISO/TS 6336-22")
    ] = None
    rated: Annotated[RatedTorque, Quantity("Rated torque", inline=True)] = RatedTorque()
    missing: Annotated[
        tuple[str, ...], Quantity("Missing inputs", meaning="The keys that the safety factors need")
    ] = ()
    notes: tuple[str, ...]

    @property
    def members(self) -> tuple[IsoMember, IsoMember]:
        return self.pinion, self.gear


@dataclass(frozen=True)
class Subsurface:
    max_shear: Annotated[float, Quantity("Highest shear stress", MPA)]
    max_shear_depth: Annotated[float, Quantity("Depth of the highest shear stress", MM)]
    max_von_mises: Annotated[float, Quantity("Highest von Mises stress", MPA)]
    max_von_mises_depth: Annotated[float, Quantity("Depth of the highest von Mises stress", MM)]
