"""A knapsack constraint as the algorithms see it."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import accumulate

from reference.rationals import ZERO, Q
from reference.sets import Mask, members


@dataclass(frozen=True)
class Budget:
    """The sets of `allowed` elements whose weight is at most `capacity`."""

    weights: Sequence[Q]
    capacity: Q
    allowed: Mask

    def weight(self, S: Mask) -> Q:
        return sum(map(self.weights.__getitem__, members(S)), ZERO)

    def fits(self, S: Mask) -> bool:
        return not S & ~self.allowed and self.weight(S) <= self.capacity

    @property
    def most_elements(self) -> int:
        rising = sorted(self.weights[u] for u in members(self.allowed))
        return sum(total <= self.capacity for total in accumulate(rising))

    def weight_of(self, u: int) -> Q:
        return self.weights[u]

    def contracted(self, S: Mask) -> "Budget":
        return Budget(self.weights, self.capacity - self.weight(S), self.allowed & ~S)

    def best_modular(self, worth: Mapping[int, Q]) -> Q:
        fitting = {u: worth[u] for u in worth if self.fits(1 << u)}
        return self.fill(self.by_density(fitting), self.capacity)[0]

    def by_density(self, worth: Mapping[int, Q]) -> list[tuple[int, Q]]:
        """The elements of positive worth, densest first."""
        useful = ((u, value) for u, value in worth.items() if value > 0)
        return sorted(useful, key=lambda entry: self.weights[entry[0]] / entry[1])

    def fill(self, densest_first: Iterable[tuple[int, Q]], room: Q) -> tuple[Q, Q]:
        """The fractional knapsack: its value, and the density at which the room runs out."""
        total = ZERO
        for u, value in densest_first:
            if self.weights[u] > room:
                return total + value * room / self.weights[u], value / self.weights[u]
            total += value
            room -= self.weights[u]
        return total, ZERO
