"""How a gear is made: its tools, tooth thickness and material."""

import math
from dataclasses import replace

import numpy as np

from ...surfaces import Blank, Gear, InputError, Unit, tight_center_distance
from ._draft import Draft
from ._inspection import put_thinning
from ._model import Component, Model
from ._rim import bodies_of
from ._teeth import Member, Mesh, opposite

Step = tuple[Component, Component | None]  # a tool, and its settings

_GENERATING = "generated_addendum_modification_coefficient"
_AGREE = 0.005  # modules by which two statements of one length may differ through rounding
_CORNER = (  # a tool's tip radius: in modules, and in mm
    ["tip_corner_radius_factor_reference_profile"],
    ["tip_corner_radius_reference_profile", "tip_corner_radius_cutter"],
)
_OF_ONE_FLANK = "normal_pressure_angle", *_CORNER[0], *_CORNER[1]
# Other ways to state the finished tooth's thickness.
_THICKNESS = r"thickness(?!_factor)|space_width|span|ball|pins?$|diametral_meas|backlash|din_3967"


def steps_of(model: Model, member: Member, side: str) -> list[Step]:
    """The manufacturing steps of a flank, in order. Later versions of REXS tie each tool to a
    flank, and earlier ones list them on the gear."""
    for flank in sorted(member.flanks, key=lambda each: each != side):
        links = model.links("manufacturing_step", workpiece=member.flanks[flank])
        if steps := [
            (roles["tool"], roles.get("manufacturing_settings"))
            for roles in links
            if "tool" in roles
        ]:
            return steps
    for origin in member.gear, *member.flanks.values():
        named = [
            each
            for kind in ("ordered_reference", "reference")
            for each in model.linked(kind, "referenced", origin=origin)
        ]
        if tools := [each for each in named if each.type.endswith("_tool")]:
            return [(tool, None) for tool in tools]
    return []


def put_tools(draft: Draft, model: Model, member: Member, side: str) -> None:
    """Write a gear's cutter, grinding and tooth thickness."""
    name, blank, steps = member.name, member.blank(side), steps_of(model, member, side)
    other = steps_of(model, member, opposite(side))
    own = _OF_ONE_FLANK * blank.is_asymmetric
    if _described(steps, own) != _described(other, own):
        draft.to_do.append(
            f"The {name}'s flanks have different manufacturing steps. The case cuts both as the "
            "loaded one: check its tool."
        )
    shift, stock = _put_thickness(draft, member, blank, side, steps)
    tool = steps[0][0] if steps else None
    if tool and tool.type in ("cutter_wheel_tool", *["rack_shaped_tool"] * (not blank.internal)):
        _put_cutter(draft, f"{name}.tool", tool, blank)
        if blank.is_asymmetric and other:
            _put_other_corner(draft, f"{name}.tool", other[0][0], blank, side)
        _put_grinding(draft, name, blank, steps, stock)
        shift += stock / blank.stock_per_shift
    else:
        default = "a shaper with about the pinion's teeth" if blank.internal else "ISO 53's rack A"
        draft.assumed.append(
            f"The model has no hob or shaper for the {name}, so it is cut by {default}, with "
            "an addendum of 1.25 and a tip radius of 0.38 modules. Its root stress depends on that."
        )
        draft.to_do += [
            f"The case lacks the {name}'s {each.type}, {each}. Give its fillet as "
            f"{name}.fillet_points."
            for each, _ in steps
        ]
        if stock:
            draft.to_do.append(
                f"The {name} has a machining allowance of {stock:g} mm, but no hob or shaper. Give "
                f"{name}.tool and {name}.grinding.stock: a grinding notch raises the root stress."
            )
    _fit_root(draft, member, blank, shift, _target_root(steps))


def _fit_root(draft: Draft, member: Member, blank: Blank, shift: float, root: float) -> None:
    """Set the tool's addendum from a root diameter. A target root diameter outranks a stated
    addendum, and the gear's own serves only where there is none."""
    key = f"{member.name}.tool.addendum_factor"
    if key not in draft.values:
        root = root or abs(member.gear.length("root_diameter") or 0.0)
    depth = _addendum_for(draft, blank, shift, root / 2) if root else None
    if depth is None or not 0.9 < depth < 2:
        return
    if key not in draft.values:
        draft.assume(key, round(depth, 6), "instead, since it gives the model's root diameter")
        return
    if abs(depth - draft.values[key]) > _AGREE:
        draft.to_do.append(
            f"Check {key}: the tool has {draft.values[key]:g}, and the case has {depth:.4g}, which "
            f"cuts the target_tooth_root_diameter of {root:g} mm."
        )
    draft.put(key, round(depth, 6), "from the target root diameter")


