"""The randomized algorithms that the paper derandomizes. Reconstructions from their usual description.

Their analyses need polynomially many steps and samples. These use a fixed few, so they prove nothing.
"""

from collections.abc import Mapping
from random import Random

from reference.algorithms.knapsack import Candidate, knapsack, residual
from reference.algorithms.knapsack_rounding import knapsack_rounding
from reference.algorithms.local_search import local_search
from reference.algorithms.pipage import pipage
from reference.algorithms.twin_greedy import twin_greedy
from reference.extension.vector import Vector
from reference.model.budget import Budget
from reference.model.matroid import Matroid
from reference.model.schedule import Schedule
from reference.rationals import ONE, ZERO, Q
from reference.sets import Mask, SetFunction, mask_of, members

STEPS, SAMPLES = 25, 10


def measured_greedy(M: Matroid, f: SetFunction, random: Random) -> Mask:
    """Feldman, Naor and Schwartz (FOCS 2011), with randomized pipage rounding."""
    y = _climb(M, f, random)
    return pipage(M, _FairCoin(y, random), y)


def aided_measured_greedy(M: Matroid, f: SetFunction, schedule: Schedule, random: Random) -> Mask:
    """Buchbinder and Feldman (2019), guided here by the paper's discrete local optimum."""
    Z = local_search(M, f, twin_greedy(M, f), schedule.search_eps)
    y = _climb(M, f, random, Z, schedule.t_s)
    return max(pipage(M, _FairCoin(y, random), y), Z, key=f)


def knapsack_measured_greedy(K: Budget, f: SetFunction, schedule: Schedule, random: Random) -> Mask:
    """The measured greedy inside the enumeration of Algorithm 5, with randomized rounding."""

    def complete(E: Mask) -> Candidate:
        y = _climb(residual(K, E, schedule.eps), lambda S: f(S | E), random)
        S = E | knapsack_rounding(K.weights, _FairCoin(y, random), y)
        return Candidate(f(S), S, E)

    return knapsack(K, f, schedule, lambda prefixes: map(complete, prefixes), True).solution


def _climb(rule: Matroid | Budget, f: SetFunction, random: Random, Z: Mask = 0, t_s: Q = ZERO) -> Vector:
    x = dict.fromkeys(members(rule.allowed if isinstance(rule, Budget) else rule.everything), ZERO)
    for step in range(1, STEPS + 1):
        gains = {u: ZERO for u in x if step > t_s * STEPS or not Z >> u & 1}
        for _ in range(SAMPLES):
            R = mask_of(u for u in x if _toss(x[u], random))
            value = f(R)
            for u in gains:
                gains[u] += ZERO if R >> u & 1 else f(R | 1 << u) - value
        for u, share in _direction(rule, {u: gain for u, gain in gains.items() if gain > 0}).items():
            x[u] += share * (1 - x[u]) / STEPS
    return Vector({1 << u: p for u, p in x.items()})


def _direction(rule: Matroid | Budget, gains: Mapping[int, Q]) -> dict[int, Q]:
    """The point of the polytope with the largest total gain."""
    if isinstance(rule, Matroid):
        return dict.fromkeys(members(rule.extend(0, sorted(gains, key=lambda u: -gains[u]))), ONE)
    shares, room = {}, rule.capacity
    for u in sorted(gains, key=lambda u: rule.weights[u] / gains[u]):
        shares[u] = ONE if rule.weights[u] <= room else room / rule.weights[u]
        room -= shares[u] * rule.weights[u]
    return shares


def _toss(chance: Q, random: Random) -> bool:
    return random.randrange(int(chance.denominator)) < chance.numerator


class _FairCoin:
    """Chooses an end at random, with the odds that keep every marginal's mean. It never asks for F."""

    def __init__(self, y: Vector, random: Random) -> None:
        self._at, self._random = y, random

    def better(self, y: Vector, z: Vector) -> Vector:
        moved = next((S for S in [*y, *z] if y[S] != z[S]), 0)
        self._at = z if moved and _toss((self._at[moved] - y[moved]) / (z[moved] - y[moved]), self._random) else y
        return self._at
