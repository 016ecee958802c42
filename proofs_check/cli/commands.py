"""One function for each command. Each calls the Python interface and prints what it returns."""

import sys
from argparse import Namespace
from collections.abc import Iterable
from contextlib import ExitStack
from difflib import get_close_matches
from pathlib import Path
from typing import IO, Any

import proofs_check
from proofs_check.columns import table
from proofs_check.conformance.certificates import Recorder
from reference import InputError, Problem, evaluate, example, load, load_vector, round_vector, save, solve, to_json
from reference.api.examples import EXAMPLES
from reference.errors import notify, printable
from reference.files.json_text import dump_json
from reference.files.text import replacing
from reference.model.budget import Budget
from reference.rationals import exact, short

from .progress import Progress
from .results import answer_document, answer_text, result_document, result_text
from .workers import usable_cores, workers

_READING = ("format", "encoding", "directed", "rank", "budget", "groups", "costs")


def run_solve(args: Namespace) -> int:
    problem = _problem(args)
    if args.fractional and isinstance(problem.rule, Budget):
        notify("--fractional is for a matroid; a knapsack has one vector for each prefix")
    if args.max_prefix is not None and not isinstance(problem.rule, Budget):
        notify("--max-prefix is for a knapsack, and is ignored")
    with ExitStack() as stack:
        certificate, recorder = _output(stack, args, args.certificate), Recorder(problem)
        _refuse_overwriting(args, args.query_log)
        result = solve(
            problem,
            args.eps,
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
    return _print(args, result_document(problem, result), result_text(problem, result))


def run_evaluate(args: Namespace) -> int:
    problem = _problem(args)
    found = evaluate(problem, load_vector(args.vector, problem), evaluator=args.evaluator)
    marginals = dict(zip(problem.ground.names, found.marginals.values(), strict=True))
    rows = table(["element", "marginal"], [[printable(name), short(x)] for name, x in marginals.items()])
    document = {"value": exact(found.value), "marginals": {name: exact(x) for name, x in marginals.items()}}
    return _print(args, document, f"F(y) = {short(found.value)}\n{rows}")


def run_round(args: Namespace) -> int:
    problem = _problem(args)
    answer = round_vector(problem, load_vector(args.vector, problem), evaluator=args.evaluator)
    feasible = problem.is_feasible(answer.solution)
    if not feasible and isinstance(problem.rule, Budget):
        notify("the set passes the budget by one element, as Theorem 34 allows")
    return _print(args, answer_document(problem, answer) | {"feasible": feasible}, answer_text(problem, answer))


def run_audit(args: Namespace) -> int:
    problem = _optional_problem(args)
    jobs = min(usable_cores(), 8) if args.jobs is None and not args.dask and not problem else args.jobs
    with ExitStack() as stack:
        json_file, page = _output(stack, args, args.report), _output(stack, args, args.html)
        progress = stack.enter_context(Progress())
        report = proofs_check.audit(
            problem,
            args.eps,
            claims=args.claim,
            catalogue=args.catalogue,
            max_prefix=args.max_prefix,
            executor=stack.enter_context(workers(jobs, args.dask)),
            force=args.force,
            _progress=progress.counting("instances"),
            _listeners=[progress.listen],
        )
        if json_file:
            json_file.write(dump_json(report.document))
        if page:
            page.write(proofs_check.audit_page(report))
    _print(args, report.document, str(report))
    _say_written([args.report, args.html])
    return int(not report.passed)


def run_check(args: Namespace) -> int:
    from proofs_check.conformance.answers import load_answer

    problem = _problem(args)
    verdict = proofs_check.check(
        problem,
        *load_answer(args.answer, problem),
        eps=args.eps,
        ratio=args.ratio,
        max_prefix=args.max_prefix,
        tolerance=args.tolerance,
    )
    _print(args, vars(verdict), "\n  ".join([verdict.verdict, *verdict.reasons]))
    return int(verdict.verdict == "fail")


def run_conform(args: Namespace) -> int:
    from proofs_check.conformance.driver import conformance_text

    options = {
        key: getattr(args, key) for key in ("strict", "tolerance", "cases", "seed", "timeout", "failures", "replay")
    }
    document = proofs_check.conform(args.program, operations=args.operation, **options)
    _print(args, document, conformance_text(document))
    return int(document["verdict"] != "pass")


def run_vectors(args: Namespace) -> int:
    document = proofs_check.export_vectors(args.out)
    if args.out is None or args.json:
        sys.stdout.write(dump_json(document))
    _say_written([args.out])
    return 0


def run_explain(args: Namespace) -> int:
    from proofs_check.lesson.terminal import present

    problem = _optional_problem(args)
    with ExitStack() as stack:
        page = _output(stack, args, args.html)
        options = {"claim": args.claim, "force": args.force, "_listeners": [stack.enter_context(Progress()).listen]}
        if page:
            page.write(proofs_check.lesson_page(problem, args.eps, **options))
        pages = [] if page else proofs_check.explain(problem, args.eps, **options)
    present(pages)
    _say_written([args.html])
    return 0


def run_compare(args: Namespace) -> int:
    from proofs_check.comparison.contenders import comparison_text

    _refuse_overwriting(args, args.plot)
    options = {key: getattr(args, key) for key in ("seeds", "max_prefix", "plot", "force")}
    with Progress() as progress:
        document = proofs_check.compare(_problem(args), args.eps, **options, _progress=progress.counting("algorithms"))
    _say_written([args.plot])
    return _print(args, document, comparison_text(document))


def run_convert(args: Namespace) -> int:
    problem = _problem(args)
    if args.out:
        _refuse_overwriting(args, args.out)
        save(problem, args.out)
    if args.json or not args.out:
        sys.stdout.write(dump_json(to_json(problem)))
    _say_written([args.out])
    return 0


def _problem(args: Namespace) -> Problem:
    options = {key: getattr(args, key) for key in _READING if getattr(args, key) is not None}
    if args.file in EXAMPLES and not Path(args.file).exists():
        if options:
            raise InputError(f"a bundled example takes no --{min(options)}; write it out with `eme convert` first")
        return example(args.file)
    if not Path(args.file).exists() and (near := get_close_matches(args.file, EXAMPLES, 1, 0.85)):
        raise InputError(f"{printable(args.file)}: no such file; did you mean the example {near[0]!r}?")
    problem = load(args.file, **options)
    if not problem.summary.startswith("json"):
        print(f"read {problem.summary}", file=sys.stderr)
    return problem


def _optional_problem(args: Namespace) -> Problem | None:
    if args.file is None and (given := [key for key in _READING if getattr(args, key) is not None]):
        raise InputError(f"--{given[0]} needs a FILE")
    return None if args.file is None else _problem(args)


def _output(stack: ExitStack, args: Namespace, path: str | None) -> IO[str] | None:
    """Open an output before the work starts, so that a bad path costs no time."""
    _refuse_overwriting(args, path)
    return None if path is None else stack.enter_context(replacing(path))


def _refuse_overwriting(args: Namespace, path: str | None) -> None:
    others = ("file", "groups", "costs", "query_log", "certificate", "report", "html", "plot", "out")
    named = [Path(other).resolve() for key in others if (other := getattr(args, key, None))]
    if path and named.count(Path(path).resolve()) > 1:
        raise InputError(f"{printable(path)} is named twice, and would be overwritten; choose another output file")


def _say_written(paths: Iterable[str | None]) -> None:
    sys.stdout.flush()
    if written := [printable(path) for path in paths if path]:
        print(f"wrote {' and '.join(written)}", file=sys.stderr)


def _print(args: Namespace, document: dict[str, Any], text: str) -> int:
    sys.stdout.write(dump_json(document) if args.json else text + "\n")
    return 0
