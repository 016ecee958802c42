"""Upper bounds on what a prefix can lead to, so that Algorithm 5 may skip it."""

from typing import NamedTuple

from reference.model.budget import Budget
from reference.rationals import ZERO, Q
from reference.sets import Mask, SetFunction, members


class Ceilings(NamedTuple):
    supersets: Q  # on every feasible superset of a prefix
    own: Q  # on the algorithm's answer for the prefix itself


class PrefixBounds:
    """Upper bounds on what a prefix E can lead to: f(E) plus a fractional knapsack of gains."""

    def __init__(self, K: Budget, f: SetFunction, eps: Q) -> None:
        self._K, self._f, self._eps = K, f, eps
        empty = f(0)
        fitting = (u for u in members(K.allowed) if K.weights[u] <= K.capacity)
        self._singles = K.by_density({u: f(1 << u) - empty for u in fitting})

    def __call__(self, E: Mask, good_enough: Q) -> Ceilings:
        """Gains over ∅ cost no query. Gains over E are tighter, and asked only if they are needed."""
        K, value = self._K, self._f(E)
        left = K.capacity - K.weight(E)
        reserve = self._eps * left

        def bounds(gains: list[tuple[int, Q]]) -> Ceilings:
            # The answer adds light elements within (1−ε)·left, and then at most one more.
            # By duality that one adds no more than its weight at the critical density.
            light = [(u, gain) for u, gain in gains if K.weights[u] <= reserve]
            within, density = K.fill(light, left - reserve)
            one_more = max((min(gain, density * K.weights[u]) for u, gain in light), default=ZERO)
            supersets, _ = K.fill(gains, left)
            return Ceilings(value + supersets, value + min(supersets, within + one_more))

        singles = [(u, gain) for u, gain in self._singles if K.weights[u] <= left and not E >> u & 1]
        if (rough := bounds(singles)).own <= good_enough:
            return rough
        return bounds(K.by_density({u: self._f(E | 1 << u) - value for u, _ in singles}))
