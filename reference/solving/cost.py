"""How long a run will take, in nanoseconds on one core.

The model is fixed and never reads a clock, so the same input gets the same ε on every machine.
Its constants were fitted to the runs in docs/performance.md.
"""

from operator import add

from reference.model.budget import Budget
from reference.model.events import Settings
from reference.model.matroid import Matroid
from reference.model.problem import Problem
from reference.sets import SetFunction, members


def knapsack_cost(problem: Problem, K: Budget, settings: Settings, f: SetFunction) -> int:
    """It assumes that no prefix is skipped. Without a closed form it asks `f` for the singletons."""
    light = sum(w <= settings.schedule.eps * K.capacity for w in K.weights)
    one_prefix = _greedy_and_rounding(problem, light, min(light, K.most_elements), settings, f)
    return count_prefixes(K, settings.schedule.max_prefix) * one_prefix


def matroid_cost(problem: Problem, M: Matroid, settings: Settings, f: SetFunction) -> int:
    n, ell, r, value = problem.ground.size, settings.schedule.parts, M.rank, value_cost(problem, M.rank)
    search = (r // 5 + 1) * n * (r * 1_000 + value)
    if settings.start == "interlaced":
        search += ell ** min(ell, 100) * n * ell * 3 * value
    polytope = 0 if M.family is not None else min(n, 3 * r) ** 2 * r**2 * 100
    return search + polytope + _greedy_and_rounding(problem, n, r, settings, f)


def value_cost(problem: Problem, picks: int) -> int:
    return 3_000 + (problem.form.size * 200 * picks // max(problem.ground.size, 1) if problem.form else 0)


def _greedy_and_rounding(problem: Problem, n: int, picks: int, settings: Settings, f: SetFunction) -> int:
    steps, parts = settings.schedule.steps, min(settings.schedule.parts, picks)
    gains = n + picks * parts
    bits = steps * steps.bit_length()  # of one marginal at the end
    if settings.evaluator == "closed-form" and problem.form:
        per_gain = 5_000 + 60 * problem.form.size // max(problem.ground.size, 1)
        return steps * (20_000 + gains * per_gain) + min(n, 3 * picks) * bits * bits.bit_length() ** 2
    touched = min(n, _contenders(f, problem.ground.size, picks))
    if settings.evaluator == "law":
        outcomes, per_outcome = 1 << min(touched, steps * parts, 200), 100 + bits * parts // 60
    else:
        outcomes, per_outcome = 1 << min(3 * touched // 2, steps * parts, 200), value_cost(problem, picks) + bits * 4
    return steps * (20_000 + gains * outcomes * per_outcome)


def _contenders(f: SetFunction, n: int, picks: int) -> int:
    """About how many elements the greedy ever picks. It wears a gain down to 1/e, so all within that compete."""
    gains = sorted((gain for u in range(n) if (gain := f(1 << u) - f(0)) > 0), reverse=True)
    leaders = gains[:picks]
    return sum(3 * gain >= leaders[-1] for gain in gains) if leaders else 0


def count_prefixes(K: Budget, largest: int, resolution: int = 128) -> int:
    """Roughly how many feasible sets have at most `largest` elements: weights are rounded down to a grid."""
    largest = min(largest, K.most_elements)
    counts = [[1] + [0] * resolution]  # counts[size][weight]
    for u in members(K.allowed):
        if K.weights[u] > K.capacity:
            continue
        weight = int(K.weights[u] * resolution / K.capacity) if K.capacity else 0
        if len(counts) <= largest:
            counts.append([0] * (resolution + 1))
        for size in reversed(range(1, len(counts))):
            counts[size][weight:] = map(add, counts[size][weight:], counts[size - 1])
        if u % 64 == 63 and sum(map(sum, counts)) > 10**15:
            break  # hopeless already
    return sum(map(sum, counts))
