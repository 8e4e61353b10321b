"""The case file: every key, its range and its default. docs/case.md describes them."""

import math
from enum import Enum, auto
from typing import TYPE_CHECKING, Annotated, Any, Literal

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Discriminator,
    Field,
    SerializerFunctionWrapHandler,
    Tag,
    model_serializer,
    model_validator,
)

from ...rating import BASES, LOAD_FACTORS, SUPPLIES
from ...solvers import SOLVERS
from ...surfaces import CUTTERS, Unit

FORMAT = 1
COMBINATIONS = {"both": ("influence", "ccx")}
LONGEST = {
    "deviations": 1_000_000,
    "fillet_points": 20_000,
    "lead_trace": 2000,
    "pitch_errors": 10_000,
    "positions": 2000,
    "profile_trace": 2000,
    "spectrum": 250_000,
}


class Mark(Enum):
    """How a key is read, beyond its type and unit."""

    ROWS = auto()  # a list whose only entry may stand alone
    PER_RADIAN = auto()


def _whole(value: Any) -> Any:
    return (
        int(value)
        if isinstance(value, float) and math.isfinite(value) and value % 1 == 0
        else value
    )


def _shape(value: Any) -> str:
    """The tag of the union's branch that suits the value's type, so errors name only that
    branch."""
    if isinstance(value, list | tuple):
        return "<list>"
    if isinstance(value, dict | BaseModel):
        return "<table>"
    return "<word>" if isinstance(value, str) else "<number>"


def _either(text: str, word: str | None = None) -> Discriminator:
    """A union's discriminator, whose error says that the input should be `text`.

    If the union allows a single `word`, any other word gets that whole message too.
    """

    def shape(value: Any) -> str | None:
        return None if word and isinstance(value, str) and value != word else _shape(value)

    return Discriminator(
        shape, custom_error_type="shape", custom_error_message=f"Input should be {text}"
    )


Whole = Annotated[int, BeforeValidator(_whole)]
Length = Annotated[float, Field(gt=0, le=1e9), Unit.LENGTH]
Size = Annotated[float, Field(ge=0, le=1e9), Unit.LENGTH]
Offset = Annotated[float, Field(ge=-1e9, le=1e9), Unit.LENGTH]
Force = Annotated[float, Field(gt=0, le=1e9), Unit.FORCE]
Degrees = Annotated[float, Unit.ANGLE]
Stress = Annotated[float, Unit.STRESS]
Factor = Annotated[float, Field(gt=0, le=100)]
PressureAngle = Annotated[float, Field(ge=8, le=40), Unit.ANGLE]
TransverseAngle = Annotated[float, Field(ge=8, le=55), Unit.ANGLE]
PressureAngles = Annotated[
    Annotated[PressureAngle, Tag("<number>")]
    | Annotated[list[PressureAngle], Field(min_length=2, max_length=2), Tag("<list>")],
    _either("a number, or [left flanks', right flanks']"),
]
TransverseAngles = Annotated[
    Annotated[TransverseAngle, Tag("<number>")]
    | Annotated[list[TransverseAngle], Field(min_length=2, max_length=2), Tag("<list>")],
    _either("a number, or [left flanks', right flanks']"),
]
Shift = Annotated[float, Field(ge=-5, le=5)]
RadiusFactor = Annotated[float, Field(ge=0, le=2)]
Misalignment = Annotated[float, Field(ge=-2, le=2), Unit.ANGLE]
EachMember = Annotated[
    Annotated[Factor, Tag("<number>")]
    | Annotated[list[Factor], Field(min_length=2, max_length=2), Tag("<list>")],
    _either("a number, or [pinion's, gear's]"),
]
MeanRoughness = Annotated[float, Field(ge=0.01, le=100), Unit.ERROR]
RoughnessDepth = Annotated[float, Field(ge=0.06, le=600), Unit.ERROR]
Shape = Literal["linear", "parabolic"]
Point = Annotated[list[float], Field(min_length=2, max_length=2), Unit.LENGTH]
Vector = Annotated[
    list[Annotated[float, Field(ge=-1e10, le=1e10)]], Field(min_length=3, max_length=3)
]
Stiffness = Annotated[
    Annotated[float, Field(ge=0, le=1e15), Unit.LINE_LOAD, Tag("<number>")]
    | Annotated[Literal["rigid"], Tag("<word>")],
    _either('a number or "rigid"', "rigid"),
]
TiltStiffness = Annotated[float, Field(ge=0, le=1e15), Unit.TORQUE, Mark.PER_RADIAN]
SectionRow = Annotated[list[Offset], Field(min_length=3, max_length=4)]
GridPoint = Annotated[list[float], Field(min_length=3, max_length=3), Unit.LENGTH]


