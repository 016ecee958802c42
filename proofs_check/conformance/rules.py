"""What the paper allows of a Split, a local search and a rounding, whatever the ties.

Each function returns what is wrong, or "" if nothing is. `slack` is the error allowed in a value
or a gain. Feasibility gets none: an element wrongly kept or refused changes the answer itself.
"""

from collections.abc import Sequence
from functools import cache

from reference import Problem
from reference.algorithms.dummies import pad, with_dummies
from reference.extension.law import ByLaw
from reference.extension.vector import Vector
from reference.model.budget import Budget
from reference.model.fields import Number
from reference.model.matroid import Matroid
from reference.rationals import ONE, ZERO, Q, short
from reference.sets import Mask, SetFunction, members, union

from .answers import infeasibility, read_tolerance


def value_slack(problem: Problem, tolerance: Number) -> Q:
    """A relative tolerance as an absolute one, on the scale of the largest singleton."""
    singles = (problem.f(1 << u) for u in range(problem.ground.size))
    return read_tolerance(tolerance) * max(ONE, problem.f(0), *singles)


def split_fault(problem: Problem, g: SetFunction, parts: Sequence[Mask], avoid: Mask, slack: Q) -> str:
    """Is there an order in which a greedy makes exactly these parts?"""
    T, show = union(parts), problem.ground.show
    if sum(map(int.bit_count, parts)) > T.bit_count():
        return "the parts overlap"
    if not problem.allows(T):
        return infeasibility(problem, T)
    w = list(map(problem.rule.weight_of, range(problem.ground.size)))

    def gain(u: int, S: Mask) -> Q:
        return g(S | 1 << u) - g(S)

    @cache
    def stuck(done: Mask) -> tuple[int, str]:
        """How far the best order gets from here, and why it stops."""
        free = (u for u in members(problem.ground.everything & ~done & ~avoid) if problem.allows(done | 1 << u))
        rivals = [(gain(u, P & done) - slack, u) for u in free for P in parts if gain(u, P & done) > slack]

        def beaten(u: int, own: Q) -> bool:
            """Densities are cross-multiplied. Two weightless elements compare by gain."""
            return own < 0 or any(rival * w[u] > own * w[v] if w[u] or w[v] else rival > own for rival, v in rivals)

        picks = [u for P in parts for u in members(P & ~done) if not beaten(u, gain(u, P & done) + slack)]
        if picks:
            return max(stuck(done | 1 << u) for u in picks)
        if done == T and not rivals:
            return problem.ground.size + 1, ""
        if not rivals:
            return (
                done.bit_count(),
                f"after {show(done)}, all that is left of the parts, {show(T & ~done)}, has a negative gain",
            )
        best, v = max(rivals, key=lambda rival: (not w[rival[1]], rival[0] / (w[rival[1]] or 1)))
        instead = "the Split stops" if done == T else "the parts go on with something worse"
        return (
            done.bit_count(),
            f"after {show(done)}, the best pick is {show(1 << v)} with gain {short(best + slack)}, but {instead}",
        )

    return stuck(0)[1]


def search_fault(problem: Problem, M: Matroid, start: Mask, Z: Mask, eps: Q, slack: Q) -> str:
    if not M.independent(Z):
        return infeasibility(problem, Z)
    padded, f = with_dummies(M, problem.f)
    if f(Z) + slack < f(start):
        return f"f(Z) = {short(f(Z))} is below f(S₀) = {short(f(start))}"
    basis = pad(M, Z)
    for u in members(basis):
        for v in members(padded.everything & ~basis):
            score = f(basis | 1 << v) + f(basis ^ 1 << u) - 2 * f(basis) - slack
            if score > eps * f(start) / M.rank and padded.independent(basis ^ 1 << u | 1 << v):
                leaving, entering = (problem.ground.show(1 << x & M.everything) for x in (u, v))
                return f"Z is not stationary: swapping {leaving} for {entering} scores {short(score + slack)}"
    return ""


def rounding_fault(problem: Problem, y: Vector, S: Mask, slack: Q) -> str:
    if isinstance(K := problem.rule, Budget):
        most = K.capacity + max((K.weights[u] for u in members(S)), default=ZERO)
        if K.weight(S) > most:
            return f"w(S) = {short(K.weight(S))} passes the budget by more than one element"
    elif not problem.allows(S):
        return infeasibility(problem, S)
    value, fractional = problem.f(S), ByLaw(problem.f)(y)
    return f"f(S) = {short(value)} is below F(y) = {short(fractional)}" if value + slack < fractional else ""
