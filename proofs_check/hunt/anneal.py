"""Anneal over scripts: change one decision, most often one that holds the linear program back."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import inf, log
from random import Random

from reference.sets import Mask, members

from .aims import Aim
from .decisions import TWINS, Rival
from .program import QUICK, THOROUGH, Worst, worst_objective
from .script import Phase, Pick, Script

HEAT = 0.003
MOST_PHASES = 6


def anneal(script: Script, aim: Aim, tries: int, random: Random) -> Iterator[tuple[Script, Worst]]:
    """Each script that can be followed and costs less than all before it."""
    if not (current := worst_objective(script, aim, None, QUICK._replace(rounds=THOROUGH.rounds))):
        return
    best = inf
    for k in range(tries + 1):
        if current.followed and current.cost < best:
            best = current.cost
            yield script, current
        if k == tries:
            return
        changed = script
        while changed == script or not changed.optimum:
            changed = _changed(script, current, random).possible()
        bar = current.cost - HEAT * (1 - k / tries) * log(1 - random.random())
        if worst := worst_objective(changed, aim, current, QUICK, bar):
            script, current = changed, worst


def _changed(script: Script, worst: Worst, random: Random) -> Script:
    if worst.rivals and random.random() < 0.4:
        (rival,) = random.choices(list(worst.rivals), list(worst.rivals.values()))
        return _yield_to(script, rival, random)
    (change,) = random.choices([_move_a_pick, _move_a_phase, _move_an_element, _toggle_a_drop], [12, 4, 3, 1])
    return change(script, random)


def _picks(script: Script, stage: int) -> tuple[Pick, ...]:
    return script.twins if stage == TWINS else script.phases[stage].picks


def _placed(script: Script, stages: Sequence[int], u: int, position: int, part: int | None) -> Script:
    """In these stages u is picked at this position, or not at all if there is no part."""

    def edited(stage: int) -> tuple[Pick, ...]:
        if stage not in stages:
            return _picks(script, stage)
        others = [pick for pick in _picks(script, stage) if pick[0] != u]
        return (*others[:position], *([] if part is None else [(u, part)]), *others[position:])

    phases = tuple(Phase(end, edited(stage)) for stage, (end, _) in enumerate(script.phases))
    return replace(script, twins=edited(TWINS), phases=phases)


def _spare(script: Script, random: Random) -> int:
    """An element of the pool that is not in use, or else any."""
    return random.choice([u for u in range(len(script.block_of)) if u not in script.elements] or script.elements)


def _in_block(script: Script, u: int, block: int, optimum: Mask) -> Script:
    return replace(script, block_of=(*script.block_of[:u], block, *script.block_of[u + 1 :]), optimum=optimum)


def _stages_like(script: Script, stage: int, random: Random) -> Sequence[int]:
    later, every = range(stage, len(script.phases)), range(len(script.phases))
    return [stage] if stage == TWINS else random.choice([[stage], [stage], later, every])


def _yield_to(script: Script, rival: Rival, random: Random) -> Script:
    """The rival wins, or another element of its block takes its turn and shuts it out."""
    stages = _stages_like(script, rival.stage, random)
    if rival.pick is None:
        return _placed(script, stages, _picks(script, rival.stage)[rival.position][0], 0, None)
    u, part = rival.pick
    if random.random() < 0.4:
        block = script.block_of[u]
        u = random.choice([*members(script.blocks[block] & ~script.optimum), _spare(script, random)])
        script = _in_block(script, u, block, script.optimum & ~(1 << u))
    return _placed(script, stages, u, rival.position, part)


def _move_a_pick(script: Script, random: Random) -> Script:
    stage = random.randrange(TWINS, len(script.phases))
    picks = _picks(script, stage)
    parts = range(2 if stage == TWINS else min(script.schedule.parts, 2 + max((j for _, j in picks), default=0)))
    u, part = random.choice(picks) if picks and random.random() < 0.5 else (random.randrange(len(script.block_of)), 0)
    target = random.choice([None, part, part, *random.choices(parts, k=4)])
    return _placed(script, _stages_like(script, stage, random), u, random.randint(0, len(picks)), target)


def _move_a_phase(script: Script, random: Random) -> Script:
    """Cut a phase in two, or move or remove its end."""
    phases, k = list(script.phases), random.randrange(len(script.phases))
    begin, (end, picks) = phases[k - 1].end if k else 0, phases[k]
    if end in (script.schedule.avoided_steps, script.schedule.steps) or random.random() < 0.2:
        if end - begin < 2 or len(phases) == MOST_PHASES:
            return script
        phases.insert(k, Phase(random.randrange(begin + 1, end), picks))
        u, part = random.randrange(len(script.block_of)), random.randrange(min(script.schedule.parts, len(picks) + 1))
        position = random.randint(0, len(picks))
        return _placed(replace(script, phases=tuple(phases)), [k + random.randrange(2)], u, position, part)
    moved = end + round(random.gauss(0, 1 + script.schedule.steps / 25))
    phases[k : k + 1] = [Phase(moved, picks)] if begin < moved < phases[k + 1].end else []
    return replace(script, phases=tuple(phases))


def _move_an_element(script: Script, random: Random) -> Script:
    """Put an element, perhaps a new one, in some block, perhaps a new one, and perhaps in O."""
    u = random.choice([_spare(script, random), *random.choices(script.elements, k=2)])
    fresh = random.choice([b for b in range(max(script.shared, *script.blocks) + 2) if b not in script.blocks])
    block = random.choice([fresh, script.block_of[u], *random.choices(list(script.blocks), k=2)])
    optimum = script.optimum & ~(1 << u)
    if block == fresh or random.random() < 0.5:
        optimum = optimum & ~script.blocks.get(block, 0) | 1 << u
    return _in_block(script, u, block, optimum)


def _toggle_a_drop(script: Script, random: Random) -> Script:
    u = random.randrange(len(script.block_of))
    if u in script.drops:
        return replace(script, drops=tuple(v for v in script.drops if v != u))
    script = replace(script, drops=(*script.drops, u))
    return script if (u, 0) in script.twins else _placed(script, [TWINS], u, random.randrange(script.shared + 1), 0)
