"""What a gear's life rests on, besides its stresses: strength, roughness, oil and load cycles."""

import math

import numpy as np

from ...surfaces import Unit
from ._draft import Draft
from ._duty import put_spectrum
from ._load import stage_data
from ._making import material_of
from ._model import Component, Model, is_ring
from ._teeth import Member, Mesh
from ._tooth_forces import mate_of
from ._train import EVEN_SHARES, Spectrum

# The schemas' kinds, spelled as there, with ISO 6336-5's group and the case's variant.
_GROUPS = {
    "normalized_wrought_low_carbon_steel": ("St", None),
    "normalized_cast_steel": ("St", "cast"),
    "black_malleable_cast_iron": ("GTS", None),
    "nodular_cast_iron_perlitic_or_bainitic_structure": ("GGG", None),
    "nodular_cast_iron_ferritic_structure": ("GGG", "ferritic"),
    "grey_cast_iron": ("GG", None),
    "through_hardened_wrought_steel": ("V", None),
    "through_hardened_cast_steel": ("V", "cast alloy"),
    "case_hardened_wrought_steel": ("Eh", None),
    "flame_or_induction_hardened_steel": ("IF", None),
    "nitrided_steel": ("NT", None),
    "nitrided_through_hardened_steel": ("NV", None),
    "nitrocaburized_wrought_steel": ("NV", "nitrocarburized"),
}
_IN_BRINELL = "St", "GG", "GGG", "GTS"
_VICKERS_PER_BRINELL = 1.05  # of steel up to 470 HBW, as in the conversion tables of ISO 18265
_HARDEST_THROUGHOUT = 500  # HV; a steel or iron that is not surface-hardened has less
_Y_ST = 2.0  # sigma_FE over sigma_Flim, by ISO 6336-5
_OILS = {
    "mineral_oil": "mineral",
    "polyalfaolefin": "PAO",
    "pao_based_synthetic_oil": "PAO",
    "non_water_soluble_polyglycol": "PAG",
    "pag_based_synthetic_oil": "PAG",
    "water_soluble_polyglycol": "water-soluble PAG",
    "phosphate_ester": "phosphate ester",
    "traction_fluid": "traction fluid",
}
_ISO, _AGMA = ("iso_6336_2019", "iso_6336_2006"), ("agma_925_2003",)


def put_life(draft: Draft, mesh: Mesh, spectrum: Spectrum) -> None:
    """Write the load factors, strengths, roughness, load cycles, oil and spectrum."""
    _put_factors(draft, mesh.stage)
    for member in mesh.members:
        if found := material_of(mesh.model, member):
            _put_strength(draft, member, found[1])
        _put_roughness(draft, member)
        _put_cycles(draft, mesh, member, spectrum)
    _put_lubricant(draft, mesh.model.under(spectrum.load_cases[draft.load_case]), mesh.stage)
    put_spectrum(draft)


def _put_factors(draft: Draft, stage: Component) -> None:
    factor = stage.number(*(f"application_factor_{each}" for each in (*_ISO, "din_3990_1987")))
    draft.offer({"iso.K_A": factor or None})
    factor = stage.number(*(f"mesh_load_factor_{each}" for each in _ISO))
    if not draft.offer({"iso.K_gamma": factor or None}) and EVEN_SHARES in draft.assumed:
        draft.assumed.append("The model has no mesh load factor: give iso.K_gamma for such meshes.")


def _word(part: Component, name: str, sources: tuple[str, ...]) -> str:
    words = (part.word(f"{name}_{source}") for source in sources)
    return next((word for word in words if word and word != "false"), "")


def _put_strength(draft: Draft, member: Member, material: Component) -> None:
    def stress(name: str) -> float | None:
        names = (f"{name}_iso_6336_{year}" for year in (2016, 2003))
        return material.number(*names, kind=Unit.STRESS) or None

    key, kind = f"{member.name}.material", _word(material, "heat_treated_material_type", _ISO)
    group, variant = _GROUPS.get(kind, (None, None))
    nominal = stress("nominal_stress_number_tooth_root")
    allowable = stress("allowable_stress_number_tooth_root")
    values = {
        "group": group,
        "variant": variant,
        "sigma_Hlim": stress("allowable_stress_number_contact"),
        "sigma_Flim": nominal or (allowable and allowable / _Y_ST),
    }
    limited = values["sigma_Hlim"] and values["sigma_Flim"]
    if group:
        values["hardness"] = _hardness(draft, material, group, key)
        if group in ("St", "V", "GGG", "GTS", "GG"):
            names = (
                ["tensile_strength"] if group == "GG" else ["offset_yield_point", "yield_strength"]
            )
            values["yield_strength"] = material.number(*names, kind=Unit.STRESS) or None
    if not draft.offer({f"{key}.{name}": value for name, value in values.items()}):
        return
    if nominal and allowable and abs(allowable / (_Y_ST * nominal) - 1) > 0.01:
        draft.to_do.append(
            f"Check {key}.sigma_Flim: the model's σ_FE of {allowable:g} MPa should be twice that."
        )
    if not group:
        draft.to_do.append(f"Fill in {key}.group, which chooses the life curves.")
    elif not limited:
        draft.assumed.append(
            f"The limits that {material} lacks are ISO 6336-5's for quality MQ"
            + (", of an alloy steel." if group == "V" else ".")
        )


