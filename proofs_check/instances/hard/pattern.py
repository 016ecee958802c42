"""A compact form for instances that a search varies: a few terms, repeated in many copies."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

from proofs_check.instances.optimum import find_optimum
from reference import Coverage, Knapsack, Modular, Partition, Problem, Sum
from reference.sets import Mask, members


class Term(NamedTuple):
    """weight·[S meets `meets`]·[S misses `misses`]. It is submodular since `misses` has at most one element."""

    meets: Mask
    misses: Mask
    weight: int


@dataclass(frozen=True)
class Pattern:
    """A sum of terms, under a partition matroid of capacity 1 or, if there is a budget, a knapsack.

    A matroid may have several copies. Those share the blocks below `shared`, and have their own of
    every other block and of every term. So the shared elements are large, and the others small.
    """

    places: Mapping[int, int]  # each element's block, or its weight
    terms: tuple[Term, ...]
    budget: int | None = None
    copies: int = 1
    shared: int = 0

    @property
    def size(self) -> int:
        return sum(len(self._labels(1 << u)) for u in self.places)

    def problem(self) -> Problem:
        elements = self._labels(sum(1 << u for u in self.places))
        covers: defaultdict[str, list[int]] = defaultdict(list)
        weights: list[int] = []
        costs: defaultdict[str, int] = defaultdict(int)
        for copy in range(self.copies):
            for meets, misses, weight in self.terms:  # [meets A, misses K] = [meets A ∪ K] − [meets K]
                for u in members(meets | misses):
                    covers[self._label(u, copy)].append(len(weights))
                for u in members(misses):
                    costs[self._label(u, copy)] -= weight
                weights.append(weight)
        objective = Sum([Coverage(covers, dict(enumerate(weights))), Modular(costs)])
        return Problem(elements, objective, self._constraint())

    def optimum(self) -> Mask | None:
        """Once the shared elements are chosen the copies are alike and apart, so one copy's optimum serves all."""
        best, order = find_optimum(replace(self, copies=1).problem()), sorted(self.places)
        chosen = set(self._labels(sum(1 << order[k] for k in members(best.set))))
        labels = self._labels(sum(1 << u for u in order))
        return sum(1 << k for k, label in enumerate(labels) if label in chosen) if best.proved else None

    def _constraint(self) -> Partition | Knapsack:
        if self.budget is not None:
            return Knapsack({self._label(u, 0): weight for u, weight in self.places.items()}, self.budget)
        blocks: defaultdict[tuple[int, int], list[str]] = defaultdict(list)
        for u, block in sorted(self.places.items()):
            for copy, label in enumerate(self._labels(1 << u)):
                blocks[block, copy].append(label)
        return Partition([(block, 1) for block in blocks.values()])

    def _label(self, u: int, copy: int) -> str:
        return f"e{u}" if self.copies == 1 or self.places[u] < self.shared else f"e{u}.{copy}"

    def _labels(self, S: Mask) -> list[str]:
        return list(dict.fromkeys(self._label(u, copy) for u in members(S) for copy in range(self.copies)))
