"""Loss, flash temperature and film from a solved contact: the standards' method A."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import Annotated, NamedTuple

import numpy as np

from ...rating import Contact, Film, Flash, OiledMesh, loss_factor
from ...surfaces import Array, Column, Quantity, Unit
from ..reading._flank_contact import FlankContact
from ..reading._position import Place

KELVIN, MICRONS = Unit.WARMING, Unit.ERROR
_WHOLE = "It needs positions that cover a pitch"
_RATED = "With edges and tolerances. It needs positions that cover a pitch"


def _part(label: str, unit: Unit | None = None, meaning: str = "") -> Quantity:
    return Quantity(label, unit, meaning, optional=True)


@dataclass(frozen=True, kw_only=True)
class EdgeLubrication:
    """The flash and the film within the zones, from the solved line load alone. What the edge
    itself adds is left out."""

    flash_temperature: Annotated[
        float, Quantity("Flash temperature", KELVIN, column=Column("edge_flash_temperature"))
    ]
    flash_temperature_at: Annotated[Place, Quantity("Place of that flash")]
    S_B: Annotated[
        float | None, Quantity("Safety factor against scuffing", column=Column("edge_S_B"))
    ]
    min_film_thickness: Annotated[
        float | None, Quantity("Thinnest film", MICRONS, column=Column("edge_min_film_thickness"))
    ]
    min_film_thickness_at: Annotated[Place | None, Quantity("Place of that film")]
    S_lambda: Annotated[
        float | None, Quantity("Safety factor against micropitting", column=Column("edge_S_lambda"))
    ]


class LubricatedFlank(NamedTuple):
    """One half's flash and film, on the grid of its `contact`. Unloaded places hold NaN."""

    contact: FlankContact
    flash: Array
    film: Array | None


@dataclass(frozen=True, kw_only=True)
class CycleLubrication:
    """The loss, flash and film of a solved cycle. Where one is None, `iso.mesh_loss`,
    `iso.scuffing` or `iso.micropitting` names any missing input."""

    power_loss: Annotated[
        float | None, Quantity("Power loss", Unit.LOSS, _WHOLE, Column("power_loss"))
    ] = None
    efficiency: Annotated[
        float | None, Quantity("Mesh efficiency", None, "From 0 to 1", Column("efficiency"))
    ] = None
    flash_temperature: Annotated[
        float | None,
        Quantity(
            "Flash temperature",
            KELVIN,
            "The highest outside the zones",
            Column("flash_temperature"),
        ),
    ] = None
    flash_temperature_at: Annotated[Place | None, _part("Place of that flash")] = None
    S_B: Annotated[
        float | None, Quantity("Safety factor against scuffing", None, _RATED, Column("S_B"))
    ] = None
    min_film_thickness: Annotated[
        float | None,
        Quantity("Thinnest film", MICRONS, "Outside the zones", Column("min_film_thickness")),
    ] = None
    min_film_thickness_at: Annotated[Place | None, _part("Place of that film")] = None
    min_lambda: Annotated[
        float | None,
        Quantity("Specific film thickness", None, "That film over Ra", Column("min_lambda")),
    ] = None
    S_lambda: Annotated[
        float | None,
        Quantity("Safety factor against micropitting", None, _RATED, Column("S_lambda")),
    ] = None
    S_B_edge: Annotated[str | None, _part("Edge that sets S_B", None, "If one does")] = None
    S_B_clear_of_edges: Annotated[float | None, _part("S_B clear of the edges")] = None
    S_lambda_edge: Annotated[str | None, _part("Edge that sets S_lambda")] = None
    S_lambda_clear_of_edges: Annotated[float | None, _part("S_lambda clear of the edges")] = None
    scuffing_bulk_temperature: Annotated[
        float | None, _part("Bulk temperature for scuffing", Unit.TEMPERATURE)
    ] = None
    film_bulk_temperature: Annotated[
        float | None, _part("Bulk temperature for the film", Unit.TEMPERATURE)
    ] = None
    edge_lubrication: Annotated[
        EdgeLubrication | None,
        _part("Within the zones", None, "From the line load alone, if any zone is loaded"),
    ] = None
    flanks: Sequence[LubricatedFlank] = field(default=(), repr=False, compare=False)  # for maps


class _Worst(NamedTuple):
    value: float
    place: Place
    flank: FlankContact
    at: tuple[int, int]


class OilFactor(NamedTuple):
    """S_B or S_λ of a passage."""

    value: float
    edge: str | None  # its kind, if one sets the value
    clear_of_edges: float | None


