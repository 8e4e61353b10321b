"""A REXS file, in XML or JSON and perhaps zipped, as a model."""

import io
import re
import zipfile
import zlib
from pathlib import Path
from typing import IO, Any
from xml.etree.ElementTree import Element, ParseError

from ...surfaces import InputError
from .._files._document import DEEPEST, parsed, too_deep
from .._files._text import opened, read_bytes
from ._model import Attributes, Component, Model, Relation

_LARGEST = 200_000_000  # bytes, unpacked too; models with stiffness matrices are the large ones
_MOST_ENTRIES, _MOST_STAGES = 10_000, 500
_STAGE = re.compile(rb"""role"?\s{0,9}[=:]\s{0,9}["']gear_1["']""")  # once in each, XML or JSON


def read_model(path: Path) -> Model:
    """The model in a .rexs, .rexsj or .rexsz file. Raises InputError."""
    content = read_bytes(path, "model", _LARGEST)
    if content.startswith(b"PK"):
        content = _unpacked(content, path)
    else:
        _count_stages(io.BytesIO(content), path)
    text = opened(content).read().lstrip()
    del content
    if not text.startswith(("<", "{")):
        raise InputError(f"{path} is not a REXS model. Give a .rexs, .rexsj or .rexsz file.")
    try:
        model = _model(
            _from_xml(text, path) if text[0] == "<" else parsed(text, "JSON", path)["model"]
        )
    except InputError:
        raise
    except (KeyError, TypeError, ValueError, AttributeError, OverflowError) as error:
        fault = (
            f"it lacks {error}" if isinstance(error, KeyError) else "its layout is not that of REXS"
        )
        raise InputError(f"{path} is not a REXS model: {fault}. Export it again.") from error
    for relation in model.relations:
        for key in relation.roles.values():
            if key not in model.components:
                raise InputError(
                    f"{path}: a {relation.type} relation names the component {key}, which the "
                    "model lacks. Export it again."
                )
    _check_stages(len(model.stages), path)
    return model


def _count_stages(file: IO[bytes], path: Path) -> None:
    """Refuse too many stages from the bytes alone, since parsing them takes far longer."""
    count, rest = 0, b""
    while piece := file.read(2**20):
        piece = rest + piece.replace(b"\0", b"")  # UTF-16 as ASCII
        found = _STAGE.finditer(piece) if b"gear_1" in piece else ()
        count += sum(match.end() > len(rest) for match in found)
        _check_stages(count, path)
        rest = piece[-50:]


def _check_stages(count: int, path: Path) -> None:
    if count > _MOST_STAGES:
        raise InputError(
            f"{path} has {count} stages or more, and the limit is {_MOST_STAGES}. Split it."
        )


def _unpacked(content: bytes, path: Path) -> bytes:
    # zipfile would first make an object of each entry, which starts with these bytes.
    if (count := content.count(b"PK\1\2")) > _MOST_ENTRIES:
        raise InputError(f"{path} holds {count} files. Unpack it, and give the one model.")
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            entries = archive.infolist()
            models = [
                each
                for each in entries
                if re.fullmatch(r"(?!__MACOSX).*\.rexs(j|\.xml|\.json)?", each.filename, re.I)
            ]
            if len(models) != 1:
                raise InputError(
                    f"{path} holds {len(models)} .rexs or .rexsj files among {len(entries)}. "
                    "Unpack it, and give the one model."
                )
            if models[0].file_size > _LARGEST:
                raise InputError(
                    f"{path} unpacks to {models[0].file_size // 10**6} MB, and the limit is "
                    f"{_LARGEST // 10**6} MB. Export the model without its results."
                )
            # Only deflate is unpacked in bounded steps, should the stated size be false.
            if models[0].compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise NotImplementedError("its compression is not deflate")
            with archive.open(models[0]) as file:
                _count_stages(file, path)
            with archive.open(models[0]) as file:
                return file.read(models[0].file_size)
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, RuntimeError, EOFError, OSError, ValueError) as error:
        raise InputError(f"{path} cannot be unpacked: {error}. Export or zip it again.") from error


class _Pieces:
    """Text as a file whose reads grow. Expat rescans an unfinished tag after each read, so reads
    of one size would take quadratic time over a long one."""

    def __init__(self, text: str) -> None:
        self.text, self.end = text, 0

    def read(self, size: int = 1) -> str:
        start, self.end = self.end, self.end + max(size, self.end // 16)
        return self.text[start : self.end]


def _from_xml(text: str, path: Path) -> dict[str, Any]:
    """An XML model's data, in the layout of the JSON format."""
    from defusedxml import DefusedXmlException, ElementTree

    depth = 0
    try:
        for event, element in ElementTree.iterparse(_Pieces(text), ("start", "end")):
            depth += 1 if event == "start" else -1
            element.tag = element.tag.rpartition("}")[2]
            if depth > DEEPEST:
                raise too_deep(path)
            if event == "end" and element.tag == "r":  # a matrix's row; none is used
                element.clear()
    except ParseError as error:
        raise InputError(f"{path} is not valid XML: {error}. Export it again.") from error
    except DefusedXmlException as error:
        raise InputError(
            f"{path} defines XML entities, which REXS does not use. Remove them."
        ) from error

    def value(attribute: Element) -> Any:
        array = attribute.find("array")
        if array is None:
            return (attribute.text or "").strip()
        if "code" in array.attrib:
            return {"code": array.get("code"), "value": array.text}
        return [cell.text for cell in array]

    def components(parent: Element, place: str) -> list[dict[str, Any]]:
        return [
            {
                **each.attrib,
                "attributes": [{**a.attrib, "value": value(a)} for a in each.findall("attribute")],
            }
            for each in parent.findall(place)
        ]

    if element.tag != "model":
        raise KeyError("<model>")
    return {
        "version": element.attrib["version"],
        "components": components(element, "components/component"),
        "relations": [
            {**each.attrib, "refs": [ref.attrib for ref in each.findall("ref")]}
            for each in element.findall("relations/relation")
        ],
        "load_spectrum": {
            "load_cases": [
                {**each.attrib, "components": components(each, "component")}
                for each in element.findall("load_spectrum/load_case")
            ]
        },
    }


def _model(data: dict[str, Any]) -> Model:
    components = {}
    for each in data["components"]:
        key = _id(each)
        if key in components:
            raise InputError(f"The model has two components with the id {key}. Export it again.")
        components[key] = Component(
            key, _line(each["type"]), _line(each.get("name") or ""), _attributes(each)
        )
    relations = [
        Relation(
            _line(each["type"]),
            float(each.get("order") or 0),
            {ref["role"]: _id(ref) for ref in each["refs"]},
        )
        for each in data["relations"]
    ]
    load_cases = {
        _id(case): {_id(each): _attributes(each) for each in case.get("components", ())}
        for case in (data.get("load_spectrum") or {}).get("load_cases") or ()
    }
    return Model(_line(data["version"]), components, relations, load_cases)


def _attributes(component: dict[str, Any]) -> Attributes:
    found = {}
    for each in component.get("attributes") or ():
        # JSON names the value's key after its type.
        value = next((v for key, v in each.items() if key not in ("id", "unit", "origin")), None)
        found[_line(each["id"])] = value, _line(each.get("unit") or "")
    return found


def _id(item: dict[str, Any]) -> str:
    return _line(item["id"]).removesuffix(".0")


def _line(text: Any) -> str:
    """A text as one short printable line. Names go into comments and onto the terminal, where a
    line break would start a key."""
    line = " ".join(str(text)[:200].split())
    return line if line.isprintable() else "".join(filter(str.isprintable, line))
