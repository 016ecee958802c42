"""Algorithm 2, LocalSearch."""

from collections.abc import Callable

from reference.errors import InputError
from reference.extension.evaluator import gains_of
from reference.model.events import Emit, LocalOptimum, Start, Swap, silence
from reference.model.matroid import Matroid
from reference.rationals import ZERO, Q
from reference.sets import Mask, SetFunction, members

from .dummies import gains_with_dummies, pad, with_dummies


def local_search(M: Matroid, f: SetFunction, start: Mask, eps: Q, emit: Emit = silence) -> Mask:
    """An independent Z with 2·f(Z) ≥ f(Z ∪ T) + f(Z ∩ T) − ε·f(S₀) for all independent T (Theorem 14).

    From a start worth f(O)/4 it makes at most 3r/ε swaps, each for O(n) value queries and O(nr)
    independence queries.
    """
    emit(Start(start))
    padded, value = with_dummies(M, f)
    S = pad(M, start)
    threshold = eps / max(M.rank, 1) * f(start)
    while swap := _best_swap(padded, gains_with_dummies(M, gains_of(f)), S, threshold):
        u, v = swap
        before, S = S, S ^ 1 << u | 1 << v
        if (rise := value(S) - value(before)) <= 0 or 2 * rise < threshold:  # this bounds the swaps
            raise InputError("the objective is not submodular: a swap raised it by far less than its score")
        emit(Swap(u, v))
    emit(LocalOptimum(S))
    return S & M.everything


def _best_swap(M: Matroid, gain: Callable[[int, Mask], Q], S: Mask, threshold: Q) -> tuple[int, int] | None:
    """The feasible (u, v) with the largest f(v | S) − f(u | S − u), if positive and at the threshold.

    Ties go to the lowest u, then the lowest v.
    """
    loss = {u: gain(u, S ^ 1 << u) for u in members(S)}
    rise = {v: gain(v, S) for v in members(M.everything & ~S)}
    least = min(loss.values(), default=ZERO)
    hopeful = [v for v in rise if rise[v] - least >= threshold and rise[v] > least]
    ranked = sorted(
        (-score, u, v) for v in hopeful for u in loss if (score := rise[v] - loss[u]) >= threshold and score > 0
    )
    return next(((u, v) for _, u, v in ranked if M.independent(S ^ 1 << u | 1 << v)), None)
