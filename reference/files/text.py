"""The one place where bytes become text, and where files are written whole or not at all."""

import codecs
import os
import re
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from os import PathLike
from pathlib import Path
from typing import IO, Any

from reference.errors import InputError, LimitError, printable

MAX_FILE_BYTES = 32 * 2**20

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_ARCHIVES = {
    b"PK\x03\x04": "a zip archive or a spreadsheet; unpack it, or save the sheet as CSV",
    b"\x1f\x8b": "compressed with gzip; unpack it first",
    b"\xd0\xcf\x11\xe0": "a spreadsheet; save the sheet as CSV",
}


def read_text(path: str | PathLike[str], encoding: str | None = None) -> str:
    try:
        with Path(path).open("rb") as file:
            data = file.read(MAX_FILE_BYTES + 1)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot be read: {getattr(error, 'strerror', error)}") from None
    if len(data) > MAX_FILE_BYTES:
        raise LimitError(f"the file is past the limit of {MAX_FILE_BYTES // 2**20} MiB")
    return decode(data, encoding)


def decode(data: bytes, encoding: str | None = None) -> str:
    """Text with "\\n" line ends. A code page cannot be told from the bytes, so it is never guessed."""
    for magic, what in _ARCHIVES.items():
        if data.startswith(magic):
            raise InputError(f"this is {what}")
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), encoding) or _unmarked(data)
    try:
        text = data.decode(encoding)
    except LookupError:
        raise InputError(f"unknown encoding {encoding!r}") from None
    except UnicodeError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise InputError(
            f"line {line}: the text is not {encoding.upper().removesuffix('-SIG')}; save it as UTF-8, "
            "or name its code page with --encoding (cp1252 for Western Windows)"
        ) from None
    if "\0" in text:
        raise InputError("this is not a text file: it holds NUL bytes")
    text = re.sub("\r\r?\n|\r", "\n", text)
    if not (text := text.lstrip("\ufeff").rstrip("\x1a")).strip():
        raise InputError("the file is empty")
    return text


def _unmarked(data: bytes) -> str:
    """UTF-16 without a mark shows itself by a zero in every other byte."""
    head = data[:200]
    for encoding, zeros in ("utf-16-le", head[1::2]), ("utf-16-be", head[::2]):
        if 2 * zeros.count(0) > len(zeros):
            return encoding
    return "utf-8"


@contextmanager
def replacing(path: str | PathLike[str], *, binary: bool = False) -> Iterator[IO[Any]]:
    """Write beside `path`, and take its place only on success."""
    target = Path(path)
    in_place = target.exists() and not target.is_file()  # a pipe or a device must not be replaced
    target = target if in_place else Path(os.path.realpath(target))
    draft = target if in_place else target.with_name(f".{target.name[:100]}.{secrets.token_hex(4)}.part")
    try:
        file = (
            draft.open("wb") if binary else draft.open("w", encoding="utf-8", errors="backslashreplace", newline="\n")
        )
    except OSError as error:
        raise InputError(f"{printable(path)}: cannot be written: {error.strerror}") from None
    try:
        with file:
            yield file
        if not in_place:
            draft.replace(target)
    finally:
        if not in_place:
            draft.unlink(missing_ok=True)