if TYPE_CHECKING:
    SolverName = str
    CutterName = str
    BaseOil = str
    Supply = str
else:
    SolverName = Literal[(*SOLVERS, *COMBINATIONS)]
    CutterName = Literal[(*CUTTERS,)]
    BaseOil = Literal[(*BASES,)]
    Supply = Literal[(*SUPPLIES,)]


class Table(BaseModel):
    """A table of a case file: frozen, strictly typed, and closed to unknown keys."""

    model_config = ConfigDict(
        extra="forbid", strict=True, frozen=True, allow_inf_nan=False, defer_build=True
    )


class PairTable(Table):
    normal_module: Annotated[float, Unit.LENGTH] = Field(ge=0.02, le=200)
    diametral_pitch: Annotated[float, Unit.PITCH] | None = Field(None, ge=0.127, le=1270)
    transverse_module: Annotated[float, Unit.LENGTH] | None = Field(None, ge=0.02, le=320)
    pressure_angle: PressureAngles = 20.0
    transverse_pressure_angle: TransverseAngles | None = None
    helix_angle: Degrees = Field(0.0, ge=-50, le=50)
    center_distance: Length | None = None
    backlash: Size | None = None
    axial_offset: Offset = 0.0
    inclination: Misalignment = 0.0
    skew: Misalignment = 0.0
    double_helical_gap: Size | None = None
    floating: Literal["pinion", "gear", "none"] | None = None


class ToolTable(Table):
    type: CutterName | None = None
    addendum_factor: float = Field(1.25, ge=0.5, le=2.5)
    tip_radius_factor: (
        Annotated[
            Annotated[RadiusFactor, Tag("<number>")]
            | Annotated[list[RadiusFactor], Field(min_length=2, max_length=2), Tag("<list>")]
            | Annotated[Literal["full"], Tag("<word>")],
            _either('a number, [left, right] or "full"', "full"),
        ]
        | None
    ) = None
    profile_radius: Length | None = None
    guide_radius: Length | None = None
    guide_center: Literal["tooth", "gap"] = "tooth"
    protuberance: Size = 0.0
    protuberance_angle: Degrees | None = Field(None, ge=1, lt=40)
    teeth: Annotated[Whole, Field(ge=5, le=10_000)] | None = None
    profile_shift: Shift = 0.0
    regrinding: Offset = 0.0
    side_clearance_angle: Degrees = Field(2.0, gt=0, le=10)


class GrindingTable(Table):
    stock: Length
    addendum_factor: float | None = Field(None, ge=0.5, le=2.5)
    tip_radius_factor: RadiusFactor = 0.1


# Rows of diameter, z and deviation. The loader replaces a file's name by them.
Grid = Annotated[list[GridPoint], Field(max_length=LONGEST["deviations"])]
Trace = Annotated[list[Point], Field(max_length=LONGEST["lead_trace"])]  # [place, deviation]
FaceOrigin = Literal["middle", "-z", "+z"]


class FlankTable(Table):
    """Modifications of one flank only. A key that is left out comes from `ModificationsTable`."""

    tip_relief: Size | None = None
    tip_relief_length: Length | None = None
    tip_relief_diameter: Length | None = None
    tip_relief_shape: Shape | None = None
    root_relief: Size | None = None
    root_relief_length: Length | None = None
    root_relief_diameter: Length | None = None
    root_relief_shape: Shape | None = None
    end_relief: Size | None = None
    end_relief_length: Length | None = None
    end_relief_shape: Shape | None = None
    end_relief_at: Literal["both", "+z", "-z"] | None = None
    relief_blend: Size | None = None
    profile_crowning: Size | None = None
    lead_crowning: Size | None = None
    profile_slope: Offset | None = None
    lead_slope: Offset | None = None
    twist: Offset | None = None
    deviations: Grid | None = None  # an empty list removes the shared ones from this flank
    profile_trace: Trace | None = None
    lead_trace: Trace | None = None
    measured_from: FaceOrigin | None = None


