"""Choose an instance, run it, and keep the frames that were asked for."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from proofs_check.auditing.jobs import audited_run_of, follow
from proofs_check.auditing.runner import job_for, refuse_if_long
from proofs_check.claims import claims_named, is_about_knapsacks
from proofs_check.instances.vetting import vet
from proofs_check.proof.algebra import Algebra
from proofs_check.proof.claim import Claim, checks_for
from proofs_check.proof.lines import Outcome
from reference import InputError, Problem, example
from reference.model.events import Emit
from reference.model.fields import Number
from reference.solving import planning

from .frames import Frame, Lesson

MATROID_EXAMPLES, KNAPSACK_EXAMPLES = ("continuous-wins", "paper-wins", "florentine"), ("packing", "florentine-budget")


def build_lesson(
    problem: Problem | None, eps: Number | None, claim: str | None, force: bool, listeners: Iterable[Emit] = ()
) -> Lesson:
    """With a claim, only the frames where it bites most are kept, beside what holds for all parameters."""
    ell = None if eps is None else planning.ell_for(eps)
    if claim is None:
        return _lesson(problem or example(MATROID_EXAMPLES[0]), ell, force, listeners)
    (wanted,) = claims_named([claim])
    for candidate in (
        [problem] if problem else map(example, KNAPSACK_EXAMPLES if is_about_knapsacks(wanted) else MATROID_EXAMPLES)
    ):
        lesson = _lesson(candidate, ell, force, listeners)
        if any(_bite(wanted, frame)[0] for frame in lesson.frames):
            break
    lesson.frames = [replace(lesson.frames[0], proofs={}), *_about(wanted, lesson.frames)]
    return lesson


def _lesson(problem: Problem, ell: int | None, force: bool, listeners: Iterable[Emit]) -> Lesson:
    job = replace(job_for("the lesson", problem, ell), chosen_steps=2, listeners=tuple(listeners))
    refuse_if_long([job], force)
    vet(problem)
    lesson = Lesson(audited_run_of(job, focus=True))
    follow(job, lesson.run, lesson)
    return lesson


def _bite(claim: Claim, frame: Frame) -> tuple[bool, int, bool]:
    """Could the statement have failed here, how many lines of its proof could, and do its two sides differ?"""
    held = [line for line in frame.proofs.get(claim.id, ()) if line.outcome is Outcome.HELD]
    stated = [line for line in held if line.concludes]
    return bool(stated), len({line.formula for line in held}), any(line.slack for line in stated)


def _about(claim: Claim, frames: Sequence[Frame]) -> list[Frame]:
    by_line: dict[str, list[Frame]] = {}
    for frame in frames:
        if claim.id in frame.proofs:
            by_line.setdefault(frame.code, []).append(frame)
    if not by_line:
        raise InputError(f"{claim.id} plays no part in the run on this instance; leave FILE out to see an example")
    best = [max(alike, key=lambda frame: _bite(claim, frame)) for alike in by_line.values()]
    kept = [replace(frame, proofs={claim.id: frame.proofs[claim.id]}, routine=False) for frame in best]
    algebra = [line for check in checks_for(Algebra()) if check.claim is claim for line in check.lines(Algebra())]
    if algebra:
        text = "These lines need no instance: they are shown symbolically, or with intervals."
        kept.append(Frame("Algebra", "For all parameters", text, kept[-1].code, {claim.id: algebra}))
    return kept
