"""Algorithm 2, LocalSearch."""

from reference.errors import InputError
from reference.model.events import Emit, LocalOptimum, Start, Swap, silence
from reference.model.matroid import Matroid
from reference.rationals import Q
from reference.sets import Mask, SetFunction, members

from .dummies import pad, with_dummies


def local_search(M: Matroid, f: SetFunction, start: Mask, eps: Q, emit: Emit = silence) -> Mask:
    """An independent Z with 2·f(Z) ≥ f(Z ∪ T) + f(Z ∩ T) − ε·f(S₀) for all independent T (Theorem 14).

    From a start worth f(O)/4 it makes at most 3r/ε swaps, each for O(n) value queries and O(nr)
    independence queries.
    """
    emit(Start(start))
    padded, f = with_dummies(M, f)
    S = pad(M, start)
    threshold = eps / max(M.rank, 1) * f(start)
    while swap := _best_swap(padded, f, S, threshold):
        u, v = swap
        before, S = S, S ^ 1 << u | 1 << v
        if f(S) <= f(before):  # the loop would never end
            raise InputError("the objective is not submodular: a swap of positive score did not raise it")
        emit(Swap(u, v))
    emit(LocalOptimum(S))
    return S & M.everything


def _best_swap(M: Matroid, f: SetFunction, S: Mask, threshold: Q) -> tuple[int, int] | None:
    """The feasible (u, v) with the largest f(v | S) − f(u | S − u), if positive and at the threshold.

    Ties go to the lowest u, then the lowest v.
    """
    value = f(S)
    loss = {u: value - f(S ^ 1 << u) for u in members(S)}
    gain = {v: f(S | 1 << v) - value for v in members(M.everything & ~S)}
    ranked = sorted(
        (-score, u, v) for u in loss for v in gain if (score := gain[v] - loss[u]) >= threshold and score > 0
    )
    return next(((u, v) for _, u, v in ranked if M.independent(S ^ 1 << u | 1 << v)), None)
