"""The rim under a gear's teeth: from its body, its bore, or its shaft."""

from ...surfaces import Gear
from ._draft import Draft
from ._model import Component, Model
from ._teeth import Member


def bodies_of(model: Model, gear: Component) -> list[Component]:
    parts = model.linked("assembly", "part", assembly=gear)
    return [part for part in parts if part.type == "gear_body"]


def put_rim(draft: Draft, model: Model, member: Member, gear: Gear) -> None:
    """The thinnest that the model states. It starts at the root that the tool leaves."""
    key, bodies = f"{member.name}.rim_thickness", bodies_of(model, member.gear)
    far, near = ("outer_diameter", "inner_diameter")[:: 1 if gear.internal else -1]

    def rims_to(diameters: list[float | None]) -> list[float]:
        return [gear.sign * (gear.root_radius - abs(each) / 2) for each in diameters if each]

    rims = rims_to([part.length(far) for part in (member.gear, *bodies)])
    for body in bodies:
        rims += filter(None, [body.length("gear_body_rim_thickness")])
        body.supersede(f"^{near}$")
        if (body.length("length") or gear.face_width) < gear.face_width - 1e-6:
            draft.to_do.append(
                f"The {member.name}'s body is narrower than its teeth, and the case's is not. "
                "Its root stress may be higher."
            )
    if not rims:
        sections = _sections_under(model, member.gear, gear.face_width)
        rims = rims_to(
            [each.length(f"{far}_{end}") for each in sections for end in ("begin", "end")]
        )
        # A bore that far inside the shaft leaves the gear as good as solid.
        if not gear.internal and rims and min(rims) > gear.rim_thickness:
            rims = []
    if not rims:
        if gear.internal:
            draft.assumed.append(
                f"The model has no outer diameter for the ring, so {key} has its default. A "
                "thinner rim raises the root stress."
            )
        return
    rim = min(rims)
    if rim <= 0.25 * gear.module:
        draft.to_do.append(
            f"Fill in {key}: the model's {far} leaves {rim:.3g} mm, which is no rim."
        )
    elif gear.internal or rim < 0.9 * gear.root_radius:
        draft.put(key, round(rim, 4), "held rigidly on its far side")
        if max(rims) > 1.05 * rim:
            draft.to_do.append(
                f"Check {key}: the model gives {rim:.4g} to {max(rims):.4g} mm, and the case has "
                "the thinnest."
            )
    else:
        draft.assumed.append(f"The {member.name}'s bore is so small that {key} has its default.")


def _sections_under(model: Model, gear: Component, width: float) -> list[Component]:
    """Those of the gear's shaft that its face overlaps, or all if their places are unknown."""
    owners = model.linked("assembly", "assembly", part=gear)
    for own, other in ("inner_part", "outer_part"), ("outer_part", "inner_part"):
        owners += model.linked("side", other, **{own: gear})
    middle, found = gear.length("u_coordinate_on_shaft"), []
    for shaft in owners:
        for section in model.sections.get(shaft.id, ()):
            start, length = section.length("u_coordinate_on_shaft"), section.length("length")
            if (
                middle is None
                or start is None
                or not length
                or abs(start + length / 2 - middle) < (length + width) / 2 - 1e-6
            ):
                found.append(section)
    return found
