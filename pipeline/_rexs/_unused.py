"""What the import did not use. It is a to-do unless it is known to leave every stress alone."""

import re
from typing import Any

from ._draft import Draft
from ._load import stage_data
from ._making import steps_of
from ._model import Component, Model
from ._teeth import Mesh


def _any_of(*lines: str) -> re.Pattern[str]:
    """One pattern that matches any of those in `lines`, which are separated by spaces."""
    return re.compile("|".join(" ".join(lines).split()))


# The names are those of FVA's schemas.
_HARMLESS = _any_of(
    # Labels, and another program's settings.
    r"(part|revision|sequence)_number version modification_date data_source display_color",
    r"description_datum_face referenced_component_id flag_designation_addendum_modification",
    r"customer model_name level_of_detail number_of_nodes_in_mesh_width_for_loaddistribution",
    r"conversion_factor(_of_backlash_allowance)? number_of_gears operating_time(_fraction)?",
    r"load_duration(_fraction)?",
    # Where a part sits in the gearbox, and where a modification is measured.
    r"support_vector [uw]_axis_vector reference_component_for_position u_coordinate_on_shaft",
    r"rotating_angle_around_neg_u_axis rotational_meshing_position",
    r"diameter_of_helix_modification position_of_profile_modification",
    # Strength, heat, roughness and oil. They bear on what a stress may be, not on what it is.
    r"material_designation material_type_.* density mass_of_component shear_modulus",
    r"(core|surface)_hardness_.* depth_of_case_hardening_.* surface_zone_.*_resistance",
    r"(tensile|yield)_strength offset_yield_point fatigue_(limit|strength)_.*",
    r"deformation_behaviour endurance_limit_(flank|root) basic_strength_root",
    r"load_cycles_.* number_of_load_cycles temperature_.*_yield_strength thermal_.*",
    r"(bulk|reference)_temperature temperature_lubricant operating_viscosity",
    r"arithmetic_average_roughness_.* averaged_peak_to_valley_height_.*",
    r"capacity resistance dielectric_strength",
    r".*_(iso_6336|iso_4287|vdi_2736|agma_925|amga_925|din_3990|plewe|fkm|fkm_rfn)_a?\d+",
    # What follows from the geometry and the load that the case has.
    r"(axial|transverse)_module (axial|.*_base|.*_circular)_pitch(_on_reference_.*)? gear_ratio",
    r"(base|base_circle|reference_circle|pitch)_diameter reference_diameter_cylindrical_gear",
    r"helix_angle_base_.* (operating_)?pressure_angle_in_the_.* virtual_.* width_to_.*_ratio",
    r".*_contact_ratio length_of_(tip_)?path_of_contact working_depth.* tip_clearance.*",
    r".*_radius_of_(relative_)?curvature_at_point_. (specific_sliding|sliding_factor)_at_.*",
    r"(active|usable)_(root|tip|addendum)_(circle_)?diameter form_allowance load_angle_at_tip",
    r".*_at_(active_root|active_tip|pitch)_diameter relative_.*_30_degree_tangent",
    r"nominal_tangential_force_.* tangential_velocity_.* total_tooth_force_._direction",
    r"(force|torque)_acting_on_shaft_. load_distribution_(along_face_width|node_positions)",
    r"mesh_stiffness_for_load_distribution_along_face_width meshing_stiffness_characteristic",
)
# Those of a standard's attributes that do enter a stress.
_HARMFUL = _any_of(
    r".*(application|dynamic|overload|derating|_load|load_distribution|rim_thickness)_factor.*",
    r"load_factor_.* factor_for_tooth_.*_loading.* .*misalignment.* .*pitch_deviation.*",
    r".*(modulus_of_elasticity|poissons_ratio|face_width)_.*vdi_2736.* .*profile_modi?fication_.*",
    r"custom_.*",
)
_SETTING = _any_of(r"determination_of_.*_\d+")  # how another program finds a value
# Amounts, of which 0 is none.
_AMOUNT = _any_of(r".*(chamfer|allowance|tolerance|deviation|protuberance|undercut|twist).*")
# What loads the shafts. A shaft's own notes say what it lacks of them.
_ON_SHAFTS = _any_of(
    r"force_._direction torque_around_[vw]_axis width_of_external_load account_for_.*",
    r"direction_vector_gravity_. gravitational_acceleration",
)
_READ_IN_LOAD_CASES = _any_of(
    "torque loaded_tooth_flank is_driving_gear power_for_.* (rolling_)?rotational_speed",
    "angular_velocity",
)


