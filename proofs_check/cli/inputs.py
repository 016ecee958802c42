"""The problem that a command line names."""

import sys
from argparse import Namespace
from difflib import get_close_matches
from pathlib import Path

from reference import InputError, Problem, example, load
from reference.api.examples import EXAMPLES
from reference.errors import printable

INPUTS = "file", "groups", "costs", "vector", "answer"
_READING = ("format", "encoding", "directed", "header", "columns", "objective", "rank", "budget", "groups", "costs")


def read_problem(args: Namespace) -> Problem:
    options = {key: getattr(args, key) for key in _READING if getattr(args, key) is not None}
    if [getattr(args, key, None) for key in INPUTS].count("-") > 1:
        raise InputError("standard input can be read only once; name - for one file alone")
    if args.file in EXAMPLES and not Path(args.file).exists():
        if options:
            raise InputError(f"a bundled example takes no --{min(options)}; write it out with `eme convert` first")
        return example(args.file)
    if not Path(args.file).exists() and (near := get_close_matches(args.file, EXAMPLES, 1, 0.85)):
        raise InputError(f"{printable(args.file)}: no such file; did you mean the example {near[0]!r}?")
    problem = load(args.file, **options)
    if not problem.summary.startswith("json"):
        print(f"read {problem.summary}", file=sys.stderr)
    return problem


def optional_problem(args: Namespace) -> Problem | None:
    if args.file is None and (given := [key for key in _READING if getattr(args, key) is not None]):
        raise InputError(f"--{given[0]} needs a FILE")
    return None if args.file is None else read_problem(args)
