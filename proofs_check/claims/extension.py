"""Section 2: the extended multilinear extension."""

from collections.abc import Iterator
from itertools import combinations, pairwise
from math import prod

from proofs_check.proof.audited_run import AuditedRun
from proofs_check.proof.claim import Claim
from proofs_check.proof.lines import Line, line, lower_bound
from proofs_check.proof.moments import AtVector
from reference.extension.evaluator import ByDefinition
from reference.extension.vector import Vector, lovasz, unit
from reference.model.events import silence
from reference.rationals import ONE, ZERO, Q
from reference.sets import Mask, SetFunction, mask_of, members, union
from reference.solving.planning import EVALUATORS
from reference.solving.wiring import make_evaluator

BF25 = "Buchbinder and Feldman, STOC 2025"

OBSERVATION_4 = Claim(
    "observation-4",
    "F is an expectation",
    "$F(y) = E f(R(y))$, where $R(y)$ is the union of the sets $S$, each drawn on its own with probability $y_S$.",
    "None.",
    "reference/extension/evaluator.py",
)
OBSERVATION_7 = Claim(
    "observation-7",
    "Mar commutes with ⊕",
    "$Mar(y ⊕ z) = Mar(y) ⊕ Mar(z)$.",
    "None. The paper asks for $y + z ≤ 1$, which is not needed.",
    "reference/extension/vector.py",
    cited=BF25,
)
OBSERVATION_8 = Claim(
    "observation-8",
    "g_y is submodular",
    "$g_y(A) = F(e_A ∨ y)$ is non-negative and submodular.",
    "$f$ is non-negative and submodular.",
    "reference/extension/evaluator.py",
    ("observation-4",),
    BF25,
)
OBSERVATION_9 = Claim(
    "observation-9",
    "Five properties of F",
    "(1) $F(e_S ∨ y) ≥ (1 − ‖Mar(y)‖_∞)·f(S)$. (2) $F$ is linear in each coordinate. (3) Its mixed derivative in two "
    "disjoint sets is at most 0. (4) $(1 − y_S)·∂_S F(y) = F(e_S ∨ y) − F(y)$. (5) $F(y ⊕ z)$ is the mean of $F$ over "
    "the ways in which the coins of $z$ can fall.",
    "Part 1 needs $f$ non-negative and submodular, and part 3 submodular.",
    "reference/extension/evaluator.py",
    ("observation-4",),
    BF25,
)
LEMMA_10 = Claim(
    "lemma-10",
    "Lovász lower bound",
    "A random set $A$ with marginals $x$ has $E f(A) ≥ f̂(x)$, the Lovász extension.",
    "$f$ is submodular.",
    "reference/extension/vector.py",
)


def outcomes(y: Vector) -> Iterator[tuple[tuple[Mask, ...], Q]]:
    """Each family J of coins that can show heads, with its probability."""
    for size in range(y.supp + 1):
        for J in combinations(y, size):
            yield J, prod((p if S in J else 1 - p for S, p in y.items()), start=ONE)


def submodularity(name: str, h: SetFunction, run: AuditedRun, size: int, why: str) -> Iterator[Line]:
    formula = f"{name}(u | S) ≥ {name}(u | S + v)"
    for S, u, v in run.squares(size):
        before, after = h(S | 1 << u) - h(S), h(S | 1 << u | 1 << v) - h(S | 1 << v)
        yield line(formula, before, "≥", after, why, S=S, u=1 << u, v=1 << v).conclusion()


@OBSERVATION_4.at(AtVector)
def expectation(at: AtVector) -> Iterator[Line]:
    mean = at.run.F(at.y)
    for name in EVALUATORS if at.run.problem.form else EVALUATORS[:2]:
        F = make_evaluator(at.run.problem, name, silence)
        why = "The weight of a family in the sum is the chance that exactly its sets are drawn."
        yield line(f"F(y) = E f(R(y)), by {name.replace('-', ' ')}", F(at.y), "=", mean, why).conclusion()


