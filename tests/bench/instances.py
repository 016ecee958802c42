"""The benchmark's instances. Where a public file is absent, a generated one of its size stands in."""

import os
from math import dist, exp
from pathlib import Path
from random import Random

import networkx as nx

from reference import (
    Coverage,
    Diversity,
    FacilityLocation,
    Knapsack,
    Modular,
    Problem,
    Sum,
    Uniform,
    example,
    from_networkx,
    load,
)


def random_cut(n, m, constraint=None):
    return from_networkx(nx.gnm_random_graph(n, m, seed=1), constraint)


def random_knapsack(n, correlated=False):
    """Pisinger's types 1 and 3."""
    random = Random(1)
    values, weights = ({u: random.randint(1, 1000) for u in range(n)} for _ in range(2))
    values = {u: weights[u] + 100 for u in weights} if correlated else values
    return Problem(range(n), Modular(values), Knapsack(weights, 995))


def random_cover():
    random = Random(1)
    return Problem(range(1000), Coverage({u: random.sample(range(200), random.randint(1, 7)) for u in range(1000)}))


def summarization(n, rank):
    """Facility location on points of the unit square, less 1/n of the similarity of each chosen pair."""
    random = Random(1)
    points = [(random.random(), random.random()) for _ in range(n)]
    near = [[round(1000 * exp(-3 * dist(p, q))) for q in points] for p in points]
    serving = FacilityLocation({client: dict(enumerate(row)) for client, row in enumerate(near)})
    redundancy = Diversity({}, [(u, v, near[u][v]) for u in range(n) for v in range(u)])
    return Problem(range(n), Sum([serving, redundancy], [1, f"1/{n}"]), Uniform(rank))


def public(name, stand_in):
    """(the path, or else the stand-in; what to call it)."""
    path = Path(os.environ.get("EME_DATA", "")) / name
    return (path, path.name) if path.is_file() else (stand_in, f"a stand-in for {path.name}")


def ranked_cuts():
    """(name, problem, ratio)."""
    karate = example("karate")
    yield "karate club cut, rank 8", Problem(karate.elements, karate.objective, Uniform(8)), "0.385"
    for file, n, m, rank, ratio in ("g05_60.0", 60, 885, 30, "0.385"), ("G14.txt", 800, 4694, 100, "0.38"):
        source, name = public(f"rudy/{file}", random_cut(n, m, Uniform(rank)))
        yield f"{name} cut, rank {rank}", load(source, rank=rank) if isinstance(source, Path) else source, ratio
