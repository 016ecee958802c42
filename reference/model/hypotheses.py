"""Is f non-negative and submodular, and is the constraint a matroid? If not, which sets say so?"""

from collections.abc import Sequence
from itertools import combinations
from operator import lt, sub

from reference.errors import InputError
from reference.rationals import Q, short
from reference.sets import Ground, Mask, members

from .least_value import suspects
from .problem import Problem


def require_hypotheses(problem: Problem) -> None:
    """Refuse a problem whose description breaks a hypothesis. A callable is taken on trust, unasked."""
    function, ground = problem.bound_objective, problem.ground
    if function.tabulated:
        require_submodular(ground, [problem.f(S) for S in range(1 << ground.size)])
    elif function.document and not function.plainly_non_negative and problem.form:
        for S in suspects(problem.form):
            problem.f(S)  # raises if the value is negative
    if problem.bound_constraint.bases:
        require_basis_exchange(ground, problem.bound_constraint.bases)


def require_submodular(ground: Ground, values: Sequence[Q]) -> None:
    """f(u | S) ≥ f(u | S + v) for all S, u and v, which is enough."""
    for u in range(ground.size):
        gains = list(map(sub, *reversed(_halves(values, u))))
        for v in range(u):
            failures = list(map(lt, *_halves(gains, v)))
            if True in failures:
                S = _with_gap(_with_gap(failures.index(True), v), u)
                before, after = (values[A | 1 << u] - values[A] for A in (S, S | 1 << v))
                raise not_submodular(ground, u, S, S | 1 << v, before, after)


def not_submodular(ground: Ground, u: int, A: Mask, B: Mask, before: Q, after: Q) -> InputError:
    digits = 20 if (after - before) * 10**9 < abs(before) + abs(after) else 6
    return InputError(
        f"the objective is not submodular: adding {ground.show(1 << u)} to {ground.show(A)} gains "
        f"{short(before, digits)}, but adding it to the larger {ground.show(B)} gains {short(after, digits)}"
        + "; if that is rounding, return Fractions, or use Mended(objective, eta) with eta above half the gap"
        * (digits > 6)
    )


def require_basis_exchange(ground: Ground, bases: Sequence[Mask]) -> None:
    for A, B in combinations({B.bit_count(): B for B in bases}.values(), 2):
        raise InputError(f"not a matroid: the bases {ground.show(A)} and {ground.show(B)} differ in size")
    completions: dict[Mask, Mask] = {}  # a basis less one element → the elements that complete it
    for B in bases:
        for u in members(B):
            completions[B ^ 1 << u] = completions.get(B ^ 1 << u, 0) | 1 << u
    for options, partial in {options: partial for partial, options in completions.items()}.items():
        for B in bases:
            if not B & options:
                raise InputError(
                    f"not a matroid: {ground.show(partial)} is independent, "
                    f"but no element of the larger independent set {ground.show(B)} extends it"
                )


def _halves(values: Sequence[Q], bit: int) -> tuple[list[Q], list[Q]]:
    """The entries whose index lacks the bit, and those that have it."""
    width = 1 << bit
    low, high = (
        [x for k in range(first, len(values), 2 * width) for x in values[k : k + width]] for first in (0, width)
    )
    return low, high


def _with_gap(index: int, bit: int) -> int:
    return index >> bit << bit + 1 | index & (1 << bit) - 1