def oil_factors(
    mesh: OiledMesh, contacts: Sequence[FlankContact], loss: float, scale: float
) -> tuple[OilFactor | None, OilFactor | None]:
    """The safety factors against scuffing and micropitting, or None where the oil has no limit. The
    `contacts` bear `scale` times their load, besides the mesh's K_A K_v. `loss` is the loss
    factor."""
    flash, film, factor = Flash(mesh), Film(mesh, loss), scale * mesh.K_A * mesh.K_v

    def lowest(
        fields: list[tuple[FlankContact, Array]], sign: int, safety: Callable[[float], float | None]
    ) -> OilFactor | None:
        clear, zone = (_worst(fields, regular, sign) for regular in (True, False))
        of_clear, of_zone = (each and safety(each.value) for each in (clear, zone))
        if zone and of_zone is not None and (of_clear is None or of_zone < of_clear):
            return OilFactor(of_zone, zone.flank.zone_at(*zone.at), of_clear)
        return None if of_clear is None else OilFactor(of_clear, None, of_clear)

    scuffing = micropitting = None
    if mesh.lubrication.fzg_stage:
        hot = [(each, _where_loaded(each, factor, flash.at)) for each in contacts]
        bulk = flash.bulk_temperature(max(_mean_flash(*each) for each in hot))
        scuffing = lowest(hot, 1, lambda rise: flash.safety(bulk + rise))
    if mesh.lubrication.permissible_lambda and mesh.lubrication.oil.has_pressure_viscosity:
        thin = [(each, _where_loaded(each, factor, film.thickness)) for each in contacts]
        micropitting = lowest(thin, -1, film.safety)
    return scuffing, micropitting


def solved_lubrication(
    mesh: OiledMesh, contacts: Sequence[FlankContact], solved_loss: float | None
) -> CycleLubrication:
    """The flash and the film, without the loss and the `oil_factors`. `mesh.K_H` enters only the
    mean friction, since the `contacts` hold their own load distribution. `solved_loss` is any
    solved loss factor."""
    flash, is_cycle = Flash(mesh), contacts[0].is_cycle
    film = Film(mesh, solved_loss or loss_factor(mesh.pair))
    has_film, factor = mesh.lubrication.oil.has_pressure_viscosity, mesh.K_A * mesh.K_v
    flanks = [
        LubricatedFlank(
            each,
            _where_loaded(each, factor, flash.at),
            _where_loaded(each, factor, film.thickness) if has_film else None,
        )
        for each in contacts
    ]
    mean_flash = max(_mean_flash(each.contact, each.flash) for each in flanks)
    bulk = flash.bulk_temperature(mean_flash) if is_cycle else None

    def extremes(regular: bool) -> CycleLubrication:
        hot = _worst([(each.contact, each.flash) for each in flanks], regular, 1)
        thin = _worst([(e.contact, e.film) for e in flanks if e.film is not None], regular, -1)
        return CycleLubrication(
            flash_temperature=hot and hot.value,
            flash_temperature_at=hot and hot.place,
            S_B=flash.safety(bulk + hot.value) if hot and bulk is not None else None,
            min_film_thickness=thin and thin.value,
            min_film_thickness_at=thin and thin.place,
            min_lambda=thin and film.specific(thin.value),
            S_lambda=film.safety(thin.value) if thin and is_cycle else None,
        )

    zones, edge = vars(extremes(regular=False)), None
    if zones["flash_temperature"] is not None:
        edge = EdgeLubrication(**{name: zones[name] for name in EdgeLubrication.__annotations__})
    return replace(
        extremes(regular=True),
        S_B=None,
        S_lambda=None,
        scuffing_bulk_temperature=bulk,
        film_bulk_temperature=film.bulk_temperature if has_film else None,
        edge_lubrication=edge,
        flanks=flanks,
    )


def _where_loaded(flank: FlankContact, factor: float, formula: Callable[[Contact], Array]) -> Array:
    loaded = flank.contact.line_load > 0
    values = np.full(loaded.shape, np.nan)
    values[loaded] = formula(Contact(*(each[loaded] for each in flank.contact)).under(factor))
    return values


def _mean_flash(flank: FlankContact, flash: Array) -> float:
    """The mean flash temperature along the path of contact, in the hottest section."""
    heat = np.trapezoid(np.nan_to_num(flash), flank.roll, axis=0)
    return float(heat.max() / np.ptp(flank.half.pair.path))


def _worst(fields: Sequence[tuple[FlankContact, Array]], regular: bool, sign: int) -> _Worst | None:
    """The highest (`sign` 1) or lowest (-1) value of the regular places, or of the zones."""
    found = []
    for flank, values in fields:
        counts = (flank.regular == regular) & ~np.isnan(values)
        if counts.any():
            at = np.unravel_index(np.where(counts, sign * values, -np.inf).argmax(), values.shape)
            diameter = 2 * float(flank.half.pair.pinion.radius(flank.contact.roll[at]))
            place = Place(float(flank.half.z(flank.z[at[1]])), diameter)
            found.append(_Worst(float(values[at]), place, flank, (int(at[0]), int(at[1]))))
    return max(found, key=lambda each: sign * each.value, default=None)
