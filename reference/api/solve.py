"""solve: plan a run, make it, and report on it."""

from collections.abc import Iterable
from concurrent.futures import Executor
from contextlib import ExitStack
from functools import cache, partial
from os import PathLike

from reference.errors import InputError, unknown
from reference.extension.vector import Vector
from reference.files.query_log import logging_to
from reference.files.vector import labelled
from reference.model.axioms import watching_axioms
from reference.model.events import Emit, Settings, broadcast
from reference.model.fields import Number
from reference.model.hypotheses import require_hypotheses
from reference.model.oracles import QueryCounter, totals, value_oracle
from reference.model.problem import Problem
from reference.model.schedule import SWITCH_TIME, Schedule
from reference.rationals import fraction, short
from reference.solving import planning
from reference.solving.upper_bound import upper_bound
from reference.solving.variants import variant_of
from reference.solving.wiring import make_evaluator, make_objective

from .results import FractionalSolution, Result


def solve(
    problem: Problem,
    eps: Number | None = None,
    *,
    steps: int | None = None,
    ratio: Number | None = None,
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
    _schedule: Schedule | None = None,
) -> Result:
    """A feasible set worth `guarantee` times the optimum: Algorithm 1, or Algorithm 5 for a knapsack.

    A matroid takes 1/ε³ greedy steps, and a knapsack that many for each prefix. `steps` and `ratio`
    ask for a schedule of ours instead.

    >>> from reference import Cut, Problem, Uniform
    >>> result = solve(Problem("abc", Cut([("a", "b", 3), ("b", "c", "1/2")]), Uniform(2)), eps="1/4")
    >>> result.value, 4 * result.guarantee > 1
    (Fraction(7, 2), True)
    """
    if start not in planning.STARTS:
        raise unknown("start", start, planning.STARTS)
    evaluator = planning.evaluator_for(problem, evaluator)
    require_hypotheses(problem)
    counter = QueryCounter()
    with ExitStack() as stack:
        log = [] if query_log is None else [stack.enter_context(logging_to(query_log, problem))]
        emit = broadcast(counter, *log, stack.enter_context(watching_axioms(problem)), *_listeners)
        variant, f = variant_of(problem).logged(emit), value_oracle(problem.f, emit)
        schedule = _schedule or planning.schedule_for(
            problem, eps, steps=steps, ratio=ratio, t_s=t_s, max_prefix=max_prefix, variant=variant
        )
        settings, cost = Settings(schedule, evaluator, start, prune), partial(variant.cost, f=cache(f))
        if eps is steps is ratio is _schedule is None and not problem.form:
            settings = planning.coarsened(settings, cost)
        if not force:
            planning.refuse_if_long(settings, cost, variant.is_knapsack)
        emit(settings)
        S, anchor, y = variant.run(settings, emit, executor)
        point = _fractional(problem, settings, y, emit) if fractional and y is not None else None
        value, guarantee = f(S), variant.guarantee(settings.schedule)
        bound = upper_bound(make_objective(problem, evaluator, emit), problem.ground.size, variant.rule, [S, anchor])
        if bound < value:
            raise InputError(
                f"{problem.ground.show(S)} is worth {short(value)}, above the upper bound {short(bound)}: "
                "the objective is not submodular, or the constraint is not a matroid"
            )
    by_phase, labels_of = counter.finish(), problem.ground.labels_of
    return Result(
        solution=labels_of(S),
        value=fraction(value),
        guarantee=fraction(guarantee.ratio),
        guarantee_reason=guarantee.reason + _on_trust(problem),
        upper_bound=fraction(min(bound, value / guarantee.ratio) if guarantee.ratio else bound),
        eps=fraction(settings.schedule.eps),
        evaluator=settings.evaluator,
        queries=totals(by_phase),
        queries_by_phase=by_phase,
        local_optimum=None if variant.is_knapsack else labels_of(anchor),
        prefix=labels_of(anchor) if variant.is_knapsack else None,
        fractional=point,
        parts=settings.schedule.parts,
        steps=settings.schedule.steps,
    )


def _fractional(problem: Problem, settings: Settings, y: Vector, emit: Emit) -> FractionalSolution:
    F = make_evaluator(problem, settings.evaluator, emit)
    return FractionalSolution(labelled(problem.ground, y), fraction(F(y)))


def _on_trust(problem: Problem) -> str:
    unchecked = {
        "the objective is non-negative and submodular": not problem.bound_objective.document,
        "the constraint is a matroid": not problem.bound_constraint.document,
    }
    assumed = " and that ".join(hypothesis for hypothesis in unchecked if unchecked[hypothesis])
    return assumed and f"; this and the upper bound rest on a callable, taking on trust that {assumed}"
