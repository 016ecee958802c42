"""The cut of a graph."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from reference.errors import InputError, quoted
from reference.model.fields import each
from reference.rationals import ZERO
from reference.sets import Ground, members

from .base import BoundObjective, Objective
from .pairs import read_pair, write_pairs


@dataclass(frozen=True)
class Cut(Objective):
    """The weight of the edges (u, v) or (u, v, weight) that leave S. Repeated edges add up."""

    edges: Iterable[Any]
    directed: bool = False

    def bind(self, ground: Ground) -> BoundObjective:
        if not isinstance(self.directed, bool):
            raise InputError(f"directed: expected true or false, found {quoted(self.directed)}")
        if type(self.edges).__name__.endswith("MultiEdgeView"):
            raise InputError("edges: a multigraph lists keys where weights belong; use from_networkx")
        edges = each("edges", self.edges, lambda edge: read_pair(ground, edge, "edge"))
        arcs = [(u, v, w) for u, v, w in edges if u != v]
        arcs += [] if self.directed else [(v, u, w) for u, v, w in arcs]
        bit = [1 << u for u in range(ground.size)]
        leaving = defaultdict(list)
        for u, v, w in arcs:
            leaving[u].append((bit[v], w))
        return BoundObjective(
            lambda S: sum((w for u in members(S) for head, w in leaving[u] if not S & head), ZERO),
            lambda: (term for u, v, w in arcs for term in ((bit[v], w), (bit[u] | bit[v], -w))),
            lambda: {"type": "cut", "directed": self.directed, "edges": write_pairs(ground, edges)},
            plainly_non_negative=True,
        )
