"""The instances of the course: small enough to work by hand, and laid out to be drawn."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from proofs_check.lesson.pictures import edges_of, leaves
from proofs_check.lesson.shapes import Arrow, Graph, Node, ink
from reference import Cut, Knapsack, Modular, Partition, Problem, Uniform
from reference.rationals import ONE, Q, short
from reference.sets import Mask, mask_of, members


class Drawn(NamedTuple):
    problem: Problem
    places: list[tuple[int, int]]

    def mask(self, names: str) -> Mask:
        return self.problem.ground.mask(list(names))

    def graph(self, title: str, x: Mask | Mapping[int, Q], note: Callable[[int], str] = lambda _: "") -> Graph:
        """At a set, or at marginals."""
        shares = x if isinstance(x, Mapping) else dict.fromkeys(members(x), ONE)
        S = mask_of(u for u in shares if shares[u] == 1)
        whole = all(share in (0, 1) for share in shares.values())
        names, (edges, _) = self.problem.ground.names, edges_of(self.problem) or ([], True)
        nodes = [Node(names[u], *place, ink(shares.get(u, 0)), note(u)) for u, place in enumerate(self.places)]
        return Graph(title, nodes, [Arrow(u, v, short(w), whole and leaves(S, u, v)) for u, v, w in edges])

    def marginals(self, title: str, x: Mapping[int, Q]) -> Graph:
        return self.graph(title, x, lambda u: short(x.get(u, 0), 3))


def _cut(names: str, arcs: list[tuple[str, str, int]], constraint: object) -> Problem:
    return Problem(names, Cut(arcs, directed=True), constraint)


STAR = Drawn(
    _cut("kabcd", [arc for u in "abcd" for arc in (("k", u, 1), (u, "k", 3))], Uniform(4)),
    [(200, 115), (80, 35), (320, 35), (80, 195), (320, 195)],
)
RIVALS = Problem(STAR.problem.elements, STAR.problem.objective, Partition([(["a", "b"], 1), (["k", "c", "d"], 3)]))
TWO_HUBS = Drawn(
    _cut("kmabcd", [("k", "m", 5), ("m", "k", 5), *((u, hub, 2) for u in "abcd" for hub in "km")], Uniform(4)),
    [(80, 165), (320, 165), (200, 45), (200, 120), (200, 225), (200, 300)],
)
STUCK = Drawn(
    _cut(
        "abcdx",
        [("a", "d", 25), ("b", "c", 25), ("c", "x", 52), ("d", "x", 52)],
        Partition([(["a", "c"], 1), (["b", "d"], 1), (["x"], 0)]),
    ),
    [(70, 30), (70, 130), (220, 30), (220, 130), (340, 80)],
)


def _knapsack(budget: int, **items: tuple[int, int]) -> Problem:
    """Each item has a value and a weight, and the values add up."""
    values, weights = ({name: pair[k] for name, pair in items.items()} for k in (0, 1))
    return Problem(items, Modular(values), Knapsack(weights, budget))


RUCKSACK = _knapsack(34, tent=(40, 14), stove=(14, 6), rope=(9, 5), lamp=(9, 5), map=(9, 2), mug=(5, 1), pen=(4, 1))
# The greedy gets half of this budget, since ε is 1/2.
PAIRED = _knapsack(26, t1=(5, 2), t2=(8, 4), t3=(4, 2), t4=(6, 3), q1=(6, 3), q2=(6, 3), q3=(6, 3), q4=(8, 4))
