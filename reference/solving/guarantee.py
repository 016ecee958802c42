"""The ratios that the paper's argument proves when no constant is rounded (docs/guarantee.md).

Each formula is written once, for any number type: rationals to audit a run, intervals to report
a ratio at any ε, sympy symbols to check the algebra.
"""

from functools import cache
from math import floor
from typing import Any, NamedTuple

from reference.intervals import endpoints, intervals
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


def step_rates(ell: Number, one: Number) -> StepRates:
    delta = one / ell**3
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


def avoided_steps(ell: int, t_s: Q) -> int:
    return int(floor(t_s * ell**3))


@cache
def continuous_ratio(ell: int, t_s: Q) -> Q:
    """α / (1 + γ(2+ε) + max(0, β−γ)(1+ε)), rounded down."""
    one = _interval_one(ell)
    eps = one / ell
    alpha, beta, gamma = matroid_coefficients(step_rates(ell, one), ell**3, avoided_steps(ell, t_s))
    base = 1 + gamma * (2 + eps)
    return min(_rounded_down(alpha / base), _rounded_down(alpha / (base + (beta - gamma) * (1 + eps))))


def matroid_guarantee(ell: int, t_s: Q) -> Q:
    """A lower bound on f(answer)/f(O) for Algorithm 1.

    >>> [matroid_guarantee(ell, Q(372, 1000)) > Q(36788, 100000) for ell in (32, 33)]
    [False, True]
    """
    return max(START_RATIO, continuous_ratio(ell, t_s))


def unaided_guarantee(ell: int) -> Q:
    """The ratio of the greedy and the rounding alone: α at s = 0, where β and γ vanish."""
    rates = step_rates(ell, _interval_one(ell))
    return _rounded_down(matroid_coefficients(rates, ell**3, 0)[0])


@cache
def knapsack_guarantee(ell: int, max_prefix: int) -> Q:
    """A lower bound on f(answer)/f(O) for Algorithm 5, where O may be larger than every prefix."""
    if not max_prefix:
        return ZERO
    one = _interval_one(ell)
    rho, alpha, kappa = knapsack_coefficients(step_rates(ell, one), ell**3)
    # The bound is concave in f(E)/f(O), so it is least at 0 or at 1.
    ends = alpha * (1 - one / ell), rho + alpha - (alpha * (ell - 1) + kappa) / max_prefix
    return max(ZERO, min(map(_rounded_down, ends)))


def _interval_one(ell: int) -> Number:
    return intervals(128 + 8 * ell.bit_length()).mpf(1)  # a − q is about ε⁵, so fine ε needs more bits


def _rounded_down(interval: Number) -> Q:
    return Q(floor(endpoints(interval)[0] * 10**PLACES), 10**PLACES)
