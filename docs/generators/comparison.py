"""The generated parts of comparison.md."""

from collections.abc import Iterator

from proofs_check import compare
from proofs_check.instances.families import light_knapsack
from reference import Knapsack, Modular, Problem, example
from reference.api.examples import EXAMPLES, poor_local_optimum
from reference.rationals import rational, short

from .markup import markdown


def comparison() -> Iterator[str]:
    problems = {name: example(name) for name in EXAMPLES} | {
        "three traps": poor_local_optimum(3, 0),
        "density trap": Problem("ab", Modular({"a": 2, "b": 100}), Knapsack({"a": 1, "b": 100}, 100)),
        "30 light elements": light_knapsack(30, 30)[0],
    }
    names = ["greedy", "twin greedy", "interlaced", "unaided EME", "sampled measured", "sampled aided", "this paper"]
    rows = []
    for instance, problem in problems.items():
        knapsack = isinstance(problem.constraint, Knapsack)
        result = compare(problem, seeds=3, max_prefix=3 if len(problem.elements) >= 30 else 4)
        values = {row["name"]: rational(row["value"]) for row in result["algorithms"]}
        best = max(values.values())
        cells = [
            "" if name not in values else f"**{short(best, 4)}**" if values[name] == best else short(values[name], 4)
            for name in names
        ]
        optimum = result["optimum"]
        rows.append(
            [
                instance,
                "knapsack" if knapsack else "matroid",
                optimum["at_least"] + " or more" * (not optimum["proved"]),
                *cells,
            ]
        )
    yield markdown(["instance", "constraint", "optimum", *names], rows)


BLOCKS = [comparison]