def _hardness(draft: Draft, material: Component, group: str, key: str) -> float | None:
    """The surface hardness, on the scale of the material's group. FVA-Workbench writes 750 HV on
    every material, so a value that the group cannot have gives way to that on the other scale."""
    vickers, brinell = (material.number(f"surface_hardness_{n}") for n in ("vickers", "brinell"))
    scale = _VICKERS_PER_BRINELL if group in _IN_BRINELL else 1.0
    both = [vickers and vickers / scale, brinell and brinell * _VICKERS_PER_BRINELL / scale]
    stated = [round(each) for each in both[:: -1 if group in _IN_BRINELL else 1] if each]
    most = _HARDEST_THROUGHOUT / scale if group in (*_IN_BRINELL, "V") else math.inf
    if stated and min(stated) > most:
        draft.to_do.append(
            f"Fill in {key}.hardness: the model's {stated[0]:g} is beyond any material of group "
            f"{group}."
        )
    return next((float(each) for each in stated if each <= most), None)


def _put_roughness(draft: Draft, member: Member) -> None:
    names = {"Ra": "arithmetic_mean_roughness", "Rz": "mean_peak_to_valley_roughness"}
    draft.offer(
        {
            f"{member.name}.surface.{place}_{measure}": (
                member.gear.microns(f"{name}_{place}_iso_4287_1997") or None
            )
            for place in ("flank", "root")
            for measure, name in names.items()
        }
    )


def _put_cycles(draft: Draft, mesh: Mesh, member: Member, spectrum: Spectrum) -> None:
    """Write a gear's `meshes` and `idler`. Each mate that loads the same flank adds a cycle, and
    one on the other flank bends the tooth back."""
    model, gear, name = mesh.model, member.gear, member.name
    mates = {each["stage"]: mate_of(each, gear) for each in spectrum.stages_of(model, gear)}
    row = spectrum.torques[draft.load_case]
    own = row[spectrum.columns[mesh.stage.id, gear.id]]
    if own and not np.isnan(own):
        shares = np.array([row[spectrum.columns[stage.id, gear.id]] for stage in mates]) / own
    elif all(map(model.planetary_stage_of, mates)):
        # A planet's sun and ring load its two flanks.
        ring = is_ring(mates[mesh.stage])
        shares = np.array([1.0 if is_ring(mate) == ring else -1.0 for mate in mates.values()])
    else:
        shares = np.ones(1)
        if len(mates) > 1:
            draft.to_do.append(
                f"Fill in {name}.meshes and {name}.idler: it has {len(mates)} meshes, and the "
                "model does not say which flanks they load."
            )
    count = int((shares > 0).sum())
    draft.offer({f"{name}.meshes": count if count > 1 else None}, "on its loaded flank")
    draft.put(f"{name}.idler", bool((shares < 0).any()) or None, "a mesh loads its other flank")
    if not np.allclose(np.abs(shares[shares != 0]), 1, rtol=0.01):
        draft.to_do.append(
            f"Check {name}.meshes and {name}.idler: its meshes' torques differ, and the case's "
            "life takes this mesh's torque for all of them."
        )
    if not draft.duty.get("load.life") and not mesh.model.load_cases:
        for data in stage_data(model, mesh, gear)[:1]:
            cycles = data.number("number_of_load_cycles")
            draft.offer({f"{name}.load_cycles": cycles or None}, "as stated")


def _put_lubricant(draft: Draft, model: Model, stage: Component) -> None:
    """Write the stage's own lubricant, or else the casing's."""
    stage, casings = model.components[stage.id], model.of_type("gear_casing")
    for owners in [stage], casings:
        named = (
            part for each in owners for part in model.linked("reference", "referenced", origin=each)
        )
        if oils := list(dict.fromkeys(each for each in named if each.type == "lubricant")):
            break
    else:
        return
    oil = oils[0]
    viscosities = [
        oil.number(f"viscosity_at_{each}_degree_celsius", kind=Unit.VISCOSITY) for each in (40, 100)
    ]
    if len(oils) > 1 or oil.word("kind") == "grease" or not viscosities[0]:
        draft.to_do.append(
            f"Fill in [lubricant]: the model has {' and '.join(map(str, oils))}, and the case "
            "takes one oil with its viscosity at 40 °C."
        )
        return
    kind = _word(oil, "lubricant_type", (*_ISO, *_AGMA))
    base = _OILS.get(kind) or ("mineral" if oil.word("basis") == "mineral" else None)
    temperatures = (each.number("temperature_lubricant") for each in (stage, *casings))
    sprayed = _word(stage, "lubrication_type", _AGMA) == "spray_lubrication"
    values = {
        "type": base,
        "viscosity_40": viscosities[0],
        "viscosity_100": viscosities[1] or None,
        "density": oil.number("density_at_15_degree_celsius", kind=Unit.DENSITY, bare=1e3) or None,
        "pressure_viscosity": oil.number(
            "pressure_viscosity_coefficient_at_38_degrees_celsius",
            kind=Unit.PRESSURE_VISCOSITY,
            bare=1e3,
        )
        or None,
        "temperature": next((each for each in temperatures if each is not None), None),
        "supply": "spray" if sprayed else None,
    }
    if not draft.offer({f"lubricant.{name}": value for name, value in values.items()}):
        return
    other = kind or (oil.word("basis") or "").removeprefix("false")
    if not base and other:
        draft.to_do.append(f"Check lubricant.type: it is mineral, and the model's oil is {other}.")
    guesses = ["is a mineral oil"] * (not (base or other))
    guesses += ["forms a bath that the gears dip in"] * (
        not _word(stage, "lubrication_type", _AGMA)
    )
    if guesses:
        draft.assumed.append(f"The lubricant, {oil}, {' and '.join(guesses)}.")
    changed = {
        str(attributes["temperature_lubricant"][0])
        for each in (stage, *casings)
        for attributes in model.changes.get(each.id, {}).values()
        if "temperature_lubricant" in attributes
    }
    if len(changed) > 1:
        draft.assumed.append("lubricant.temperature is that of the load case of load.torque.")
