"""solve, evaluate and round_vector: labels and Fractions in, labels and Fractions out."""

from collections.abc import Iterable, Mapping
from concurrent.futures import Executor
from contextlib import ExitStack
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, partial
from os import PathLike
from typing import Any

from reference.algorithms.knapsack_rounding import knapsack_rounding
from reference.algorithms.main import SWITCH_TIME
from reference.algorithms.pipage import pipage
from reference.errors import InputError, LimitError, unknown
from reference.extension.evaluator import Evaluator
from reference.extension.vector import Vector
from reference.files.query_log import logging_to
from reference.files.vector import labelled, vector_of
from reference.model.budget import Budget
from reference.model.events import Emit, Phase, Settings, broadcast, silence
from reference.model.fields import Number
from reference.model.hypotheses import require_hypotheses
from reference.model.matroid import Matroid
from reference.model.oracles import QueryCounter, totals, value_oracle
from reference.model.polytope import mass, polytope
from reference.model.problem import Problem
from reference.rationals import ONE, Q, fraction, short
from reference.sets import Label, union
from reference.solving import planning
from reference.solving.cost import estimate
from reference.solving.guarantee import START_RATIO, knapsack_guarantee, matroid_guarantee
from reference.solving.upper_bound import upper_bound
from reference.solving.wiring import logged_rule, make_evaluator, run_knapsack, run_matroid


@dataclass(frozen=True)
class Answer:
    solution: tuple[Label, ...]
    value: Fraction


@dataclass(frozen=True)
class Evaluation:
    value: Fraction
    marginals: dict[Label, Fraction]


@dataclass(frozen=True)
class FractionalSolution:
    coordinates: dict[frozenset[Label], Fraction]
    value: Fraction


@dataclass(frozen=True)
class Result(Answer):
    guarantee: Fraction  # value ≥ guarantee·optimum is proved for every instance run like this one
    guarantee_reason: str
    upper_bound: Fraction  # on the optimum of this instance
    eps: Fraction
    evaluator: str
    queries: dict[str, int]
    queries_by_phase: dict[str, dict[str, int]]
    local_optimum: tuple[Label, ...] | None  # matroid
    prefix: tuple[Label, ...] | None  # knapsack
    fractional: FractionalSolution | None  # matroid, on request

    @property
    def ratio_reached(self) -> Fraction:
        """A lower bound on value/optimum for this instance."""
        return self.value / self.upper_bound if self.upper_bound else Fraction(1)


def solve(
    problem: Problem,
    eps: Number | None = None,
    *,
    evaluator: str | None = None,
    fractional: bool = False,
    t_s: Number = SWITCH_TIME,
    start: str = "twin-greedy",
    max_prefix: int | None = None,
    prune: bool = True,
    query_log: str | PathLike[str] | None = None,
    executor: Executor | None = None,
    force: bool = False,
    _listeners: Iterable[Emit] = (),
) -> Result:
    """A feasible set worth `guarantee` times the optimum: Algorithm 1, or Algorithm 5 for a knapsack.

    A matroid takes 1/ε³ greedy steps, and a knapsack that many for each prefix.

    >>> from reference import Cut, Problem, Uniform
    >>> result = solve(Problem("abc", Cut([("a", "b", 3), ("b", "c", "1/2")]), Uniform(2)), eps="1/4")
    >>> result.value, result.guarantee > Fraction(1, 4)
    (Fraction(7, 2), True)
    """
    ell = planning.default_ell(problem) if eps is None else planning.ell_for(eps)
    if start not in planning.STARTS:
        raise unknown("start", start, planning.STARTS)
    name, cap = planning.evaluator_for(problem, evaluator), planning.prefix_cap(max_prefix, ell)
    settings = Settings(ell, name, planning.switch_time(t_s), start, cap, prune)
    require_hypotheses(problem)
    counter = QueryCounter()
    with ExitStack() as stack:
        log = [] if query_log is None else [stack.enter_context(logging_to(query_log, problem))]
        emit = broadcast(counter, *log, *_listeners)
        rule = logged_rule(problem, emit)
        cost = partial(estimate, problem, rule, f=cache(value_oracle(problem.f, emit)))
        if eps is None and not problem.form:
            settings = planning.coarsened(settings, cost)
        if not force:
            planning.refuse_if_long(settings, cost, isinstance(rule, Budget))
        emit(settings)
        fields = _run(problem, rule, settings, emit, executor, fractional)
    by_phase = counter.finish()
    return Result(
        eps=Fraction(1, settings.ell), evaluator=name, queries=totals(by_phase), queries_by_phase=by_phase, **fields
    )


