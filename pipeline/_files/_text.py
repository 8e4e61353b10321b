"""The one place that reads users' text files."""

import codecs
import logging
import os
import re
from pathlib import Path

from ...surfaces import InputError

_LARGEST = 20_000_000  # bytes; a dense deviation grid is a hundredth of this
_CODE_PAGES = ["cp1251", "cp1252", "cp1253", "cp932", "gbk", "cp949", "cp950"]
_MARKS = {
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


def beside(folder: Path, name: str) -> Path:
    """A file that another one names, perhaps with Windows' separators."""
    return folder / (name if os.path.exists(folder / name) else name.replace("\\", "/"))  # noqa: PTH110


def read_bytes(path: Path, what: str, largest: int) -> bytes:
    try:
        with path.open("rb") as file:
            content = file.read(largest + 1)
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", error)
        raise InputError(f"{what}: cannot read {str(path)!r}: {reason}. Check the path.") from error
    if len(content) > largest:
        raise InputError(f"{what}: {path} is larger than {largest // 10**6} MB. Check the path.")
    return content


def read_text(path: Path, what: str) -> str:
    content = read_bytes(path, what, _LARGEST)
    if content.startswith((b"PK\3\4", b"\xd0\xcf\x11\xe0")):
        raise InputError(f"{what}: {path} is a workbook or an archive. Save it as text or CSV.")
    text = decoded(content, f"{what}: {path}")
    # As copied from a Markdown page. The lines keep their numbers.
    return re.sub(r"(?m)^```\w*[ \t]*$", "", text) if text.lstrip().startswith("```") else text


def decoded(content: bytes, where: str) -> str:
    encoding = next((name for mark, name in _MARKS.items() if content.startswith(mark)), None)
    if encoding is None and b"\0" in content[:2]:
        encoding = "utf-16-be" if content[0] == 0 else "utf-16-le"
    try:
        text = content.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding is not None:
            raise InputError(f"{where} is not valid {encoding}. Save it as UTF-8.") from error
        text = _from_code_page(content, where)
    text = text.replace("\r\n", "\n").replace("\r", "\n").replace("\N{NO-BREAK SPACE}", " ")
    return text.lstrip("\N{ZERO WIDTH NO-BREAK SPACE}").rstrip("\x1a\0")


def _from_code_page(content: bytes, where: str) -> str:
    """Keys and numbers are ASCII, so a wrong guess can only garble a title or a name."""
    mixed = content.decode("utf-8", "surrogateescape")
    # Western text has lone accented letters. Other scripts have whole words of such bytes.
    if re.search("[\udc80-\udcff]{4}|[\udc81-\udc9f].[\udc81-\udc9f]", mixed):
        from charset_normalizer import from_bytes

        foreign = b"\n".join(line for line in content.splitlines() if not line.isascii())
        if guess := from_bytes(foreign[:10_000], cp_isolation=_CODE_PAGES, threshold=0.5).best():
            logging.getLogger("gearfea").warning(
                f"{where} is not UTF-8, and is read as {guess.encoding}, which is a guess. "
                "If a title or a name looks wrong, save the file as UTF-8."
            )
            return content.decode(guess.encoding, "replace")
    return re.sub(
        "[\udc80-\udcff]+",
        lambda stray: stray[0].encode("ascii", "surrogateescape").decode("cp1252", "replace"),
        mixed,
    )
