"""Audit the paper on the bundled instances, on a catalogue of matroids, or on one problem."""

from collections.abc import Callable, Collection, Iterable
from concurrent.futures import Executor
from dataclasses import replace
from functools import partial
from os import PathLike

from proofs_check.claims import CLAIMS, claims_named
from proofs_check.errata import ERRATA
from proofs_check.instances.vetting import vet
from proofs_check.proof.algebra import Algebra
from proofs_check.proof.audited_run import EVERY_STEP_UP_TO
from proofs_check.proof.lines import fact
from proofs_check.proof.moments import Moment
from reference import InputError, Problem, to_json
from reference.errors import notify
from reference.model.events import Emit
from reference.model.fields import Number
from reference.model.schedule import Schedule
from reference.rationals import Q, exact, whole
from reference.solving import planning
from reference.solving.variants import variant_of

from .campaign import bundled_jobs, catalogue_jobs
from .findings import Findings
from .jobs import Job, audited_run_of, follow
from .records import RunRecord
from .report import Report, build_report, run_witness

Progress = Callable[[int, int], None]  # (done, total)


def audit(
    problem: Problem | None = None,
    eps: Number | None = None,
    *,
    steps: int | None = None,
    ratio: Number | None = None,
    claims: Iterable[str] | None = None,
    catalogue: str | PathLike[str] | None = None,
    max_prefix: int | None = None,
    executor: Executor | None = None,
    force: bool = False,
    _progress: Progress = lambda done, total: None,
    _listeners: Iterable[Emit] = (),
) -> Report:
    """Check the paper's statements, line by line, on runs of both algorithms.

    With no problem and no catalogue this is the whole audit, in which a claim also fails if no
    evaluation of it could have failed.

    >>> from reference import example
    >>> audit(example("local-wins"), "1/2", claims=["lemma-15"]).document["claims"][0]["status"]
    'erratum'
    """
    if problem and catalogue:
        raise InputError("give an instance or a catalogue, not both")
    wanted = list(CLAIMS.values()) if claims is None else claims_named([claims] if isinstance(claims, str) else claims)
    ids = {claim.id for claim in wanted}
    ell = None if eps is None else planning.ell_for(eps)
    ours = steps is not None or ratio is not None
    if problem and ours:
        schedule = planning.schedule_for(problem, ell and Q(1, ell), steps=steps, ratio=ratio, max_prefix=max_prefix)
        cap = None if max_prefix is None and ratio is None else schedule.max_prefix
        jobs = [Job("the instance", problem, schedule, chosen_steps=3, max_prefix=cap, listeners=tuple(_listeners))]
    elif problem:
        jobs = [replace(job_for("the instance", problem, ell, max_prefix), listeners=tuple(_listeners))]
    else:
        jobs = bundled_jobs(ell) if catalogue is None else catalogue_jobs(catalogue, ell)
        jobs = [_rescheduled(job, ell, steps, ratio) for job in jobs] if ours else jobs
    refuse_if_long(jobs, force)
    hypotheses = vet(problem) if problem else None
    findings, runs = Findings(ids), []
    work = partial(audit_job, ids)
    results = executor.map(work, jobs) if executor and len(jobs) > 1 else map(work, jobs)
    algebra = Findings(ids)
    _progress(0, len(jobs))
    errata = [run_witness(erratum) for erratum in ERRATA if erratum.claim in ids]
    algebra(Algebra())
    for found, run in results:
        findings.absorb(found)
        runs.append({**run, "hypotheses": hypotheses} if hypotheses else run)
        _progress(len(runs), len(jobs))
    applicable = {claim for claim, _ in findings.tallies}
    algebra.tallies = {key: tally for key, tally in algebra.tallies.items() if key[0] in applicable}
    findings.absorb(algebra)
    return build_report(wanted, findings, errata, runs, must_bite=not (problem or catalogue or ell or ours))


def _rescheduled(job: Job, ell: int | None, steps: int | None, ratio: Number | None) -> Job:
    eps = None if ell is None and ratio is not None else job.schedule.eps
    return replace(job, schedule=planning.schedule_for(job.problem, eps, steps=steps, ratio=ratio), evaluator=None)


def audit_job(wanted: Collection[str], job: Job) -> tuple[Findings, RunRecord]:
    findings, run = Findings(wanted), audited_run_of(job)
    try:
        follow(job, run, findings)
    except Exception as error:  # a broken algorithm must fail the audit, and not end it
        if isinstance(error, InputError):
            raise
        theorem = run.variant.statements.main
        crash = fact("the run ends normally", False, "")
        findings.record(theorem if theorem in wanted else min(wanted), [crash], Moment(run, repr(error)), "sampled")
    entry = RunRecord(
        name=job.name, elements=run.n, eps=exact(run.eps), optimum=exact(run.opt), optimum_proved=run.optimum.proved
    )
    if (
        any(tally.violations for tally in findings.tallies.values())
        and job.problem.bound_objective.document
        and job.problem.bound_constraint.document
    ):
        entry["instance"] = to_json(job.problem)
    return findings, entry


def job_for(name: str, problem: Problem, ell: int | None, max_prefix: int | None = None) -> Job:
    """At the default ε if that is quick to check; else coarser, with a notice."""
    default = variant_of(problem).default_ell
    cap = None if max_prefix is None else whole(max_prefix, "the largest prefix size")
    job = Job(name, problem, Schedule.paper(ell or default), max_prefix=cap)
    while ell is None and job.schedule.parts > 2 and _estimate(job) > planning.PATIENCE:
        job = replace(job, schedule=Schedule.paper(job.schedule.parts - 1))
    if ell is None and job.schedule.parts != default:
        notify(f"using ε = 1/{job.schedule.parts}: checking every step at 1/{default} is slow; --eps overrides")
    return replace(job, chosen_steps=8 if job.schedule.parts <= 4 else 3)


def refuse_if_long(jobs: Iterable[Job], force: bool) -> None:
    if not force and (cost := sum(map(_estimate, jobs))) > planning.TIME_LIMIT:
        raise planning.too_long(cost, "a coarser --eps, a lower --max-prefix or a smaller instance")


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
