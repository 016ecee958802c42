"""Seeded instance files in which every field of every kind of objective and constraint matters.

They are written as JSON, so that what the solver makes of one can be held against a plain reading of it.
"""

from collections.abc import Callable
from itertools import combinations
from random import Random
from typing import Any, TypeAlias

from .families import Names, names

Json: TypeAlias = dict[str, Any]
Maker: TypeAlias = Callable[[Random, Names], Json]
HAIR = ".00000000000000000000000000001"  # after a whole number, where a float would lose it


def _number(random: Random) -> object:
    return random.choice([1, 1, 2, 3, 5, "1/2", "2.5", "7/3", f"2{HAIR}"])


def _pairs(random: Random, elements: Names) -> list[list[object]]:
    """With a loop, a repeat and a reversed pair among them, and some without a weight."""
    ends = [random.sample(elements, 2) for _ in range(len(elements) + 1)]
    ends += [ends[0], ends[1][::-1], [elements[0], elements[0]]]
    return [[*pair, _number(random)][: random.choice([2, 3, 3])] for pair in ends]


def _cut(random: Random, elements: Names) -> Json:
    return {"type": "cut", "edges": _pairs(random, elements)}


def _directed_cut(random: Random, elements: Names) -> Json:
    return _cut(random, elements) | {"directed": True}


def _coverage(random: Random, elements: Names) -> Json:
    covers = {u: random.choices("pqrstuv", k=random.randint(1, 3)) for u in elements[1:]}
    items = sorted({item for covered in covers.values() for item in covered})
    weights = {item: _number(random) for item in items[2:]} | {items[0]: 0}
    return {"type": "coverage", "covers": covers, "weights": weights}


def _modular(random: Random, elements: Names) -> Json:
    weights = {u: random.choice([-1, "-1/2", _number(random), _number(random)]) for u in elements[1:]}
    return {"type": "modular", "weights": weights, "constant": len(elements)}


def _facility_location(random: Random, elements: Names) -> Json:
    rows = {k: {u: random.choice([0, 2, _number(random)]) for u in random.sample(elements, 4)} for k in "pq"}
    rows |= {k: dict(zip(elements, random.sample(range(1, 8), len(elements)), strict=True)) for k in "rs"}
    return {"type": "facility_location", "similarities": rows}


def _diversity(random: Random, elements: Names) -> Json:
    pairs = _pairs(random, elements[1:])
    relevance = {u: f"{10 * sum(u == pair[0] for pair in pairs) + random.randint(1, 6)}/2" for u in elements[1:]}
    return {"type": "diversity", "relevance": relevance, "similarities": pairs}


def _table(random: Random, elements: Names) -> Json:
    """A concave function of a weighted count, which has no short closed form."""
    sizes = [random.randint(1, 4) for _ in elements]
    counts = (sum(size for u, size in enumerate(sizes) if S >> u & 1) for S in range(1 << len(elements)))
    return {"type": "table", "values": [f"{count * (sum(sizes) - count) + 1}/{1 + sizes[0]}" for count in counts]}


def _sum(random: Random, elements: Names) -> Json:
    unweighted = {"type": "coverage", "covers": _coverage(random, elements)["covers"]}
    return {"type": "sum", "terms": [random.choice([_table, _cut])(random, elements), unweighted]}


def _weighted_sum(random: Random, elements: Names) -> Json:
    costs = {"type": "modular", "weights": {u: random.randint(0, 2) for u in elements}}
    terms = [_facility_location(random, elements), _sum(random, elements), costs, {"type": "modular", "weights": {}}]
    terms[-1]["constant"] = len(elements)
    return {"type": "sum", "terms": terms, "weights": ["3/2", random.choice([0, 2]), "-1/2", 1]}


def _uniform(random: Random, elements: Names) -> Json:
    return {"type": "uniform", "rank": random.choice([2, 3, 4, len(elements) + 1])}


def _capped(elements: Names, capacity: int) -> Json:
    return {"elements": list(elements), "capacity": capacity}


def _partition(random: Random, elements: Names) -> Json:
    mixed = random.sample(elements, len(elements))
    blocks = _capped(mixed[:3], 2), _capped(mixed[3:4], random.choice([0, 2])), _capped(mixed[4:], 1)
    return {"type": "partition", "blocks": random.sample(blocks, 3)}


