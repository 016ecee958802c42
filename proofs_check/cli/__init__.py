"""The `eme` command. Exit status: 0 fine, 1 a check failed, 2 bad input or past a limit, 130 interrupted."""

import io
import os
import signal
import sys
import warnings
from collections.abc import Sequence
from typing import Any

from .arguments import parse


def main(argv: Sequence[str] | None = None) -> int:
    for stream in sys.stdout, sys.stderr:
        if isinstance(stream, io.TextIOWrapper):
            # A terminal knows its own encoding; a file or a pipe would get the locale's, which may lack ε.
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="backslashreplace")
    try:
        return _run(argv)
    except KeyboardInterrupt:
        print("eme: interrupted", file=sys.stderr)
        return 130
    except BrokenPipeError:  # the reader, such as `head`, has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141


def _run(argv: Sequence[str] | None) -> int:
    args = parse(argv)
    from reference import InputError, Notice
    from reference.errors import on_command_line

    previous = signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that drafts are removed
    wording = on_command_line.set(True)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("always", Notice)
            warnings.showwarning = _show_notice
            status: int = args.run(args)
        sys.stdout.flush()
        return status
    except BrokenPipeError:
        raise
    except (InputError, OSError) as error:
        print(f"eme: {error}", file=sys.stderr)
    except MemoryError:
        print("eme: out of memory; try a coarser --eps or a smaller instance", file=sys.stderr)
    finally:
        signal.signal(signal.SIGTERM, previous)
        on_command_line.reset(wording)
    return 2


def _show_notice(message: Warning | str, *_: Any, **__: Any) -> None:
    print(f"notice: {message}", file=sys.stderr)
