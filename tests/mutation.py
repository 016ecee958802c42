"""`nox -s mutate`: run the audit on a seeded sample of cosmic-ray's mutants. It needs a system with fork.

Each audit stops at its first violation. A mutant that passes the metered jobs is run on instances that
the audit does not have. Unless an output changes there, it is spared the jobs of over 4 steps.
"""

import argparse
import difflib
import hashlib
import multiprocessing
import os
import resource
import shutil
import sys
from collections import Counter, defaultdict
from importlib import import_module
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

from cosmic_ray import plugins
from cosmic_ray.ast import Visitor, get_ast
from cosmic_ray.mutating import mutate_code

REFERENCE = Path(__file__).parent.parent / "reference"
MUTATED = "algorithms/*.py", "extension/**/*.py", "model/polytope.py", "solving/upper_bound.py", "solving/guarantee.py"
CAUGHT, NO_IMPORT, SAME, MISSED = range(10, 14)  # exit statuses
VERDICTS = {CAUGHT: "caught", NO_IMPORT: "does not import", SAME: "changes no output seen", MISSED: "MISSED"}
CPU_SECONDS, MEMORY = 300, 4 << 30  # past these the audit has hung, which is no catch


class Sites(Visitor):
    """Where an operator applies, in the order in which cosmic-ray numbers its occurrences."""

    def __init__(self, operator):
        self.operator, self.found = operator, []

    def visit(self, node):
        self.found += [None if _is_annotation(node) else start for start, _ in self.operator.mutation_positions(node)]
        return node


def _is_annotation(node):
    while parent := node.parent:
        before = node.get_previous_sibling()
        if before in ("->", ":") and parent.type in ("funcdef", "tfpdef", "annassign") and node.type != "suite":
            return True
        node = parent
    return False


def sample(count, seed):
    """(file, mutated source). Places are drawn alike, so that one with many operators does not weigh more."""
    operators = [plugins.get_operator(name) for name in sorted(plugins.operator_names())]
    operators = [operator() for operator in operators if not operator.arguments()]
    places = defaultdict(list)
    for file in sorted(file for pattern in MUTATED for file in REFERENCE.glob(pattern)):
        tree = get_ast(file.read_text("utf-8"))
        for operator in operators:
            (sites := Sites(operator)).walk(tree)
            for occurrence, start in enumerate(sites.found):
                places[file, start] += [(operator, occurrence)] * bool(start)
    random, usable = Random(seed), sorted(place for place in places if places[place])
    print(f"{count} of {len(usable):,} places, with seed {seed}", flush=True)
    for file, start in random.sample(usable, len(usable))[:count]:
        yield file, mutate_code(file.read_text("utf-8"), *random.choice(places[file, start]))


def outputs():
    """A digest of the decisions and results of runs that are no part of the audit. Counts of queries are left out."""
    from dataclasses import replace

    from proofs_check.instances.families import random_problem
    from proofs_check.proof.trials import recorded

    seen = []
    for seed in range(120):
        options = {"eps": f"1/{2 + seed % 3}", "steps": 3 + seed % 7 * 7, "max_prefix": 1, "polish": seed % 5 == 0}
        problem = random_problem(f"held out {seed}", 6 + seed % 6, knapsack=seed % 4 == 0)
        made = recorded(problem, **options, evaluator="law" if seed % 7 == 0 else None)
        seen.append(replace(made.result, queries={}, queries_by_phase={}))
        seen += (sorted(e.vector.items()) if hasattr(e, "vector") else e for e in made.decisions)
    return hashlib.sha256(repr(seen).encode()).hexdigest()


def judge(folder, expected):
    """In a process of its own, which imports `reference` from the folder."""
    resource.setrlimit(resource.RLIMIT_CPU, (CPU_SECONDS, CPU_SECONDS))
    resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
    sys.path.insert(0, folder)
    try:
        runner = import_module("proofs_check.auditing.runner")
    except Exception:
        os._exit(NO_IMPORT)
    audit_job, compared = runner.audit_job, []

    def until_the_first_violation(wanted, job, **options):
        if not job.metered and not compared:
            try:
                compared.append(outputs())
            except Exception as error:
                compared.append(error)
        if compared == [expected] and job.schedule.steps > 4:
            return runner.Findings(wanted), {}
        findings, run = audit_job(wanted, job, **options)
        if findings.violated:
            os._exit(CAUGHT)
        return findings, run

    runner.audit_job = until_the_first_violation
    report = runner.audit()
    unreproduced = not all(erratum["reproduced"] for erratum in report.document["errata"])
    if unreproduced or any(claim["violated"] for claim in report.document["claims"]):
        os._exit(CAUGHT)
    os._exit(SAME if compared == [expected] else MISSED if report.passed else CAUGHT)


def verdict_on(file, source, expected):
    with TemporaryDirectory() as folder:
        copy = shutil.copytree(REFERENCE, Path(folder, "reference"))
        (copy / file.relative_to(REFERENCE)).write_text(source, "utf-8")
        child = multiprocessing.get_context("fork").Process(target=judge, args=(folder, expected))
        child.start()
        child.join()
    return VERDICTS.get(child.exitcode, "HUNG OR CRASHED")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=100)
    parser.add_argument("--seed", type=int, default=0)
    args, verdicts = parser.parse_args(), Counter()
    for slow in "sympy", "networkx":
        import_module(slow)
    with multiprocessing.get_context("fork").Pool(1) as pool:  # this process must not import `reference`
        expected = pool.apply(outputs)
    if (verdict := verdict_on(own := REFERENCE / "sets.py", own.read_text("utf-8"), expected)) != VERDICTS[SAME]:
        sys.exit(f"the code as it stands gets the verdict: {verdict}")
    for number, (file, source) in enumerate(sample(args.count, args.seed), 1):
        verdicts[verdict := verdict_on(file, source, expected)] += 1
        lines = difflib.unified_diff(file.read_text("utf-8").splitlines(), source.splitlines(), n=0, lineterm="")
        shown = "\n".join(list(lines)[2:]) if verdict not in (VERDICTS[CAUGHT], VERDICTS[NO_IMPORT]) else ""
        print(f"{number} {file.relative_to(REFERENCE)}: {verdict} {shown}", flush=True)
    print(", ".join(f"{count} {verdict}" for verdict, count in verdicts.items()))
    return int(any(verdict.isupper() for verdict in verdicts))


if __name__ == "__main__":
    sys.exit(main())