def _described(steps: list[Step], without: tuple[str, ...]) -> list[object]:
    return [
        each
        and (
            each.type,
            {k: v for k, v in each.attributes.items() if k not in map(each.spelt, without)},
        )
        for step in steps
        for each in step
    ]


def _put_other_corner(draft: Draft, key: str, tool: Component, blank: Blank, side: str) -> None:
    """Write both corner radii of an asymmetric tool, where each flank names its own side of it."""
    key = f"{key}.tip_radius_factor"
    own, other = draft.values.get(key), _in_modules(tool, blank.module, *_CORNER)
    if own is not None and other is not None and abs(own - other) > 1e-9:
        draft.put(key, [own, round(other, 9)][:: 1 if side == "left" else -1], "left and right")


def _target_root(steps: list[Step]) -> float:
    settings = steps[0][1] if steps else None
    return abs(settings.length("target_tooth_root_diameter") or 0.0) if settings else 0.0


def _addendum_for(draft: Draft, blank: Blank, shift: float, root: float) -> float | None:
    """The addendum in modules of the tool that cuts this root radius at this generating shift."""
    teeth = draft.values.get(f"{blank.name}.tool.teeth")
    if teeth is None:
        return None if blank.internal else shift + (blank.reference_radius - root) / blank.module
    if blank.internal and teeth >= blank.teeth:
        return None
    cutter = replace(blank, teeth=teeth, internal=False)
    own = draft.values[f"{blank.name}.tool.profile_shift"]
    distance = tight_center_distance(cutter, blank, own + shift)
    if distance is None:
        return None
    return (blank.sign * (distance - root) - cutter.reference_radius) / blank.module - own


def _put_thickness(
    draft: Draft, member: Member, blank: Blank, side: str, steps: list[Step]
) -> tuple[float, float]:
    """Write the tooth thinning. Return the finished flank's generating shift, and the stock that
    the first tool leaves.

    stock = (first shift - finished shift) m_n sin(alpha_n), so any two give the third.
    """
    name, module = member.name, blank.module
    per_shift = blank.stock_per_shift
    shifts = [settings.number(_GENERATING) if settings else None for _, settings in steps]
    first = shifts[0] if shifts else None
    stocks = _stated_stocks(member, side, steps, module)
    stock = next(iter(stocks.values()), 0.0)
    stated = (
        member.on_flanks(side, "addendum_modification_coefficient_after_finishing"),
        shifts[-1] if len(shifts) > 1 else None,
        member.on_flanks(side, _GENERATING),
    )
    finished = next((each for each in stated if each is not None), None)
    shift = draft.values[f"{name}.profile_shift"]
    if finished is None and first is not None and (stock or first <= shift):
        finished = first - stock / per_shift
    elif first is not None:
        implied = (first - (shift if finished is None else finished)) * per_shift
        if abs(implied) > 1e-3 * module or stock:
            stocks["the steps' generating shifts"] = implied
            stock = stock or max(round(implied, 5), 0.0)
    if any(abs(each - stock) > _AGREE * module for each in stocks.values()):
        listed = "; ".join(f"{each:.4g} mm by {source}" for source, each in stocks.items())
        draft.to_do.append(f"Check {name}.grinding.stock, which the model gives as {listed}.")

    if finished is None and (thinning := put_thinning(draft, member, blank)):
        member.gear.supersede(_THICKNESS)
        return shift - thinning / blank.thickness_per_shift, stock
    if finished is None:
        draft.assumed.append(
            f"The {name} has no thickness allowance: the model gives no generating shift "
            "for its finished flank, and no size that is thinner than nominal."
        )
        return shift, stock
    usable = -1e-3 < shift - finished < 0.5
    if not usable or any(abs(each - finished) > _AGREE for each in stated if each is not None):
        draft.to_do.append(
            f"Check {name}.tooth_thinning: the finished flank's generating shift of {finished:.4g} "
            "does not fit the model's other shifts."
        )
    if not usable:
        return shift, stock
    thinning = blank.thickness_per_shift * max(shift - finished, 0.0)
    draft.put(f"{name}.tooth_thinning", round(thinning, 6) or None, "from the generating shift")
    member.gear.supersede(_THICKNESS)
    return min(shift, finished), stock


