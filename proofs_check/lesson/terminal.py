"""The course, or a walk through one run, on a terminal."""

import sys
from collections.abc import Iterable, Sequence

from proofs_check.lesson.course.chapter import chapters
from proofs_check.lesson.course.text import course_text
from reference import Problem
from reference.model.events import Emit
from reference.model.fields import Number

from .build import Request, build_lesson
from .run_text import run_text


def explain(
    problem: Problem | None = None,
    eps: Number | None = None,
    *,
    chapter: int | None = None,
    claim: str | None = None,
    steps: int | None = None,
    ratio: Number | None = None,
    force: bool = False,
    _listeners: Iterable[Emit] = (),
) -> list[str]:
    """The course, or one chapter of it, as pages of text.

    Given a problem, a claim or a schedule, it walks through one run instead: of a bundled example, if no problem.

    >>> "Lemma 15" in explain(eps="1/2", claim="lemma-15")[-1]
    True
    """
    request = Request(problem, eps, steps, ratio, claim)
    if request.is_for_the_course(chapter):
        return course_text(chapters(chapter))
    return run_text(build_lesson(request, force, _listeners))


def present(pages: Sequence[str]) -> None:
    """Pause between pages on a terminal, and print straight through anywhere else."""
    pausing = sys.stdin is not None and sys.stdin.isatty() and sys.stdout.isatty()
    for number, page in enumerate(pages, 1):
        print(page, end="\n\n")
        if pausing and number < len(pages):
            try:
                reply = input(f"[{number}/{len(pages)}] Enter: next, a: all, q: quit ").strip().lower()
            except EOFError:
                return
            if reply == "q":
                return
            pausing = reply != "a"
