"""eme vectors"""

import sys
from argparse import ArgumentParser, Namespace

import proofs_check
from proofs_check.cli.options import add_shared

PURPOSE = "export test vectors and JSON Schemas"


def add_arguments(parser: ArgumentParser) -> None:
    add_shared(parser, "json")
    parser.add_argument("--out", metavar="DIR", help="write vectors.json and the schemas here, not to stdout")


def run(args: Namespace) -> int:
    from proofs_check.cli.outputs import say_written
    from reference.files.json_text import dump_json

    document = proofs_check.export_vectors(args.out)
    if args.out is None or args.json:
        sys.stdout.write(dump_json(document))
    say_written([args.out])
    return 0
