"""Schedules that prove a wanted ratio with few steps. They are ours, and not the paper's."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from reference.errors import InputError
from reference.model.schedule import Schedule
from reference.rationals import ONE, Q, short

from .guarantee import knapsack_guarantee, matroid_guarantee

ENDLESS = 2**48  # this many parts or steps give the limit, to the twelve places of a guarantee


def matroid_schedules(ratio: Q, rank: int, t_s: Q) -> Iterator[Schedule]:
    """As many parts as the rank, so that Split loses nothing; and fewer, which pays only at a large rank."""
    if matroid_guarantee(one_step := Schedule(2, 1, Q(1, 10), 0, t_s), rank) >= ratio:  # 1/4; at rank 1, everything
        yield one_step
        return
    limit = matroid_guarantee(Schedule(ENDLESS, ENDLESS, Q(1, ENDLESS), 0, t_s), 1)
    if ratio > limit:
        raise InputError(
            f"no schedule proves the ratio {short(ratio, 12)}: the limit under a matroid is {short(limit, 7)} "
            f"at t_s = {short(t_s)}"
        )
    eta = Q(1, 10)
    while 5 * eta > limit - ratio and eta * ENDLESS > 1:  # local search then costs about 1% of what can be spared
        eta /= 10

    def proves(schedule: Schedule) -> bool:
        return matroid_guarantee(schedule, rank) >= ratio

    yield from _with_fewest_steps(Schedule(max(rank, 2), ENDLESS, eta, 0, t_s), proves)
    if fewest := _least(lambda ell: ell > 1 and proves(Schedule(ell, ENDLESS, eta, 0, t_s)), rank // 2):
        yield from _with_fewest_steps(Schedule(2 * fewest, ENDLESS, eta, 0, t_s), proves)


def knapsack_schedules(ratio: Q, most_elements: int, t_s: Q) -> Iterator[Schedule]:
    """Short prefixes with enough parts and steps; and prefixes so long that they prove 1."""

    def endless(ell: int, max_prefix: int) -> Schedule:
        return Schedule(ell, ENDLESS, Q(1, ell), max_prefix, t_s)

    def proves(schedule: Schedule) -> bool:
        return knapsack_guarantee(schedule) >= ratio

    fewest = _least(lambda ell: ell > 1 and proves(endless(ell, ENDLESS)), 10**6)
    for ell in sorted({fewest, fewest + 1, fewest * 5 // 4, fewest * 3 // 2}) if fewest else ():
        shortest = _least(lambda size, ell=ell: proves(endless(ell, size)), most_elements)  # type: ignore[misc]
        for size in range(shortest, min(shortest + 2, most_elements)) if shortest else ():
            yield from _with_fewest_steps(endless(ell, size), proves)
    yield Schedule(2, 1, ONE / 2, most_elements if ratio else 0, t_s)


def _with_fewest_steps(schedule: Schedule, proves: Callable[[Schedule], bool]) -> Iterator[Schedule]:
    if steps := _least(lambda steps: proves(replace(schedule, steps=steps)), ENDLESS):
        yield replace(schedule, steps=steps)


def _least(enough: Callable[[int], bool], most: int) -> int:
    """A number from 1 to `most` that is enough while the one below it is not, or 0 if none is found.

    >>> _least(lambda n: n * n >= 200, 99), _least(lambda n: n > 99, 99)
    (15, 0)
    """
    low, high = 0, min(1, most)
    while high > low and not enough(high):
        low, high = high, min(2 * high, most)
    if high == low:
        return 0
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (low, middle) if enough(middle) else (middle, high)
    return high
