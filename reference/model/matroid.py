"""A matroid as the algorithms see it: one oracle, and what follows from it."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias, TypeVar

from reference.rationals import ONE, ZERO, Q
from reference.sets import Mask, members

LaminarFamily: TypeAlias = Sequence[tuple[Mask, int]]  # nested or disjoint sets with capacities
Left = TypeVar("Left")
Right = TypeVar("Right")


@dataclass(frozen=True)
class Matroid:
    size: int
    independent: Callable[[Mask], bool]
    family: LaminarFamily | None = None  # known for uniform, partition and laminar matroids

    @property
    def everything(self) -> Mask:
        return (1 << self.size) - 1

    @cached_property
    def rank(self) -> int:
        return self.rank_of(self.everything)

    def rank_of(self, S: Mask) -> int:
        return self.extend(0, members(S)).bit_count()

    def extend(self, S: Mask, candidates: Iterable[int]) -> Mask:
        """Add each candidate in turn to the independent set S, where it keeps S independent."""
        for u in candidates:
            if not S >> u & 1 and self.independent(S | 1 << u):
                S |= 1 << u
        return S

    @property
    def most_elements(self) -> int:
        return self.rank

    def fits(self, S: Mask) -> bool:
        return self.independent(S)

    def weight_of(self, u: int) -> Q:
        return ONE

    def contracted(self, S: Mask) -> "Matroid":
        """The elements of S become loops."""
        left = ((A & ~S, capacity - (A & S).bit_count()) for A, capacity in self.family or ())
        family = None if self.family is None else [(S, 0), *left]
        return Matroid(self.size, lambda T: not T & S and self.independent(T | S), family)

    def best_modular(self, worth: Mapping[int, Q]) -> Q:
        order = sorted((u for u in worth if worth[u] > 0), key=lambda u: -worth[u])
        return sum((worth[u] for u in members(self.extend(0, order))), ZERO)


def laminar_matroid(size: int, family: LaminarFamily) -> Matroid:
    return Matroid(size, lambda S: all((S & A).bit_count() <= capacity for A, capacity in family), family)


def feasible_sets(size: int, feasible: Callable[[Mask], bool]) -> Iterator[Mask]:
    """Every member of a down-closed family, without visiting the rest."""
    stack = [0]
    while stack:
        S = stack.pop()
        yield S
        stack += (S | 1 << u for u in reversed(range(S.bit_length(), size)) if feasible(S | 1 << u))


def perfect_matching(options: Mapping[Left, Sequence[Right]]) -> dict[Left, Right] | None:
    """Give every key a different one of its options, or return None if that cannot be done."""
    partner: dict[Left, Right] = {}
    holder: dict[Right, Left] = {}
    for start in options:
        reached_from: dict[Right, Left] = {}
        queue, free = [start], []
        for left in queue:
            fresh = [right for right in options[left] if right not in reached_from]
            reached_from.update(dict.fromkeys(fresh, left))
            if free := [right for right in fresh if right not in holder][:1]:
                break
            queue += (holder[right] for right in fresh)
        if not free:
            return None
        while free:
            right = free.pop()
            left = holder[right] = reached_from[right]
            free += [partner[left]] if left in partner else []
            partner[left] = right
    return partner
