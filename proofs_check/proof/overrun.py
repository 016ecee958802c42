"""Bounds on the work of a job, so that a loop that never ends is a violation. They count, and read no clock."""

import sys
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from math import comb
from types import FrameType
from typing import Any

from reference.model import events

from .audited_run import AuditedRun

# Each is about ten times what any bundled job needs.
MOST_LINES = 10_000_000
MOST_QUERIES_IN_A_ROW = 200_000


class Overrun(BaseException):
    """It is no Exception, so that nothing between the loop and the audit swallows it."""


@contextmanager
def metered() -> Iterator[None]:
    """Count the lines of `reference` that run. This sees a loop that says nothing, but slows all code down."""
    left = MOST_LINES

    def enter(frame: FrameType, event: str, argument: object) -> Any:
        return count if frame.f_globals.get("__name__", "").startswith("reference.") else None

    def count(frame: FrameType, event: str, argument: object) -> Any:
        nonlocal left
        left -= 1
        if left < 0 and event == "line":
            raise Overrun(f"over {MOST_LINES:,} lines ran, the last in {frame.f_code.co_qualname}")
        return count

    previous = sys.gettrace()
    sys.settrace(enter)
    try:
        yield
    finally:
        sys.settrace(previous)


class EventBounds:
    """A listener that ends a run once it has made twice the decisions of some kind that the proofs allow."""

    def __init__(self, run: AuditedRun, trusted: bool) -> None:
        n, self._trusted = run.n, trusted
        prefixes = sum(comb(n, k) for k in range(min(n, run.schedule.max_prefix) + 1))
        self._most: dict[type, int] = {
            events.TwinPick: n,
            events.Swap: 4 * n // run.eta,
            events.Step: run.steps,
            events.Pick: n * run.steps,
            events.Relaxed: n,
            events.Move: 2 * n,
            events.Settled: n,
            events.Prefix: prefixes,
            events.PrefixSkipped: prefixes,
        }
        self._seen: Counter[type] = Counter()
        self._in_a_row = 0

    def __call__(self, event: events.Event) -> None:
        kind = type(event)
        if kind is events.Query or kind is events.ClosedFormAnswer:
            self._in_a_row += 1
            if self._trusted and self._in_a_row > MOST_QUERIES_IN_A_ROW:
                raise Overrun(f"over {MOST_QUERIES_IN_A_ROW:,} queries led to no decision")
        elif kind in self._most:
            if kind is events.Prefix:  # a greedy and a rounding begin
                self._seen = Counter({whole: self._seen[whole] for whole in (events.Prefix, events.PrefixSkipped)})
            self._seen[kind] += 1
            self._in_a_row = 0
            if self._seen[kind] > 2 * self._most[kind] + 2:
                raise Overrun(f"{self._seen[kind]:,} events {kind.__name__}, where the bound is {self._most[kind]:,}")
