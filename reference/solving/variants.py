"""Matroid or knapsack, decided once: each variant gathers its algorithms, its cost and its guarantee."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, ClassVar, NamedTuple, Self

from reference.algorithms.knapsack_rounding import knapsack_rounding
from reference.algorithms.knapsack_split import knapsack_split
from reference.algorithms.pipage import pipage
from reference.algorithms.split import split
from reference.errors import BoundExceeded, InputError
from reference.extension.evaluator import Chooser, Gain
from reference.extension.vector import Vector
from reference.model.axioms import not_a_matroid
from reference.model.budget import Budget
from reference.model.events import Emit, Phase, Settings, silence
from reference.model.matroid import Matroid
from reference.model.oracles import independence_oracle
from reference.model.polytope import mass, polytope
from reference.model.problem import Problem
from reference.model.rule import Rule
from reference.model.schedule import Schedule
from reference.rationals import ONE, Q, short
from reference.sets import Mask, SetFunction, union

from .cheapest import knapsack_schedules, matroid_schedules
from .cost import knapsack_cost, matroid_cost
from .guarantee import START_RATIO, knapsack_guarantee, knapsack_promise, matroid_guarantee, matroid_promise
from .wiring import run_knapsack, run_matroid

if TYPE_CHECKING:
    from concurrent.futures import Executor


class Outcome(NamedTuple):
    solution: Mask
    anchor: Mask  # Z, or the winning prefix


class Guarantee(NamedTuple):
    ratio: Q
    reason: str


class Statements(NamedTuple):
    """The ids of the paper's statements about each stage."""

    main: str
    split: str
    greedy: str
    rounding: str


@dataclass(frozen=True)
class Variant(ABC):
    problem: Problem
    rule: Rule

    is_knapsack: ClassVar[bool]
    default_ell: ClassVar[int]
    statements: ClassVar[Statements]

    def logged(self, emit: Emit) -> Self:
        """The same, with every query of the constraint announced."""
        return self

    def given(self, G: Mask) -> Self:
        """The same, for what may be added to G."""
        if G and not self.rule.fits(G):
            raise InputError(f"given: the constraint does not allow {self.problem.ground.show(G)}")
        return replace(self, rule=self.rule.contracted(G)) if G else self

    def vouched_for(self, S: Mask) -> Mask:
        """The result of a rounding, once an oracle that might be no matroid has accepted it."""
        return S

    @abstractmethod
    def split(self, gain: Gain, ell: int) -> tuple[Mask, ...]: ...

    @abstractmethod
    def require_in_polytope(self, y: Vector) -> None: ...

    @abstractmethod
    def round(self, F: Chooser, y: Vector, emit: Emit = silence) -> Mask: ...

    @abstractmethod
    def run(self, settings: Settings, emit: Emit, executor: "Executor | None" = None) -> Outcome: ...

    @abstractmethod
    def cost(self, settings: Settings, f: SetFunction | None = None) -> int:
        """Roughly the nanoseconds that `run` takes. Without a closed form it asks `f` for the singletons."""

    @abstractmethod
    def guarantee(self, schedule: Schedule) -> Guarantee:
        """The best ratio that we prove for a run on this schedule."""

    @abstractmethod
    def promise(self, schedule: Schedule) -> Q:
        """The ratio of the paper's own argument, with no constant rounded."""

    @abstractmethod
    def schedules_proving(self, ratio: Q, t_s: Q) -> Iterator[Schedule]: ...


