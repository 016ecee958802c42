"""evaluate and round_vector: the extension, at a vector of the user's."""

from collections.abc import Mapping
from typing import Any

from reference.errors import LimitError
from reference.extension.evaluator import Evaluator
from reference.extension.vector import Vector
from reference.files.vector import vector_of
from reference.model.axioms import watching_axioms
from reference.model.events import silence
from reference.model.fields import Number
from reference.model.hypotheses import require_hypotheses
from reference.model.problem import Problem
from reference.rationals import fraction
from reference.solving import limits, planning
from reference.solving.variants import variant_of
from reference.solving.wiring import make_evaluator

from .results import Answer, Evaluation


def evaluate(problem: Problem, vector: Mapping[Any, Number], *, evaluator: str | None = None) -> Evaluation:
    """F(y) and Mar(y), for a vector given as {set of elements: probability}.

    >>> from reference import Cut, Problem
    >>> evaluate(Problem("ab", Cut([("a", "b")])), {("a",): "1/2", ("a", "b"): "1/2"}).value
    Fraction(1, 4)
    """
    y = vector_of(problem.ground, vector.items())
    marginals = {label: fraction(y.marginal(u)) for u, label in enumerate(problem.elements)}
    return Evaluation(fraction(_evaluator(problem, evaluator, y, 1)(y)), marginals)


def round_vector(problem: Problem, vector: Mapping[Any, Number], *, evaluator: str | None = None) -> Answer:
    """A set worth at least F(y), for Mar(y) in the polytope (Theorems 11 and 34).

    Under a matroid it is independent. Under a knapsack it may pass the budget by one element.
    """
    require_hypotheses(problem)
    ground = problem.ground
    given = vector_of(ground, vector.items())
    F = _evaluator(problem, evaluator, given, ground.size)
    y = F.for_rounding(given)
    with watching_axioms(problem) as watch:
        variant = variant_of(problem).logged(watch)
        variant.require_in_polytope(y)
        S = variant.vouched_for(variant.round(F, y))
    return Answer(ground.labels_of(S), fraction(problem.f(S)))


def _evaluator(problem: Problem, name: str | None, y: Vector, evaluations: int) -> Evaluator:
    name = planning.evaluator_for(problem, name)
    if name == "definition" and (cost := evaluations * 3_000 << min(y.frac, 200)) > limits.TIME_LIMIT:
        raise LimitError(f"2^{y.frac} terms would take {limits.duration(cost)}; use the evaluator 'law'")
    return make_evaluator(problem, name, silence)
