"""Algorithm 7, the deterministic measured continuous greedy for a knapsack."""

from reference.extension.evaluator import Evaluator
from reference.extension.vector import Vector
from reference.model.budget import Budget
from reference.model.events import Emit, Fractional, Step, silence
from reference.rationals import Q

from .knapsack_split import knapsack_split


def knapsack_greedy(K: Budget, F: Evaluator, ell: int, emit: Emit = silence) -> Vector:
    """A vector with w·Mar(y) ≤ B, and F(y) ≥ (1/e − O(ε))·f(O) if the elements of O are small (Theorem 31).

    It makes ℓ³ KnapsackSplits.
    """
    y = F.walk(Q(1, ell**3))
    for i in range(1, ell**3 + 1):
        parts = knapsack_split(K, y.gain(), ell, emit)
        y.advance(parts)
        emit(Step(i, parts))
    emit(Fractional(vector := y.vector()))
    return vector
