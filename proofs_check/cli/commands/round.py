"""eme round"""

from argparse import ArgumentParser, Namespace

from proofs_check.cli.options import add_shared

PURPOSE = "round a vector to a set"


def add_arguments(parser: ArgumentParser) -> None:
    add_shared(parser, "file", "evaluator", "json")
    parser.add_argument("vector", metavar="VECTOR", help="a vector file")


def run(args: Namespace) -> int:
    from proofs_check.cli.inputs import read_problem
    from proofs_check.cli.outputs import show
    from proofs_check.cli.results import answer_document, answer_text
    from reference import load_vector, round_vector
    from reference.errors import notify
    from reference.solving.variants import variant_of

    problem = read_problem(args)
    answer = round_vector(problem, load_vector(args.vector, problem), evaluator=args.evaluator)
    feasible = problem.is_feasible(answer.solution)
    if not feasible and variant_of(problem).is_knapsack:
        notify("the set passes the budget by one element, as Theorem 34 allows")
    return show(args, answer_document(problem, answer) | {"feasible": feasible}, answer_text(problem, answer))
