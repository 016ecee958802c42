"""eme audit"""

from argparse import ArgumentParser, Namespace
from contextlib import ExitStack
from pathlib import Path

import proofs_check
from proofs_check.cli.options import add_shared

PURPOSE = "check the paper's statements"


def add_arguments(parser: ArgumentParser) -> None:
    add_shared(parser, "optional file", "eps", "schedule", "prefix", "workers", "force", "json")
    parser.add_argument("--claim", action="append", metavar="ID", help="check only this claim, such as lemma-15")
    parser.add_argument("--catalogue", metavar="PATH", help="run on a catalogue of matroids (a file or a folder)")
    parser.add_argument("--report", metavar="OUT", help="write the JSON report")
    parser.add_argument("--html", metavar="OUT", help="write the report as a page")


def run(args: Namespace) -> int:
    from proofs_check.cli.inputs import optional_problem
    from proofs_check.cli.outputs import open_output, say_written, show
    from proofs_check.cli.progress import Progress
    from proofs_check.cli.workers import usable_cores, workers
    from proofs_check.formal.receipt import proved_claims
    from reference.files.json_text import dump_json

    problem = optional_problem(args)
    jobs = min(usable_cores(), 8) if args.jobs is None and not args.dask and not problem else args.jobs
    with ExitStack() as stack:
        json_file, page = open_output(stack, args, args.report), open_output(stack, args, args.html)
        progress = stack.enter_context(Progress())
        report = proofs_check.audit(
            problem,
            args.eps,
            steps=args.steps,
            ratio=args.ratio,
            claims=args.claim,
            catalogue=args.catalogue,
            max_prefix=args.max_prefix,
            executor=stack.enter_context(workers(jobs, args.dask)),
            force=args.force,
            _progress=progress.counting("instances"),
            _listeners=[progress.listen],
            _proved=proved_claims(Path(".reports")),
        )
        if json_file:
            json_file.write(dump_json(report.document))
        if page:
            page.write(proofs_check.audit_page(report))
    show(args, report.document, str(report))
    say_written([args.report, args.html])
    return int(not report.passed)
