"""eme convert"""

from argparse import ArgumentParser, Namespace

from proofs_check.cli.options import add_shared

PURPOSE = "write any instance as instance JSON"


def add_arguments(parser: ArgumentParser) -> None:
    add_shared(parser, "file", "json")
    parser.add_argument("-o", "--out", metavar="OUT", help="write here, not to stdout")


def run(args: Namespace) -> int:
    from proofs_check.cli.inputs import read_problem
    from proofs_check.cli.outputs import refuse_overwriting, say_written
    from reference import save
    from reference.files.text import is_stdout

    problem, out = read_problem(args), args.out or "-"
    refuse_overwriting(args, out)
    save(problem, out)
    if args.json and not is_stdout(out):
        save(problem, "-")
    say_written([out])
    return 0
