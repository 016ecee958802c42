"""Test a user's instance against the paper's hypotheses before any claim is blamed."""

from collections.abc import Sequence
from random import Random

from reference import InputError, Problem
from reference.model.hypotheses import not_submodular, require_basis_exchange, require_hypotheses, require_submodular
from reference.model.matroid import Matroid
from reference.sets import Mask, mask_of, members

EXHAUSTIVE_ELEMENTS = 12
SAMPLES = 300


def vet(problem: Problem) -> str:
    """Raise an InputError that shows the offending sets, or return the kind of evidence that all is well."""
    require_hypotheses(problem)
    n, random = problem.ground.size, Random(0)
    if n <= EXHAUSTIVE_ELEMENTS:
        require_submodular(problem.ground, [problem.f(S) for S in range(1 << n)])
    elif not problem.bound_objective.document:
        for _ in range(SAMPLES):
            u, v, *rest = random.sample(range(n), random.randint(2, n))
            A, B = mask_of(rest), mask_of([v, *rest])
            before, after = (problem.f(S | 1 << u) - problem.f(S) for S in (A, B))
            if before < after:
                raise not_submodular(problem.ground, u, A, B, before, after)
    _vet_oracle(problem)
    if n <= EXHAUSTIVE_ELEMENTS:
        return "exhaustive"
    return "by construction" if problem.bound_objective.document and problem.bound_constraint.document else "sampled"


def vet_for_verdict(problem: Problem) -> None:
    """What a bound on the optimum rests on. A callable objective is taken on trust, since it may round."""
    require_hypotheses(problem)
    _vet_oracle(problem)


def _vet_oracle(problem: Problem) -> None:
    """Test the axioms on a matroid that is only an oracle."""
    M, random = problem.rule, Random(0)
    if not isinstance(M, Matroid) or problem.bound_constraint.document:
        return
    if M.size <= EXHAUSTIVE_ELEMENTS:
        _all_sets(problem, M)
    else:
        _both_ways(problem, M, range(M.size))  # the order that gives the rank
        for _ in range(SAMPLES // 10):
            _both_ways(problem, M, random.sample(range(M.size), random.randint(1, M.size)))


def _all_sets(problem: Problem, M: Matroid) -> None:
    independent = {S for S in range(1 << M.size) if M.independent(S)}
    if not independent:
        raise InputError("not a matroid: no set is independent, not even ∅")
    for S in sorted(independent):
        _require_subsets(problem, M, S)
    maximal = [S for S in sorted(independent) if not any(S | 1 << u in independent for u in members(M.everything & ~S))]
    require_basis_exchange(problem.ground, maximal)


def _both_ways(problem: Problem, M: Matroid, among: Sequence[int]) -> None:
    """The greedy takes as many elements from either end."""
    A, B = sorted((M.extend(0, among), M.extend(0, reversed(among))), key=int.bit_count)
    _require_subsets(problem, M, B)
    if A.bit_count() < B.bit_count():
        show = problem.ground.show
        raise InputError(f"not a matroid: no element of the larger independent set {show(B)} extends {show(A)}")


def _require_subsets(problem: Problem, M: Matroid, S: Mask) -> None:
    for u in members(S):
        if not M.independent(S ^ 1 << u):
            show = problem.ground.show
            raise InputError(f"not a matroid: {show(S)} is independent, but its subset {show(S ^ 1 << u)} is not")
