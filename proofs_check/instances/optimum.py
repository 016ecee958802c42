"""The optimum of an instance, by branch and bound; or, where that is out of reach, bounds on it."""

from typing import NamedTuple, TypedDict

from reference.model.problem import Problem
from reference.rationals import Q, exact
from reference.sets import Mask, mask_of, members
from reference.solving.upper_bound import upper_bound

EFFORT = 150_000  # gains computed before the search gives up; a count, so that results repeat


class OptimumRecord(TypedDict):
    at_least: str
    at_most: str
    proved: bool


class Optimum(NamedTuple):
    """A feasible set that no subset of itself beats, and a proved bound on all others."""

    set: Mask
    value: Q
    upper_bound: Q

    @property
    def proved(self) -> bool:
        return self.value == self.upper_bound

    def document(self) -> OptimumRecord:
        return {"at_least": exact(self.value), "at_most": exact(self.upper_bound), "proved": self.proved}


def find_optimum(problem: Problem, known: Mask = 0, effort: int = EFFORT) -> Optimum:
    """`known` is a feasible set to beat. The bounds rely on submodularity."""
    f, rule, n = problem.f, problem.rule, problem.ground.size
    best, best_value = known, f(known)
    effort //= 1 + (problem.form.size // 1000 if problem.form else 0)
    stack = [(0, problem.ground.everything)]
    while stack and effort > 0:
        S, undecided = stack.pop()
        if (value := f(S)) > best_value:
            best, best_value = S, value
        effort -= undecided.bit_count() + 1
        gains = {u: f(S | 1 << u) - value for u in members(undecided) if problem.allows(S | 1 << u)}
        useful = mask_of(u for u in gains if gains[u] > 0)
        if useful and value + rule.contracted(S).best_modular(gains) > best_value:
            bit = 1 << max(gains, key=gains.__getitem__)
            stack += (S, useful ^ bit), (S | bit, useful ^ bit)
    while idle := [u for u in members(best) if f(best ^ 1 << u) > f(best)]:
        best ^= 1 << idle[0]
    return Optimum(best, f(best), upper_bound(f, n, rule, [best]) if stack else f(best))
