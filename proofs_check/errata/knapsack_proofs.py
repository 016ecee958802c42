"""Errata of Section 4: its statements and proofs."""

import operator
from collections.abc import Callable, Iterable

from proofs_check.instances.optimum import find_optimum
from proofs_check.proof.constructions import threshold_prefix
from proofs_check.proof.lines import Line, line
from reference import Coverage, Knapsack, Modular, Problem, Sum
from reference.algorithms.knapsack_greedy import knapsack_greedy
from reference.algorithms.knapsack_split import knapsack_split
from reference.extension.evaluator import gains_of
from reference.extension.law import ByLaw
from reference.extension.vector import Vector
from reference.model.budget import Budget
from reference.model.matroid import feasible_sets
from reference.model.schedule import Schedule
from reference.rationals import Q
from reference.sets import SetFunction, mask_of, members, union
from reference.solving.guarantee import knapsack_coefficients, step_rates

from .erratum import Kind, Sides, erratum
from .tiny import HALF, budget, knapsack_problem, modular, table, total_gain


@erratum(
    "small-everywhere",
    "theorem-2",
    Kind.GAP,
    fault="Lemmas 29 and 30 ask that every element of $N$ be small. Lemma 28 gives that only inside $O$.",
    example="Eight elements that each cover their own item, and a ninth that covers three of those items at a cost of "
    "1/2. Everything fits, $ε = 1/2$, and $E = ∅$.",
    repair="Ask it only of the elements of $O$ (of $Q$ in Lemma 30), which is all that their proofs use.",
)
def _() -> Sides:
    covers = {u: [u] for u in range(8)} | {8: [0, 1, 2]}
    problem = Problem(range(9), Sum([Coverage(covers), Modular({8: -HALF})]), Knapsack(dict.fromkeys(range(9), 1), 99))
    f, O = problem.f, find_optimum(problem).set
    E = threshold_prefix(f, O, HALF)

    def small(where: str, elements: Iterable[int]) -> Line:
        return line(
            f"max_(u∈{where}) f(u | E) ≤ ε²·f(O)", max(f(E | 1 << u) - f(E) for u in elements), "≤", f(O) / 4, ""
        )

    return [small("N", range(9))], [small("O", members(O))]


@erratum(
    "zero-weights",
    "theorem-2",
    Kind.GAP,
    fault="Theorem 2 allows zero weights, and Lemma 28 is true only without them. If $w(E) = B$, every weightless "
    "element counts as big, and there may be more than $1/ε$ of them.",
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
    repair="Take $E = ∅$ in that case. The statement stands.",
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
    Kind.TYPO,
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
    example="Values (3, 1, 4), weights (1, 1, 2), $B = 2$ and $ℓ = 2$. The second pick meets the first element, for "
    "$Q$ in the order (second, first); and it meets the third, for $Q$ the third alone.",
    repair="Pair $Q ∩ T$ with itself, and lay $Q∖T$ out by rising weight. Only its heaviest element $q$ is lost, at a "
    "cost of $max(0, f(q | ∅))$.",
)
def _() -> Sides:
    f, K = modular(3, 1, 4), budget(2, 1, 1, 2)
    parts = knapsack_split(K, gains_of(f), 2)
    formula, density = "f(t | its part)/w(t) ≥ (1/ℓ)·Σ_j f(q | T_j)/w(q)", f(union(parts) ^ 1) / K.weights[1]
    broken = [
        line(formula, density, "≥", sum(f(T | 1 << q) - f(T) for T in (1, 0)) / (2 * K.weights[q]), "") for q in (0, 2)
    ]
    formula = "Σ_j f(T_j | ∅) ≥ (1/ℓ)·Σ_j f(Q | T_j) − max(0, f(q* | ∅))"
    return broken, [
        line(
            formula,
            total_gain(f, parts),
            "≥",
            sum(f(T | rival) - f(T) for T in parts) * HALF - f(rival & ~union(parts)),
            "",
        )
        for rival in (0b011, 0b100)
    ]


@erratum(
    "small-elements",
    "theorem-31",
    Kind.FALSE,
    fault="The hypothesis that elements are small is missing. Without it the ratio does not tend to $1/e$.",
    example="Values (3, 100), weights (1, 100) and $B = 100$: the first element stays denser and blocks the second, so "
    "$F(y) < 3$ at every $ε$. The lines are for $ε$ = 1/2, 1/4 and 1/10, with the proof's own constant. A lone element "
    "is never blocked. The repaired line has four equal elements that fit.",
    repair="Ask that $f(o | ∅) ≤ ε²·f(O)$ for every $o ∈ O$.",
    effect="None: the enumeration supplies the hypothesis.",
)
def _() -> Sides:
    def bound(f: SetFunction, K: Budget, ell: int) -> Line:
        schedule = Schedule.paper(ell)
        _, alpha, kappa = knapsack_coefficients(step_rates(ell, schedule.delta), schedule.steps)
        value, opt = ByLaw(f)(knapsack_greedy(K, ByLaw(f), schedule)), find_optimum(knapsack_problem(f, K)).value
        return line("F(y) ≥ (α − κε²)·f(O), where α − κε² → 1/e", value, "≥", (alpha - kappa / ell**2) * opt, "")

    return [bound(modular(3, 100), budget(100, 1, 100), ell) for ell in (2, 4, 10)], [
        bound(modular(1, 1, 1, 1), budget(4, 1, 1, 1, 1), 2)
    ]


@erratum(
    "wrong-letter",
    "lemma-32",
    Kind.TYPO,
    fault="The second item says $x_S = 0$ of the input.",
    example="$x = e_({a,b})/2$, relaxed at $a$.",
    repair="$z_S = 0$.",
)
def _() -> Sides:
    x = Vector({0b11: HALF})
    return [line("x_({a,b}) = 0", x[0b11], "=", 0, "")], [line("z_({a,b}) = 0", x.relax(0)[0b11], "=", 0, "")]