def _stated_stocks(member: Member, side: str, steps: list[Step], module: float) -> dict[str, float]:
    """The grinding stock in mm, by source, from every place where some version has it. The most
    specific source comes first."""
    tool, settings = steps[0] if steps else (None, None)
    found = {
        "the first step's machining_allowance": settings and settings.length("machining_allowance")
    }
    for name in "machining_allowance", "grinding_allowance":
        found[f"the flank's {name}"] = member.on_flanks(side, name, kind=Unit.LENGTH)
    if tool:
        names = [f"machining_allowance{end}" for end in ("", "_din_3972_1952")]
        own = _in_modules(tool, module, [f"relative_{name}" for name in names], names)
        found["the tool's machining allowance"] = own and own * module
    return {source: stock for source, stock in found.items() if stock}


def _put_grinding(draft: Draft, name: str, blank: Blank, steps: list[Step], stock: float) -> None:
    draft.put(f"{name}.grinding.stock", stock or None)
    if stock and len(steps) > 1:
        wheel = steps[-1][0]
        _put_tip(draft, f"{name}.grinding", wheel, blank.module)
        _check_rack(draft, wheel, blank)
        if wheel.type != steps[0][0].type:
            draft.to_do.append(
                f"The {name} is finished by a {wheel.type}, {wheel}. The case's wheel moves as "
                "its first tool does, so check the fillet."
            )
    elif stock:
        draft.assumed.append(
            f"The model has no wheel for the {name}'s stock, so it is ground with the default one."
        )
    draft.to_do += [
        f"The case lacks the {name}'s further tool, {tool}. If that shapes the fillet, give it as "
        f"{name}.grinding."
        for tool, _ in steps[1 : -1 if stock else None]
    ]


def _put_cutter(draft: Draft, key: str, tool: Component, blank: Blank) -> None:
    shaper, module = tool.type == "cutter_wheel_tool", blank.module
    draft.put(f"{key}.type", "shaper" if shaper else "rack", str(tool))
    if shaper:
        teeth = tool.number("number_of_teeth")
        draft.put(f"{key}.teeth", round(abs(teeth)) if teeth else None)
        shift = _in_modules(
            tool, module, ["addendum_modification_coefficient"], ["addendum_modification"]
        )
        draft.put(f"{key}.profile_shift", shift)
        if shift is None:
            draft.assume(f"{key}.profile_shift", 0.0, "the model has none")
        if teeth and (tip := tool.length("tip_diameter")):
            reference = abs(teeth) * blank.transverse_module
            addendum = (abs(tip) - reference) / (2 * module) - (shift or 0.0)
            draft.put(f"{key}.addendum_factor", round(addendum, 6), "from its tip diameter")
    _put_tip(draft, key, tool, module)
    bump = _in_modules(tool, module, ["protuberance_amount_factor"], ["protuberance_amount"])
    if bump:
        draft.put(f"{key}.protuberance", bump * module)
        angle = tool.number("protuberance_angle", kind=Unit.ANGLE)
        draft.put(f"{key}.protuberance_angle", angle or None)
        if angle:
            tool.supersede("^protuberance_height")
        else:
            draft.assumed.append(f"{key}.protuberance_angle has its default: the model has none.")
    elif bump == 0:
        tool.supersede("^protuberance")
    _check_rack(draft, tool, blank)


def _check_rack(draft: Draft, tool: Component, blank: Blank) -> None:
    module = blank.module
    own = tool.length("normal_module"), tool.number("normal_pressure_angle", kind=Unit.ANGLE)
    for value, wanted in zip(own, (module, math.degrees(blank.pressure_angle)), strict=True):
        if value and not math.isclose(value, wanted, rel_tol=1e-4):
            draft.to_do.append(
                f"{tool} has another module or pressure angle than its gear. The case's "
                "tool has the gear's, so check the fillet."
            )


def _put_tip(draft: Draft, key: str, tool: Component, module: float) -> None:
    for name, factors, lengths in (
        (
            "addendum_factor",
            ["addendum_coefficient_reference_profile"],
            ["addendum_reference_profile"],
        ),
        ("tip_radius_factor", *_CORNER),
    ):
        value = _in_modules(tool, module, factors, lengths)
        known = draft.values.get(f"{key}.{name}")
        if known is None:
            draft.put(f"{key}.{name}", value)
            if value is None:
                draft.assumed.append(f"{key}.{name} has its default: the model has none.")
        elif value and abs(value - known) > _AGREE:
            draft.to_do.append(
                f"Check {key}.{name}: {tool} has {value:g}, but its tip_diameter gives {known:g}."
            )


