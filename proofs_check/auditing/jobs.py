"""Run the algorithms on one instance, and show an observer every moment at which a claim is checked."""

from collections.abc import Callable
from dataclasses import dataclass

from proofs_check.instances.families import feasible_vector, random_vector
from proofs_check.instances.optimum import Optimum, find_optimum
from proofs_check.proof import moments
from proofs_check.proof.audited_run import EXHAUSTIVE_ELEMENTS, AuditedRun
from proofs_check.proof.constructions import greedy_prefix, threshold_prefix
from reference import Problem, solve
from reference.model.events import Emit, Settings
from reference.model.schedule import Schedule
from reference.rationals import Q
from reference.sets import Mask
from reference.solving.planning import SECOND, evaluator_for, with_prefixes
from reference.solving.variants import variant_of
from reference.solving.wiring import complete_prefix, make_evaluator

from .listener import Listener

Observe = Callable[[moments.Moment], None]
FOLLOWED_PREFIXES = 3


@dataclass(frozen=True)
class Job:
    name: str
    problem: Problem
    schedule: Schedule
    evaluator: str | None = None
    chosen_steps: int = 8  # how many steps get the checks that range over all sets
    optimum: Mask | None = None  # where it is known by other means
    max_prefix: int | None = None
    listeners: tuple[Emit, ...] = ()  # of the main run, such as a progress bar
    brief: bool = False  # sample the sets, and check values at the chosen steps only

    def settings(self) -> Settings:
        """The audit skips no prefix. Unless told a size, it enumerates as far as is quick."""
        variant = variant_of(self.problem)
        full = Settings(self.schedule, evaluator_for(self.problem, self.evaluator), prune=False)
        if not variant.is_knapsack:
            return full
        if self.max_prefix is not None:
            return with_prefixes(full, self.max_prefix)
        for size in range(min(self.schedule.max_prefix, variant.rule.most_elements)):
            if variant.cost(with_prefixes(full, size + 1)) > 3 * SECOND:
                return with_prefixes(full, size)
        return full


def audited_run_of(job: Job, focus: bool = False) -> AuditedRun:
    problem = job.problem
    if job.optimum is not None:
        optimum = Optimum(job.optimum, problem.f(job.optimum), problem.f(job.optimum))
    elif not (optimum := find_optimum(problem)).proved:
        rough = solve(problem, Q(1, 2), max_prefix=0, force=True)
        optimum = max(optimum, find_optimum(problem, problem.ground.mask(rough.solution), 1), key=lambda o: o.value)
    return AuditedRun(job.name, problem, job.schedule, optimum, focus, job.brief)


def follow(job: Job, run: AuditedRun, observe: Observe) -> None:
    random = run.random("vectors")
    for k, top in enumerate([Q(1, 2)] if run.focus else [Q(1, 2), Q(1)], 1):
        y, z = (random_vector(random, run.n, top=top) for _ in range(2))
        observe(moments.AtVector(run, f"sampled vector {k}", y, z))
    listener = Listener(run, observe, job.chosen_steps)
    (_follow_knapsack if run.variant.is_knapsack else _follow_matroid)(job, run, listener)
    if not run.focus:
        # The greedy stops well inside the polytope, so rounding is also tried on its boundary.
        y, variant = feasible_vector(random, job.problem), run.variant.logged(listener)
        emit = listener.rounding_of(y, "a vector on the boundary, ")
        F = make_evaluator(job.problem, evaluator_for(job.problem, job.evaluator), emit)
        variant.round(F, y, emit)


def _follow_matroid(job: Job, run: AuditedRun, listener: Listener) -> None:
    listener.observe(moments.MatroidInstance(run, "the instance"))
    result = solve(
        job.problem, evaluator=job.evaluator, force=True, _schedule=job.schedule, _listeners=[listener, *job.listeners]
    )
    listener.observe(
        moments.MatroidSolved(run, "the answer", result, listener.greedy.Z, listener.F, listener.completed[0])
    )


def _follow_knapsack(job: Job, run: AuditedRun, listener: Listener) -> None:
    """The proof is about one prefix, so that one is run and followed even where enumeration cannot reach it."""
    settings = job.settings()
    listener.observe(moments.KnapsackInstance(run, "the instance"))
    witnesses = [(greedy_prefix(run.f, run.O, run.schedule.max_prefix), run.schedule.max_prefix)]
    if not run.focus:
        witnesses += [(threshold_prefix(run.f, run.O, run.eps), 0), (greedy_prefix(run.f, run.O, 1), 1)]
    for E, size in witnesses:
        answer = complete_prefix(job.problem, run.K, settings, E, listener).solution
        if rest := listener.greedy.budget:
            where = f"prefix {run.ground.show(E, 6)}"
            listener.observe(moments.WitnessCompleted(run, where, listener.greedy, rest, answer, size))
    quota = iter(range(FOLLOWED_PREFIXES if run.n <= EXHAUSTIVE_ELEMENTS and not run.focus else 0))
    listener.followed = lambda _, rest: bool(rest.allowed) and next(quota, None) is not None
    listener.completed.clear()
    result = solve(
        job.problem,
        evaluator=job.evaluator,
        prune=False,
        force=True,
        _schedule=settings.schedule,
        _listeners=[listener, *job.listeners],
    )
    listener.observe(
        moments.KnapsackSolved(run, "the answer", result, settings.schedule.max_prefix, listener.completed)
    )
