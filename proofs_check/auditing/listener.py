"""Turn the event stream of a run into moments, and hand each to an observer."""

from collections import Counter
from collections.abc import Callable
from typing import Any

from proofs_check.proof import moments
from proofs_check.proof.audited_run import AuditedRun
from proofs_check.proof.constructions import light_target, residual_budget
from reference.extension.vector import Vector
from reference.model import events
from reference.model.budget import Budget
from reference.rationals import ZERO
from reference.sets import Mask


class Listener:
    """`followed` says on which knapsack prefixes values are checked; feasibility is checked on all."""

    def __init__(self, run: AuditedRun, observe: Callable[[moments.Moment], None], chosen_steps: int) -> None:
        self.run, self.observe = run, observe
        self.followed: Callable[[Mask, Budget], bool] = lambda prefix, rest: True
        self.greedy = moments.Greedy(run, run.O)
        self.completed: dict[Mask, Mask] = {}
        self.settings: events.Settings | None = None
        self._knapsack = run.variant.is_knapsack
        self._chosen = _spread(run, chosen_steps)
        self._following = True
        self._label = ""
        self._queries: Counter[str] = Counter()
        self._previous_queries: Counter[str] = Counter()
        self._start_queries: Counter[str] = Counter()
        self._start = 0
        self._twin_picks: list[events.TwinPick] = []
        self._swaps: list[events.Swap] = []
        self._picks: list[events.Pick] = []
        self._answers: list[events.ClosedFormAnswer] = []
        self._begin_rounding(Vector(), compute=False)

    def __call__(self, event: events.Event) -> None:
        match event:
            case events.Query():
                self._queries[event.kind] += 1
            case events.ClosedFormAnswer():
                self._queries["closed_form"] += 1
                if event.question == "gain" and self.run.is_small:
                    self._answers.append(event)
            case events.Settings():
                self.settings = event
            case events.Pick():
                self._picks.append(event)
            case events.TwinPick():
                self._twin_picks.append(event)
            case events.Phase():
                self._previous_queries = self._take_queries()
            case events.Start():
                self._start, self._start_queries = event.set, self._previous_queries
            case events.Swap():
                self._swaps.append(event)
            case events.LocalOptimum():
                self.greedy = moments.Greedy(self.run, self.run.O, Z=event.set & self.run.ground.everything)
                counts = self._start_queries, self._take_queries()
                twins = self._twin_picks if self.settings and self.settings.start == "twin-greedy" else None
                self._tell(moments.Searched, "local search", self._start, self._swaps, event.set, *counts, twins)
            case events.Prefix():
                self._begin_prefix(event.set)
            case events.Step():
                self._step(event)
            case events.Fractional():
                self._end_greedy(event.vector)
            case events.Relaxed() | events.Move() | events.Settled() if self._following:
                self._change(event)
            case events.Rounded():
                self._end_rounding(event.set)

    def rounding_of(self, y: Vector, label: str) -> "Listener":
        """Get ready for a rounding that no greedy led to."""
        self.greedy, self._label, self._following = moments.Greedy(self.run, self.run.O), label, True
        self._take_queries()
        self._begin_rounding(y)
        return self

    def _tell(self, kind: Callable[..., moments.Moment], where: str, *fields: Any) -> Any:
        self.observe(moment := kind(self.run, self._label + where, *fields))
        return moment

    def _take_queries(self) -> Counter[str]:
        taken, self._queries = self._queries, Counter()
        return taken

    def _begin_prefix(self, E: Mask) -> None:
        run = self.run
        rest = residual_budget(run.K, E, run.eps)
        self._following = self.followed(E, rest)
        target = light_target(run.f, run.O, E, rest) if self._following else 0
        self.greedy = moments.Greedy(run, target, base=E, budget=rest)
        self._label = f"prefix {run.ground.show(E, 6)}, "

    def _step(self, event: events.Step) -> None:
        greedy, picks, self._picks = self.greedy, self._picks, []
        answers, self._answers = self._answers, []
        i, frac = greedy.steps + 1, len(greedy.times)
        chosen, where = i in self._chosen, f"step {i}"
        g = greedy.g() if self._following and (chosen or self.run.every_step) else None
        greedy.advance(event.parts)
        kind = moments.KnapsackStepped if self._knapsack else moments.MatroidStepped
        step = self._tell(kind, where, greedy, i, event.parts, self._take_queries(), frac)
        if g is None:
            return
        values = step, picks, g, greedy.g(), answers
        if chosen and self._knapsack:
            self._tell(moments.KnapsackSplit, where, *values, greedy.budget)
        elif chosen:
            self._tell(moments.MatroidSplit, where, *values)
        self._tell(moments.KnapsackGained if self._knapsack else moments.MatroidGained, where, *values)

    def _end_greedy(self, y: Vector) -> None:
        if not self._knapsack:
            self._tell(moments.MatroidGreedyEnded, "end of the greedy", self.greedy, y)
        elif self._following:
            self._tell(moments.KnapsackGreedyEnded, "end of the greedy", self.greedy, y, self.greedy.budget)
        self._begin_rounding(y, compute=self._following)

    def _begin_rounding(self, y: Vector, compute: bool = True) -> None:
        self.y = self._y = y
        self.F = self._F_now = self.run.F(y, self.greedy.base) if compute else ZERO
        self._most_frac = y.frac
        self._changes: list[events.Relaxed | events.Move | events.Settled] = []

    def _change(self, event: events.Relaxed | events.Move | events.Settled) -> None:
        base, value = self.greedy.base, self.run.F(event.vector, self.greedy.base)
        self._changes.append(event)
        change = f"rounding {len(self._changes)}", base, self._y, event.vector, self._F_now, value
        if isinstance(event, events.Relaxed):
            self._tell(moments.RelaxedOne, *change, event.element)
        elif isinstance(event, events.Move):
            self._tell(moments.KnapsackTraded if self._knapsack else moments.MatroidTraded, *change, event)
        else:
            self._tell(moments.KnapsackSettled if self._knapsack else moments.MatroidSettled, *change, event.element)
        self._y, self._F_now, self._most_frac = event.vector, value, max(self._most_frac, event.vector.frac)

    def _end_rounding(self, S: Mask) -> None:
        base = self.greedy.base
        self.completed[base] = base | S
        if self._following:
            kind = moments.KnapsackRounded if self._knapsack else moments.MatroidRounded
            tally = self._most_frac, self._changes, self._take_queries()
            self._tell(kind, "end of the rounding", base, self.y, self.F, S, *tally)


def _spread(run: AuditedRun, count: int) -> set[int]:
    """About `count` steps, evenly spaced, with the first, the last and the two around the switch."""
    evenly = {1 + k * (run.steps - 1) // max(count - 1, 1) for k in range(count)}
    return evenly | {1, run.steps} | (set() if run.variant.is_knapsack else {run.s, run.s + 1})
