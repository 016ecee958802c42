"""Wire a problem to an algorithm: logged oracles, an evaluator, and perhaps other processes."""

import pickle
from collections.abc import Iterator, Sequence
from concurrent.futures import Executor, ProcessPoolExecutor
from functools import partial

from reference.algorithms.knapsack import Candidate, complete, knapsack
from reference.algorithms.main import MatroidRun, main
from reference.algorithms.twin_greedy import twin_greedy
from reference.comparators.interlaced import interlaced_start
from reference.errors import InputError
from reference.extension.closed_form import ClosedForm
from reference.extension.evaluator import ByDefinition, Evaluator, WithGains
from reference.extension.law import ByLaw
from reference.model.budget import Budget
from reference.model.events import Emit, Event, Settings
from reference.model.matroid import Matroid
from reference.model.oracles import value_oracle
from reference.model.problem import Problem
from reference.sets import Mask, SetFunction


def make_evaluator(problem: Problem, name: str, emit: Emit) -> Evaluator:
    if name == "closed-form" and problem.form:
        return ClosedForm(problem.form, emit)
    return (ByLaw if name == "law" else ByDefinition)(value_oracle(problem.f, emit))


def make_objective(problem: Problem, evaluator: str, emit: Emit) -> SetFunction:
    """The logged value oracle. Under the closed form, gains come from that form too."""
    f = value_oracle(problem.f, emit)
    if evaluator == "closed-form" and problem.form and problem.form_is_ours:
        return WithGains(f, ClosedForm(problem.form, emit).gains_of_f())
    return f


def run_matroid(problem: Problem, M: Matroid, settings: Settings, emit: Emit) -> MatroidRun:
    f, F = make_objective(problem, settings.evaluator, emit), make_evaluator(problem, settings.evaluator, emit)
    starts = {
        "twin-greedy": partial(twin_greedy, emit=emit),
        "interlaced": partial(interlaced_start, ell=settings.schedule.parts),
    }
    return main(M, f, F, settings.schedule, emit, starts[settings.start])


def run_knapsack(
    problem: Problem, K: Budget, settings: Settings, emit: Emit, executor: Executor | None = None
) -> Candidate:
    if isinstance(executor, ProcessPoolExecutor):
        require_picklable(problem)

    def complete_all(prefixes: Sequence[Mask]) -> Iterator[Candidate]:
        if executor is None:
            yield from (complete_prefix(problem, K, settings, E, emit) for E in prefixes)
            return
        # Workers hand their events back, so listeners hear one order whatever the worker count.
        for candidate, events in executor.map(partial(_record_prefix, problem, K, settings), prefixes):
            for event in events:
                emit(event)
            yield candidate

    return knapsack(K, value_oracle(problem.f, emit), settings.schedule, complete_all, settings.prune, emit)


def complete_prefix(problem: Problem, K: Budget, settings: Settings, E: Mask, emit: Emit) -> Candidate:
    F = make_evaluator(problem, settings.evaluator, emit)
    return complete(K, value_oracle(problem.f, emit), F, settings.schedule, E, emit)


def require_picklable(problem: Problem) -> None:
    try:
        pickle.dumps(problem)
    except (pickle.PicklingError, AttributeError, TypeError) as error:
        raise InputError(f"other processes need callables defined at module level: {error}") from None


def _record_prefix(problem: Problem, K: Budget, settings: Settings, E: Mask) -> tuple[Candidate, list[Event]]:
    events: list[Event] = []
    return complete_prefix(problem, K, settings, E, events.append), events
