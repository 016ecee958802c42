"""Errata of Section 4: its statements and proofs."""

import operator
from collections.abc import Callable

from proofs_check.instances.optimum import find_optimum
from proofs_check.proof.constructions import thinning, threshold_prefix
from proofs_check.proof.lines import Line, line, unmet
from reference import Coverage, Modular, Problem, Sum
from reference.algorithms.knapsack_greedy import knapsack_greedy
from reference.algorithms.knapsack_split import knapsack_split
from reference.extension.evaluator import ByDefinition, gains_of
from reference.extension.law import ByLaw
from reference.extension.vector import Vector
from reference.model.budget import Budget
from reference.model.matroid import feasible_sets
from reference.model.schedule import Schedule
from reference.rationals import ZERO, Q
from reference.sets import Mask, SetFunction, mask_of, members, union
from reference.solving.guarantee import knapsack_coefficients, step_rates

from .erratum import Kind, Sides, erratum
from .tiny import HALF, budget, knapsack_problem, modular, table, total_gain


def _largest_gain(f: SetFunction, S: Mask) -> Q:
    return max([ZERO, *(f(1 << u) - f(0) for u in members(S))])


def _if_small(f: SetFunction, K: Budget, rival: Mask, step: Line) -> Line:
    """A step of a proof can be faulted only where the hypothesis of Lemma 30 holds, here at ε = 1/2."""
    return step if _largest_gain(f, K.allowed) <= f(rival) / 4 else unmet(step.formula, "every element to be small")


@erratum(
    "small-everywhere",
    "theorem-2",
    Kind.GAP,
    fault="Lemmas 29 and 30 ask that every element be small, and Lemma 28 gives that only inside $O$. Asking it of "
    "the optimum alone is not enough, since the optimum of the instance that a prefix leaves need not lie in $O∖E$.",
    example="Eight elements that each cover their own item, and a ninth that covers three of those items at a cost of "
    "1/2; unit weights, $B = 8$ and $ε = 1/2$. Then $O$ is the eight and $E = ∅$. The optimum $O′$ for the budget "
    "$(1 − ε)·B$ holds the ninth.",
    repair="State Lemmas 29 and 30 and Theorem 31 for every feasible $Q$, with a loss in terms of "
    "$m = max(0, max_(q∈Q) f(q | ∅))$. Lemma 29 then finds a subset of $Q$, of weight at most $αB$, worth "
    "$α·f(Q) − m$. Apply them to $f(· ∪ E)$ and the light part of $O∖E$, where $m ≤ ε²·f(O)$.",
    effect="Theorem 2 follows.",
    substantive=True,
)
def _() -> Sides:
    covers = {u: [u] for u in range(8)} | {8: [0, 1, 2]}
    f = Problem(range(9), Sum([Coverage(covers), Modular({8: -HALF})])).f
    whole, reduced = budget(8, *[1] * 9), budget(4, *[1] * 9)
    O, residual_optimum = (find_optimum(knapsack_problem(f, K)).set for K in (whole, reduced))
    E = threshold_prefix(f, O, HALF)
    rival = thinning(f, whole, O & ~E, reduced.capacity)[-1]

    def small(name: str, S: Mask) -> Line:
        return line(f"max_(u∈{name}) f(u | E) ≤ ε²·f(O)", _largest_gain(lambda A: f(A | E), S), "≤", f(O) / 4, "")

    thinned = line("f(Q) ≥ (1 − ε)·f(O) − m", f(rival), "≥", f(O) / 2 - _largest_gain(f, O), "")
    return [small("N", whole.allowed), small("O′", residual_optimum)], [small("Q", rival), thinned]


