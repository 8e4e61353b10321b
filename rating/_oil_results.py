"""What the standards' simple methods give for mesh loss, scuffing and micropitting."""

from dataclasses import dataclass, field
from typing import Annotated

from ..surfaces import Column, Quantity, Unit

CELSIUS, KELVIN, MICRONS = Unit.TEMPERATURE, Unit.WARMING, Unit.ERROR
_MISSING = Quantity("Missing inputs", meaning="The keys that the values not given here need")


def step(label: str, unit: Unit | None = None, meaning: str = "") -> Quantity:
    """An intermediate quantity, which a result leaves out where it is not computed."""
    return Quantity(label, unit, meaning, optional=True)


_FRICTION = step("Mean friction coefficient")
_BULK = step("Bulk temperature", CELSIUS, "Of the teeth just before they mesh")
_PLACE = step("Pinion diameter", Unit.LENGTH, "At the worst point of the path")
_CONTACT = step("Contact temperature", CELSIUS, "At the worst point of the path")


@dataclass(frozen=True, kw_only=True)
class MeshLoss:
    loss_factor: Annotated[
        float,
        Quantity(
            "Loss factor",
            meaning="H_V: the power lost, over the power times the friction coefficient",
            column=Column("iso_loss_factor"),
        ),
    ]
    friction: Annotated[float | None, _FRICTION] = None
    power_loss: Annotated[
        float | None,
        Quantity("Power loss", Unit.LOSS, "Of the whole pair's teeth", Column("iso_power_loss")),
    ] = None
    efficiency: Annotated[
        float | None,
        Quantity("Mesh efficiency", meaning="From 0 to 1", column=Column("iso_efficiency")),
    ] = None
    missing: Annotated[list[str], _MISSING] = field(default_factory=list)


@dataclass(frozen=True, kw_only=True)
class Scuffing:
    S_B: Annotated[
        float | None, Quantity("Safety factor against scuffing", column=Column("iso_S_B"))
    ] = None
    flash_temperature: Annotated[
        float | None,
        Quantity("Flash temperature", KELVIN, "The highest", Column("iso_flash_temperature")),
    ] = None
    pinion_diameter: Annotated[float | None, _PLACE] = None
    contact_temperature: Annotated[float | None, _CONTACT] = None
    mean_flash_temperature: Annotated[float | None, step("Mean flash temperature", KELVIN)] = None
    bulk_temperature: Annotated[float | None, _BULK] = None
    scuffing_temperature: Annotated[float | None, step("Scuffing temperature", CELSIUS)] = None
    friction: Annotated[float | None, _FRICTION] = None
    w_Bt: Annotated[
        float | None, step("Tangential line load", Unit.LINE_LOAD, "With the load factors")
    ] = None
    X_L: Annotated[float | None, step("Lubricant factor", None, "With its viscosity term")] = None
    X_W: Annotated[float | None, step("Welding factor")] = None
    C_eff: Annotated[float | None, step("Tip relief that the load needs", MICRONS)] = None
    relieved: Annotated[
        bool | None, step("Suitably relieved", None, "Whether both ends of the path have `C_eff`")
    ] = None
    missing: Annotated[list[str], _MISSING] = field(default_factory=list)


@dataclass(frozen=True)
class FilmPoint:
    name: Annotated[str, Quantity("Point", meaning="From A at the pinion's root to E at its tip")]
    pinion_diameter: Annotated[float, Quantity("Pinion diameter", Unit.LENGTH)]
    rho_n: Annotated[float, Quantity("Relative radius of curvature", Unit.LENGTH)]
    X: Annotated[float, Quantity("Load sharing factor")]
    pressure: Annotated[float, Quantity("Pressure", Unit.STRESS, "With the load factors")]
    flash_temperature: Annotated[
        float, Quantity("Flash temperature", KELVIN, "By this standard's friction and steel")
    ]
    film_thickness: Annotated[float, Quantity("Film thickness", MICRONS)]


@dataclass(frozen=True, kw_only=True)
class Micropitting:
    S_lambda: Annotated[
        float | None, Quantity("Safety factor against micropitting", column=Column("iso_S_lambda"))
    ] = None
    min_film_thickness: Annotated[
        float | None, Quantity("Thinnest film", MICRONS, column=Column("iso_min_film_thickness"))
    ] = None
    min_lambda: Annotated[
        float | None,
        Quantity(
            "Specific film thickness", None, "The thinnest film over Ra", Column("iso_min_lambda")
        ),
    ] = None
    pinion_diameter: Annotated[float | None, _PLACE] = None
    contact_temperature: Annotated[float | None, _CONTACT] = None
    bulk_temperature: Annotated[float | None, _BULK] = None
    friction: Annotated[float | None, _FRICTION] = None
    X_R: Annotated[float | None, step("Roughness factor")] = None
    X_Ca: Annotated[float | None, step("Tip relief factor")] = None
    eta_M: Annotated[
        float | None, step("Viscosity", Unit.DYNAMIC_VISCOSITY, "At the bulk temperature")
    ] = None
    alpha_38: Annotated[
        float | None, step("Pressure-viscosity coefficient", Unit.PRESSURE_VISCOSITY, "At 38 °C")
    ] = None
    points: Annotated[
        list[FilmPoint] | None, step("Points", None, "Method B's points that carry load")
    ] = None
    missing: Annotated[list[str], _MISSING] = field(default_factory=list)
