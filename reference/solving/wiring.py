"""Wire a problem to an algorithm: logged oracles, an evaluator, and perhaps other processes."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import TYPE_CHECKING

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

from .limits import refuse_if_law_outgrows

if TYPE_CHECKING:
    from concurrent.futures import Executor


def make_evaluator(problem: Problem, name: str, emit: Emit) -> Evaluator:
    if name == "closed-form" and problem.form:
        return ClosedForm(problem.form, emit)
    return (ByLaw if name == "law" else ByDefinition)(value_oracle(problem.f, emit))


def evaluator_of_run(problem: Problem, settings: Settings, emit: Emit) -> Evaluator:
    """The extension of f(· ∪ given). Unless the run is forced, a law that outgrows its limit stops it."""
    if settings.evaluator == "closed-form" and problem.form:
        return ClosedForm(problem.form.given(settings.given), emit)
    if settings.evaluator == "law" and not settings.force:
        return ByLaw(_values(problem, settings, emit), partial(refuse_if_law_outgrows, settings, problem.ground.size))
    return make_evaluator(problem, settings.evaluator, emit).given(settings.given)


def make_objective(problem: Problem, settings: Settings, emit: Emit) -> SetFunction:
    """The logged oracle of f(· ∪ given). Under the closed form, gains come from that form too."""
    f = _values(problem, settings, emit)
    if settings.evaluator == "closed-form" and problem.form and problem.form_is_ours:
        return WithGains(f, ClosedForm(problem.form.given(settings.given), emit).gains_of_f())
    return f


def _values(problem: Problem, settings: Settings, emit: Emit) -> SetFunction:
    f, G = value_oracle(problem.f, emit), settings.given
    return (lambda S: f(S | G)) if G else f


def run_matroid(problem: Problem, M: Matroid, settings: Settings, emit: Emit) -> MatroidRun:
    f, F = make_objective(problem, settings, emit), evaluator_of_run(problem, settings, emit)
    starts = {
        "twin-greedy": partial(twin_greedy, emit=emit),
        "interlaced": partial(interlaced_start, ell=settings.schedule.parts),
    }
    return main(M, f, F, settings.schedule, emit, starts[settings.start])


def run_knapsack(
    problem: Problem, K: Budget, settings: Settings, emit: Emit, executor: "Executor | None" = None
) -> Candidate:
    if executor is not None:
        require_picklable(problem, executor)

    def complete_all(prefixes: Sequence[Mask]) -> Iterator[Candidate]:
        if executor is None:
            yield from (complete_prefix(problem, K, settings, E, emit) for E in prefixes)
            return
        # Workers hand their events back, so listeners hear one order whatever the worker count.
        for candidate, events in executor.map(partial(_record_prefix, problem, K, settings), prefixes):
            for event in events:
                emit(event)
            yield candidate

    return knapsack(K, _values(problem, settings, emit), settings.schedule, complete_all, settings.prune, emit)


def complete_prefix(problem: Problem, K: Budget, settings: Settings, E: Mask, emit: Emit) -> Candidate:
    F = evaluator_of_run(problem, settings, emit)
    return complete(K, _values(problem, settings, emit), F, settings.schedule, E, emit)


def require_picklable(problem: Problem, executor: "Executor") -> None:
    import pickle
    from concurrent.futures import ProcessPoolExecutor  # slow to import

    try:
        pickle.dumps(problem if isinstance(executor, ProcessPoolExecutor) else None)
    except (pickle.PicklingError, AttributeError, TypeError) as error:
        raise InputError(f"other processes need callables defined at module level: {error}") from None


def _record_prefix(problem: Problem, K: Budget, settings: Settings, E: Mask) -> tuple[Candidate, list[Event]]:
    events: list[Event] = []
    return complete_prefix(problem, K, settings, E, events.append), events
