"""The ratios that the paper's argument proves when no constant is rounded (docs/guarantee.md).

Each formula is written once, for any number type: rationals to audit a run, intervals to report
a ratio at any ε, sympy symbols to check the algebra.
"""

from functools import cache
from math import floor
from typing import Any, NamedTuple

from reference.intervals import enclosed, endpoints, intervals
from reference.model.schedule import Schedule
from reference.rationals import ZERO, Q

Number = Any
START_RATIO = Q(1, 4)
PLACES = 12


class StepRates(NamedTuple):
    """F_i ≥ a·F_(i−1) + b·G_i − c·m, where m is what a KnapsackSplit may lose (0 for a matroid)."""

    a: Number
    b: Number
    c: Number
    q: Number  # 1 − δ


def step_rates(ell: Number, delta: Number) -> StepRates:
    q = 1 - delta
    alone = delta * q ** (ell - 1)  # the chance that one given part is drawn and no other
    a = q**ell + alone * ell**2 / (ell + 1)
    return StepRates(a, alone * (ell - 1) / (ell + 1), alone * ell / (ell + 1), q)


def mixed_sum(a: Number, q: Number, terms: Number) -> Number:
    """Σ a^(terms−i)·q^(i−1) over i = 1, ..., terms, for a ≠ q."""
    return (a**terms - q**terms) / (a - q)


def matroid_coefficients(rates: StepRates, steps: Number, s: Number) -> tuple[Number, Number, Number]:
    """(α, β, γ) with F ≥ α·f(O) − β·f(O∩Z) − γ·f(O∪Z) after `steps` steps, the first s avoiding Z."""
    a, b, _, q = rates
    beta = b * a ** (steps - s) * mixed_sum(a, 1, s)
    alpha = beta + b * mixed_sum(a, q, steps - s)
    return alpha, beta, alpha - b * mixed_sum(a, q, steps)


def knapsack_coefficients(rates: StepRates, steps: Number) -> tuple[Number, Number, Number]:
    """(ρ, α, κ) with F ≥ ρ·f(E) + α·f(E ∪ Q) − κ·m after `steps` steps."""
    a, b, c, q = rates
    return a**steps, b * mixed_sum(a, q, steps), c * mixed_sum(a, 1, steps)


@cache
def continuous_ratio(schedule: Schedule) -> Q:
    """α / (1 + γ(2+η) + max(0, β−γ)(1+η)), rounded down."""
    iv = _intervals_for(schedule)
    eta = enclosed(iv, schedule.search_eps)
    alpha, beta, gamma = matroid_coefficients(_rates(schedule), schedule.steps, schedule.avoided_steps)
    base = 1 + gamma * (2 + eta)
    return min(_rounded_down(alpha / base), _rounded_down(alpha / (base + (beta - gamma) * (1 + eta))))


def matroid_guarantee(schedule: Schedule) -> Q:
    """A lower bound on f(answer)/f(O) for Algorithm 1.

    >>> [matroid_guarantee(Schedule.paper(ell)) > Q(36788, 100000) for ell in (32, 33)]
    [False, True]
    """
    return max(START_RATIO, continuous_ratio(schedule))


def unaided_guarantee(schedule: Schedule) -> Q:
    """The ratio of the greedy and the rounding alone: α at s = 0, where β and γ vanish."""
    return _rounded_down(matroid_coefficients(_rates(schedule), schedule.steps, 0)[0])


@cache
def knapsack_guarantee(schedule: Schedule) -> Q:
    """A lower bound on f(answer)/f(O) for Algorithm 5, where O may be larger than every prefix."""
    if not schedule.max_prefix:
        return ZERO
    ell, (rho, alpha, kappa) = schedule.parts, knapsack_coefficients(_rates(schedule), schedule.steps)
    # The bound is concave in f(E)/f(O), so it is least at 0 or at 1.
    ends = alpha * (ell - 1) / ell, rho + alpha - (alpha * (ell - 1) + kappa) / schedule.max_prefix
    return max(ZERO, min(map(_rounded_down, ends)))


def _intervals_for(schedule: Schedule) -> Any:
    return intervals(128 + 8 * schedule.parts.bit_length())  # a − q is about ε⁵, so fine ε needs more bits


def _rates(schedule: Schedule) -> StepRates:
    return step_rates(schedule.parts, enclosed(_intervals_for(schedule), schedule.delta))


def _rounded_down(interval: Number) -> Q:
    return Q(floor(endpoints(interval)[0] * 10**PLACES), 10**PLACES)
