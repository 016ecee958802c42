"""Where a command writes."""

import sys
from argparse import Namespace
from collections.abc import Iterable, Mapping
from contextlib import ExitStack
from pathlib import Path
from typing import IO

from reference import InputError
from reference.errors import printable
from reference.files.json_text import dump_json
from reference.files.text import replacing


def open_output(stack: ExitStack, args: Namespace, path: str | None) -> IO[str] | None:
    """Open an output before the work starts, so that a bad path costs no time."""
    refuse_overwriting(args, path)
    return None if path is None else stack.enter_context(replacing(path))


def refuse_overwriting(args: Namespace, path: str | None) -> None:
    others = ("file", "groups", "costs", "query_log", "certificate", "report", "html", "plot", "out")
    named = [Path(other).resolve() for key in others if (other := getattr(args, key, None))]
    if path and named.count(Path(path).resolve()) > 1:
        raise InputError(f"{printable(path)} is named twice, and would be overwritten; choose another output file")


def say_written(paths: Iterable[str | None]) -> None:
    sys.stdout.flush()
    if written := [printable(path) for path in paths if path]:
        print(f"wrote {' and '.join(written)}", file=sys.stderr)


def show(args: Namespace, document: Mapping[str, object], text: str) -> int:
    sys.stdout.write(dump_json(document) if args.json else text + "\n")
    return 0
