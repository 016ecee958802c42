"""Plain greedy. Without monotonicity it has no guarantee."""

from reference.algorithms.knapsack_split import knapsack_split
from reference.algorithms.split import split
from reference.extension.evaluator import gains_of
from reference.model.budget import Budget
from reference.model.matroid import Matroid
from reference.sets import Mask, SetFunction


def greedy(rule: Matroid | Budget, f: SetFunction) -> Mask:
    """Take the best positive gain (density, for a knapsack) until there is none: a Split with one part."""
    (S,) = knapsack_split(rule, gains_of(f), 1) if isinstance(rule, Budget) else split(rule, gains_of(f), 1)
    return S