def is_harmless(name: str, value: Any) -> bool:
    """Whether leaving an attribute out of the case changes no stress."""
    # One converter writes `false` for every value of a type that it does not know.
    if value is None or value is False or value in ("", []):
        return True
    if _AMOUNT.fullmatch(name) and re.fullmatch(r"false|-?0(\.0*)?", str(value)):
        return True
    if _SETTING.fullmatch(name):
        return True
    return bool(_HARMLESS.fullmatch(name)) and not _HARMFUL.fullmatch(name)


def list_unused(draft: Draft, mesh: Mesh) -> None:
    """Note each unused attribute of a pair's parts, as ignored or as a to-do."""
    model = mesh.model
    for part in _parts(mesh, draft.values["load.flank"]):
        harmless: list[str] = []
        others: list[str] = []
        for name in part.unused:
            known = name in part.redundant or is_harmless(name, part.attributes[name][0])
            (harmless if known else others).append(name)
        if harmless:
            draft.ignored.append(f"Attributes of {part}: {', '.join(harmless)}.")
        if others:
            draft.to_do.append(
                f"Check these attributes of {part}, which the case lacks and which may change a "
                "stress: "
                f"{', '.join(_shown(part, name) for name in others)}."
            )
        changed = {
            name
            for attributes in model.changes.get(part.id, {}).values()
            for name, given in attributes.items()
            if given != part.attributes.get(name)
            and not (_READ_IN_LOAD_CASES.fullmatch(name) or is_harmless(name, given[0] or "?"))
        }
        if changed:
            draft.to_do.append(
                f"Load cases change {', '.join(sorted(changed))} of {part}, and the case does not "
                "follow them. Check the case against the load case that gives its load.torque."
            )
    for member in mesh.members:
        for role in "inner_part", "outer_part":
            draft.to_do += [
                f"The case lacks the stress that {joint} presses into the {member.name}'s rim."
                for joint in model.linked("side", "assembly", **{role: member.gear})
                if joint.type.endswith("interference_fit")
            ]


def unused_of_gearbox(model: Model) -> Draft:
    """The notes that all meshes share."""
    draft = Draft()
    if others := model.census("casing|additional_mass|sleeve|(bevel|worm)_stage$"):
        draft.ignored.append(f"The rest of the gearbox: {others}.")
    names = {
        name
        for kind in ("gear_unit", "planetary_stage", "external_load")
        for part in model.of_type(kind)
        for attributes in (part.attributes, *model.changes.get(part.id, {}).values())
        for name, (value, _) in attributes.items()
        if not (
            name in part.used
            or name == "defines_torque"
            or _ON_SHAFTS.fullmatch(name)
            or is_harmless(name, value)
        )
    }
    if names:
        draft.to_do.append(
            "Check these attributes of the gear unit and its loads, which the case lacks and which "
            f"may change a stress: {', '.join(sorted(names)[:50])}."
        )
    return draft


def _parts(mesh: Mesh, side: str) -> list[Component]:
    """The components that describe this mesh and its two gears."""
    model, parts = mesh.model, [mesh.stage]
    for member in mesh.members:
        parts += [member.gear, *stage_data(model, mesh, member.gear), *member.flanks.values()]
        parts += [each for step in steps_of(model, member, side) for each in step if each]
        for owner in member.gear, *member.flanks.values():
            attached = model.linked("assembly", "part", assembly=owner)
            parts += attached
            for origin in owner, *attached:
                for kind in "reference", "ordered_reference":
                    parts += model.linked(kind, "referenced", origin=origin)
    return [part for part in dict.fromkeys(parts) if part.type != "sn_curve"]


def _shown(part: Component, name: str) -> str:
    value, unit = part.attributes[name]
    if isinstance(value, list | dict):
        return name
    text = "".join(filter(str.isprintable, str(value)[:40]))
    return f"{name} = {text} {unit.removeprefix('none')}".rstrip()
