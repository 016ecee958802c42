"""The pages that a user can ask for. Each is one offline file."""

from collections.abc import Iterable

from proofs_check.lesson.course.chapter import chapters
from proofs_check.lesson.course.page import course_page
from reference import Problem
from reference.model.events import Emit
from reference.model.fields import Number

from .build import Request, build_lesson
from .report_page import audit_page
from .run_page import run_page

__all__ = ["audit_page", "lesson_page"]


def lesson_page(
    problem: Problem | None = None,
    eps: Number | None = None,
    *,
    chapter: int | None = None,
    claim: str | None = None,
    steps: int | None = None,
    ratio: Number | None = None,
    force: bool = False,
    _listeners: Iterable[Emit] = (),
) -> str:
    """What `explain` tells, as HTML with pictures to move."""
    request = Request(problem, eps, steps, ratio, claim)
    if request.is_for_the_course(chapter):
        return course_page(chapters(chapter))
    return run_page(build_lesson(request, force, _listeners))