@erratum(
    "zero-weights",
    "lemma-28",
    Kind.FALSE,
    fault="If $w(E) = B$, every weightless element counts as big, and there may be more than $1/ε$ of them. Theorem 2 "
    "allows zero values and zero weights, so we read $ℝ⁺$ as holding 0 for both.",
    example="One element of value 4 and weight $B$, and eleven weightless ones of value 1, at $ε = 1/2$. The line "
    "is for the best of all sets $E$ with the first two properties.",
    repair="Call an element big if $w(u) > ε·(B − w(E))$, strictly.",
)
def _() -> Sides:
    f, K = modular(4, *[1] * 11), budget(1, 1, *[0] * 11)
    O = K.allowed
    prefixes = [
        E
        for E in feasible_sets(12, lambda E: E.bit_count() <= 4)
        if all(f(1 << o) <= f(O) / 4 for o in members(O & ~E))
    ]

    def kept(is_big: Callable[[Q, Q], bool]) -> Line:
        bigs = (mask_of(u for u in members(O & ~E) if is_big(K.weights[u], (1 - K.weight(E)) / 2)) for E in prefixes)
        return line("max_E f(O∖Big) ≥ (1 − ε)·f(O)", max(f(O & ~big) for big in bigs), "≥", f(O) / 2, "")

    return [kept(operator.ge)], [kept(operator.gt)]


@erratum(
    "zero-optimum",
    "lemma-28",
    Kind.GAP,
    fault="If $f(O) = 0$, the construction takes all of $O$.",
    example="$f ≡ 0$ on five elements, with $O = N$ and $ε = 1/2$.",
    repair="Take $E = ∅$ in that case.",
)
def _() -> Sides:
    f, O = modular(0, 0, 0, 0, 0), 0b11111
    taken = sum(f(1 << o) - f(0) >= f(O) / 4 for o in members(O))
    return [line("|E| ≤ ε^(−2)", taken, "≤", 4, "")], [
        line("|E| ≤ ε^(−2)", threshold_prefix(f, O, HALF).bit_count(), "≤", 4, "")
    ]


@erratum(
    "range-of-alpha",
    "lemma-29",
    Kind.MISPRINT,
    fault="The statement omits the range of $α$, which the prose before it calls a fraction.",
    example="No element at all, $f(∅) = 1$ and $ε = 1/2$; $α = 2$ as printed and $α = 1$ as repaired.",
    repair="Add $0 ≤ α ≤ 1$.",
)
def _() -> Sides:
    f, formula = table(1), "max_(w(S)≤αB) f(S) ≥ (α − ε²)·f(O)"
    above, within = (
        line(formula, max(map(f, feasible_sets(0, budget(alpha).fits))), "≥", (alpha - HALF**2) * f(0), "")
        for alpha in (2, 1)
    )
    return [above], [within]


@erratum(
    "pairing",
    "lemma-30",
    Kind.GAP,
    fault="The proof compares each pick $t$ with every $q$ whose interval overlaps its own. But $q$ may be in $T$ "
    "already, or may no longer fit. The statement also has $f(O)$ where the proof has $f(Q)$.",
    example="$f$ is 12 plus the values (3, 1, 4), so that every element is small; weights (1, 1, 2), $B = 2$ and "
    "$ℓ = 2$. The second pick meets the first element, for $Q$ in the order (second, first); and it meets the third, "
    "for $Q$ the third alone.",
    repair="Pair $Q ∩ T$ with itself, and lay $Q∖T$ out by rising weight. Only its heaviest element $q*$ is lost, at a "
    "cost of $max(0, f(q* | ∅))$.",
    effect="Theorem 2 follows.",
    substantive=True,
)
def _() -> Sides:
    f, K = modular(3, 1, 4, constant=12), budget(2, 1, 1, 2)
    parts = knapsack_split(K, gains_of(f), 2)
    density, before = (f(union(parts)) - f(1)) / K.weights[1], (1, 0)  # the second pick, and the parts that it met

    def compared(rival: Mask, q: int) -> Line:
        mean = sum(f(T | 1 << q) - f(T) for T in before) * HALF / K.weights[q]
        formula = "f(t | its part)/w(t) ≥ (1/ℓ)·Σ_j f(q | T_j)/w(q)"
        return _if_small(f, K, rival, line(formula, density, "≥", mean, ""))

    def matched(rival: Mask) -> Line:
        bound = sum(f(T | rival) - f(T) for T in parts) * HALF - _largest_gain(f, rival & ~union(parts))
        return line("Σ_j f(T_j | ∅) ≥ (1/ℓ)·Σ_j f(Q | T_j) − max(0, f(q* | ∅))", total_gain(f, parts), "≥", bound, "")

    return [compared(0b011, 0), compared(0b100, 2)], [matched(0b011), matched(0b100)]


