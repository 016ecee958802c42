"""The generated parts of guarantee.md."""

from collections.abc import Iterator

from proofs_check.claims.parameters import best_parameters, printed_ratio
from proofs_check.proof.reals import approximate
from reference.model.schedule import Schedule
from reference.rationals import Q, short
from reference.solving.guarantee import continuous_ratio, knapsack_guarantee
from reference.solving.planning import capped

from .markup import markdown


def ratios() -> Iterator[str]:
    def cell(ratio: Q) -> str:
        return short(ratio, 4) if ratio > 0 else "none"

    ells = 2, 3, 4, 7, 10, 20, 33, 100, 1000
    rows = {
        "matroid, as printed": (approximate(printed_ratio(Q(1, ell))) for ell in ells),
        "matroid, unrounded": (continuous_ratio(Schedule.paper(ell)) for ell in ells),
        "knapsack, K = ℓ²": (knapsack_guarantee(Schedule.paper(ell)) for ell in ells),
        "knapsack, K = 4": (knapsack_guarantee(capped(Schedule.paper(ell), 4)) for ell in ells),
        "knapsack, K = 1": (knapsack_guarantee(capped(Schedule.paper(ell), 1)) for ell in ells),
    }
    yield markdown(["ε", *(f"1/{ell}" for ell in ells)], [[name, *map(cell, row)] for name, row in rows.items()])
    best = best_parameters()
    weights = ", ".join(short(low, 4) for low, _ in best.weights)
    yield (
        f"As ε → 0 the best matroid ratio is {short(best.ratio[0], 8)}, at t_s = {short(best.t_s[0], 7)} and (p₁, "
        f"p₂, p₃) = ({weights})."
    )


BLOCKS = [ratios]
