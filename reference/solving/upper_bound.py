"""Proved upper bounds on the optimum. They need submodularity, and no monotonicity."""

from collections.abc import Iterable
from functools import cache

from reference.extension.evaluator import gains_of
from reference.model.rule import Rule
from reference.rationals import ZERO, Q
from reference.sets import Mask, SetFunction, members


def upper_bound(f: SetFunction, size: int, rule: Rule, anchors: Iterable[Mask]) -> Q:
    """The least bound on f(O) that the two Nemhauser-Wolsey inequalities give around ∅, N and the anchors:

    f(O) ≤ f(S) + Σ_{u ∈ O∖S} f(u | S) − Σ_{u ∈ S∖O} f(u | N − u)
    f(O) ≤ f(S) + Σ_{u ∈ O∖S} f(u | ∅) − Σ_{u ∈ S∖O} f(u | S − u)

    Each right side is modular in O, and so is the mean of two. For a cut, the mean of those around
    ∅ and N is the weight of all edges.
    """
    N, gain = (1 << size) - 1, gains_of(f)

    @cache
    def marginals(at: Mask) -> list[Q]:
        return [gain(u, at & ~(1 << u)) for u in range(size)]

    def around(S: Mask, adding_to: Mask, removing_from: Mask) -> tuple[Q, list[Q]]:
        worth = [marginals(removing_from if S >> u & 1 else adding_to)[u] for u in range(size)]
        return f(S) - sum((worth[u] for u in members(S)), ZERO), worth

    def largest(*sides: tuple[Q, list[Q]]) -> Q:
        total = {u: sum((worth[u] for _, worth in sides), ZERO) for u in range(size)}
        return (sum(constant for constant, _ in sides) + rule.best_modular(total)) / len(sides)

    pairs = [(around(0, 0, 0), around(N, N, N))]
    pairs += [(around(S, S, N), around(S, 0, S)) for S in dict.fromkeys(anchors) if S]
    return min(bound for one, other in pairs for bound in (largest(one), largest(other), largest(one, other)))
