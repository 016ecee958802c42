"""eme explain"""

from argparse import ArgumentParser, Namespace
from contextlib import ExitStack

import proofs_check
from proofs_check.cli.options import add_shared

PURPOSE = "teach the paper as a course, or walk through one run and its proofs"


def add_arguments(parser: ArgumentParser) -> None:
    add_shared(parser, "optional file", "eps", "schedule", "force")
    parser.add_argument("--chapter", metavar="N", help="give one chapter of the course, from 1 to 8")
    parser.add_argument("--claim", metavar="ID", help="explain one statement, such as lemma-15")
    parser.add_argument("--html", metavar="OUT", help="write a self-contained page instead")


def run(args: Namespace) -> int:
    from proofs_check.cli.inputs import optional_problem
    from proofs_check.cli.outputs import open_output, say_written
    from proofs_check.cli.progress import Progress
    from proofs_check.lesson.terminal import present

    problem = optional_problem(args)
    with ExitStack() as stack:
        page = open_output(stack, args, args.html)
        options = {name: getattr(args, name) for name in ("chapter", "claim", "steps", "ratio", "force")}
        options["_listeners"] = [stack.enter_context(Progress()).listen]
        if page:
            page.write(proofs_check.lesson_page(problem, args.eps, **options))
        pages = [] if page else proofs_check.explain(problem, args.eps, **options)
    present(pages)
    say_written([args.html])
    return 0
