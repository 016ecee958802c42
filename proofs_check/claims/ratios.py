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


def all_rates(run: AuditedRun, papers: bool = False) -> list[Rates]:
    """Those that hold for any Split, and then the lossless ones if they apply. Or else the paper's."""
    q, p, ell = 1 - run.delta, chance_alone(run), run.ell
    if papers:
        p = run.delta * q ** (ell - 1)
        return [Rates(q**ell + p * ell**2 / (ell + 1), p * (ell - 1) / (ell + 1), p * ell / (ell + 1))]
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


def knapsack_coefficients(run: AuditedRun, i: int, papers: bool = False) -> tuple[Q, Q, Q]:
    ((a, b, c),) = all_rates(run, papers)
    return a**i, b * _geometric(a, 1 - run.delta, i), c * _geometric(a, ONE, i)


def matroid_ratio(run: AuditedRun, papers: bool = False) -> Q:
    eta, options = run.eta, (matroid_coefficients(run, rates, run.steps) for rates in all_rates(run, papers))
    return max(alpha / (1 + gamma * (2 + eta) + max(ZERO, beta - gamma) * (1 + eta)) for alpha, beta, gamma in options)


def knapsack_ratio(run: AuditedRun, max_prefix: int, papers: bool = False) -> Q:
    if not max_prefix:
        return ZERO
    rho, alpha, kappa = knapsack_coefficients(run, run.steps, papers)
    return max(ZERO, min(alpha * (1 - run.eps), rho + alpha - (alpha * (run.ell - 1) + kappa) / max_prefix))


def guarantee(run: AuditedRun, max_prefix: int | None = None, papers: bool = False) -> Q:
    """With the 1/4 of the starting set, or the 1 of an enumeration that covers every feasible set."""
    if not run.variant.is_knapsack:
        return max(Q(1, 4), matroid_ratio(run, papers))
    size = run.schedule.max_prefix if max_prefix is None else max_prefix
    covers_all = run.n <= size or sum(sorted(run.K.weights)[: size + 1]) > run.K.capacity
    return ONE if covers_all else knapsack_ratio(run, size, papers)
