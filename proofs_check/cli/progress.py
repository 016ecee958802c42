"""Progress on stderr: a bar on a terminal, and an occasional plain line anywhere else."""

import sys
import time
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, Self

from reference.model.events import (
    ClosedFormAnswer,
    Event,
    Fractional,
    Move,
    Prefix,
    PrefixLevel,
    PrefixSkipped,
    Query,
    Settings,
    Step,
)
from reference.sets import union

if TYPE_CHECKING:
    from tqdm import tqdm

QUIET_SECONDS = 0.2
_LAYOUT = "{desc}: {percentage:3.0f}% {bar} {n_fmt}/{total_fmt}, {remaining} left"


class _Lines:
    """A log has no cursor to move, so each redraw of the bar becomes a line."""

    def write(self, text: str) -> None:
        if text.strip():
            print(text.strip(), file=sys.stderr, flush=True)

    def flush(self) -> None:
        pass


class Progress:
    """Silent for work that ends quickly, which does not even wait for tqdm to load."""

    def __init__(self) -> None:
        self._bar: tqdm[None] | None = None
        self._by_prefix, self._made = False, time.monotonic()
        self._what, self._done, self._total = "", 0, 0

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._bar is not None:
            self._bar.close()
        self._bar = None

    def begin(self, what: str, total: int) -> None:
        self.__exit__()
        self._what, self._done, self._total = what, 0, total

    def advance(self) -> None:
        if self._bar is None and time.monotonic() > self._made + QUIET_SECONDS:
            self._bar = self._new_bar()
        if self._bar is not None:
            self._bar.update()
        self._done += 1

    def _new_bar(self) -> "tqdm[None]":
        from tqdm import tqdm

        tqdm.monitor_interval = 0  # no thread, since workers may yet be forked
        options: dict[str, Any] = (
            {"delay": 1}
            if sys.stderr.isatty()
            else {"delay": 5, "mininterval": 5, "file": _Lines(), "ncols": 70, "ascii": True}
        )
        return tqdm(
            desc=self._what,
            initial=self._done,
            total=self._total,
            leave=False,
            miniters=1,
            bar_format=_LAYOUT,
            **options,
        )

    def counting(self, what: str) -> Callable[[int, int], None]:
        """A callback for (done, total)."""
        return lambda done, total: self.advance() if done else self.begin(what, total)

    def listen(self, event: Event) -> None:
        """Follow a run: its greedy and its rounding, or for a knapsack the prefixes after the first."""
        kind = type(event)
        if kind is Query or kind is ClosedFormAnswer:  # nearly every event
            return
        if kind in ((Prefix, PrefixSkipped) if self._by_prefix else (Step, Move)):
            self.advance()
        elif type(event) is Settings:
            self.begin("greedy steps", event.schedule.steps)
        elif type(event) is Fractional and not self._by_prefix:
            self.begin("rounding", union(event.vector).bit_count())
        elif type(event) is PrefixLevel and event.size:
            self._by_prefix = True
            self.begin(f"prefixes of size {event.size}", event.count)
