"""The ratio that is proved for a run on any schedule (docs/guarantee.md).

A guarantee is the best that we prove. A promise is what the paper's own argument gives once no
constant is rounded, and is what an answer is held to.
"""

from collections.abc import Iterator
from functools import cache
from math import floor
from typing import Any, NamedTuple

from reference.intervals import enclosed, endpoints, intervals
from reference.model.schedule import Schedule
from reference.rationals import ZERO, Q

Number = Any  # a rational, an interval or a sympy symbol
START_RATIO = Q(1, 4)
PLACES = 12
EXACT_BITS = 120_000


class StepRates(NamedTuple):
    """F_i ≥ a·F_(i−1) + b·G_i − c·m, where m is what a KnapsackSplit may lose (0 for a matroid)."""

    a: Number
    b: Number
    c: Number
    q: Number  # 1 − δ


def step_rates(ell: Number, delta: Number) -> StepRates:
    """The paper's: it keeps the outcomes that draw at most one part."""
    q = 1 - delta
    alone = delta * q ** (ell - 1)  # the chance that one given part is drawn and no other
    a = q**ell + alone * ell**2 / (ell + 1)
    return StepRates(a, alone * (ell - 1) / (ell + 1), alone * ell / (ell + 1), q)


def sampling_rates(ell: Number, delta: Number, filled: Number) -> StepRates:
    """Ours, where at most `filled` parts are not empty: the other outcomes are worth something too."""
    q = 1 - delta
    p = delta * q ** (filled - 1)
    return StepRates(q + p / (ell + 1), p * (ell - 1) / (ell + 1), p * ell / (ell + 1), q)


def lossless_rates(delta: Number, rank: Number) -> StepRates:
    """Ours, for at least as many parts as the rank: every pick could have had a part to itself."""
    q = 1 - delta
    return StepRates(q, delta * q ** (rank - 1), 0, q)


def mixed_sum(a: Number, q: Number, terms: int) -> Number:
    """Σ a^(terms−i)·q^(i−1) over i = 1, ..., terms. It doubles and never subtracts, so a may be q, or nearly.

    >>> [mixed_sum(10, 1, terms) for terms in range(5)]
    [0, 1, 11, 111, 1111]
    """
    total, a_power, q_power = 0 * a, 1, 1
    for bit in map(int, f"{terms:b}"):
        total, a_power, q_power = total * (a_power + q_power), a_power * a_power, q_power * q_power
        if bit:
            total, a_power, q_power = a * total + q_power, a * a_power, q * q_power
    return total


def matroid_coefficients(rates: StepRates, steps: int, s: int) -> tuple[Number, Number, Number]:
    """(α, β, γ) with F ≥ α·f(O) − β·f(O∩Z) − γ·f(O∪Z) after `steps` steps, the first s avoiding Z."""
    a, b, _, q = rates
    beta = b * a ** (steps - s) * mixed_sum(a, 1, s)
    alpha = beta + b * mixed_sum(a, q, steps - s)
    return alpha, beta, alpha - b * mixed_sum(a, q, steps)


def knapsack_coefficients(rates: StepRates, steps: int) -> tuple[Number, Number, Number]:
    """(ρ, α, κ) with F ≥ ρ·f(E) + α·f(E ∪ Q) − κ·m after `steps` steps."""
    a, b, c, q = rates
    return a**steps, b * mixed_sum(a, q, steps), c * mixed_sum(a, 1, steps)


def matroid_guarantee(schedule: Schedule, rank: int) -> Q:
    """A lower bound on f(answer)/f(O) for Algorithm 1.

    >>> [matroid_guarantee(Schedule.paper(10), rank) > Q(37, 100) for rank in (10, 11)]
    [True, False]
    """
    return max(START_RATIO, *(_matroid_ratio(schedule, rates) for rates in _our_rates(schedule, rank)))


def matroid_promise(schedule: Schedule) -> Q:
    return max(START_RATIO, continuous_ratio(schedule))


@cache
def continuous_ratio(schedule: Schedule) -> Q:
    """The promise of local search and the greedy, without the 1/4 of the starting set."""
    return _matroid_ratio(schedule, step_rates(schedule.parts, _delta(schedule)))


def unaided_guarantee(schedule: Schedule, rank: int | None = None) -> Q:
    """The ratio of the greedy and the rounding alone: α at s = 0, where β and γ vanish."""
    options = _our_rates(schedule, schedule.parts + 1 if rank is None else rank)
    return max(_rounded_down(matroid_coefficients(rates, schedule.steps, 0)[0]) for rates in options)


@cache
def knapsack_guarantee(schedule: Schedule) -> Q:
    """A lower bound on f(answer)/f(O) for Algorithm 5, where O may be larger than every prefix."""
    return _knapsack_ratio(schedule, sampling_rates(schedule.parts, _delta(schedule), schedule.parts))


def knapsack_promise(schedule: Schedule) -> Q:
    return _knapsack_ratio(schedule, step_rates(schedule.parts, _delta(schedule)))


def _our_rates(schedule: Schedule, rank: int) -> Iterator[StepRates]:
    filled = max(1, min(schedule.parts, rank))
    yield sampling_rates(schedule.parts, _delta(schedule), filled)
    if schedule.parts >= rank:
        yield lossless_rates(_delta(schedule), filled)


def _matroid_ratio(schedule: Schedule, rates: StepRates) -> Q:
    """α / (1 + γ(2+η) + max(0, β−γ)(1+η)), rounded down."""
    eta = _enclosed(schedule, schedule.search_eps)
    alpha, beta, gamma = matroid_coefficients(rates, schedule.steps, schedule.avoided_steps)
    base = 1 + gamma * (2 + eta)
    return min(_rounded_down(alpha / base), _rounded_down(alpha / (base + (beta - gamma) * (1 + eta))))


def _knapsack_ratio(schedule: Schedule, rates: StepRates) -> Q:
    if not schedule.max_prefix:
        return ZERO
    ell, (rho, alpha, kappa) = schedule.parts, knapsack_coefficients(rates, schedule.steps)
    # The bound is linear in f(E)/f(O), so it is least at 0 or at 1.
    ends = alpha * (ell - 1) / ell, rho + alpha - (alpha * (ell - 1) + kappa) / schedule.max_prefix
    return max(ZERO, min(map(_rounded_down, ends)))


def _delta(schedule: Schedule) -> Number:
    return _enclosed(schedule, schedule.delta)


def _enclosed(schedule: Schedule, number: Q) -> Number:
    """The number itself while powers stay short, and else an interval. Each step rounds once."""
    bits = schedule.steps.bit_length()
    return (
        number if schedule.steps * schedule.parts * bits < EXACT_BITS else enclosed(intervals(128 + 2 * bits), number)
    )


def _rounded_down(number: Number) -> Q:
    low = number if isinstance(number, Q) else endpoints(number)[0]
    return Q(floor(low * 10**PLACES), 10**PLACES)
