"""eme convert"""

import sys
from argparse import ArgumentParser, Namespace

from proofs_check.cli.options import add_shared

PURPOSE = "write any instance as instance JSON"


def add_arguments(parser: ArgumentParser) -> None:
    add_shared(parser, "file", "json")
    parser.add_argument("-o", "--out", metavar="OUT", help="write here, not to stdout")


def run(args: Namespace) -> int:
    from proofs_check.cli.inputs import read_problem
    from proofs_check.cli.outputs import refuse_overwriting, say_written
    from reference import save, to_json
    from reference.files.json_text import dump_json

    problem = read_problem(args)
    if args.out:
        refuse_overwriting(args, args.out)
        save(problem, args.out)
    if args.json or not args.out:
        sys.stdout.write(dump_json(to_json(problem)))
    say_written([args.out])
    return 0