@OBSERVATION_7.at(AtVector)
def marginals_commute(at: AtVector) -> Iterator[Line]:
    y, z = at.y, at.z
    for u in members(union(y) | union(z)):
        chance = sum((p for J, p in outcomes(y) if union(J) >> u & 1), ZERO)
        yield line("Mar_u(y) = Pr[u ∈ R(y)]", y.marginal(u), "=", chance, "Definition 6.", u=1 << u)
        yield line(
            "Mar_u(y ⊕ z) = Mar_u(y) ⊕ Mar_u(z)",
            y.oplus(z).marginal(u),
            "=",
            1 - (1 - y.marginal(u)) * (1 - z.marginal(u)),
            "Both sides are one minus the same product.",
            u=1 << u,
        ).conclusion()


@OBSERVATION_8.at(AtVector, every_set=True)
def shifted_is_submodular(at: AtVector) -> Iterator[Line]:
    run, g = at.run, at.run.g0.plus(at.y.items())
    for A in run.sets:
        value = ByDefinition(run.f)(unit(A).join(at.y))
        yield line("F(e_A ∨ y) = E f(R(y) ∪ A)", value, "=", g(A), "The set A is always drawn.", A=A)
    yield from submodularity("g_y", g, run, run.n, "A mean of submodular functions is submodular.")


@OBSERVATION_9.at(AtVector, every_set=True)
def five_properties(at: AtVector) -> Iterator[Line]:
    run, y, F = at.run, at.y, ByDefinition(at.run.f)
    g, top = run.g0.plus(y.items()), max(y.marginals().values(), default=ZERO)
    for S in run.sets:
        why = "Outside S no element is likelier than ‖Mar(y)‖, so the top Lovász layer is S itself."
        kept = lower_bound("F(e_S ∨ y) ≥ (1 − ‖Mar(y)‖_∞)·f(S)", g(S), (1 - top) * run.f(S), why, S=S)
        yield kept.conclusion().but_not("without ‖Mar(y)‖", run.f(S))
        slope, why = ((1 - y[S]) * F.partial(y, S), "F is linear in y_S, and the left side is the rise to y_S = 1.")
        yield line("(1 − y_S)·∂_S F(y) = F(e_S ∨ y) − F(y)", slope, "=", g(S) - g(0), why, S=S).conclusion()
    for S in [*y, *at.z]:
        low, middle, high = (F(y.updated({S: Q(k, 2)})) for k in range(3))
        why = "Each term of F holds y_S once."
        yield line("∂_S ∂_S F = 0", 4 * (high - 2 * middle + low), "=", 0, why, low == middle == high, S=S).conclusion()
        for T in filter(None, {T & ~S for T in run.sets}):
            with_T, without = (F.partial(y.updated({T: p}), S) for p in (ONE, ZERO))
            why = "S gains less once the disjoint set T is drawn."
            yield line("∂_S ∂_T F ≤ 0", with_T - without, "≤", 0, why, with_T == without == 0, S=S, T=T).conclusion()
    mean = sum((p * F(y.join(Vector(dict.fromkeys(J, ONE)))) for J, p in outcomes(at.z)), ZERO)
    why = "R(y ⊕ z) has the law of R(y) ∪ R(z)."
    yield line("F(y ⊕ z) = Σ_J Pr[J]·F(y ∨ Σ_(S∈J) e_S)", F(y.oplus(at.z)), "=", mean, why).conclusion()


@LEMMA_10.at(AtVector)
def lovasz_bound(at: AtVector) -> Iterator[Line]:
    f, x = at.run.f, at.y.marginals()
    law = [(union(J), p) for J, p in outcomes(at.y)]
    order = sorted(x, key=lambda u: -x[u])
    chain = [mask_of(order[:k]) for k in range(len(order) + 1)]
    total = f(0)
    for u, (before, after) in zip(order, pairwise(chain), strict=True):
        share = sum((p * (f(A & after) - f(A & before)) for A, p in law), ZERO)
        least = x[u] * (f(after) - f(before))
        total += least
        why = "In falling order of x, an element gains least when all earlier ones are present."
        yield line("E[X_i·f(u_i | A ∩ A_(i−1))] ≥ x_i·f(u_i | A_(i−1))", share, "≥", least, why, u=1 << u)
    integral = lovasz(f, x)
    yield line("f(∅) + Σ_i x_i·f(u_i | A_(i−1)) = f̂(x)", total, "=", integral, "Sum the layers by parts.")
    yield lower_bound("E f(A) ≥ f̂(x)", at.run.F(at.y), integral, "Add the lines above.").conclusion()
