"""eme vectors"""

import sys
from argparse import ArgumentParser, Namespace

import proofs_check
from proofs_check.cli.options import add_shared

PURPOSE = "export test vectors and JSON Schemas"


def add_arguments(parser: ArgumentParser) -> None:
    add_shared(parser, "json")
    parser.add_argument("--out", metavar="DIR", help="write vectors.json and the schemas here, not to stdout")
    add_kinds(parser)


def add_kinds(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("the kind of instance", conflict_handler="resolve").add_argument
    add("--objective", dest="objectives", action="append", metavar="TYPE", help="use this type, such as cut")
    add("--constraint", dest="constraints", action="append", metavar="TYPE", help="use this type, such as partition")


def run(args: Namespace) -> int:
    from proofs_check.cli.outputs import say_written
    from reference.files.json_text import dump_json

    out = None if args.out == "-" else args.out
    document = proofs_check.export_vectors(out, objective=args.objectives, constraint=args.constraints)
    if out is None or args.json:
        sys.stdout.write(dump_json(document))
    say_written([out])
    return 0
