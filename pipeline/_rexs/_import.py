"""`gearfea import`: a commented case for each cylindrical mesh of a model."""

import re
import unicodedata
from pathlib import Path
from typing import Any

from ...surfaces import InputError
from .._files._folder import PathLike, as_output_folder, publish, scratch
from .._model._terms import with_keys
from ._draft import Draft
from ._halves import merge_half, put_floating, with_halves
from ._inspection import put_accuracy, put_size
from ._life import put_life
from ._load import put_load
from ._making import check_cut, fit_corners, put_material, put_tools
from ._model import Component, Model
from ._modifications import put_modifications
from ._read import read_model
from ._shaft import put_support
from ._teeth import Mesh, given_tip, profile_shifts, put_chamfer, put_pair, tip_alteration
from ._train import Spectrum, spectrum_of
from ._unused import list_unused, unused_of_gearbox

_SHORTENING, _MOST_SHORTENING = 0.02, 0.6  # modules of addendum


def import_rexs(model: PathLike, output: PathLike) -> list[dict[str, Any]]:
    """Write a case for each cylindrical mesh of a REXS file into the folder `output`.

    Returns, for each, its `file` and `title`, and the sentences of `to_do`, `assumed` and `ignored`
    that also head the file. A file in the way that gearfea did not write, or that has been changed
    since, moves to a backup name. Raises InputError.
    """
    source = read_model(Path(model))
    drafts = _drafts(source, _meshes(source, model))
    heading = f"Imported by gearfea from {Path(model).name!r}, REXS {source.version}."
    digits = len(str(len(drafts)))
    stems = [f"{n:0{digits}}-{_slug(each.values['title'])}" for n, each in enumerate(drafts, 1)]
    with scratch(Path(output)) as stage, as_output_folder(output):
        for stem, draft in zip(stems, drafts, strict=True):
            for name, text in draft.files(stem, heading).items():
                (stage / name).write_text(text, "utf-8")
        publish(stage, Path(output), "import")
    return [
        {
            "file": str(Path(output) / f"{stem}.toml"),
            "title": draft.values["title"],
            "to_do": draft.to_do,
            "assumed": draft.assumed,
            "ignored": draft.ignored,
        }
        for stem, draft in zip(stems, drafts, strict=True)
    ]


def _meshes(model: Model, path: PathLike) -> list[Mesh]:
    stages = [roles for roles in model.stages if roles["stage"].type == "cylindrical_stage"]
    if not stages:
        others = model.census("_stage$")
        raise InputError(
            f"{path} has no cylindrical stage with its two gears{others and f'; it has {others}'}. "
            "gearfea models spur and helical gears only."
        )
    return [Mesh.of(model, roles) for roles in stages]


def _drafts(model: Model, meshes: list[Mesh]) -> list[Draft]:
    spectrum = spectrum_of(model)
    meshes, apart = with_halves(meshes)
    shifts, drafts = profile_shifts(meshes), [Draft() for _ in meshes]
    addenda: dict[Component, float] = {}  # in modules, of the tips that the model leaves open
    for draft, mesh in zip(drafts, meshes, strict=True):
        draft.put("title", str(mesh.stage))
        put_load(draft, mesh, spectrum)
        draft.to_do += [apart[mesh.stage]] if mesh.stage in apart else []
        side = draft.values["load.flank"]
        put_pair(draft, mesh, side, shifts)
        for member in mesh.members:
            put_tools(draft, model, member, side)
            put_material(draft, model, member)
            draft.put(f"{member.name}.tip_diameter", tip := given_tip(draft, mesh, member, side))
            put_chamfer(draft, member, side)
            if tip is None:
                addendum = (
                    1 + draft.values[f"{member.name}.profile_shift"] + tip_alteration(draft, mesh)
                )
                addenda[member.gear] = min(addendum, addenda.get(member.gear, addendum))
    # A gear has one tip for all its meshes, so all are tried before any is written.
    for draft, mesh in zip(drafts, meshes, strict=True):
        _put_tips(draft, mesh, addenda)
        fit_corners(draft, mesh)
        _shorten_tips(draft, mesh, addenda)
    for draft, mesh in zip(drafts, meshes, strict=True):
        _finish(draft, mesh, addenda, spectrum)
    elsewhere = unused_of_gearbox(model)
    kept: dict[Component, Draft] = {}
    for draft, mesh in zip(drafts, meshes, strict=True):
        list_unused(draft, mesh)
        if mesh.twin and mesh.twin in kept:
            merge_half(kept[mesh.twin], draft)
        else:
            kept[mesh.stage] = draft
    for draft in kept.values():
        draft.to_do += elsewhere.to_do
        draft.ignored += elsewhere.ignored
        for notes in draft.to_do, draft.assumed, draft.ignored:
            notes[:] = dict.fromkeys(" ".join(note.split()) for note in notes)
    return list(kept.values())


