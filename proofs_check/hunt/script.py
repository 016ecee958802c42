"""A script fixes every decision of Algorithm 1 before the objective is known."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from reference.model.schedule import Schedule
from reference.sets import Mask, mask_of, members

Pick = tuple[int, int]  # an element, and its twin or part


class Phase(NamedTuple):
    """Greedy steps up to `end`, whose Splits all make these picks."""

    end: int
    picks: tuple[Pick, ...]


@dataclass(frozen=True)
class Script:
    """A run on a partition matroid of capacity 1, in which the first twin is the start.

    Blocks from `shared` on stand for `copies` blocks each, whose elements are that much smaller.
    """

    schedule: Schedule
    copies: int
    shared: int
    block_of: tuple[int, ...]  # for a pool of elements; only those in O or ever picked are in the instance
    optimum: Mask
    twins: tuple[Pick, ...]
    drops: tuple[int, ...]  # the shared elements that local search swaps for dummies
    phases: tuple[Phase, ...]

    @cached_property
    def picked(self) -> Mask:
        return mask_of({u for _, picks in self.phases for u, _ in picks})

    @cached_property
    def elements(self) -> list[int]:
        return list(members(self.optimum | self.picked | mask_of(u for u, _ in self.twins)))

    @cached_property
    def blocks(self) -> dict[int, Mask]:
        used = sorted({self.block_of[u] for u in self.elements})
        return {block: mask_of(u for u in self.elements if self.block_of[u] == block) for block in used}

    @property
    def start(self) -> Mask:
        return mask_of(u for u, twin in self.twins if twin == 0)

    @property
    def Z(self) -> Mask:
        return self.start & ~mask_of(self.drops)

    def count(self, block: int) -> int:
        return 1 if block < self.shared else self.copies

    def possible(self) -> "Script":
        """The script without the decisions that the matroid, or the avoiding of Z, rules out."""
        twins: list[Pick] = []
        for u, j in self.twins:
            if not any(u == v or (self.block_of[u], j) == (self.block_of[v], k) for v, k in twins):
                twins.append((u, j))
        drops = [u for u in dict.fromkeys(self.drops) if (u, 0) in twins and self.block_of[u] < self.shared]
        script = replace(self, twins=tuple(twins), drops=tuple(drops))
        switch = self.schedule.avoided_steps
        phases: list[Phase] = []
        for end, wanted in self.phases:
            picks = self._one_to_a_block(wanted, script.Z if end <= switch else 0)
            if phases and phases[-1].picks == picks and phases[-1].end != switch:
                phases.pop()
            phases.append(Phase(end, picks))
        return replace(script, phases=tuple(phases))

    def _one_to_a_block(self, picks: Iterable[Pick], avoided: Mask) -> tuple[Pick, ...]:
        first: dict[int, Pick] = {}
        for u, j in picks:
            if not avoided >> u & 1:
                first.setdefault(self.block_of[u], (u, j))
        return tuple(first.values())


def parts_of(picks: Iterable[Pick]) -> list[Mask]:
    parts: dict[int, Mask] = {}
    for u, j in picks:
        parts[j] = parts.get(j, 0) | 1 << u
    return list(parts.values())


def opening(schedule: Schedule, copies: int, spoilers: int = 2, blocks: int = 3) -> Script:
    """Shared spoilers are picked first. Each other block has an optimal element and two decoys that outbid it."""
    firsts = range(spoilers, spoilers + 3 * blocks, 3)
    block_of = (*range(spoilers), *(spoilers + k for k in range(blocks) for _ in range(3)))
    twins = [(u, u % 2) for u in range(spoilers)]
    twins += [(o + 1 + j, j) for o in firsts[: (blocks + 1) // 2] for j in (0, 1)]
    by_twin = sorted(range(spoilers), key=lambda u: 1 - u % 2)
    picks = tuple((u, j % schedule.parts) for group in (by_twin, [o + 2 for o in firsts]) for j, u in enumerate(group))
    phases = tuple(Phase(end, picks) for end in sorted({schedule.avoided_steps, schedule.steps}) if end)
    return Script(schedule, copies, spoilers, block_of, mask_of(firsts), tuple(twins), (), phases).possible()
