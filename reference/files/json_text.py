"""JSON with exact numbers, no repeated key, and bounded depth."""

import json
import re
from collections.abc import Mapping
from os import PathLike
from typing import Any

from reference.errors import InputError, LimitError, quoted

from .text import read_text

MAX_DEPTH = 64
MAX_VALUES = 2_000_000

_STRING_OR_BRACKET = re.compile(r'("(?:[^"\\]++|\\.)*+"?)(\s*:)?|[\[\]{}]', re.DOTALL)


class Numeral(str):
    """A JSON number other than a plain integer, kept as written until something reads it exactly."""

    __repr__ = str.__str__


def read_json(path: str | PathLike[str], encoding: str | None = None) -> Any:
    return parse_json(read_text(path, encoding))


def parse_json(text: str) -> Any:
    if sum(map(text.count, ",[{")) > MAX_VALUES:
        raise LimitError(f"the file holds more values than the limit of {MAX_VALUES:,}")
    try:
        document = json.loads(
            text, parse_float=Numeral, parse_constant=Numeral, parse_int=_integer, object_pairs_hook=_object
        )
    except json.JSONDecodeError as error:
        reason = error.msg + " this place" * error.msg.endswith(" at")
        raise InputError(f"line {error.lineno}, column {error.colno}: not valid JSON: {reason}") from None
    except (RecursionError, KeyError):
        raise _locate_fault(text) from None
    if _depth(document) > MAX_DEPTH:
        raise _locate_fault(text)
    return document


def dump_json(document: object) -> str:
    """Indented, but with each short list or object on one line."""

    def dump(value: object, indent: str) -> str:
        flat = json.dumps(value)
        if len(flat) + len(indent) <= 100 or not isinstance(value, dict | list):
            return flat
        inner = indent + " "
        if isinstance(value, dict):
            rows = (f"{inner}{json.dumps(key)}: {dump(entry, inner)}" for key, entry in value.items())
            return "{\n" + ",\n".join(rows) + f"\n{indent}}}"
        if not any(isinstance(entry, dict | list) for entry in value):
            return flat
        return "[\n" + ",\n".join(inner + dump(entry, inner) for entry in value) + f"\n{indent}]"

    return dump(document, "") + "\n"


def require_format(document: object, expected: str) -> None:
    """A document that names a format must name this one."""
    if isinstance(document, Mapping) and document.get("format", expected) != expected:
        raise InputError(f"format: this release reads {expected!r} here, not {quoted(document['format'])}")


def _integer(text: str) -> int | Numeral:
    return int(text) if len(text) < 100 else Numeral(text)


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    entries = dict(pairs)
    if len(entries) < len(pairs):
        raise KeyError
    return entries


def _depth(document: object) -> int:
    depth, layer = 0, [document]
    while layer := [value for value in layer if isinstance(value, dict | list)]:
        depth += 1
        layer = [entry for value in layer for entry in (value.values() if isinstance(value, dict) else value)]
    return depth


def _locate_fault(text: str) -> InputError:
    """The parser cannot say where a key repeats or the nesting gets too deep, so scan for it."""
    open_keys: list[set[str]] = []
    for token in _STRING_OR_BRACKET.finditer(text):
        if token[0] in ("[", "{"):
            open_keys.append(set())
            if len(open_keys) > MAX_DEPTH:
                break
        elif token[0] in ("]", "}"):
            open_keys.pop()
        elif token[2]:
            if (key := json.loads(token[1])) in open_keys[-1]:
                return InputError(f"line {_line(text, token)}: the key {quoted(key)} is repeated")
            open_keys[-1].add(key)
    return LimitError(f"line {_line(text, token)}: the nesting is past the limit of {MAX_DEPTH} levels")


def _line(text: str, token: re.Match[str]) -> int:
    return text.count("\n", 0, token.start()) + 1