class ModificationsTable(Table):
    tip_relief: Size = 0.0
    tip_relief_length: Length | None = None
    tip_relief_diameter: Length | None = None
    tip_relief_shape: Shape = "linear"
    root_relief: Size = 0.0
    root_relief_length: Length | None = None
    root_relief_diameter: Length | None = None
    root_relief_shape: Shape = "linear"
    end_relief: Size = 0.0
    end_relief_length: Length | None = None
    end_relief_shape: Shape = "linear"
    end_relief_at: Literal["both", "+z", "-z"] | None = None
    relief_blend: Size = 0.0
    profile_crowning: Size = 0.0
    lead_crowning: Size = 0.0
    profile_slope: Offset = 0.0
    lead_slope: Offset = 0.0
    twist: Offset | None = None
    deviations: Grid | None = None
    profile_trace: Trace | None = None
    lead_trace: Trace | None = None
    measured_from: FaceOrigin | None = None
    flanks: Literal["both", "left", "right"] = "both"
    left: FlankTable | None = None
    right: FlankTable | None = None


class MaterialTable(Table):
    youngs_modulus: Stress = Field(206000.0, ge=300, le=2e6)
    poisson_ratio: float = Field(0.3, ge=0, le=0.5)
    density: Annotated[float, Unit.DENSITY] | None = Field(None, ge=500, le=25_000)
    allowable_contact_stress: Stress | None = Field(None, gt=0, le=1e4)
    allowable_bending_stress: Stress | None = Field(None, gt=0, le=1e4)
    treatment: Literal["carburized", "nitrided", "160 HB", "250 HB", "400 HB"] = "carburized"
    group: Literal["St", "V", "Eh", "IF", "NT", "NV", "GG", "GGG", "GTS"] | None = None
    variant: (
        Literal[
            "cast", "carbon", "alloy", "cast carbon", "cast alloy", "ferritic", "nitrocarburized"
        ]
        | None
    ) = None
    quality: Literal["ML", "MQ", "ME"] | None = None
    hardness: float | None = Field(None, gt=0, le=1500)
    sigma_Hlim: Stress | None = Field(None, ge=10, le=5000)
    sigma_Flim: Stress | None = Field(None, ge=5, le=2000)
    yield_strength: Stress | None = Field(None, ge=50, le=3000)
    effusivity: Annotated[float, Unit.EFFUSIVITY] | None = Field(None, ge=100, le=1e5)


class SurfaceTable(Table):
    flank_Ra: MeanRoughness | None = None
    flank_Rz: RoughnessDepth | None = None
    root_Ra: MeanRoughness | None = None
    root_Rz: RoughnessDepth | None = None

    def depth(self, place: Literal["flank", "root"]) -> float | None:
        """The roughness Rz in µm, which ISO 6336-2 takes as 6 Ra where only Ra is known."""
        if place == "flank":
            return self.flank_Rz or (self.flank_Ra and 6 * self.flank_Ra)
        return self.root_Rz or (self.root_Ra and 6 * self.root_Ra)


class WebTable(Table):
    thickness: Length
    offset: Offset = 0.0
    hub_diameter: Length


class BearingTable(Table):
    z: Offset
    axial: bool | None = None
    radial_stiffness: Stiffness | None = None
    axial_stiffness: Stiffness | None = None
    tilt_stiffness: TiltStiffness | None = None


class ShaftLoadTable(Table):
    z: Offset
    force: Annotated[Vector, Unit.FORCE] = [0.0, 0.0, 0.0]
    moment: Annotated[Vector, Unit.TORQUE] = [0.0, 0.0, 0.0]
    constant: bool | None = None
    at_torque: Annotated[float, Unit.TORQUE] | None = Field(None, ge=-1e10, le=1e10)


class ShaftTable(Table):
    sections: Annotated[list[SectionRow], Mark.ROWS] = Field(min_length=1, max_length=100)
    bearings: Annotated[list[BearingTable], Mark.ROWS] = Field(max_length=20)
    torque_at: Offset
    loads: Annotated[list[ShaftLoadTable], Mark.ROWS] = Field(default_factory=list, max_length=50)
    youngs_modulus: Stress | None = Field(None, ge=300, le=2e6)


class SpanTable(Table):
    teeth: Whole = Field(ge=1, le=10_000)
    length: Length


class BallsTable(Table):
    diameter: Length
    length: Length


