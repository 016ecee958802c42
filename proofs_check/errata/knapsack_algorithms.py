"""Errata of Section 4: its pseudo-code, and what that costs."""

from contextlib import suppress

import sympy

from proofs_check.proof.lines import Line, line
from reference import solve
from reference.algorithms.knapsack_rounding import knapsack_rounding
from reference.algorithms.knapsack_split import knapsack_split
from reference.extension.evaluator import ByDefinition, gains_of
from reference.extension.vector import Vector
from reference.model.budget import Budget
from reference.model.events import Event
from reference.model.oracles import value_oracle
from reference.rationals import ONE, Q
from reference.sets import Mask, SetFunction, mask_of

from . import printed
from .erratum import Kind, Sides, erratum
from .tiny import HALF, budget, knapsack_problem, modular, returns, table, total_gain


def _repaired(f: SetFunction, K: Budget, ell: int) -> Mask:
    return mask_of(solve(knapsack_problem(f, K), Q(1, ell)).solution)


def _fits(K: Budget, S: Mask) -> Line:
    return line("w(S) ≤ B", K.weight(S), "≤", K.capacity, "")


@erratum(
    "algorithm-5",
    "theorem-2",
    Kind.ALGORITHM,
    fault="Algorithm 5 can return an infeasible set. It does not ask that $w(E) ≤ B$, and it never drops heavy "
    "elements, which Theorem 34 needs. It also rounds with $f$ in place of $f(· ∪ E)$.",
    example="One element of weight 2 with $B = 1$. With feasible prefixes only: values (9, 6), weights (6, 3), $B = 8$ "
    "and $ε = 1/4$, since the greedy takes no lone element that does not fit. For the rounding: the cut of one edge "
    "$ab$, with $E = {a}$ and $y_b = 1/2$.",
    repair="For each feasible $E$, keep only the $u ∉ E$ with $w(u) ≤ ε·(B − w(E))$, and round with $f(· ∪ E)$. "
    "Feasibility then follows from $w(S) ≤ w·Mar(y) + max_u w(u)$, which the proof of Theorem 34 gives.",
    effect="Theorem 2 holds for the repaired algorithm.",
    substantive=True,
)
def _() -> Sides:
    lone, pair, f = budget(1, 2), budget(8, 6, 3), modular(9, 6)
    cut, y = table(0, 1, 1, 0), Vector({2: HALF})
    G = ByDefinition(cut).given(1)
    with_f, with_g = (
        line("f(S ∪ E) ≥ G(y)", cut(1 | knapsack_rounding([ONE, ONE], F, y)), "≥", G(y), "")
        for F in (ByDefinition(cut), G)
    )
    return (
        [
            _fits(lone, printed.knapsack(lone, f, 2)),
            _fits(pair, printed.knapsack(pair, f, 4, feasible_prefixes_only=True)),
            with_f,
        ],
        [_fits(lone, _repaired(f, lone, 2)), _fits(pair, _repaired(f, pair, 4)), with_g],
    )


@erratum(
    "query-bound",
    "theorem-2",
    Kind.FALSE,
    fault="The bound $O_ε(n^(ε^(−2)))$ counts the prefixes alone, as if each cost a constant. The proof's own count "
    "for one prefix is $O_ε(n²)$.",
    example="The printed Algorithm 6 on $n$ equal elements that all fit, with $ℓ = 2$. Its count of queries $q(n)$ "
    "is measured for $n ≤ 8$, and is a quadratic. At $ε = 1/2$ there are $C(n, 4)$ prefixes of size 4.",
    repair="$O_ε(n^(ε^(−2) + 2))$ queries.",
    effect="The algorithm is still polynomial for a fixed $ε$.",
    substantive=True,
)
def _() -> Sides:
    def queries(n: int) -> int:
        heard: list[Event] = []
        with suppress(printed.Stuck):
            list(printed.knapsack_split(budget(n, *[1] * n), value_oracle(modular(*[1] * n), heard.append), 2))
        return len(heard)

    n = sympy.Symbol("n")
    total = sympy.expand_func(sympy.binomial(n, 4)) * sympy.interpolate([queries(size) for size in range(1, 9)], n)
    degree = int(sympy.degree(total, n))
    return (
        [line("degree of C(n, 4)·q(n) ≤ ε^(−2)", degree, "≤", 4, "")],
        [line("degree of C(n, 4)·q(n) ≤ ε^(−2) + 2", degree, "≤", 6, "")],
    )


@erratum(
    "algorithm-6",
    "lemma-30",
    Kind.ALGORITHM,
    fault="The loop of Algorithm 6 has no exit, takes negative gains, and divides by zero weights.",
    example="One element that fits, the least that allows a pick: with $f(S) = 1 − |S|$, run until nothing is left to "
    "choose; and with weight 0. Then $f = 20$ plus four elements worth 1 and eight worth −1, which all fit.",
    repair="Stop when no gain is positive. Take weightless elements first, by gain.",
    effect="Theorem 2 holds for the repaired algorithm.",
    substantive=True,
)
def _() -> Sides:
    cases = (
        (budget(1, 1), modular(-1, constant=1)),
        (budget(12, *[1] * 12), modular(*[1] * 4, *[-1] * 8, constant=20)),
    )
    one, free, rising, formula = budget(1, 1), budget(1, 0), modular(1), "Σ_j f(T_j | ∅) ≥ 0"
    broken = [
        returns("the loop ends", lambda: list(printed.knapsack_split(one, rising, 2))),
        returns("a weightless element is ranked", lambda: next(printed.knapsack_split(free, rising, 2))),
    ]
    mended = [
        returns("the loop ends", lambda: knapsack_split(one, gains_of(rising), 2)),
        returns("a weightless element is ranked", lambda: knapsack_split(free, gains_of(rising), 2)),
    ]
    for K, f in cases:
        with suppress(printed.Stuck):
            for parts in printed.knapsack_split(K, f, 2):
                gain = total_gain(f, list(parts))
        broken.append(line(formula, gain, "≥", 0, ""))
        mended.append(line(formula, total_gain(f, knapsack_split(K, gains_of(f), 2)), "≥", 0, ""))
    return broken, mended


@erratum(
    "algorithm-9",
    "theorem-34",
    Kind.ALGORITHM,
    fault="In Algorithm 9, $R$ is never initialised and $N′$ is not defined. Read as $∅$ and $N$, the inner loop "
    "has no exit, and the set returned is $R$, which is all of $N$.",
    example="Equal elements at $y_u = 1/2$, with $B = 2$ and $ε = 1/2$. One element leaves the inner loop with nothing "
    "to choose. Four are all returned; fewer light elements cannot weigh more than $(1 + ε)·B$.",
    repair="Follow the prose under the algorithm. Round each weightless element alone, to its better value.",
    effect="Theorem 2 holds for the repaired algorithm.",
    substantive=True,
)
def _() -> Sides:
    f = modular(1, 1, 1, 1)
    F, one, four = ByDefinition(f), budget(2, 1), budget(2, 1, 1, 1, 1)
    lone, spread = Vector({1: HALF}), Vector({1 << u: HALF for u in range(4)})

    def near_budget(S: Mask) -> Line:
        return line("w(S) ≤ (1 + ε)·B", four.weight(S), "≤", (1 + HALF) * four.capacity, "")

    return (
        [
            returns("the inner loop ends", lambda: printed.rounding(one, f, F, lone)),
            near_budget(printed.rounding(four, f, F, spread)),
        ],
        [
            returns("the inner loop ends", lambda: knapsack_rounding(one.weights, F, lone)),
            near_budget(knapsack_rounding(four.weights, F, spread)),
        ],
    )
