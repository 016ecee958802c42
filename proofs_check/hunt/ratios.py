"""Hunt for a poor ratio: anneal over scripts, and score the best by the real algorithm."""

from dataclasses import replace
from random import Random

from proofs_check.instances.hard.finds import Decisions, Find, rounded_up
from proofs_check.instances.hard.pattern import Pattern, Term
from proofs_check.instances.optimum import find_optimum
from reference.model.schedule import Schedule
from reference.rationals import Q
from reference.sets import mask_of, members

from .aims import AIMS
from .anneal import anneal
from .program import THOROUGH, Worst, worst_objective
from .script import Phase, Script

SCALE = 10**8  # weights become integers, far finer than the margin of a decision
FINALISTS = 2


def hunt_ratio(name: str, aim: str, script: Script, pool: int, tries: int, random: Random) -> Find | None:
    """Go on from this script, with up to `pool` elements in one copy."""
    spare = (script.shared,) * (pool - len(script.block_of))
    improving = list(anneal(replace(script, block_of=script.block_of + spare), AIMS[aim], tries, random))
    found = []
    for script, rough in improving[-FINALISTS:]:
        if worst := worst_objective(script, AIMS[aim], rough, THOROUGH):
            pattern = _pattern(script, worst)
            score = ratio_of(aim, pattern, script.schedule)
            found.append(Find(name, aim, score, script.schedule, pattern, _decisions(script)))
    return min(found, key=lambda find: find.score, default=None)


def ratio_of(aim: str, pattern: Pattern, schedule: Schedule) -> Q:
    """Were the optimum not proved, the best set found would stand in, and the true ratio be lower still."""
    problem = pattern.problem()
    O = pattern.optimum() or find_optimum(problem).set
    return rounded_up(AIMS[aim].measured(problem, schedule, O) / problem.f(O))


def _pattern(script: Script, worst: Worst) -> Pattern:
    terms = (Term(int(A), int(K), round(w * SCALE)) for (A, K), w in zip(worst.terms, worst.weights, strict=True))
    places = {u: script.block_of[u] for u in script.elements}
    return Pattern(places, tuple(sorted(t for t in terms if t.weight > 0)), None, script.copies, script.shared)


def _decisions(script: Script) -> Decisions:
    return Decisions(
        optimum=list(members(script.optimum)),
        twins=list(map(list, script.twins)),
        drops=list(script.drops),
        ends=[end for end, _ in script.phases],
        picks=[list(map(list, picks)) for _, picks in script.phases],
    )


def script_of(pattern: Pattern, made: Decisions, schedule: Schedule) -> Script:
    block_of = tuple(pattern.places.get(u, pattern.shared) for u in range(max(pattern.places) + 1))
    twins, *picks = (tuple((u, j) for u, j in stage) for stage in (made["twins"], *made["picks"]))
    phases, O = tuple(map(Phase, made["ends"], picks)), mask_of(made["optimum"])
    return Script(schedule, pattern.copies, pattern.shared, block_of, O, twins, tuple(made["drops"]), phases)
