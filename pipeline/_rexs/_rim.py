"""The body under a gear's teeth: its rim, web and bore, from the model's body or its shaft."""

from ...surfaces import Gear
from ._draft import Draft
from ._model import Component, Model
from ._sections import Step
from ._shaft_line import UndescribedError
from ._teeth import Member

_FIT = 0.03  # by how much a bore and its shaft may differ, of the diameter
_HUB = 1.6  # bores: a usual steel hub's diameter


def bodies_of(model: Model, gear: Component) -> list[Component]:
    parts = model.linked("assembly", "part", assembly=gear)
    return [part for part in parts if part.type == "gear_body"]


def put_rim(draft: Draft, model: Model, member: Member, gear: Gear) -> None:
    """Write the rim of a gear without a shaft: the thinnest that the model states, measured from
    the root that the tool leaves."""
    key, bodies = f"{member.name}.rim_thickness", bodies_of(model, member.gear)
    far, near = ("outer_diameter", "inner_diameter")[:: 1 if gear.internal else -1]

    def rims_to(diameters: list[float | None]) -> list[float]:
        return [gear.sign * (gear.root_radius - abs(each) / 2) for each in diameters if each]

    if not gear.internal and (bores := _bores(model, member)):
        stated, web = _rim_and_web(model, member, gear, min(bores))
        if stated and web:
            draft.put(f"{member.name}.bore_diameter", min(bores), "held rigidly")
            _put_web(draft, member, gear, stated, web, min(bores))
            return
    rims = rims_to([part.length(far) for part in (member.gear, *bodies)])
    thicknesses: list[float] = []
    for body in bodies:
        thicknesses += filter(None, [body.length("gear_body_rim_thickness")])
        body.supersede(f"^{near}$")
        body.used.discard("gear_body_web_thickness")  # a web that is not in the case is a to-do
        if (body.length("length") or member.model_width) < member.model_width - 1e-6:
            draft.to_do.append(
                f"The {member.name}'s body is narrower than its teeth, and the case's is not. "
                "Its root stress may be higher."
            )
    rims += thicknesses
    if not rims:
        sections = _sections_under(model, member.gear, member.model_width)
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
        if rim in thicknesses or rim <= 0.41 * gear.module:
            draft.put(key, round(rim, 4), "free to bend if it is thin")
        else:
            key = f"{member.name}.{'outer' if gear.internal else 'bore'}_diameter"
            draft.put(key, round(2 * (gear.root_radius - gear.sign * rim), 4), "held, unless thin")
        if gear.internal:
            draft.assumed.append(
                "The ring has no shaft in the case. A thick one is held rigidly all over its "
                "outside, and a thin one is free to bend, on an assumed web."
            )
        if max(rims) > 1.05 * rim:
            draft.to_do.append(
                f"Check {key}: the model gives a rim of {rim:.4g} to {max(rims):.4g} mm, and the "
                "case has the thinnest."
            )
    else:
        draft.assumed.append(f"The {member.name}'s bore is so small that {key} has its default.")


def put_seat(
    draft: Draft, model: Model, member: Member, gear: Gear, steps: list[Step], apart: bool
) -> list[Step]:
    """Write the body between the teeth and a shaft, and return the shaft's steps as they fit it.

    `apart` says that the two are not one piece, whether or not the model has a bore.
    """
    name, bores = member.name, _bores(model, member)
    under = [each for each in steps if abs(each.start + each.end) < gear.face_width]
    lengths = {each.diameter: 0.0 for each in under}
    for each in under:
        lengths[each.diameter] += each.end - each.start
    seat, root = max(lengths, key=lengths.__getitem__), 2 * gear.root_radius
    fitting = [each for each in bores if abs(each / seat - 1) <= _FIT]
    rim, web = _rim_and_web(model, member, gear, seat)
    if bores and min(bores) > seat and not fitting:
        raise UndescribedError(
            f"nothing joins the gear's bore of {min(bores):g} mm to its shaft of {seat:g} mm"
        )
    bored = bool(fitting or apart) and seat < root - gear.module
    if bored:
        seat = fitting[0] if fitting else seat
        draft.put(f"{name}.bore_diameter", seat, "" if fitting else "its shaft's diameter")
        draft.assumed.append(f"The {name}'s bore is bonded to its shaft over the whole face.")
    else:
        wall = min(root - seat, seat - max(each.bore for each in under))
        draft.assumed.append(
            f"The {name} is one piece with its shaft, for want of a bore that fits it."
            + f" If it is mounted, give {name}.bore_diameter = {seat:g}." * (wall > gear.module)
        )
    if rim:
        _put_web(draft, member, gear, rim, web, seat)
    hollow = 0.0 if fitting else max((each for each in bores if each < seat), default=0.0)
    return [
        each._replace(
            diameter=seat if bored else min(each.diameter, root), bore=max(each.bore, hollow)
        )
        if each in under
        else each
        for each in steps
    ]


def _bores(model: Model, member: Member) -> list[float]:
    parts = member.gear, *bodies_of(model, member.gear)
    return [abs(each) for part in parts if (each := part.length("inner_diameter"))]


def _rim_and_web(
    model: Model, member: Member, gear: Gear, seat: float
) -> tuple[float | None, float | None]:
    """The thicknesses of the thinnest rim that ends short of a seat's diameter, and of its web."""
    rims, webs = [gear.root_radius - each / 2 for each in _bores(model, member)], []
    for body in bodies_of(model, member.gear):
        rims += filter(None, [body.length("gear_body_rim_thickness")])
        length, outside = body.length("length"), body.length("outer_diameter")
        if length and length < member.model_width - 1e-6 and outside:  # a disc inside the rim
            rims.append(gear.root_radius - outside / 2)
            webs.append(length)
    rims = [each for each in rims if 0.25 * gear.module < each]
    if not rims or 2 * (gear.root_radius - min(rims)) <= (1 + _FIT) * seat:
        return None, None
    for body in bodies_of(model, member.gear):
        webs += filter(None, [body.length("gear_body_web_thickness")])
    webs = [each for each in webs if each >= 0.2 * gear.module]
    return min(rims), min(*webs, gear.face_width) if webs else None


def _put_web(
    draft: Draft, member: Member, gear: Gear, rim: float, web: float | None, seat: float
) -> None:
    key = f"{member.name}.web"
    draft.put(f"{member.name}.rim_thickness", round(rim, 4))
    draft.put(f"{key}.thickness", web or gear.face_width, "" if web else "assumed")
    hub = min(_HUB * seat, seat / 2 + gear.root_radius - rim)
    draft.assume(f"{key}.hub_diameter", round(hub, 3), "the model has no hub")
    draft.to_do.append(
        f"Check {key}.offset: the web is taken to be central, and one off centre tilts the teeth."
        if web
        else f"Fill in {key}.thickness: the model has a rim and no web, so the case's is as wide "
        "as the face. A thinner one raises the root stress."
    )


def _sections_under(model: Model, gear: Component, width: float) -> list[Component]:
    """The sections of a gear's shaft that its face overlaps, or all if their places are unknown."""
    owners = model.linked("assembly", "assembly", part=gear)
    for own, other in ("inner_part", "outer_part"), ("outer_part", "inner_part"):
        owners += model.linked("side", other, **{own: gear})
    found = []
    for shaft in owners:
        middle = model.along(gear, shaft)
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