class MemberTable(Table):
    teeth: Whole = Field(ge=4, le=10_000)
    face_width: Length
    profile_shift: Annotated[
        Annotated[Shift, Tag("<number>")] | Annotated[Literal["auto"], Tag("<word>")],
        _either('a number or "auto"', "auto"),
    ] = 0.0
    tooth_thinning: Size = 0.0
    tooth_thickness: Length | None = None
    span: SpanTable | None = None
    over_balls: BallsTable | None = None
    over_pins: BallsTable | None = None
    accuracy: Annotated[Whole, Field(ge=1, le=11)] | None = None
    meshes: Annotated[Whole, Field(ge=1, le=100)] | None = None
    load_cycles: float | None = Field(None, ge=1, le=1e14)
    idler: bool | None = None
    # Cumulative, tooth by tooth. The loader replaces a file's name by its values.
    pitch_errors: (
        Annotated[
            Annotated[list[Offset], Field(max_length=LONGEST["pitch_errors"]), Tag("<list>")]
            | Annotated[Literal["worst"], Tag("<word>")],
            _either('a list of lengths, a CSV file or "worst"', "worst"),
        ]
        | None
    ) = None
    tip_diameter: Length | None = None
    root_diameter: Length | None = None
    rim_thickness: Length | None = None
    rim_support: Literal["rigid"] | None = None
    bore_diameter: Length | None = None
    tip_chamfer: Size = 0.0
    tip_rounding: Size = 0.0
    fillet_points: Annotated[list[Point], Field(max_length=LONGEST["fillet_points"])] | None = None
    tool: ToolTable = Field(default_factory=ToolTable)
    grinding: GrindingTable | None = None
    modifications: ModificationsTable = Field(default_factory=ModificationsTable)
    material: MaterialTable = Field(default_factory=MaterialTable)
    surface: SurfaceTable | None = None
    web: WebTable | None = None
    shaft: ShaftTable | None = None


class GearTable(MemberTable):
    teeth: Annotated[Whole, Field(ge=4, le=10_000)] | None  # type: ignore[assignment]
    internal: bool = False
    outer_diameter: Length | None = None
    rack: bool | None = None
    addendum: Length | None = None

    @model_validator(mode="before")
    @classmethod
    def _rack_has_no_teeth(cls, data: Any) -> Any:
        """Let a rack leave out `teeth`, which any other gear must give."""
        return {"teeth": None} | data if isinstance(data, dict) and data.get("rack") else data


class BinTable(Table):
    torque: Annotated[float, Unit.TORQUE] = Field(ge=-1e10, le=1e10)
    factor: float | None = Field(None, ge=-20, le=20)
    speed: Annotated[float, Unit.SPEED] | None = Field(None, ge=-1e6, le=1e6)
    hours: Annotated[float, Unit.HOURS] | None = Field(None, ge=0, le=1e7)
    cycles: float | None = Field(None, ge=0, le=1e15)
    share: float | None = Field(None, ge=0, le=100)


class LoadTable(Table):
    # Beside a spectrum it may be negative, as a bin's may.
    torque: Annotated[float, Unit.TORQUE] = Field(ge=-1e10, le=1e10)
    power: Annotated[float, Unit.POWER] | None = Field(None, gt=0, le=1e7)
    force: Force | None = None
    velocity: Annotated[float, Unit.VELOCITY] | None = Field(None, gt=0, le=1000)
    on: Literal["pinion", "gear"] = "pinion"
    flank: Literal["left", "right"] = "left"
    driver: Literal["pinion", "gear"] | None = None
    speed: Annotated[float, Unit.SPEED] | None = Field(None, gt=0, le=1e6)
    life: Annotated[float, Unit.HOURS] | None = Field(None, gt=0, le=1e7)
    # The loader replaces a file's name by its bins.
    spectrum: Annotated[list[BinTable], Mark.ROWS] | None = None
    reversals: float | None = Field(None, ge=0, le=1e15)
    logged_reversals: float | None = Field(None, ge=0, le=1e15)


class LubricantTable(Table):
    type: BaseOil = "mineral"
    viscosity_40: Annotated[float, Unit.VISCOSITY] = Field(ge=2, le=1e4)
    viscosity_100: Annotated[float, Unit.VISCOSITY] | None = Field(None, ge=1, le=1e4)
    density: Annotated[float, Unit.DENSITY] | None = Field(None, ge=700, le=2000)
    pressure_viscosity: Annotated[float, Unit.PRESSURE_VISCOSITY] | None = Field(None, ge=2, le=100)
    temperature: Annotated[float, Unit.TEMPERATURE] | None = Field(None, ge=-50, le=200)
    bulk_temperature: Annotated[float, Unit.TEMPERATURE] | None = Field(None, ge=-50, le=300)
    supply: Supply = "dip"
    friction: float | None = Field(None, gt=0, le=0.3)
    run_in: bool = False
    fzg_stage: float | None = Field(None, ge=1, le=16)
    welding_factor: float | None = Field(None, ge=0.1, le=3)
    permissible_lambda: float | None = Field(None, ge=0.01, le=10)


