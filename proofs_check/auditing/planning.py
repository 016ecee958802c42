"""The jobs that an audit's options ask for, and a refusal if they would take hours."""

from collections.abc import Sequence
from dataclasses import replace

from proofs_check.proof.audited_run import EVERY_STEP_UP_TO
from proofs_check.proof.trials import paper
from reference import Problem
from reference.errors import notify, option
from reference.model.fields import Number
from reference.model.schedule import Schedule
from reference.rationals import Q, whole
from reference.solving import limits, planning
from reference.solving.variants import variant_of

from .jobs import Job


def rescheduled(job: Job, ell: int | None, steps: int | None, ratio: Number | None, max_prefix: int | None) -> Job:
    """The job under the schedule that these options give. Its own ε is the default."""
    eps = None if ell is None and ratio is not None else Q(1, ell or job.schedule.parts)
    schedule = planning.schedule_for(job.problem, eps, steps=steps, ratio=ratio, max_prefix=max_prefix)
    cap = None if max_prefix is None and ratio is None else schedule.max_prefix
    return replace(job, schedule=schedule, max_prefix=cap, evaluator=None, start="twin-greedy", metered=False)


def described(job: Job) -> str:
    """What it takes to make the job's run again."""
    schedule, usual = job.schedule, paper(job.schedule.parts)
    settings = {
        "steps": schedule.steps != usual.steps and schedule.steps,
        "t_s": schedule.t_s != usual.t_s and schedule.t_s,
        "η": schedule.search_eps != usual.search_eps and schedule.search_eps,
        "max_prefix": variant_of(job.problem).is_knapsack and job.max_prefix is not None and job.max_prefix,
        "evaluator": job.evaluator or False,
        "start": job.start != "twin-greedy" and job.start,
    }
    return "".join(f", {name} = {value}" for name, value in settings.items() if value is not False).lstrip(", ")


def job_for(name: str, problem: Problem, ell: int | None, max_prefix: int | None = None) -> Job:
    """At the default ε if that is quick to check; else coarser, with a notice."""
    default = variant_of(problem).default_ell
    cap = None if max_prefix is None else whole(max_prefix, "the largest prefix size")
    job = Job(name, problem, Schedule.paper(ell or default), max_prefix=cap)
    while ell is None and job.schedule.parts > 2 and _estimate(job) > planning.PATIENCE:
        job = replace(job, schedule=Schedule.paper(job.schedule.parts - 1))
    if ell is None and job.schedule.parts != default:
        notify(
            f"using ε = 1/{job.schedule.parts}: checking every step at 1/{default} is slow; {option('eps')} overrides"
        )
    return replace(job, chosen_steps=8 if job.schedule.parts <= 4 else 3)


def refuse_if_long(jobs: Sequence[Job], force: bool) -> None:
    if not force and (cost := sum(map(_estimate, jobs))) > limits.TIME_LIMIT:
        remedy = f"a coarser {option('eps')}, a lower {option('max_prefix')}"
        if not all(job.schedule.is_papers for job in jobs):
            remedy = f"fewer {option('steps')}, a lower {option('ratio')}"
        raise limits.too_long(cost, f"{remedy} or a smaller instance")


def _estimate(job: Job) -> int:
    """The checks keep every number in full, so they cost far more than the run that they watch."""
    problem, rule = job.problem, job.problem.rule
    n, steps = problem.ground.size, job.schedule.steps
    picks = rule.most_elements
    terms = len(problem.form.terms) if problem.form else 1 << min(n, steps * min(job.schedule.parts, picks), 200)
    parts = min(job.schedule.parts, picks) + 1
    bits = steps * parts * steps.bit_length()
    operation = 500 + bits * bits.bit_length() // 3  # one gcd
    values = min(steps, EVERY_STEP_UP_TO) * (40 * operation + terms * parts * (200 + bits // 20))
    chosen = 5 * (n * picks + (40 << min(n, 8))) * operation + 5 * steps * steps * 100
    rounding = 6 * min(n, 3 * picks) * terms * min(n + steps * parts, 8 * picks) * (200 + bits // 20)
    return variant_of(problem).cost(job.settings()) * 3 + (values + chosen + rounding) // 4
