"""The moments of a run at which claims are checked. Each holds what events said, and derives the rest."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from reference.api.results import Result
from reference.extension.vector import Vector
from reference.model.budget import Budget
from reference.model.events import ClosedFormAnswer, Move, Pick, Relaxed, Settled, Swap
from reference.rationals import ONE, ZERO, Q
from reference.sets import Mask, members, union

from .audited_run import AuditedRun
from .value_given_y import ValueGivenY


@dataclass
class Moment:
    run: AuditedRun
    where: str


@dataclass
class Instance(Moment):
    pass


@dataclass
class MatroidInstance(Instance):
    pass


@dataclass
class KnapsackInstance(Instance):
    pass


@dataclass
class AtVector(Moment):
    """Two sampled vectors with few coordinates, for statements about every vector."""

    y: Vector
    z: Vector


@dataclass
class Searched(Moment):
    start: Mask
    swaps: Sequence[Swap]
    basis: Mask  # dummies included
    start_queries: Counter[str]
    queries: Counter[str]
    twin_picks: Sequence[tuple[int, int]] | None  # None after another start


@dataclass
class Greedy:
    """One continuous greedy, followed from its parts alone. It runs on f(· ∪ base), aiming at `target`."""

    run: AuditedRun
    target: Mask
    Z: Mask = 0
    base: Mask = 0
    budget: Budget | None = None
    steps: int = 0
    times: Counter[Mask] = field(default_factory=Counter)  # how often each set was a part
    _pending: Counter[Mask] = field(default_factory=Counter)
    _g: ValueGivenY | None = None

    def advance(self, parts: Sequence[Mask]) -> None:
        self.steps += 1
        self.times.update(filter(None, parts))
        self._pending.update(filter(None, parts))

    def g(self) -> ValueGivenY:
        """S → F(e_S ∨ y) at the current y."""
        if self._g is None:
            self._g = self.run.g0.plus([(self.base, ONE)])
        self._g = self._g.plus((T, self.chance(k)) for T, k in self._pending.items())
        self._pending.clear()
        return self._g

    def chance(self, tosses: int) -> Q:
        return 1 - (1 - self.run.delta) ** tosses

    def tosses(self) -> Counter[int]:
        """u → the number of parts that held u."""
        count: Counter[int] = Counter()
        for T, k in self.times.items():
            count.update(dict.fromkeys(members(T), k))
        return count

    def marginals(self) -> dict[int, Q]:
        return {u: self.chance(k) for u, k in sorted(self.tosses().items())}

    @cached_property
    def feasible_sets(self) -> list[Mask]:
        return self.run.family(self.budget.fits, self.target) if self.budget else self.run.independent_sets


@dataclass
class Stepped(Moment):
    """Step i is over. Its checks need no value of F."""

    greedy: Greedy
    i: int
    parts: tuple[Mask, ...]
    queries: Counter[str]
    frac_before: int

    @property
    def T(self) -> Mask:
        return union(self.parts)

    @property
    def avoided(self) -> Mask:
        return self.greedy.Z if self.i <= self.run.s else 0


@dataclass
class MatroidStepped(Stepped):
    pass


@dataclass
class KnapsackStepped(Stepped):
    pass


@dataclass
class Gained(Moment):
    """A step with its values: g is the function that the Split saw, and `after` the next one."""

    step: Stepped
    picks: Sequence[Pick]
    g: ValueGivenY
    after: ValueGivenY
    answers: Sequence[ClosedFormAnswer]

    @cached_property
    def total_gain(self) -> Q:
        return sum((self.g(T) - self.g(0) for T in self.step.parts), ZERO)

    @cached_property
    def before_each_pick(self) -> list[tuple[Mask, ...]]:
        """The parts before each pick, and then the final ones."""
        states = [(0,) * self.run.ell]
        for u, j in self.picks:
            states.append(tuple(T | (k == j) << u for k, T in enumerate(states[-1])))
        return states

    def mean_gain(self, u: int, parts: Sequence[Mask]) -> Q:
        """(1/ℓ)·Σ_j g(u | T_j). A dummy gains nothing."""
        return sum((self.g.gain(u, T) for T in parts), ZERO) / len(parts) if u < self.run.n else ZERO


@dataclass
class MatroidGained(Gained):
    @property
    def G(self) -> Q:
        return self.g(self.run.O & ~self.step.avoided)


@dataclass
class KnapsackGained(Gained):
    pass


@dataclass
class MatroidSplit(Gained):
    """A step chosen for the costly checks, which range over all sets."""


@dataclass
class KnapsackSplit(Gained):
    """A step chosen for the costly checks, which range over all sets."""

    budget: Budget


@dataclass
class GreedyEnded(Moment):
    greedy: Greedy
    y: Vector  # as the algorithm reports it


@dataclass
class MatroidGreedyEnded(GreedyEnded):
    pass


@dataclass
class KnapsackGreedyEnded(GreedyEnded):
    budget: Budget


@dataclass
class Changed(Moment):
    """A rounding went from one vector to the next, on f(· ∪ base)."""

    base: Mask
    before: Vector
    after: Vector
    F_before: Q
    F_after: Q


@dataclass
class RelaxedOne(Changed):
    u: int


@dataclass
class Traded(Changed):
    move: Move

    def along(self, share: Q) -> Q:
        """F at this share of the way from the end that raises v to the end that raises u."""
        high, low = self.move.ends
        moved = {S: low[S] + share * (high[S] - low[S]) for S in (1 << self.move.u, 1 << self.move.v)}
        return self._rest.plus(moved.items())(self.base)

    @cached_property
    def _rest(self) -> ValueGivenY:
        return self.run.g0.plus(c for c in self.before.items() if c[0] not in (1 << self.move.u, 1 << self.move.v))


@dataclass
class MatroidTraded(Traded):
    pass


@dataclass
class KnapsackTraded(Traded):
    pass


@dataclass
class MatroidSettled(Changed):
    u: int


@dataclass
class KnapsackSettled(Changed):
    u: int


@dataclass
class RoundingEnded(Moment):
    base: Mask
    y: Vector
    F: Q
    S: Mask
    most_frac: int
    changes: Sequence[Relaxed | Move | Settled]
    queries: Counter[str]

    @property
    def moves(self) -> int:
        return sum(isinstance(change, Move) for change in self.changes)


@dataclass
class MatroidRounded(RoundingEnded):
    pass


@dataclass
class KnapsackRounded(RoundingEnded):
    pass


@dataclass
class MatroidSolved(Moment):
    result: Result
    Z: Mask
    F: Q
    rounded: Mask


@dataclass
class KnapsackSolved(Moment):
    result: Result
    max_prefix: int
    completed: Mapping[Mask, Mask]  # prefix → its answer


@dataclass
class WitnessCompleted(Moment):
    """The body of Algorithm 5 has run on a prefix that the proof singles out."""

    greedy: Greedy
    budget: Budget
    answer: Mask
    prefix_size: int
