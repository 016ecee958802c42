"""Where a command writes. An output named "-" takes standard output, and the usual text moves to standard error."""

import sys
from argparse import Namespace
from collections.abc import Iterable, Mapping
from contextlib import ExitStack
from pathlib import Path
from typing import IO

from reference import InputError
from reference.errors import option, printable
from reference.files.json_text import dump_json
from reference.files.text import is_stdout, replacing

from .inputs import INPUTS

_OUTPUTS = "query_log", "certificate", "report", "html", "plot", "out"
_SAME_AS_JSON = "report", "out"


def open_output(stack: ExitStack, args: Namespace, path: str | None) -> IO[str] | None:
    """Open an output before the work starts, so that a bad path costs no time."""
    refuse_overwriting(args, path)
    return None if path is None else stack.enter_context(replacing(path))


def refuse_overwriting(args: Namespace, path: str | None) -> None:
    writers = _on_stdout(args)
    if getattr(args, "json", False) and set(writers).isdisjoint(_SAME_AS_JSON):
        writers.append("json")
    if len(writers) > 1:
        raise InputError(f"{option(writers[0])} and {option(writers[1])} cannot both write to standard output")
    named = [Path(name).resolve() for key in INPUTS + _OUTPUTS if (name := getattr(args, key, None)) and name != "-"]
    if path and path != "-" and not Path(path).is_char_device() and named.count(Path(path).resolve()) > 1:
        raise InputError(f"{printable(path)} is named twice, and would be overwritten; choose another output file")


def say_written(paths: Iterable[str | None]) -> None:
    sys.stdout.flush()
    if written := [printable(path) for path in paths if path and not is_stdout(path)]:
        print(f"wrote {' and '.join(written)}", file=sys.stderr)


def show(args: Namespace, document: Mapping[str, object], text: str) -> int:
    if not _on_stdout(args):
        sys.stdout.write(dump_json(document) if args.json else text + "\n")
    elif not args.json:
        print(text, file=sys.stderr)
    return 0


def _on_stdout(args: Namespace) -> list[str]:
    return [key for key in _OUTPUTS if (path := getattr(args, key, None)) and is_stdout(path)]
