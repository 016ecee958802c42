"""eme conform"""

from argparse import ArgumentParser, Namespace

import proofs_check
from proofs_check.cli.options import add_shared

PURPOSE = "test another implementation, operation by operation"


def add_arguments(parser: ArgumentParser) -> None:
    add_shared(parser, "json")
    parser.add_argument("program", nargs="+", metavar="-- COMMAND", help="the program and its arguments")
    parser.add_argument("--strict", action="store_true", help="demand our tie rules")
    parser.add_argument("--tolerance", default="0", metavar="T", help="relative error allowed, such as 1e-9")
    parser.add_argument("--operation", action="append", metavar="NAME", help="test only this operation")
    parser.add_argument("--cases", type=int, default=60, metavar="N", help="seeded cases for each operation")
    parser.add_argument("--seed", type=int, default=0, help="seed of those cases")
    parser.add_argument("--timeout", default="10", metavar="SECONDS", help="time allowed for one answer")
    parser.add_argument("--failures", default="eme-failures", metavar="DIR", help="where failing cases are saved")
    parser.add_argument("--replay", metavar="CASE", help="run one saved case")


def run(args: Namespace) -> int:
    from proofs_check.cli.outputs import show
    from proofs_check.conformance.driver import conformance_text

    options = {
        key: getattr(args, key) for key in ("strict", "tolerance", "cases", "seed", "timeout", "failures", "replay")
    }
    document = proofs_check.conform(args.program, operations=args.operation, **options)
    show(args, document, conformance_text(document))
    return int(document["verdict"] != "pass")
