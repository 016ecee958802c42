"""The convex combination that ends the proof of Theorem 1: as printed, and at its best."""

from functools import cache
from typing import Any, NamedTuple

import sympy

from proofs_check.proof.reals import ExpSum, exp
from reference.intervals import enclosed, endpoints, intervals
from reference.model.schedule import SWITCH_TIME
from reference.rationals import ONE, ZERO, Q

from .greedy_value import end_coefficients

WEIGHTS = Q(205, 1000), Q(25, 1000), Q(770, 1000)  # as printed, with p₃ repaired
IV = intervals(96)


def combination(weights: tuple[Q, Q, Q]) -> tuple[ExpSum, ExpSum, ExpSum]:
    """The coefficients of f(O), f(Z∩O) and f(Z∪O) at ε = 0."""
    (p1, p2, p3), (A, B, C) = weights, end_coefficients(SWITCH_TIME, exp)
    return p3 * A, p1 / 2 + p2 - p3 * B, p1 / 2 - p3 * C


def printed_ratio(eps: Q) -> ExpSum:
    """What the paper's own constants promise, once the deficit of f(Z∩O) is charged to f(O)."""
    (p1, p2, p3), (optimum, meet, _) = WEIGHTS, combination(WEIGHTS)
    return optimum + meet - (p1 + p2 + 4 * p3) * eps


class Best(NamedTuple):
    """Enclosures (low, high) at the best switch time."""

    t_s: tuple[Q, Q]
    weights: tuple[tuple[Q, Q], ...]
    ratio: tuple[Q, Q]
    single_peak: bool


@cache
def _functions() -> tuple[Any, Any, Any]:
    """Interval functions of t_s: (ratio, p₁, p₂, p₃), the sign of the ratio's slope, and that sign's own slope."""
    t, p1, p2, p3 = sympy.symbols("t p1 p2 p3")
    A, B, C = end_coefficients(t, sympy.exp)
    # More weight on Z than it takes to cancel f(Z∩O) and f(Z∪O) would be wasted.
    (weights,) = sympy.linsolve([p1 / 2 + p2 - p3 * B, p1 / 2 - p3 * C, p1 + p2 + p3 - 1], [p1, p2, p3])
    total = 1 + B + C
    rising = sympy.expand(A.diff(t) * total - A * total.diff(t))
    names = {"exp": IV.exp, "e": IV.exp(1)}
    expressions = [weights[2] * A, *weights], rising, sympy.expand((rising * sympy.exp(-t)).diff(t))
    values, slope, bend = (sympy.lambdify(t, expression, [names]) for expression in expressions)
    return values, slope, bend


def _span(low: Q, high: Q) -> Any:
    return IV.mpf([enclosed(IV, low).a, enclosed(IV, high).b])


def best_ratio_at(t_s: Q) -> Q:
    """A lower bound on the ratio that the best weights give for this switch time, as ε → 0."""
    return endpoints(_functions()[0](_span(t_s, t_s))[0])[0]


@cache
def best_parameters() -> Best:
    values, slope, bend = _functions()
    low, high = ZERO, ONE
    for _ in range(50):
        middle = (low + high) / 2
        below, above = endpoints(slope(_span(middle, middle)))
        if below <= 0 <= above:
            break
        low, high = (middle, high) if below > 0 else (low, middle)
    single_peak = all(endpoints(bend(_span(Q(k, 64), Q(k + 1, 64))))[1] < 0 for k in range(64))
    ratio, *weights = map(endpoints, values(_span(low, high)))
    return Best((low, high), tuple(weights), ratio, single_peak)
