"""The two theorems with no constant rounded. They are ours, and docs/guarantee.md proves them."""

from collections.abc import Iterator
from dataclasses import replace

import sympy

from proofs_check.proof.algebra import Algebra, identity
from proofs_check.proof.audited_run import AuditedRun
from proofs_check.proof.claim import Claim
from proofs_check.proof.lines import Line, line, lower_bound
from proofs_check.proof.moments import (
    KnapsackGained,
    KnapsackSolved,
    MatroidGained,
    MatroidSolved,
    MatroidSplit,
    WitnessCompleted,
)
from proofs_check.proof.reals import exp
from reference.model.schedule import Schedule
from reference.rationals import ZERO, Q
from reference.sets import Mask
from reference.solving.guarantee import (
    continuous_ratio,
    knapsack_coefficients,
    knapsack_guarantee,
    matroid_coefficients,
    matroid_guarantee,
    mixed_sum,
    step_rates,
)

from .knapsack_greedy import largest_gain
from .parameters import best_parameters

SHARP_MATROID = Claim(
    "sharp-matroid",
    "Theorem 1, unrounded",
    "$F(y) ≥ α·f(O) − β·f(O ∩ Z) − γ·f(O ∪ Z)$ with explicit $α$, $β$, $γ$, and so Algorithm 1 has the ratio "
    "$α/(1 + γ(2 + ε) + max(0, β − γ)(1 + ε))$.",
    "Those of Theorem 1.",
    "reference/solving/guarantee.py",
    ("lemma-10", "theorem-11", "theorem-14", "lemma-15", "lemma-20", "lemma-21"),
)
SHARP_KNAPSACK = Claim(
    "sharp-knapsack",
    "Theorem 2, unrounded",
    "With prefixes of up to $K$ elements, Algorithm 5 has the ratio $min(α(1 − ε), ρ + α − (α(ℓ − 1) + κ)/K)$, with "
    "explicit $ρ$, $α$, $κ$.",
    "Those of Theorem 2, and $K ≥ 1$.",
    "reference/solving/guarantee.py",
    ("lemma-10", "lemma-29", "lemma-30", "theorem-34"),
)
FINE = 10**6  # an ε this small stands in for the limit


def matroid_floor(run: AuditedRun, Z: Mask, i: int) -> Q:
    """The proved lower bound on F(y^i)."""
    alpha, beta, gamma = matroid_coefficients(run.rates, i, min(i, run.s))
    return Q(alpha * run.opt - beta * run.f(run.O & Z) - gamma * run.f(run.O | Z))


def knapsack_floor(run: AuditedRun, E: Mask, rival: Mask, m: Q, i: int) -> Q:
    rho, alpha, kappa = knapsack_coefficients(run.rates, i)
    return Q(rho * run.f(E) + alpha * run.f(E | rival) - kappa * m)


@SHARP_MATROID.at(MatroidGained)
def matroid_step(at: MatroidGained) -> Iterator[Line]:
    run, f, i, O, Z = at.run, at.run.f, at.step.i, at.run.O, at.step.greedy.Z
    a, b, _, q = run.rates
    why = "Lemma 15 and the outcomes that draw at most one part, with nothing rounded."
    yield lower_bound("F(y^i) ≥ a·F(y^(i−1)) + b·G_i", at.after(0), a * at.g(0) + b * at.G, why)
    theta, theta_Z = q ** (i - 1), q ** max(0, i - 1 - run.s)
    bound = theta_Z * f(O) - (i <= run.s) * f(O & Z) - (theta_Z - theta) * f(O | Z)
    why = "The Lovász layers of Lemma 25, under the exact ceilings of Lemma 21."
    yield lower_bound("G_i ≥ θ_Z·f(O) − [i ≤ s]·f(O ∩ Z) − (θ_Z − θ)·f(O ∪ Z)", at.G, bound, why)


@SHARP_MATROID.at(MatroidSplit)
def matroid_so_far(at: MatroidSplit) -> Iterator[Line]:
    bound = matroid_floor(at.run, at.step.greedy.Z, at.step.i)
    yield lower_bound("F(y^i) ≥ α_i·f(O) − β_i·f(O ∩ Z) − γ_i·f(O ∪ Z)", at.after(0), bound, "Add up the steps so far.")


@SHARP_MATROID.at(MatroidSolved)
def matroid_end(at: MatroidSolved) -> Iterator[Line]:
    run, f, O, Z, eps = at.run, at.run.f, at.run.O, at.Z, at.run.eps
    why = "The proof of Theorem 14, with f(S₀) ≤ f(Z)."
    yield line("f(O ∪ Z) + f(O ∩ Z) ≤ (2 + ε)·f(Z)", f(O | Z) + f(O & Z), "≤", (2 + eps) * f(Z), why, O == Z)
    yield line("f(O ∩ Z) ≤ (1 + ε)·f(Z)", f(O & Z), "≤", (1 + eps) * f(Z), why, not Z & ~O)
    alpha, beta, gamma = matroid_coefficients(run.rates, run.steps, run.s)
    ratio = alpha / (1 + gamma * (2 + eps) + max(ZERO, beta - gamma) * (1 + eps))
    why = "The reported ratio comes from intervals, and this one from rationals."
    yield line("ratio from intervals ≤ exact ratio", continuous_ratio(run.schedule), "≤", ratio, why)
    why = "Charge both negative terms to f(Z)."
    yield lower_bound("max(F(y), f(Z)) ≥ exact ratio·f(O)", max(at.F, f(Z)), ratio * run.opt, why)
    yield from _as_reported(at)