def _put_tips(draft: Draft, mesh: Mesh, addenda: dict[Component, float]) -> None:
    for member in mesh.members:
        if member.gear in addenda:
            tip = round(2 * member.blank().radius_at(addenda[member.gear]), 4)
            draft.put(f"{member.name}.tip_diameter", tip, "assumed")


def _shorten_tips(draft: Draft, mesh: Mesh, addenda: dict[Component, float]) -> None:
    """Shorten assumed tips until they no longer jam the pair. The pair's own message names the tip
    at fault."""
    trial = dict(addenda)
    for _ in range(round(_MOST_SHORTENING / _SHORTENING)):
        _put_tips(draft, mesh, trial)
        try:
            faults = [
                with_keys(each.text)
                for each in draft.set_up().diagnoses
                if each.name == "tip-to-fillet interference"
            ]
        except InputError as error:
            faults = [str(error)]
        if not faults:
            addenda |= trial
            return
        blamed = [
            member.gear
            for member in mesh.members
            if member.gear in trial
            and any(
                f"{member.name}.tip_diameter" in text or text.startswith("tip interference: with")
                for text in faults
            )
        ]
        if not blamed:
            return
        trial |= {gear: trial[gear] - _SHORTENING for gear in blamed}


def _finish(draft: Draft, mesh: Mesh, addenda: dict[Component, float], spectrum: Spectrum) -> None:
    model, side = mesh.model, draft.values["load.flank"]
    _put_tips(draft, mesh, addenda)
    for member in mesh.members:
        if member.gear in addenda:
            short = 1 + draft.values[f"{member.name}.profile_shift"] - addenda[member.gear]
            draft.assumed.append(
                f"The {member.name} has no tip diameter, so {member.name}.tip_diameter has an "
                "addendum of 1 + shift modules"
                + (f", less {short:.3f} to clear its mate." if short > 5e-4 else ".")
            )
    for member in mesh.members:
        put_size(draft, member)
        put_accuracy(draft, member)
    try:
        for member, gear in zip(
            mesh.members, draft.set_up(must_run=False).pair.members, strict=True
        ):
            check_cut(draft, model, member, gear, side)
            put_support(draft, mesh, member, gear, spectrum)
            put_modifications(draft, model, member, gear.half, side)
        put_floating(draft, mesh, spectrum)
        draft.set_up()
    except InputError as error:
        draft.to_do.append(
            "Correct the case, and compare its rims and modifications with the model's. It is "
            f"refused as it stands: {error}"
        )
    put_life(draft, mesh, spectrum)
    if not re.match(r"1\.|2\.0", model.version):
        draft.to_do.append(
            f"Check every value: REXS {model.version} is not among the known versions, 1.0 to 2.0."
        )


def _slug(title: str) -> str:
    plain = unicodedata.normalize("NFKD", title).encode("ascii", "ignore").decode()
    return re.sub(r"[^a-z0-9]+", "-", plain.partition("@")[0].lower())[:40].strip("-") or "stage"
