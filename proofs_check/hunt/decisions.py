"""That a script's decisions are the ones taken is a list of inequalities, each linear in the objective."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from reference.sets import Mask, members

from .script import Pick, Script

TWINS = -1  # the stage before phase 0

Form = tuple[tuple[float, Mask], ...]  # Σ c·g(S), where g is the objective as some step sees it


class Rival(NamedTuple):
    """Another choice at one place in the picks of a stage: a pick, or none."""

    stage: int
    position: int
    pick: Pick | None


class Decision(NamedTuple):
    """The form is positive at each of these steps, counted as steps already made."""

    form: Form
    steps: Sequence[int]
    rival: Rival | None = None


def decisions(script: Script, samples: int) -> Iterator[Decision]:
    """Each phase is held to its picks at `samples` of its steps, evenly spaced."""
    yield from _greedy(script, TWINS, script.twins, [0], 0)
    second = sum(1 << u for u, twin in script.twins if twin)
    yield Decision(((1, script.start), (-1, second)), [0])
    yield from _local_search(script)
    begin = 0
    for stage, (end, picks) in enumerate(script.phases):
        steps = sorted({begin + (end - 1 - begin) * k // (samples - 1) for k in range(samples)})
        yield from _greedy(script, stage, picks, steps, script.Z if end <= script.schedule.avoided_steps else 0)
        begin = end


def _gain(script: Script, u: int, S: Mask, sign: int = 1) -> Form:
    """What one copy of u adds to S, or is worth in it."""
    scale = sign / script.count(script.block_of[u])
    return (scale, S | 1 << u), (-scale, S & ~(1 << u))


def _greedy(script: Script, stage: int, picks: Sequence[Pick], steps: list[int], barred: Mask) -> Iterator[Decision]:
    """Each pick gains, and beats every other pair. After the last, nothing gains."""
    parts = [0] * (2 if stage == TWINS else script.schedule.parts)
    for position, pick in enumerate([*picks, None]):
        own = _gain(script, pick[0], parts[pick[1]]) if pick else ()
        if pick:
            yield Decision(own, steps, Rival(stage, position, None))
        for part in dict.fromkeys(parts):
            for v in script.elements:
                chosen = pick and (v, part) == (pick[0], parts[pick[1]])
                if not (chosen or barred >> v & 1 or part & script.blocks[script.block_of[v]]):
                    rival = Rival(stage, position, (v, parts.index(part)))
                    yield Decision(own + _gain(script, v, part, -1), steps, rival)
        if pick:
            u, j = pick
            parts[j] |= 1 << u
            barred |= 1 << u if stage == TWINS else script.blocks[script.block_of[u]]


def _local_search(script: Script) -> Iterator[Decision]:
    """Each drop passes the threshold, and beats every other swap. After the last, no swap passes it."""
    S, rank = script.start, sum(map(script.count, script.blocks))
    threshold = float(script.schedule.search_eps) / rank
    for drop in [*script.drops, None]:
        bar = ((threshold, script.start),) if drop is None else _gain(script, drop, S, -1)
        if drop is not None:
            yield Decision((*bar, (-threshold, script.start)), [0])
        for u, v in _swaps(script, S):
            if (u, v) != (drop, None):
                loss = () if u is None else _gain(script, u, S)
                gain = () if v is None else _gain(script, v, S, -1)
                yield Decision(bar + loss + gain, [0], None if v is None else Rival(TWINS, len(script.twins), (v, 0)))
        S &= ~(0 if drop is None else 1 << drop)


def _swaps(script: Script, S: Mask) -> Iterator[tuple[int | None, int | None]]:
    """The feasible (leaving, entering), with None for a dummy."""
    yield from ((u, None) for u in members(S))
    for v in script.elements:
        if not S >> v & 1:
            holder = S & script.blocks[script.block_of[v]]
            yield from ((u, v) for u in (members(holder) if holder else [None, *members(S)]))