def _laminar(random: Random, elements: Names) -> Json:
    mixed = random.sample(elements, len(elements))
    sets = _capped(mixed[:2], 1), _capped(mixed[:4], 2), _capped(mixed[:4], 3), _capped(mixed[:-1], 3)
    return {"type": "laminar", "sets": random.sample(sets, 4)}


def _graphic(random: Random, elements: Names) -> Json:
    """A square with a diagonal, and then loops or parallel edges."""
    edges = [[0, 1], [1, 2], [2, 3], [3, 0], [0, 2], *(random.choices(range(4), k=2) for _ in elements[5:])]
    turned = [random.sample(edge, 2) for edge in random.sample(edges, len(edges))]
    return {"type": "graphic", "edges": dict(zip(elements, turned, strict=True))}


def _bases(random: Random, elements: Names) -> Json:
    """All triples but for two lines through one point."""
    a, b, c, d, e = random.sample(elements, 5)
    bases = [list(B) for B in combinations(elements, 3) if set(B) not in ({a, b, c}, {a, d, e})]
    return {"type": "bases", "bases": random.sample(bases, len(bases))}


def _linear(random: Random, elements: Names) -> Json:
    """The first three have the determinant 5, the next has a fraction, and the fifth is parallel to it mod 5."""
    rows: list[list[Any]] = [[0, 1, 2], [1, 0, 2], [1, 1, -1], ["1/2", 1, 1], [3, 1, 1]]
    rows += ([random.randint(-1, 1) * x for x in (1, 2, 2)] for _ in elements[5:])
    return {"type": "linear", "vectors": dict(zip(elements, random.sample(rows, len(rows)), strict=True))}


def _rational(random: Random, elements: Names) -> Json:
    """The last vector is a hair away from the first."""
    vectors = _linear(random, elements)["vectors"]
    vectors[elements[0]], vectors[elements[-1]] = [1, 2, 3], [1, 2, f"3{HAIR}"]
    return {"type": "linear", "vectors": vectors}


def _linear_mod_5(random: Random, elements: Names) -> Json:
    return _linear(random, elements) | {"prime": 5}


def _binary(random: Random, elements: Names) -> Json:
    """Points of the Fano plane. The first three are dependent only mod 2."""
    rows = [[0, 1, 1], [1, 0, 1], [1, 1, 0], *random.sample([[1, 0, 0], [0, -1, 0], [2, 0, 3], [1, 1, 1]], 3)]
    return {"type": "linear", "vectors": dict(zip(elements, rows, strict=False)), "prime": 2}


def _transversal(random: Random, elements: Names) -> Json:
    """The fourth finds a slot only if the three before it all move."""
    slots = [[0, 1], [1, 2], [2, 3], [0], *(random.sample(range(3), random.randint(0, 2)) for _ in elements[4:])]
    return {"type": "transversal", "slots": dict(zip(elements, slots, strict=True))}


def _knapsack(random: Random, elements: Names) -> Json:
    """Some weights are 0, a half or a third of the budget, or all of it: exactly, or but for a hair."""
    weights = {u: random.choice([0, 0, "1/2", 1, 1, 1, "1.5", 2, f"2{HAIR}", 3, 6, f"6{HAIR}"]) for u in elements}
    return {"type": "knapsack", "weights": weights, "budget": random.choice([6, 6, "9/2"])}


OBJECTIVES: tuple[Maker, ...] = (
    *(_cut, _directed_cut, _coverage, _modular, _facility_location),
    *(_diversity, _table, _sum, _weighted_sum),
)
MATROIDS: tuple[Maker, ...] = (
    *(_uniform, _partition, _laminar, _graphic, _bases),
    *(_linear, _rational, _linear_mod_5, _binary, _transversal),
)


def specimen(seed: int, knapsack: bool) -> Json:
    """Consecutive seeds go through the kinds."""
    random = Random(f"specimen {seed} {knapsack}")
    elements = names(random.randint(5, 6))
    constraint = _knapsack if knapsack else MATROIDS[seed % len(MATROIDS)]
    objective = OBJECTIVES[seed % len(OBJECTIVES)]
    return {"elements": elements, "objective": objective(random, elements), "constraint": constraint(random, elements)}
