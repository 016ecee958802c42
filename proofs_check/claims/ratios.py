"""The rates and ratios of docs/guarantee.md in rationals, apart from the code that reports them."""

from typing import NamedTuple

from proofs_check.proof.audited_run import AuditedRun
from reference.rationals import ONE, ZERO, Q


class Rates(NamedTuple):
    a: Q
    b: Q
    c: Q


def chance_alone(run: AuditedRun) -> Q:
    """p = δ·q^(k−1), where at most k parts are not empty."""
    filled = run.ell if run.variant.is_knapsack else max(1, min(run.ell, run.M.rank))
    return run.delta * (1 - run.delta) ** (filled - 1)


def all_rates(run: AuditedRun) -> list[Rates]:
    """Those that hold for any Split, and then the lossless ones if they apply."""
    q, p, ell = 1 - run.delta, chance_alone(run), run.ell
    general = Rates(q + p / (ell + 1), p * (ell - 1) / (ell + 1), p * ell / (ell + 1))
    return [general] if run.variant.is_knapsack or ell < run.M.rank else [general, Rates(q, p, ZERO)]


def _geometric(a: Q, q: Q, terms: int) -> Q:
    """Σ a^(terms−i)·q^(i−1)."""
    return (a**terms - q**terms) / (a - q) if a != q else terms * q ** max(0, terms - 1)


def matroid_coefficients(run: AuditedRun, rates: Rates, i: int) -> tuple[Q, Q, Q]:
    (a, b, _), q, s = rates, 1 - run.delta, min(i, run.s)
    beta = b * a ** (i - s) * _geometric(a, ONE, s)
    alpha = beta + b * _geometric(a, q, i - s)
    return alpha, beta, alpha - b * _geometric(a, q, i)


def knapsack_coefficients(run: AuditedRun, i: int) -> tuple[Q, Q, Q]:
    ((a, b, c),) = all_rates(run)
    return a**i, b * _geometric(a, 1 - run.delta, i), c * _geometric(a, ONE, i)


def matroid_ratio(run: AuditedRun) -> Q:
    eta, options = run.schedule.search_eps, (matroid_coefficients(run, rates, run.steps) for rates in all_rates(run))
    return max(alpha / (1 + gamma * (2 + eta) + max(ZERO, beta - gamma) * (1 + eta)) for alpha, beta, gamma in options)


def knapsack_ratio(run: AuditedRun, max_prefix: int) -> Q:
    if not max_prefix:
        return ZERO
    rho, alpha, kappa = knapsack_coefficients(run, run.steps)
    return max(ZERO, min(alpha * (1 - run.eps), rho + alpha - (alpha * (run.ell - 1) + kappa) / max_prefix))
