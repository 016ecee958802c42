"""The faulty algorithms, word for word as printed, so that their faults can be run."""

from collections.abc import Iterator, Sequence
from itertools import combinations

from reference.algorithms.dummies import pad, with_dummies
from reference.algorithms.knapsack_greedy import knapsack_greedy
from reference.algorithms.knapsack_rounding import knapsack_rounding
from reference.extension.evaluator import Evaluator
from reference.extension.law import ByLaw
from reference.extension.vector import Vector
from reference.model.budget import Budget
from reference.model.matroid import Matroid
from reference.model.schedule import Schedule
from reference.rationals import Q
from reference.sets import Mask, SetFunction, mask_of, members, union


class Stuck(Exception):
    """The pseudo-code asks for an element of an empty set."""


def local_search(M: Matroid, f: SetFunction, start: Mask, eps: Q) -> Iterator[Mask]:
    """Algorithm 2. It yields after each swap, so that the caller can bound the steps."""
    padded, f = with_dummies(M, f)
    S = pad(M, start)
    while swaps := [
        S ^ 1 << u | 1 << v
        for u in members(S)
        for v in members(padded.everything & ~S)
        if padded.independent(S ^ 1 << u | 1 << v)
        and f(S | 1 << v) + f(S ^ 1 << u) - 2 * f(S) >= eps / M.rank * f(start)
    ]:
        yield (S := swaps[0])


def knapsack(K: Budget, f: SetFunction, ell: int, *, feasible_prefixes_only: bool = False) -> Mask:
    """Algorithm 5, on the repaired subroutines, so that the faults shown are its own."""
    prefixes = (mask_of(E) for size in range(ell**2 + 1) for E in combinations(members(K.allowed), size))
    answers = []
    for E in filter(K.fits, prefixes) if feasible_prefixes_only else prefixes:
        rest = Budget(K.weights, (1 - Q(1, ell)) * (K.capacity - K.weight(E)), K.allowed)
        y = knapsack_greedy(rest, ByLaw(f).given(E), Schedule.paper(ell))
        answers.append(E | knapsack_rounding(K.weights, ByLaw(f), y))
    return max(answers, key=f)


def knapsack_split(K: Budget, f: SetFunction, ell: int) -> Iterator[Sequence[Mask]]:
    """Algorithm 6. It yields the parts after each pick."""
    parts = [0] * ell
    while K.weight(T := union(parts)) <= K.capacity:
        pairs = [(u, j) for u in members(K.allowed & ~T) if K.fits(T | 1 << u) for j in range(ell)]
        if not pairs:
            raise Stuck
        u, j = max(pairs, key=lambda p: (f(parts[p[1]] | 1 << p[0]) - f(parts[p[1]])) / K.weights[p[0]])
        parts[j] |= 1 << u
        yield tuple(parts)


def rounding(K: Budget, f: SetFunction, F: Evaluator, y: Vector) -> Mask:
    """Algorithm 9, reading R = ∅ at the start and N′ = N."""
    R, w = 0, K.weights

    def fractional() -> list[int]:
        return [u for u in members(R) if 0 < y[1 << u] < 1]

    while K.allowed != R:
        while len(fractional()) < 2:
            if K.allowed == R:
                raise Stuck
            u = next(members(K.allowed & ~R))
            y, R = y.relax(u), R | 1 << u
        u, v = fractional()
        y_u, y_v = y[1 << u], y[1 << v]
        ends = min((1 - y_u) * w[u], y_v * w[v]), max(-y_u * w[u], (y_v - 1) * w[v])
        y = max((y.updated({1 << u: y_u + t / w[u], 1 << v: y_v - t / w[v]}) for t in ends), key=F)
    return max(R, R & ~mask_of(fractional()), key=f)
