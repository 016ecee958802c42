"""What goes wrong with input, and where."""

import difflib
import shlex
import warnings
from collections.abc import Collection, Iterable, Mapping, Set
from contextvars import ContextVar
from itertools import islice
from types import TracebackType
from typing import Any


class InputError(ValueError):
    """The input is malformed, or breaks a hypothesis of the paper."""


class LimitError(InputError):
    """The input is well formed but past a stated limit."""


class NotInLog(InputError):
    """A replayed oracle was asked what its log does not hold."""


class BoundExceeded(RuntimeError):
    """A loop has passed a bound that is proved under the paper's hypotheses."""


class Notice(UserWarning):
    """The run goes ahead, but not quite as asked."""


def notify(message: str) -> None:
    warnings.warn(message, Notice, stacklevel=3)


on_command_line = ContextVar("on_command_line", default=False)


def option(name: str, value: object = None) -> str:
    """An option as the reader of a message would type it: a flag on the command line, and a keyword in Python.

    >>> option("max_prefix", 2), option("eps", "1/2"), option("force", True), option("eps")
    ('max_prefix=2', "eps='1/2'", 'force=True', 'eps=')
    """
    if not on_command_line.get():
        return f"{name}={'' if value is None else repr(value)}"
    flag = f"--{'no-' * (value is False)}{name.replace('_', '-')}"
    return flag if value is None or isinstance(value, bool) else f"{flag} {printable(shlex.quote(str(value)))}"


class at:
    """Put a place (a file, a line, a key) in front of any InputError raised inside."""

    def __init__(self, place: object) -> None:
        self._place = place

    def __enter__(self) -> None:
        return None

    def __exit__(self, kind: object, error: BaseException | None, trace: TracebackType | None) -> None:
        if isinstance(error, InputError):
            error.args = (f"{printable(self._place)}: {error}",)


def printable(text: object) -> str:
    """Escape control characters, so that a name cannot drive a terminal."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in str(text))


def quoted(value: object) -> str:
    """A short, safe rendering of a user's value for a message."""
    text = repr(value) if isinstance(value, str) else printable(value)
    return text if len(text) <= 60 else text[:57] + "..."


def unknown(what: str, given: object, known: Iterable[str]) -> InputError:
    """The error for a name that is not among the known ones, with the nearest as a hint."""
    names = {name.casefold(): name for name in islice(known, 20_000)}
    near = difflib.get_close_matches(str(given).casefold()[:200], names, n=1)
    if near:
        hint = f"; did you mean {quoted(names[near[0]])}?"
    else:
        hint = f"; expected one of {', '.join(map(quoted, names.values()))}" if 0 < len(names) <= 12 else ""
    return InputError(f"unknown {what} {quoted(given)}{hint}")


def listed(value: object) -> list[Any]:
    if isinstance(value, list | tuple):
        return list(value)
    if hasattr(value, "itertuples"):  # it would list its headings
        raise InputError("expected a list, found a DataFrame; pass its rows, as itertuples(index=False) gives them")
    keyed = isinstance(value, Mapping) and not isinstance(value, Set)  # a networkx view is both
    if keyed or isinstance(value, str | bytes) or not isinstance(value, Iterable):
        raise InputError(f"expected a list, found {quoted(value)}")
    return list(value)


def mapped(value: Any) -> Mapping[Any, Any]:
    """A mapping, or a pandas Series as the mapping from its labels."""
    if isinstance(value, Mapping):
        return value
    if hasattr(value, "itertuples"):
        raise InputError("expected a dict, found a DataFrame; pass one of its columns, or use from_matrix")
    if not hasattr(value, "iloc"):
        raise InputError(f"expected a dict (in JSON, an object), found {quoted(value)}")
    for label in value.index[value.index.duplicated()]:
        raise InputError(f"the label {quoted(label)} is listed twice")
    return dict(zip(value.index, value.to_numpy(), strict=True))


def record(value: object, required: Collection[str], optional: Collection[str] = ()) -> Mapping[str, Any]:
    """A mapping with all the required keys and no unknown one."""
    fields = mapped(value)
    for key in fields:
        if key not in required and key not in optional:
            raise unknown("key", key, [*required, *optional])
    for key in required:
        if key not in fields:
            raise InputError(f"the key {key!r} is missing")
    return fields
