"""Audit the paper on the bundled instances, on a catalogue of matroids, or on one problem."""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from concurrent.futures import Executor
from contextlib import nullcontext, suppress
from dataclasses import replace
from functools import partial
from os import PathLike

from proofs_check.claims import AUDITED, claims_named
from proofs_check.errata import ERRATA
from proofs_check.instances.vetting import vet
from proofs_check.proof.algebra import Algebra
from proofs_check.proof.claim import Claim
from proofs_check.proof.overrun import Overrun, metered
from proofs_check.proof.trials import paper
from reference import InputError, Problem, to_json
from reference.model.events import Emit
from reference.model.fields import Number
from reference.rationals import exact
from reference.solving.planning import ell_for
from reference.solving.variants import variant_of

from .campaign import bundled_jobs, catalogue_jobs
from .findings import Findings
from .jobs import Job, audited_run_of, follow
from .lemma import Lemma, LemmaError, claim_of, usable
from .planning import described, job_for, refuse_if_long, rescheduled
from .records import RunRecord
from .report import Report, build_report, run_witness

Progress = Callable[[int, int], None]  # (done, total)
Audited = tuple[Findings, RunRecord]


def audit(
    problem: Problem | None = None,
    eps: Number | None = None,
    *,
    steps: int | None = None,
    ratio: Number | None = None,
    claims: Iterable[str] | None = None,
    lemmas: Iterable[Lemma] = (),
    catalogue: str | PathLike[str] | None = None,
    max_prefix: int | None = None,
    executor: Executor | None = None,
    force: bool = False,
    _progress: Progress = lambda done, total: None,
    _listeners: Iterable[Emit] = (),
    _proved: Collection[str] = (),
) -> Report:
    """Check the paper's statements, line by line, on runs of both algorithms.

    With no problem, catalogue or schedule this is the whole audit, in which a claim also fails if no
    evaluation of it could have failed. Given `lemmas` of your own, it tests those and only the `claims` named.

    >>> from reference import example
    >>> audit(example("local-wins"), "1/2", claims=["lemma-15"]).document["claims"][0]["status"]
    'erratum'
    """
    if problem and catalogue:
        raise InputError("give an instance or a catalogue, not both")
    lemmas = usable(lemmas, executor)
    ell, wanted = None if eps is None else ell_for(eps), _wanted(claims, lemmas)
    ours = steps is not None or ratio is not None
    whole = not (problem or catalogue or ell or ours)
    findings = Findings({claim.id for claim in wanted}, lemmas)
    if problem:
        first = Job("the instance", problem, paper(variant_of(problem).default_ell), chosen_steps=3)
        job = (
            rescheduled(first, ell, steps, ratio, max_prefix) if ours else job_for(first.name, problem, ell, max_prefix)
        )
        jobs = [replace(job, listeners=tuple(_listeners))]
    else:
        jobs = _bundled(findings) if catalogue is None else catalogue_jobs(catalogue)
        jobs = [rescheduled(job, ell, steps, ratio, None) for job in jobs] if ell or ours else jobs
    refuse_if_long(jobs, force or whole)
    hypotheses = vet(problem) if problem else None
    runs: list[RunRecord] = []
    _progress(0, len(jobs))
    for found, run in _results(partial(audit_job, findings.wanted, lemmas=lemmas), jobs, executor):
        findings.absorb(found)
        runs.append({**run, "hypotheses": hypotheses} if hypotheses else run)
        _progress(len(runs), len(jobs))
    if findings.overran or len(runs) < len(jobs) or not jobs:  # the other claims were not seen through
        report = build_report([claim for claim in wanted if claim.id in findings.violated], findings, [], runs, False)
        return Report({**report.document, "stopped_early": True})
    errata = [run_witness(erratum) for erratum in ERRATA if erratum.claim in findings.wanted]
    algebra = Findings({claim for claim, _ in findings.tallies})
    algebra(Algebra())
    findings.absorb(algebra)
    return build_report(wanted, findings, errata, runs, whole, _proved)


def _wanted(claims: Iterable[str] | None, lemmas: Sequence[Lemma]) -> list[Claim]:
    if claims is None:
        return list(map(claim_of, lemmas) if lemmas else AUDITED.values())
    return [*claims_named([claims] if isinstance(claims, str) else claims, AUDITED), *map(claim_of, lemmas)]


def _bundled(findings: Findings) -> list[Job]:
    """Even making the instances runs the solver's code."""
    try:
        with metered():
            return bundled_jobs()
    except (Exception, Overrun) as error:
        findings.record_error(findings.blamed("our-model"), error, "making the bundled instances")
        return []


def _results(work: Callable[[Job], Audited], jobs: Sequence[Job], executor: Executor | None) -> Iterator[Audited]:
    """Broken code ends the audit: its runs say nothing about the paper, and one that is not metered may never end."""
    for batch in [job for job in jobs if job.metered], [job for job in jobs if not job.metered]:
        for found, run in executor.map(work, batch) if executor and len(batch) > 1 else map(work, batch):
            yield found, run
            if found.code_is_broken:
                return


def audit_job(wanted: Collection[str], job: Job, lemmas: Sequence[Lemma] = ()) -> Audited:
    findings, problem = Findings(wanted, lemmas, job.trusted), job.problem
    entry = RunRecord(
        name=job.name, elements=problem.ground.size, eps=f"1/{job.schedule.parts}", optimum="0", optimum_proved=False
    )
    try:
        with metered() if job.metered else nullcontext():
            run = audited_run_of(job)
            entry["optimum"], entry["optimum_proved"] = exact(run.opt), run.optimum.proved
            if not run.every_step:
                entry["steps_sampled_from"] = run.steps
            follow(job, run, findings)
    except LemmaError as error:
        raise error.args[0] from None
    except (Exception, Overrun) as error:  # a broken algorithm must fail the audit, and not end it
        if isinstance(error, InputError) and not job.trusted:
            raise
        findings.record_error(findings.blamed(variant_of(problem).statements.main), error, job.name)
    if findings.violated:
        entry["options"] = described(job)
        with suppress(Exception):  # a callable has no file
            entry["instance"] = job.document or to_json(problem)
    return findings, entry
