"""eme solve"""

from argparse import ArgumentParser, Namespace
from contextlib import ExitStack

from proofs_check.cli.options import add_shared

PURPOSE = "maximize, and report the ratio proved"


def add_arguments(parser: ArgumentParser) -> None:
    add_shared(parser, "file", "eps", "schedule", "evaluator", "prefix", "workers", "force", "json")
    parser.add_argument("--fractional", action="store_true", help="also report the vector y and F(y) (matroid)")
    parser.add_argument("--t-s", metavar="T", default="0.372", help="avoid Z until this time (default 0.372)")
    parser.add_argument("--start", default="twin-greedy", metavar="NAME", help="twin-greedy (default) or interlaced")
    parser.add_argument("--no-prune", action="store_true", help="run every prefix, even those that cannot win")
    parser.add_argument("--query-log", metavar="OUT", help="write every query as JSON Lines")
    parser.add_argument(
        "--certificate",
        nargs="?",
        const="certificate.json",
        metavar="OUT",
        help="write the run, for the separate checker",
    )


def run(args: Namespace) -> int:
    from proofs_check.cli.inputs import read_problem
    from proofs_check.cli.outputs import open_output, refuse_overwriting, show
    from proofs_check.cli.progress import Progress
    from proofs_check.cli.results import result_document, result_text
    from proofs_check.cli.workers import workers
    from proofs_check.conformance.certificates import Recorder
    from reference import solve
    from reference.errors import notify
    from reference.files.json_text import dump_json
    from reference.solving.variants import variant_of

    problem = read_problem(args)
    if args.fractional and variant_of(problem).is_knapsack:
        notify("--fractional is for a matroid; a knapsack has one vector for each prefix")
    if args.max_prefix is not None and not variant_of(problem).is_knapsack:
        notify("--max-prefix is for a knapsack, and is ignored")
    with ExitStack() as stack:
        certificate, recorder = open_output(stack, args, args.certificate), Recorder(problem)
        refuse_overwriting(args, args.query_log)
        result = solve(
            problem,
            args.eps,
            steps=args.steps,
            ratio=args.ratio,
            evaluator=args.evaluator,
            fractional=args.fractional,
            t_s=args.t_s,
            start=args.start,
            max_prefix=args.max_prefix,
            prune=not args.no_prune,
            query_log=args.query_log,
            executor=stack.enter_context(workers(args.jobs, args.dask)),
            force=args.force,
            _listeners=[stack.enter_context(Progress()).listen, *[recorder] * bool(certificate)],
        )
        if certificate:
            certificate.write(dump_json(recorder.certificate(result)))
    return show(args, result_document(problem, result), result_text(problem, result))