def _as_reported(at: MatroidSolved | KnapsackSolved, for_free: Q = ZERO) -> Iterator[Line]:
    value, bound = Q(at.result.value), Q(at.result.guarantee) * at.run.opt
    yield line("f(S) ≥ guarantee·f(O)", value, "≥", bound, "As it is reported.", bound <= for_free).conclusion()
    yield lower_bound("upper bound ≥ f(O)", Q(at.result.upper_bound), at.run.opt, "The Nemhauser-Wolsey inequalities.")


@SHARP_KNAPSACK.at(KnapsackGained)
def knapsack_step(at: KnapsackGained) -> Iterator[Line]:
    greedy, (a, b, c, _) = at.step.greedy, at.run.rates
    bound = a * at.g(0) + b * at.g(greedy.target) - c * largest_gain(greedy, greedy.target)
    why = "Lemma 30 and the outcomes that draw at most one part, with nothing rounded."
    yield lower_bound("F(y^i) ≥ a·F(y^(i−1)) + b·g(Q) − c·m", at.after(0), bound, why, Q=greedy.target)


@SHARP_KNAPSACK.at(WitnessCompleted)
def knapsack_witness(at: WitnessCompleted) -> Iterator[Line]:
    run, f, E, rival = at.run, at.run.f, at.greedy.base, at.greedy.target
    if not at.prefix_size:
        return
    m, whole = largest_gain(at.greedy, run.O & ~E), run.O == E
    yield line(
        "m ≤ f(E)/K", m, "≤", f(E) / at.prefix_size, "E leads O in greedy order, so gains only fall.", whole, E=E
    )
    kept = run.opt - (run.ell - 1) * m - (0 if run.O & ~E & ~at.budget.allowed else run.eps * (run.opt - f(E)))
    why = "Drop fewer than ℓ heavy elements; or, if there is none, thin O as in Lemma 29."
    formula = "f(E ∪ Q) ≥ f(O) − (ℓ − 1)·m − [none is heavy]·ε·(f(O) − f(E))"
    yield line(formula, f(E | rival), "≥", kept, why, rival == run.O & ~E, E=E, Q=rival)
    bound, why = knapsack_floor(run, E, rival, m, run.steps), "Add up the steps, from F = f(E)."
    yield line("F(y) ≥ ρ·f(E) + α·f(E ∪ Q) − κ·m", at.greedy.g()(0), "≥", bound, why, whole or bound <= 0, E=E)
    bound, why = (
        knapsack_guarantee(replace(run.schedule, max_prefix=at.prefix_size)) * run.opt,
        "The worst case over 0 ≤ f(E) ≤ f(O).",
    )
    yield line("f(S ∪ E) ≥ ratio·f(O)", f(at.answer), "≥", bound, why, f(E) >= bound, E=E).conclusion()


@SHARP_KNAPSACK.at(KnapsackSolved)
def knapsack_end(at: KnapsackSolved) -> Iterator[Line]:
    yield from _as_reported(at, for_free=max(map(at.run.f, at.completed)))  # what enumeration alone finds


@SHARP_MATROID.at(Algebra)
def matroid_algebra(_: Algebra) -> Iterator[Line]:
    ell, k, F, G, m, x, z = sympy.symbols("ℓ k F G m x z", positive=True)
    a, b, c, q = step_rates(ell, 1 / ell**3)
    gains = ((ell - 1) * G - ell * (F + m)) / (ell + 1)
    step = q**ell * F + (1 - q) * q ** (ell - 1) * (gains + ell * F)
    formula = "(1 − δ)^ℓ·F + δ(1 − δ)^(ℓ−1)·(ℓF + total gain) = a·F + b·G − c·m"
    yield identity(formula, step, a * F + b * G - c * m, "With the total gain at its bound, for every ℓ.")
    why = "So the closed sums in the code solve the recurrence."
    yield identity(
        "S_(k+1) = a·S_k + q^k, for S_k = (a^k − q^k)/(a − q)",
        mixed_sum(x, z, k + 1),
        x * mixed_sum(x, z, k) + z**k,
        why,
    )
    why = "The earlier deterministic record falls here."
    yield line("ratio at ε = 1/33 > 1/e", matroid_guarantee(Schedule.paper(33)), ">", exp(-1), why)
    fine = matroid_guarantee(Schedule.paper(FINE))
    yield line("ratio at ε = 10^(−6) > 0.385", fine, ">", Q(385, 1000), "The paper's limit is reached.")
    yield line("ratio at ε = 10^(−6) ≤ best ratio", fine, "≤", best_parameters().ratio[0], "And it is not passed.")


@SHARP_KNAPSACK.at(Algebra)
def knapsack_algebra(_: Algebra) -> Iterator[Line]:
    fine = knapsack_guarantee(Schedule.paper(FINE))
    yield line("ratio at ε = 10^(−6) > 1/e − 2ε", fine, ">", exp(-1) - Q(2, FINE), "The paper's limit is reached.")
    yield line("ratio at ε = 10^(−6) < 1/e", fine, "<", exp(-1), "And it is not passed.")