class MeshTable(Table):
    preset: Literal["draft", "standard", "fine"] = "standard"
    across_contact: Annotated[Whole, Field(ge=2, le=100, multiple_of=2)] | None = None
    along_contact: Annotated[Whole, Field(ge=2, le=100)] | None = None
    along_face: Annotated[Whole, Field(ge=2, le=200)] | None = None
    fillet: Annotated[Whole, Field(ge=5, le=100)] | None = None
    depth: Annotated[Whole, Field(ge=2, le=30)] | None = None
    rim: Annotated[Whole, Field(ge=1, le=30)] | None = None
    sections: Annotated[Whole, Field(ge=4, le=500)] | None = None


# With pitch errors, a pairing of teeth may come only after many turns.
Angle = Annotated[float, Field(ge=-1e7, le=1e7), Unit.ANGLE]


class AnalysisTable(Table):
    solver: SolverName = "influence"
    positions: Annotated[
        Annotated[Whole, Field(ge=1, le=LONGEST["positions"]), Tag("<number>")]
        | Annotated[
            list[Angle], Field(min_length=1, max_length=LONGEST["positions"]), Tag("<list>")
        ]
        | Annotated[Literal["auto"], Tag("<word>")],
        _either('"auto", a list of pinion angles, or a count', "auto"),
    ] = "auto"
    tooth_pairs: Annotated[
        Annotated[Whole, Field(ge=1, le=50), Tag("<number>")]
        | Annotated[Literal["auto"], Tag("<word>")],
        _either('"auto" or a count', "auto"),
    ] = "auto"
    neighbor_teeth: Whole = Field(1, ge=0, le=5)
    mesh: Annotated[
        Annotated[Literal["draft", "standard", "fine"], Tag("<word>")]
        | Annotated[MeshTable, Tag("<table>")],
        _either('"draft", "standard", "fine" or a table of counts'),
    ] = "standard"
    friction: float = Field(0.0, ge=0, le=1)


class CcxTable(Table):
    executable: str | None = None
    contact: Literal["mortar", "node", "surface"] = "mortar"
    elements: Literal["mixed", "C3D8"] = "mixed"
    positions: Literal["all", "critical"] = "all"
    penalty: Annotated[float, Unit.PENALTY] | None = Field(None, gt=0, le=1e15)
    time_limit: Annotated[float, Unit.SECONDS] = Field(7200.0, gt=0)
    jobs: Annotated[Whole, Field(ge=1, le=1024)] | None = None


class AgmaTable(Table):
    accuracy: Annotated[Whole, Field(ge=6, le=12)] | None = None
    Q_v: Annotated[Whole, Field(ge=5, le=11)] | None = None
    gearing: Literal["open", "commercial", "precision", "extra precision"] | None = None
    crowned: bool | None = None
    pinion_offset_ratio: float = Field(0.0, ge=0, le=0.5)
    adjusted: bool = False
    reliability: float = Field(0.99, ge=0.5, le=0.9999)
    critical: bool = False
    K_o: Factor | None = None
    K_v: Factor | None = None
    K_H: Factor | None = None
    Z_R: Factor | None = None
    Z_E: Annotated[float, Unit.SQRT_STRESS] | None = Field(None, gt=0, le=1000)
    Z_I: Factor | None = None
    Y_theta: Factor | None = None
    Y_Z: Factor | None = None
    K_s: EachMember | None = None
    K_B: EachMember | None = None
    Y_J: EachMember | None = None
    Z_N: EachMember | None = None
    Y_N: EachMember | None = None
    Z_W: Factor | None = None
    S_Hmin: Annotated[float, Field(ge=1, le=100)] | None = None
    S_Fmin: Annotated[float, Field(ge=1, le=100)] | None = None


