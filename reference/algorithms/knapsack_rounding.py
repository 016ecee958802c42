"""Algorithm 9, Rounding, after the prose that describes it."""

from collections.abc import Sequence

from reference.extension.evaluator import Chooser
from reference.extension.vector import Vector
from reference.model.events import Emit, silence
from reference.rationals import Q
from reference.sets import Mask, members

from .rounding_state import RoundingState


def knapsack_rounding(w: Sequence[Q], F: Chooser, y: Vector, emit: Emit = silence) -> Mask:
    """A set S with f(S) ≥ F(y), heavier than w·Mar(y) by one element at most (Theorem 34).

    It compares at most n pairs of vectors, with frac never above frac(y) + 2.
    """
    state = RoundingState(F, y, emit)
    x = state.x
    for u in members(state.fractional):
        if not w[u]:
            state.settle(u)
    while state.fractional.bit_count() >= 2:
        u, v = state.next_pair(state.fractional)
        t_max = min((1 - x[u]) * w[u], x[v] * w[v])
        t_min = max(-x[u] * w[u], (x[v] - 1) * w[v])
        state.trade(u, v, *((x[u] + t / w[u], x[v] - t / w[v]) for t in (t_max, t_min)))
    for u in members(state.fractional):
        state.settle(u)
    return state.finish()
