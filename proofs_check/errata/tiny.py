"""Shorthand for the tiny instances that witnesses use."""

from collections.abc import Callable

from proofs_check.proof.lines import Line, fact
from reference import Knapsack, Problem
from reference.model.budget import Budget
from reference.model.matroid import Matroid
from reference.rationals import ZERO, Q
from reference.sets import Mask, SetFunction, mask_of, members

from .printed import Stuck

HALF = Q(1, 2)


def table(*values: int | Q) -> SetFunction:
    return lambda S: Q(values[S])


def modular(*weights: int, constant: int = 0) -> SetFunction:
    return lambda S: sum((Q(weights[u]) for u in members(S)), Q(constant))


def uniform(size: int, rank: int) -> Matroid:
    return Matroid(size, lambda S: S.bit_count() <= rank)


def budget(capacity: int, *weights: int) -> Budget:
    return Budget([Q(w) for w in weights], Q(capacity), (1 << len(weights)) - 1)


def knapsack_problem(f: SetFunction, K: Budget) -> Problem:
    return Problem(range(len(K.weights)), lambda S: f(mask_of(S)), Knapsack(dict(enumerate(K.weights)), K.capacity))


def total_gain(f: SetFunction, parts: tuple[Mask, ...] | list[Mask]) -> Q:
    return sum((f(T) - f(0) for T in parts), ZERO)


def returns(formula: str, run: Callable[[], object]) -> Line:
    """Violated if the run divides by zero, or has to choose from an empty set."""
    try:
        run()
    except (Stuck, ZeroDivisionError):
        return fact(formula, False, "")
    return fact(formula, True, "")