class IsoTable(Table):
    edition: Annotated[Literal[1996, 2006, 2019], BeforeValidator(_whole)] = 2019
    K_A: Factor = 1.0
    K_v: Factor = 1.0
    K_Hbeta: Factor = 1.0
    K_Halpha: Factor = 1.0
    K_Fbeta: Factor = 1.0
    K_Falpha: Factor = 1.0
    C_R: Factor = 1.0
    Y_B: Factor | None = None
    f_ZCa: Factor | None = None
    K_gamma: Annotated[float, Field(ge=1, le=100)] | None = None
    K_prime: float | None = Field(None, ge=-2, le=2)
    f_sh: Size | None = None
    f_ma: Size | None = None
    Z_NT: EachMember | None = None
    Z_L: EachMember | None = None
    Z_v: EachMember | None = None
    Z_R: EachMember | None = None
    Z_W: EachMember | None = None
    Z_X: EachMember | None = None
    Y_NT: EachMember | None = None
    Y_deltarelT: EachMember | None = None
    Y_RrelT: EachMember | None = None
    Y_X: EachMember | None = None
    Y_M: EachMember | None = None
    limited_pitting: bool | None = None
    long_life_factor: float | None = Field(None, ge=0.85, le=1)
    S_Hmin: Annotated[float, Field(ge=1, le=100)] | None = None
    S_Fmin: Annotated[float, Field(ge=1, le=100)] | None = None


class RootTable(Table):
    member: Literal["pinion", "gear"] = "pinion"
    load_at: Annotated[
        Annotated[Length, Tag("<number>")] | Annotated[Literal["hpstc", "tip"], Tag("<word>")],
        _either('"hpstc", "tip" or a radius in mm'),
    ] = "hpstc"
    normal_force: Force | None = None
    plane: Literal["stress", "strain"] = "stress"
    teeth: Whole = Field(5, ge=1, le=11)
    fineness: Whole = Field(2, ge=1, le=6)
    depths: Annotated[list[Length], Field(max_length=10)] | None = None
    tangent_angles: list[Annotated[Degrees, Field(gt=0, lt=90)]] = Field(
        default_factory=lambda: [30.0, 40.0, 60.0], max_length=20
    )
    local: bool = True


class PlanetTable(Table):
    member: Literal["pinion", "gear"] = "pinion"
    radial_clearance: Size | None = None
    normal_force: Force | None = None
    in_3d: bool | None = None  # true if left out


class ReportTable(Table):
    units: Literal["mm", "inch"] | None = None


class AssumedTable(Table):
    """A value of the case that an import had to guess."""

    key: str = Field(max_length=200)
    value: bool | int | float | str | None = None
    reason: str = Field(max_length=2000)


class Case(Table):
    """A checked case. Make one with `load_case`; read its values as `case.pair.normal_module`."""

    format: Whole = Field(FORMAT, ge=1)
    title: str = ""
    pair: PairTable
    pinion: MemberTable
    gear: GearTable
    load: LoadTable
    lubricant: LubricantTable | None = None
    analysis: AnalysisTable = Field(default_factory=AnalysisTable)
    ccx: CcxTable = Field(default_factory=CcxTable)
    agma: AgmaTable = Field(default_factory=AgmaTable)
    iso: IsoTable = Field(default_factory=IsoTable)
    root: RootTable = Field(default_factory=RootTable)
    planet: PlanetTable = Field(default_factory=PlanetTable)
    report: ReportTable = Field(default_factory=ReportTable)
    assumed: Annotated[list[AssumedTable], Field(max_length=500), Mark.ROWS] | None = None

    @model_serializer(mode="wrap")
    def _dump(self, usual: SerializerFunctionWrapHandler) -> Any:
        """Leave out the defaults of keys that can be computed: read back, they would count as
        given."""
        data, open_keys = usual(self), ["C_R"] * bool(self.pinion.web or self.gear.web)
        if self.pinion.accuracy or self.gear.accuracy or self.rates_life or self.rates_oil:
            open_keys += LOAD_FACTORS
        for key in set(open_keys) - self.iso.model_fields_set:
            data.get("iso", {}).pop(key, None)
        for name, member in ("pinion", self.pinion), ("gear", self.gear):
            if member.root_diameter and "addendum_factor" not in member.tool.model_fields_set:
                data.get(name, {}).get("tool", {}).pop("addendum_factor", None)
        return data

    @property
    def rates_life(self) -> bool:
        """Whether the case asks for ISO's safety factors, by giving a material group or limit."""
        materials = self.pinion.material, self.gear.material
        return any(each.group or each.sigma_Hlim or each.sigma_Flim for each in materials)

    @property
    def rates_agma(self) -> bool:
        """Whether the case asks for AGMA's safety factors, by giving an allowable stress."""
        materials = self.pinion.material, self.gear.material
        return any(e.allowable_contact_stress or e.allowable_bending_stress for e in materials)

    @property
    def rates_oil(self) -> bool:
        """Whether the case asks for a safety factor against scuffing or micropitting."""
        oil = self.lubricant
        return bool(oil and (oil.fzg_stage or oil.permissible_lambda))