@dataclass(frozen=True)
class UnderMatroid(Variant):
    rule: Matroid

    is_knapsack, default_ell = False, 10
    statements = Statements("theorem-1", "lemma-15", "lemma-21", "theorem-11")

    def logged(self, emit: Emit) -> Self:
        M = independence_oracle(self.rule, emit)
        if not M.independent(0):
            raise InputError("not a matroid: the independence oracle refuses the empty set")
        return type(self)(self.problem, M)

    def split(self, gain: Gain, ell: int) -> tuple[Mask, ...]:
        return split(self.rule, gain, ell)

    def require_in_polytope(self, y: Vector) -> None:
        if A := polytope(self.rule, union(y)).violated_set(x := y.marginals()):
            if mass(x, A) <= self.rule.rank_of(A):
                raise BoundExceeded("a search of the polytope ends at a set that is not violated")
            raise InputError(
                f"the marginals lie outside the matroid polytope: they sum to {short(mass(x, A))} "
                f"on {self.problem.ground.show(A)}, whose rank is {self.rule.rank_of(A)}"
            )

    def round(self, F: Chooser, y: Vector, emit: Emit = silence) -> Mask:
        return pipage(self.rule, F, y, emit)

    def run(self, settings: Settings, emit: Emit, executor: "Executor | None" = None) -> Outcome:
        solution, Z, _ = run_matroid(self.problem, self.rule, settings, emit)
        emit(Phase("report"))
        return Outcome(self.vouched_for(solution), Z)

    def vouched_for(self, S: Mask) -> Mask:
        if not self.rule.independent(S):
            raise not_a_matroid(f"the rounding reached {self.problem.ground.show(S)}, which the oracle refuses")
        return S

    def cost(self, settings: Settings, f: SetFunction | None = None) -> int:
        return matroid_cost(self.problem, self.rule, settings, f or self.problem.f)

    def guarantee(self, schedule: Schedule) -> Guarantee:
        if (ratio := matroid_guarantee(schedule, self.rule.rank)) == START_RATIO:
            return Guarantee(ratio, "from the starting set; the continuous phase proves no more on this schedule")
        lossless = ", with no fewer parts than the rank" * (schedule.parts >= self.rule.rank)
        return Guarantee(ratio, f"our form of Theorem 1{lossless}")

    def promise(self, schedule: Schedule) -> Q:
        return matroid_promise(schedule)

    def schedules_proving(self, ratio: Q, t_s: Q) -> Iterator[Schedule]:
        return matroid_schedules(ratio, self.rule.rank, t_s)


@dataclass(frozen=True)
class UnderKnapsack(Variant):
    rule: Budget

    is_knapsack, default_ell = True, 2
    statements = Statements("theorem-2", "lemma-30", "theorem-31", "theorem-34")

    def split(self, gain: Gain, ell: int) -> tuple[Mask, ...]:
        return knapsack_split(self.rule, gain, ell)

    def require_in_polytope(self, y: Vector) -> None:
        K = self.rule
        if (weight := sum(K.weights[u] * x for u, x in y.marginals().items())) > K.capacity:
            raise InputError(f"the marginals weigh {short(weight)}, over the budget of {short(K.capacity)}")

    def round(self, F: Chooser, y: Vector, emit: Emit = silence) -> Mask:
        return knapsack_rounding(self.rule.weights, F, y, emit)

    def run(self, settings: Settings, emit: Emit, executor: "Executor | None" = None) -> Outcome:
        best = run_knapsack(self.problem, self.rule, settings, emit, executor)
        emit(Phase("report"))
        return Outcome(best.solution, best.prefix)

    def cost(self, settings: Settings, f: SetFunction | None = None) -> int:
        return knapsack_cost(self.problem, self.rule, settings, f or self.problem.f)

    def guarantee(self, schedule: Schedule) -> Guarantee:
        if self.rule.most_elements <= schedule.max_prefix:
            return Guarantee(ONE, "the enumeration covers every feasible set")
        if not (ratio := knapsack_guarantee(schedule)):
            return Guarantee(
                ratio, f"nothing is proved with prefixes of at most {schedule.max_prefix} on this schedule"
            )
        return Guarantee(ratio, f"our form of Theorem 2, for prefixes of at most {schedule.max_prefix}")

    def promise(self, schedule: Schedule) -> Q:
        return ONE if self.rule.most_elements <= schedule.max_prefix else knapsack_promise(schedule)

    def schedules_proving(self, ratio: Q, t_s: Q) -> Iterator[Schedule]:
        return knapsack_schedules(ratio, self.rule.most_elements, t_s)


def variant_of(problem: Problem) -> UnderMatroid | UnderKnapsack:
    rule = problem.rule
    return UnderKnapsack(problem, rule) if isinstance(rule, Budget) else UnderMatroid(problem, rule)
