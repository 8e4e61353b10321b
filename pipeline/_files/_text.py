"""The one place that reads users' files."""

import io
import os
import re
from pathlib import Path

from ...surfaces import InputError
from ._inputs import note_input

LARGEST = 20_000_000  # bytes; a dense deviation grid is a hundredth of this
WORKBOOK = b"PK\3\4", b"\xd0\xcf\x11\xe0"  # how one starts
_ENCODINGS = "utf-8 utf-8-sig utf-16 utf-16-le utf-16-be utf-32 cp1250 cp1251 cp1252 cp1253 cp1254"
_ENCODINGS += " cp932 gb18030 cp949 big5"


def beside(folder: Path, name: str) -> Path:
    """The path of a file that another one in `folder` names, perhaps with Windows' separators."""
    return folder / (name if os.path.exists(folder / name) else name.replace("\\", "/"))  # noqa: PTH110


def read_bytes(path: Path, what: str, largest: int = LARGEST) -> bytes:
    """A user's file, of at most `largest` bytes. An InputError starts with `what`."""
    try:
        with path.open("rb") as file:
            content = file.read(largest + 1)
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", error)
        raise InputError(f"{what}: cannot read {str(path)!r}: {reason}. Check the path.") from error
    if len(content) > largest:
        raise InputError(
            f"{what}: {path} is larger than {largest // 10**6} MB. Give a smaller one."
        )
    note_input(path)
    return content


def read_text(path: Path, what: str) -> str:
    """A user's text file in any usual encoding. An InputError starts with `what`."""
    content = read_bytes(path, what)
    if content.startswith(WORKBOOK):
        raise InputError(f"{what}: {path} is a workbook or an archive. Save it as text.")
    # As copied from a page, with its fence and its spaces. The lines keep their numbers.
    return re.sub(r"(?m)^```\w*[ \t]*$", "", opened(content).read()).replace("\xa0", " ")


def opened(content: bytes) -> io.TextIOWrapper:
    """The bytes as text with plain line ends, in a detected encoding.

    Numbers and keys are ASCII in every code page, so a wrong choice can only garble a name, or a
    unit, which is then refused.
    """
    import chardet

    # Lines of plain ASCII would outvote a title in another script.
    telling = b"".join(line for line in io.BytesIO(content) if not line.isascii() or 0 in line)
    found = chardet.detect(telling, include_encodings=_ENCODINGS.split())
    return io.TextIOWrapper(io.BytesIO(content), found["encoding"], "replace")


def too_long(what: str, most: int) -> InputError:
    return InputError(f"{what} has too many entries. Give at most {most}.")
