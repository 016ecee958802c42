"""The unaided EME greedy (Buchbinder and Feldman, STOC 2025), taken to be Algorithm 4 with Z = ∅."""

from reference.algorithms.continuous_greedy import continuous_greedy
from reference.algorithms.pipage import pipage
from reference.extension.evaluator import Evaluator
from reference.model.matroid import Matroid
from reference.model.schedule import Schedule
from reference.sets import Mask, SetFunction


def unaided(M: Matroid, f: SetFunction, F: Evaluator, schedule: Schedule) -> Mask:
    """An independent set worth unaided_guarantee·f(O), which tends to 1/e."""
    return pipage(M, F, continuous_greedy(M, f, F, 0, schedule))