def _run(
    problem: Problem,
    rule: Matroid | Budget,
    settings: Settings,
    emit: Emit,
    executor: Executor | None,
    fractional: bool,
) -> dict[str, Any]:
    ground, f = problem.ground, value_oracle(problem.f, emit)
    fields: dict[str, Any] = dict.fromkeys(["local_optimum", "prefix", "fractional"])
    if isinstance(rule, Budget):
        _, S, anchor = run_knapsack(problem, rule, settings, emit, executor)
        emit(Phase("report"))
        fields["prefix"] = ground.labels_of(anchor)
    else:
        S, anchor, y = run_matroid(problem, rule, settings, emit)
        emit(Phase("report"))
        if not rule.independent(S):
            raise InputError(
                f"not a matroid: the rounding reached {ground.show(S)}, which the oracle refuses; for a budget, use "
                "Knapsack"
            )
        fields["local_optimum"] = ground.labels_of(anchor)
        if fractional:
            F = make_evaluator(problem, settings.evaluator, emit)
            fields["fractional"] = FractionalSolution(labelled(ground, y), fraction(F(y)))
    value = f(S)
    guarantee, reason = proved_ratio(rule, settings.ell, settings.t_s, settings.max_prefix)
    bound = upper_bound(f, ground.size, rule, [S, anchor])
    return fields | {
        "solution": ground.labels_of(S),
        "value": fraction(value),
        "guarantee": fraction(guarantee),
        "guarantee_reason": reason,
        "upper_bound": fraction(min(bound, value / guarantee) if guarantee else bound),
    }


def proved_ratio(rule: Matroid | Budget, ell: int, t_s: Q, max_prefix: int) -> tuple[Q, str]:
    """The ratio proved for a run with these parameters, and what it rests on."""
    if isinstance(rule, Matroid):
        ratio = matroid_guarantee(ell, t_s)
        if ratio == START_RATIO:
            return ratio, "from the starting set; the continuous phase proves no more at this ε"
        return ratio, "Theorem 1 with no constant rounded"
    if rule.most_elements <= max_prefix:
        return ONE, "the enumeration covers every feasible set"
    ratio = knapsack_guarantee(ell, max_prefix)
    if not ratio:
        return ratio, f"nothing is proved with prefixes of at most {max_prefix} at this ε"
    return ratio, f"Theorem 2 with no constant rounded, for prefixes of at most {max_prefix}"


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
    ground, rule = problem.ground, problem.rule
    y = vector_of(ground, vector.items())
    x, F = y.marginals(), _evaluator(problem, evaluator, y, ground.size)
    if isinstance(rule, Budget):
        if (weight := sum(rule.weights[u] * x[u] for u in x)) > rule.capacity:
            raise InputError(f"the marginals weigh {short(weight)}, over the budget of {short(rule.capacity)}")
        S = knapsack_rounding(rule.weights, F, y)
    else:
        if A := polytope(rule, union(y)).violated_set(x):
            raise InputError(
                f"the marginals lie outside the matroid polytope: they sum to {short(mass(x, A))} "
                f"on {ground.show(A)}, whose rank is {rule.rank_of(A)}"
            )
        S = pipage(rule, F, y)
    return Answer(ground.labels_of(S), fraction(problem.f(S)))


def _evaluator(problem: Problem, name: str | None, y: Vector, evaluations: int) -> Evaluator:
    name = planning.evaluator_for(problem, name)
    if name == "definition" and (cost := evaluations * 3_000 << min(y.frac, 200)) > planning.TIME_LIMIT:
        raise LimitError(f"2^{y.frac} terms would take {planning.duration(cost)}; use the evaluator 'law'")
    return make_evaluator(problem, name, silence)
