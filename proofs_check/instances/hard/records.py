"""The worst ratios known for the answer, on the paper's schedule."""

from collections.abc import Sequence
from itertools import product

from reference import Problem
from reference.model.budget import Budget
from reference.model.events import Settings, silence
from reference.model.schedule import Schedule
from reference.rationals import Q
from reference.solving.wiring import complete_prefix

from .constructed import outbid
from .finds import Find, finds, rounded_up


def worst_under_a_matroid(aim: str = "answer") -> dict[int, Find]:
    """ℓ → the stored find with the least ratio."""
    worst_last = sorted(finds().values(), key=lambda find: -find.score)
    return {f.schedule.parts: f for f in worst_last if f.aim == aim and f.schedule == Schedule.paper(f.schedule.parts)}


def worst_under_a_knapsack() -> tuple[Q, int]:
    """At ε = 1/2: the ratio, and the number of elements."""
    problem, classes = outbid()
    value = answer_by_symmetry(problem, classes, Schedule.paper(2))
    return rounded_up(value / problem.f(problem.ground.mask(classes[0]))), problem.ground.size


def answer_by_symmetry(problem: Problem, classes: Sequence[Sequence[str]], schedule: Schedule) -> Q:
    """What Algorithm 5 returns, if each class is a run of neighbouring elements that are interchangeable.

    Two prefixes that take equally many from each class then leave the same instance, in the same
    order, so only one of them need be completed.
    """
    if not isinstance(K := problem.rule, Budget):
        raise TypeError("this instance has a matroid constraint")
    counts = product(*(range(min(len(each), schedule.max_prefix) + 1) for each in classes))
    prefixes = (
        problem.ground.mask(u for each, k in zip(classes, count, strict=True) for u in each[:k])
        for count in counts
        if sum(count) <= schedule.max_prefix
    )
    settings = Settings(schedule, "closed-form")
    return max(complete_prefix(problem, K, settings, E, silence).value for E in prefixes if K.fits(E))