@erratum(
    "small-elements",
    "theorem-31",
    Kind.FALSE,
    fault="The paper's prose assumes that elements are small (Sections 1 and 4.1), but the statement does not, and "
    "without that the ratio does not tend to $1/e$.",
    example="Values (3, 100), weights (1, 100) and $B = 100$: the first element stays denser and blocks the second, so "
    "$F(y) < 3$ at every $ε$. A lone element is never blocked. The paper gives no constant, so the lines use our $α$ "
    "and $κ$, at $ε$ = 1/2, 1/4 and 1/10. As repaired: that instance, and six equal elements that fit, at $ε = 1/4$.",
    repair="For every feasible $Q$, $F(y) ≥ (1/e − O(ε))·f(Q) − O(m)$, where $m = max(0, max_(q∈Q) f(q | ∅))$.",
    effect="Theorem 2 follows, since the enumeration gives a $Q$ with $m ≤ ε²·f(O)$.",
    substantive=True,
)
def _() -> Sides:
    def sides(f: SetFunction, K: Budget, ell: int) -> tuple[Line, Line]:
        schedule, O = Schedule.paper(ell), find_optimum(knapsack_problem(f, K)).set
        _, alpha, kappa = knapsack_coefficients(step_rates(ell, schedule.delta), schedule.steps)
        value = ByLaw(f)(knapsack_greedy(K, ByLaw(f), schedule))
        return (
            line("F(y) ≥ (α − κε²)·f(O), where α − κε² → 1/e", value, "≥", (alpha - kappa / ell**2) * f(O), ""),
            line("F(y) ≥ α·f(Q) − κ·m, for Q = O", value, "≥", alpha * f(O) - kappa * _largest_gain(f, O), ""),
        )

    blocked = {ell: sides(modular(3, 100), budget(100, 1, 100), ell) for ell in (2, 4, 10)}
    _, equal = sides(modular(*[1] * 6), budget(6, *[1] * 6), 4)
    return [as_printed for as_printed, _ in blocked.values()], [blocked[4][1], equal]


@erratum(
    "decaying-target",
    "theorem-31",
    Kind.GAP,
    fault="Each step applies Lemma 30 to $g = F(e_S ∨ y)$, which needs $g(u | ∅) ≤ ε²·g(O)$. But $g(O)$ decays as $y$ "
    "grows, so this can fail even if it held for $f$.",
    example="$O$ is four elements worth 1. A fifth, listed first and worth 1, cancels the first two of them. Unit "
    "weights, $B = 4$ and $ε = 1/2$; step 2.",
    repair="Use Lemma 30 with the loss $m$, which does not grow with $y$.",
    effect="Theorem 2 follows.",
    substantive=True,
)
def _() -> Sides:
    def f(S: Mask) -> Q:
        return modular(1, 0, 0, 1, 1)(S) if S & 1 else modular(0, 1, 1, 1, 1)(S)

    K, O = budget(4, *[1] * 5), 0b11110
    y = Vector(dict.fromkeys(filter(None, knapsack_split(K, gains_of(f), 2)), HALF**3))

    def g(S: Mask) -> Q:
        return ByDefinition(f).given(S)(y)

    as_printed = line("max_u g(u | ∅) ≤ ε²·g(O)", _largest_gain(g, K.allowed), "≤", g(O) / 4, "")
    repaired = line("max_(q∈O) g(q | ∅) ≤ m", _largest_gain(g, O), "≤", _largest_gain(f, O), "")
    return [_if_small(f, K, O, as_printed)], [repaired]


@erratum(
    "wrong-letter",
    "lemma-32",
    Kind.MISPRINT,
    fault="The second item says $x_S = 0$ of the input.",
    example="$x = e_({a,b})/2$, relaxed at $a$.",
    repair="$z_S = 0$.",
)
def _() -> Sides:
    x = Vector({0b11: HALF})
    return [line("x_({a,b}) = 0", x[0b11], "=", 0, "")], [line("z_({a,b}) = 0", x.relax(0)[0b11], "=", 0, "")]
