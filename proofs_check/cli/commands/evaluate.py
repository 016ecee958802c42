"""eme evaluate"""

from argparse import ArgumentParser, Namespace

from proofs_check.cli.options import add_shared

PURPOSE = "compute F and the marginals of a vector"


def add_arguments(parser: ArgumentParser) -> None:
    add_shared(parser, "file", "evaluator", "json")
    parser.add_argument("vector", metavar="VECTOR", help="a vector file")


def run(args: Namespace) -> int:
    from proofs_check.cli.inputs import read_problem
    from proofs_check.cli.outputs import show
    from proofs_check.columns import table
    from reference import evaluate, load_vector
    from reference.errors import printable
    from reference.rationals import exact, short

    problem = read_problem(args)
    found = evaluate(problem, load_vector(args.vector, problem), evaluator=args.evaluator)
    marginals = dict(zip(problem.ground.names, found.marginals.values(), strict=True))
    rows = table(["element", "marginal"], [[printable(name), short(x)] for name, x in marginals.items()])
    document = {"value": exact(found.value), "marginals": {name: exact(x) for name, x in marginals.items()}}
    return show(args, document, f"F(y) = {short(found.value)}\n{rows}")
