"""eme check"""

from argparse import ArgumentParser, Namespace

import proofs_check
from proofs_check.cli.options import add_shared

PURPOSE = "judge one answer"


def add_arguments(parser: ArgumentParser) -> None:
    add_shared(parser, "file", "eps", "prefix", "json")
    parser.add_argument("answer", metavar="ANSWER", help='a file with {"solution": [...], "value": ...}')
    parser.add_argument("--ratio", metavar="R", help="the ratio promised, if not the paper's")
    parser.add_argument("--tolerance", default="0", metavar="T", help="relative error allowed in the stated value")


def run(args: Namespace) -> int:
    from proofs_check.cli.inputs import read_problem
    from proofs_check.cli.outputs import show
    from proofs_check.conformance.answers import load_answer

    problem = read_problem(args)
    verdict = proofs_check.check(
        problem,
        *load_answer(args.answer, problem),
        eps=args.eps,
        ratio=args.ratio,
        max_prefix=args.max_prefix,
        tolerance=args.tolerance,
    )
    show(args, vars(verdict), "\n  ".join([verdict.verdict, *verdict.reasons]))
    return int(verdict.verdict == "fail")
