"""The objects that the knapsack proofs construct from an optimal set."""

from collections.abc import Callable, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from reference.model.budget import Budget
from reference.rationals import ZERO, Q
from reference.sets import Mask, SetFunction, mask_of, members


def threshold_prefix(f: SetFunction, O: Mask, eps: Q) -> Mask:
    """The set E of Lemma 28: one pass over O, keeping what gains at least ε²·f(O)."""
    E = 0
    for o in members(O if f(O) else 0):
        if f(E | 1 << o) - f(E) >= eps**2 * f(O):
            E |= 1 << o
    return E


def greedy_prefix(f: SetFunction, O: Mask, size: int) -> Mask:
    """The first elements of O in greedy order. Each later one gains at most f(E)/size."""
    E = 0
    for _ in range(min(size, O.bit_count())):
        E = max((E | 1 << o for o in members(O & ~E)), key=f)
    return E


def thinning(f: SetFunction, K: Budget, S: Mask, capacity: Q) -> list[Mask]:
    """The chain of Lemma 29: drop the element of least density until the set fits."""
    chain = [S]
    while K.weight(S) > capacity:
        densities = [((f(S) - f(S ^ 1 << u)) / K.weights[u], u) for u in members(S) if K.weights[u]]
        chain.append(S := S ^ 1 << min(densities)[1])
    return chain


def residual_budget(K: Budget, E: Mask, eps: Q) -> Budget:
    """What the repaired Algorithm 5 leaves to the greedy, worked out apart from the algorithm."""
    left = K.capacity - K.weight(E)
    light = mask_of(u for u, w in enumerate(K.weights) if w <= eps * left) & ~E
    return Budget(K.weights, max(ZERO, (1 - eps) * left), light)


def light_target(f: SetFunction, O: Mask, E: Mask, rest: Budget) -> Mask:
    """The part Q of O that the greedy on top of E competes with: light, and within its budget."""
    return thinning(lambda S: f(S | E), rest, O & rest.allowed, rest.capacity)[-1]


class Interval(NamedTuple):
    element: int
    start: Q
    end: Q


def laid_out(weight: Callable[[int], Q], order: Sequence[int]) -> list[Interval]:
    ends = pairwise(accumulate(map(weight, order), initial=ZERO))
    return [Interval(u, start, end) for u, (start, end) in zip(order, ends, strict=True)]


def pairing(K: Budget, rival: Mask, picked: Sequence[int]) -> tuple[list[Interval], list[Interval]]:
    """The two rows of Lemma 30: Q∖T by rising weight, and T∖Q in the order picked."""
    weight = K.weights.__getitem__
    missed = sorted(members(rival & ~mask_of(picked)), key=weight)
    return laid_out(weight, missed), laid_out(weight, [t for t in picked if not rival >> t & 1])
