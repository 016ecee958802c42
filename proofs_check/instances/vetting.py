"""Test a user's instance against the paper's hypotheses before any claim is blamed."""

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
    n, rule, random = problem.ground.size, problem.rule, Random(0)
    black_box_matroid = rule if isinstance(rule, Matroid) and not problem.bound_constraint.document else None
    if n <= EXHAUSTIVE_ELEMENTS:
        require_submodular(problem.ground, [problem.f(S) for S in range(1 << n)])
        if black_box_matroid:
            _all_sets(problem, black_box_matroid)
        return "exhaustive"
    if not problem.bound_objective.document:
        for _ in range(SAMPLES):
            u, v, *rest = random.sample(range(n), random.randint(2, n))
            A, B = mask_of(rest), mask_of([v, *rest])
            before, after = (problem.f(S | 1 << u) - problem.f(S) for S in (A, B))
            if before < after:
                raise not_submodular(problem.ground, u, A, B, before, after)
    if black_box_matroid:
        for _ in range(SAMPLES // 10):
            _one_sample(problem, black_box_matroid, random)
    return "by construction" if problem.bound_objective.document and not black_box_matroid else "sampled"


def _all_sets(problem: Problem, M: Matroid) -> None:
    independent = {S for S in range(1 << M.size) if M.independent(S)}
    if not independent:
        raise InputError("not a matroid: no set is independent, not even ∅")
    for S in sorted(independent):
        _require_subsets(problem, M, S)
    maximal = [S for S in sorted(independent) if not any(S | 1 << u in independent for u in members(M.everything & ~S))]
    require_basis_exchange(problem.ground, maximal)


def _one_sample(problem: Problem, M: Matroid, random: Random) -> None:
    among = random.sample(range(M.size), random.randint(1, M.size))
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
