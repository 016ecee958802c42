"""What a matroid and a budget both offer, so that most code need not know which it has."""

from collections.abc import Mapping
from typing import Protocol

from reference.rationals import Q
from reference.sets import Mask


class Rule(Protocol):
    """A family of feasible sets that is closed under subsets."""

    @property
    def most_elements(self) -> int:
        """The size of the largest feasible set."""

    def fits(self, S: Mask) -> bool: ...

    def weight_of(self, u: int) -> Q:
        """What a greedy divides u's gain by."""

    def contracted(self, S: Mask) -> "Rule":
        """What may be added to the feasible set S."""

    def best_modular(self, worth: Mapping[int, Q]) -> Q:
        """At least the largest total worth of a feasible set: exact for a matroid, fractional for a budget."""
