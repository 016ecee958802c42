"""Errata of Section 3.3: the proof of Theorem 1."""

import sympy

from proofs_check.claims.main_matroid import RATIO
from proofs_check.claims.parameters import WEIGHTS, combination
from proofs_check.proof.lines import Line, fact, line
from reference.algorithms.local_search import local_search
from reference.rationals import ONE, Q

from .erratum import Kind, Sides, erratum
from .tiny import HALF, modular, uniform


@erratum(
    "rounding-queries",
    "theorem-1",
    Kind.GAP,
    fault="It states $O_ε(n⁵)$ queries, and Section 2 counts both oracles. But the rounding alone is quoted at "
    "$O(n⁵ log² n)$ independence queries (Theorem 11).",
    example="The sum of the bounds in Theorems 11 and 14 and Lemma 23, at $r = n$, as $n$ grows.",
    repair="$O_ε(n⁵ log² n)$ queries, of which $O_ε(n²)$ are value queries.",
    effect="Theorem 1 is proved with this count. We have no counterexample to the printed one.",
    substantive=True,
)
def _() -> Sides:
    n = sympy.Symbol("n", positive=True)
    rounding = n**5 * sympy.log(n) ** 2
    values, independence = n**2 + n**2 + n**2, n**3 + n**2 + rounding  # local search, the greedy, the rounding

    def within(formula: str, count: sympy.Expr, bound: sympy.Expr) -> Line:
        return fact(formula, sympy.limit(count / bound, n, sympy.oo).is_finite, "")

    return [within("all queries = O(n⁵)", values + independence, n**5)], [
        within("all queries = O(n⁵ log² n)", values + independence, rounding),
        within("value queries = O(n²)", values, n**2),
    ]


@erratum(
    "p3",
    "theorem-1",
    Kind.TYPO,
    fault="The proof gives $p_3 = 0.070$, so the three weights do not sum to 1.",
    example="The coefficient of $f(O)$, with the weights as printed.",
    repair="$p_3 = 0.770$.",
)
def _() -> Sides:
    formula, as_printed = "coefficient of f(O) ≥ 0.385", (*WEIGHTS[:2], Q(70, 1000))
    return [line(formula, combination(as_printed)[0], "≥", RATIO, "")], [
        line(formula, combination(WEIGHTS)[0], "≥", RATIO, "")
    ]


@erratum(
    "rounded-weights",
    "theorem-1",
    Kind.GAP,
    fault="The weights, rounded to three decimals, leave $f(Z ∩ O)$ a negative coefficient, so it cannot be dropped.",
    example="The repaired weights at $t_s = 0.372$.",
    repair="Charge the deficit to $f(O)$, since $f(Z ∩ O) ≤ f(O)$; or use the unrounded weights.",
)
def _() -> Sides:
    optimum, meet, _ = combination(WEIGHTS)
    return (
        [line("coefficient of f(Z ∩ O) ≥ 0", meet, "≥", 0, "")],
        [line("coefficient of f(O) + that of f(Z ∩ O) ≥ 0.385", optimum + meet, "≥", RATIO, "")],
    )


@erratum(
    "error-signs",
    "theorem-1",
    Kind.TYPO,
    fault="In the convex combination, both terms $ε·f(O)$ from local search carry a plus sign.",
    example="One element worth 1, so that $Z = O$, and $ε = 1/2$.",
    repair="Both signs are minus, and the first term is not halved.",
)
def _() -> Sides:
    f = modular(1)
    Z = local_search(uniform(1, 1), f, 1, HALF)
    return (
        [line("f(Z) ≥ f(Z ∩ O) + ε·f(O)", f(Z), "≥", f(Z & 1) + HALF * f(1), "")],
        [line("f(Z) ≥ f(Z ∩ O) − ε·f(O)", f(Z), "≥", f(Z & 1) - HALF * f(1), "")],
    )


@erratum(
    "substitution",
    "theorem-1",
    Kind.GAP,
    fault="Putting $T = Z ∩ O$ into Theorem 14 gives $f(Z) ≥ f(Z ∩ O) − 2ε·f(O)$, and the proof writes $ε$.",
    example="$f(O) = f(Z ∩ O) = 1$, $f(Z) = 1/2$ and $ε = 1/4$ satisfy Theorem 14 and not the inequality drawn from "
    "it.",
    repair="The proof of Theorem 14 gives the error $ε/2$, from which $ε$ does follow. Or keep $2ε$.",
)
def _() -> Sides:
    eps, value, meet = Q(1, 4), HALF, ONE
    return [line("f(Z) ≥ f(Z ∩ O) − ε·f(O)", value, "≥", meet - eps, "")], [
        line("f(Z) ≥ (f(Z ∩ O) + f(Z))/2 − ε·f(O)", value, "≥", (meet + value) / 2 - eps, ""),
        line("f(Z) ≥ f(Z ∩ O) − 2ε·f(O)", value, "≥", meet - 2 * eps, ""),
    ]
