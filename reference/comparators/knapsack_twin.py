"""The twin greedy for a knapsack (Sun et al., 2024). A reconstruction from an outline."""

from itertools import combinations

from reference.algorithms.best_pairs import best_pairs
from reference.extension.evaluator import gains_of
from reference.model.budget import Budget
from reference.sets import Mask, SetFunction, mask_of, members


def knapsack_twin(K: Budget, f: SetFunction) -> Mask:
    """A feasible set, cited to be worth f(O)/4, in O(n⁴) queries."""
    prefixes = (mask_of(E) for size in range(3) for E in combinations(members(K.allowed), size))
    return max((_twins_over(K, f, E) for E in prefixes if K.fits(E)), key=f)


def _twins_over(K: Budget, f: SetFunction, E: Mask) -> Mask:
    gain, w = gains_of(lambda S: f(S | E)), K.weights
    left, half = K.capacity - K.weight(E), f(E) / 2
    small = mask_of(u for u in members(K.allowed & ~E) if gain(u, 0) <= half)
    weightless = mask_of(u for u in members(small) if not w[u])
    twins, overshoot = [0, 0], [0, 0]
    for u, j in best_pairs(weightless, twins, gain, lambda u, j: True):
        twins[j] |= 1 << u
    for u, j in best_pairs(
        small & ~weightless, twins, lambda u, S: gain(u, S) / w[u], lambda u, j: K.weight(twins[j]) < left
    ):
        twins[j] |= 1 << u
        overshoot[j] = (K.weight(twins[j]) > left) << u
    return max((E | twin & ~last for twin, last in zip(twins, overshoot, strict=True)), key=f)
