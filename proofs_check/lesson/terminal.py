"""A lesson as text."""

import sys
from collections.abc import Iterable, Iterator, Sequence
from textwrap import fill

from proofs_check.auditing.summary import plain
from proofs_check.claims import CLAIMS
from proofs_check.errata import ERRATA
from proofs_check.proof.lines import Line, Outcome
from reference import Problem
from reference.model.events import Emit
from reference.model.fields import Number
from reference.rationals import short
from reference.sets import Ground

from .build import build_lesson
from .frames import Frame
from .pseudocode import ALGORITHMS, NOTATION

WIDTH, MOST_EVALUATIONS = 96, 4
_INTEREST = Outcome.VIOLATED, Outcome.HELD, Outcome.VACUOUS, Outcome.UNMET


def explain(
    problem: Problem | None = None,
    eps: Number | None = None,
    *,
    claim: str | None = None,
    force: bool = False,
    _listeners: Iterable[Emit] = (),
) -> list[str]:
    """The pages of a walk through one run: a bundled example, unless a problem is given.

    >>> "Lemma 15" in explain(eps="1/2", claim="lemma-15")[-1]
    True
    """
    lesson = build_lesson(problem, eps, claim, force, _listeners)
    pages, introduced = [_wrapped(plain(NOTATION), 0)], set[str]()
    pending: list[Frame] = []
    for frame in lesson.frames:
        pending.append(frame)
        if frame.proofs and not frame.routine:
            pages.append("\n".join(_lead_up(pending)))
            for k, (key, lines) in enumerate(frame.proofs.items()):
                proof = "\n".join(_proof(key, lines, lesson.run.ground, key not in introduced))
                pages += [proof] if k else [f"{pages.pop()}\n\n{proof}"]
                introduced.add(key)
            pending = []
    return pages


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


def _lead_up(frames: Sequence[Frame]) -> Iterator[str]:
    if routine := [frame for frame in frames if frame.routine]:
        lines = [line for frame in routine for proof in frame.proofs.values() for line in proof]
        violated = sum(line.outcome is Outcome.VIOLATED for line in lines)
        yield (
            f"… steps {routine[0].step} to {routine[-1].step} go the same way: {len(lines):,} lines checked, "
            f"{violated} violated.\n"
        )
    for frame in frames:
        if not frame.routine:
            algorithm, line = frame.code.split("/")
            name, code = ALGORITHMS[algorithm]
            yield f"── {frame.title} ".ljust(WIDTH, "─")
            yield f"{name.partition(':')[0]} ▸ {plain(code[line]).strip()}"
            yield _wrapped(frame.text, 0)


def _proof(key: str, lines: Sequence[Line], ground: Ground, first_time: bool) -> Iterator[str]:
    claim = CLAIMS[key]
    yield f"{claim.name}: {claim.title}"
    if first_time:
        yield _wrapped(plain(claim.statement), 2)
        for erratum in (erratum for erratum in ERRATA if erratum.claim == key and erratum.falsifies):
            yield _wrapped(plain(f"This is the repaired form. In print: {erratum.fault}"), 2)
    for formula in dict.fromkeys(line.formula for line in lines):
        alike = sorted(
            (line for line in lines if line.formula == formula), key=lambda line: _INTEREST.index(line.outcome)
        )
        yield _wrapped(formula, 4, "  ⇒ " if alike[0].concludes else "  · ")
        yield _wrapped(alike[0].why, 6)
        for line in alike[:MOST_EVALUATIONS]:
            yield f"      {'   '.join(filter(None, [line.sides, verdict_of(line), sets_of(line, ground)]))}"
        if len(alike) > MOST_EVALUATIONS:
            yield f"      and {len(alike) - MOST_EVALUATIONS} more like these"


def verdict_of(line: Line) -> str:
    if line.outcome is Outcome.UNMET:
        return ""
    if line.outcome is Outcome.VIOLATED:
        return f"VIOLATED by {short(-line.slack, 3)}" if line.slack else "VIOLATED"
    slack = (
        f"slack {short(line.slack, 3)}"
        if line.relation not in ("", "=") and not isinstance(line.left, str)
        else "holds"
    )
    return slack + (", vacuous" if line.outcome is Outcome.VACUOUS else "")


def sets_of(line: Line, ground: Ground) -> str:
    def shown(name: str, S: int) -> str:  # a lower-case name stands for one element
        return ground.show(S, 8)[1:-1] if name.islower() else ground.show(S, 8)

    return ", ".join(f"{name} = {shown(name, S)}" for name, S in line.sets.items())


def _wrapped(text: str, indent: int, bullet: str = "") -> str:
    return fill(
        text, WIDTH, initial_indent=bullet or " " * indent, subsequent_indent=" " * indent, break_on_hyphens=False
    )