def _in_modules(
    tool: Component, module: float, factors: list[str], lengths: list[str]
) -> float | None:
    factor, length = tool.number(*factors), tool.length(*lengths)
    # A factor of 0 beside a length counts as not entered.
    return factor if factor or length is None else length / module


def fit_corners(draft: Draft, mesh: Mesh) -> None:
    """Replace a corner radius that the tool's tip has no room for by the largest that fits."""
    for member in mesh.members:
        key = f"{member.name}.tool.tip_radius_factor"
        if not draft.values.get(key):
            continue
        try:
            draft.set_up(must_run=False)
        except InputError as error:
            if str(error).startswith(f"{key} ="):
                stated = " and ".join(f"{each:.4g}" for each in np.ravel(draft.values[key]))
                draft.to_do.append(
                    f"Check {key}: the model's {stated} does not fit on the tool's "
                    "tip, so the case has the largest that does."
                )
                draft.put(key, "full")


def material_of(model: Model, member: Member) -> tuple[Component, Component] | None:
    """The gear, its body or its shaft, whichever first has a material, and that material."""
    shafts = model.linked("assembly", "assembly", part=member.gear)
    for owner in member.gear, *bodies_of(model, member.gear), *shafts:
        for material in model.linked("reference", "referenced", origin=owner):
            modulus = material.number("elastic_modulus", kind=Unit.STRESS) or 0.0
            # Programs make a shaft rigid by a huge modulus.
            if material.type == "material" and (owner == member.gear or 0 < modulus < 7e5):
                return owner, material
    return None


def put_material(draft: Draft, model: Model, member: Member) -> None:
    key, found = f"{member.name}.material", material_of(model, member)
    if not found or not (modulus := found[1].number("elastic_modulus", kind=Unit.STRESS)):
        lacking = "Young's modulus" if found else "material"
        draft.assumed.append(
            f"The {member.name} has no {lacking}, so {member.name}.material is steel."
        )
        return
    owner, material = found
    draft.put(f"{key}.youngs_modulus", modulus, str(material))
    draft.put(f"{key}.poisson_ratio", material.number("poisson_ratio"))
    if owner != member.gear:
        draft.assumed.append(f"The {member.name} has no material, so it takes that of {owner}.")


def check_cut(draft: Draft, model: Model, member: Member, gear: Gear, side: str) -> None:
    """Compare the gear that the case's tools leave with the model's."""
    steps = steps_of(model, member, side)
    for root in abs(member.gear.length("root_diameter") or 0.0), _target_root(steps):
        if root and abs(root / 2 - gear.root_radius) > 0.02 * gear.module:
            draft.to_do.append(
                f"Check {member.name}.tool: it cuts a root diameter of "
                f"{2 * gear.root_radius:.3f} mm, and the model has {root:g}."
            )
        elif root:
            member.gear.supersede("^tooth_depth$")
    form = abs(member.gear.length("root_form_diameter") or 0.0)
    cut = 2 * gear.form_radius(gear.loaded_side)
    if form and abs(form - cut) > 0.1 * gear.module:
        draft.to_do.append(
            f"Check {member.name}.tool: it leaves a root_form_diameter of {cut:.3f} mm, and the "
            f"model has {form:g}."
        )
    # A tool's own root matters only where it reaches the gear's tip, and tops or chamfers it.
    reach = gear.sign * (gear.flank_end_radius - gear.reference_radius) / gear.module
    for tool, _ in steps:
        depths = [
            _in_modules(
                tool,
                gear.module,
                [f"{part}_coefficient_reference_profile"],
                [f"{part}_reference_profile"],
            )
            for part in ("dedendum", "utilized_dedendum")
        ]
        depth = min(filter(None, depths), default=None)
        if depth and depth + gear.generating_shift < reach - _AGREE:
            draft.to_do.append(
                f"{tool} has a dedendum of {depth:g} modules, so it cuts the {member.name}'s tip. "
                f"Check {member.name}.tip_diameter and tip_chamfer."
            )
        elif depth:
            tool.supersede("chamfer|^root_diameter$")
