"""The steps of ISO 6336 from stresses to safety factors, as they stand in a result."""

from dataclasses import dataclass
from typing import Annotated

from ..surfaces import Quantity, Unit

MICRONS, MPA = Unit.ERROR, Unit.STRESS
_LARGER = "The larger of the two members' tolerances"


@dataclass(frozen=True, kw_only=True)
class IsoLoadSteps:
    f_pb: Annotated[float, Quantity("Base pitch deviation", MICRONS, _LARGER)]
    f_falpha: Annotated[float, Quantity("Profile form deviation", MICRONS, _LARGER)]
    f_Hbeta: Annotated[float, Quantity("Helix slope deviation", MICRONS, _LARGER)]
    m_red: Annotated[float, Quantity("Reduced mass", meaning="In kg for each mm of face")]
    n_E1: Annotated[float | None, Quantity("Resonant speed", Unit.SPEED, "The pinion's")]
    N: Annotated[float | None, Quantity("Resonance ratio")]
    f_sh: Annotated[float, Quantity("Mismatch by deformation", MICRONS)]
    f_ma: Annotated[float, Quantity("Mismatch by manufacture", MICRONS)]
    F_betax: Annotated[float, Quantity("Mismatch before running-in", MICRONS)]
    F_betay: Annotated[float, Quantity("Mismatch after running-in", MICRONS)]


@dataclass(frozen=True, kw_only=True)
class IsoLimitSteps:
    cycles: Annotated[float | None, Quantity("Load cycles")] = None
    sigma_Hlim: Annotated[float | None, Quantity("Endurance limit of the flank", MPA)] = None
    Z_NT: Annotated[
        float | None,
        Quantity("Life factor for pitting", meaning="`sigma_HG` over its value at the S-N knee"),
    ] = None
    Z_L: Annotated[float | None, Quantity("Lubricant factor")] = None
    Z_v: Annotated[float | None, Quantity("Velocity factor")] = None
    Z_R: Annotated[float | None, Quantity("Roughness factor")] = None
    Z_W: Annotated[float | None, Quantity("Work hardening factor")] = None
    Z_X: Annotated[float | None, Quantity("Size factor for pitting")] = None
    sigma_Flim: Annotated[float | None, Quantity("Endurance limit of the root", MPA)] = None
    Y_NT: Annotated[
        float | None,
        Quantity("Life factor for the root", meaning="`sigma_FG` over its value at the S-N knee"),
    ] = None
    Y_deltarelT: Annotated[float | None, Quantity("Relative notch sensitivity factor")] = None
    Y_RrelT: Annotated[float | None, Quantity("Relative surface factor")] = None
    Y_X: Annotated[float | None, Quantity("Size factor for the root")] = None
    Y_M: Annotated[float | None, Quantity("Mean stress factor")] = None
    static_sigma_HG: Annotated[
        float | None, Quantity("Static limit of the flank", MPA, "For a few load cycles")
    ] = None
    static_sigma_FG: Annotated[float | None, Quantity("Static limit of the root", MPA)] = None
    sources: Annotated[
        dict[str, str], Quantity("Sources", meaning="By factor: `given`, `computed` or `assumed`")
    ]
