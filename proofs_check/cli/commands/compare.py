"""eme compare"""

from argparse import ArgumentParser, Namespace

import proofs_check
from proofs_check.cli.options import add_shared

PURPOSE = "run the earlier algorithms beside the paper's"


def add_arguments(parser: ArgumentParser) -> None:
    add_shared(parser, "file", "eps", "prefix", "force", "json")
    parser.add_argument("--seeds", type=int, default=5, metavar="N", help="runs of each randomized algorithm")
    parser.add_argument("--plot", metavar="OUT", help="draw the result (.png, .svg or .pdf)")


def run(args: Namespace) -> int:
    from proofs_check.cli.inputs import read_problem
    from proofs_check.cli.outputs import refuse_overwriting, say_written, show
    from proofs_check.cli.progress import Progress
    from proofs_check.comparison.records import comparison_text

    refuse_overwriting(args, args.plot)
    options = {key: getattr(args, key) for key in ("seeds", "max_prefix", "plot", "force")}
    with Progress() as progress:
        document = proofs_check.compare(
            read_problem(args), args.eps, **options, _progress=progress.counting("algorithms")
        )
    say_written([args.plot])
    return show(args, document, comparison_text(document))
