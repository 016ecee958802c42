"""Hunt for a tight case of any line of a claim: change a small instance, audit it, and keep what is no looser."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from hashlib import sha256
from random import Random

from proofs_check.auditing.jobs import Job
from proofs_check.auditing.runner import audit_job
from proofs_check.instances.hard.finds import Find, rounded_up
from proofs_check.instances.hard.pattern import Pattern, Term
from reference.model.schedule import Schedule
from reference.rationals import ONE, Q
from reference.sets import mask_of

MOST_ELEMENTS = 6  # the audit ranges over all their sets
VIOLATED = -ONE  # the score of a counterexample


def slacks(claim: str, pattern: Pattern, schedule: Schedule) -> dict[str, Q]:
    """The least relative slack of each line of the claim, as the audit measures it."""
    findings, _ = audit_job({claim}, Job("a find", pattern.problem(), schedule, chosen_steps=2))
    least = {formula: VIOLATED if t.violations else t.tightness for (_, formula), t in findings.tallies.items()}
    return {formula: slack for formula, slack in least.items() if slack is not None}


def hunt_lines(claim: str, known: Mapping[str, Q], schedule: Schedule, tries: int, random: Random) -> Iterator[Find]:
    """The instances that beat the `known` slack of a line. Each line keeps its best, and any try may improve it."""
    best: dict[str, tuple[Q, Pattern]] = {}
    for k in range(tries):
        open_lines = [formula for formula in known if formula in best and best[formula][0] > 0]
        if not open_lines or k < tries // 10:
            pattern = _fresh(random)
        else:
            pattern = _changed(best[random.choice(open_lines)][1], random)
        for formula, slack in slacks(claim, pattern, schedule).items():
            if formula not in best or slack <= best[formula][0]:
                best[formula] = slack, pattern
    for formula, (slack, pattern) in best.items():
        if rounded_up(slack) < known.get(formula, 0):
            yield Find(f"{claim}-{_slug(formula)}", f"{claim}: {formula}", rounded_up(slack), schedule, pattern)


def _slug(formula: str) -> str:
    return sha256(formula.encode()).hexdigest()[:4]


def _fresh(random: Random) -> Pattern:
    size = random.randint(2, MOST_ELEMENTS)
    terms = tuple(_term(size, random) for _ in range(size + 2))
    return Pattern({u: random.randint(0, 3) for u in range(size)}, terms, random.choice([None, random.randint(4, 16)]))


def _term(size: int, random: Random) -> Term:
    u, *others = random.sample(range(size), size)
    return Term(mask_of(others[: random.choice([1, 1, 2, size])]), random.choice([0, 1 << u]), random.randint(1, 100))


def _changed(pattern: Pattern, random: Random) -> Pattern:
    """One change, and with even chances more, since a tight case often needs two numbers to move together."""
    size, terms = len(pattern.places), list(pattern.terms)
    k, u = random.randrange(len(terms)), random.randrange(size)
    meets, misses, weight = terms[k]
    match random.randrange(8):
        case 0 | 1 | 2:
            terms[k] = Term(meets, misses, max(1, weight + round(random.gauss(0, random.choice([2, 10, 40])))))
        case 3:
            terms[k] = Term(meets ^ 1 << u, misses & ~(1 << u), weight)
        case 4:
            terms = terms[:k] + terms[k + 1 :] or terms
        case 5:
            terms.append(_term(size, random))
        case 6:
            u = random.randrange(min(size + 1, MOST_ELEMENTS))
            pattern = replace(pattern, places={**pattern.places, u: random.randint(0, 4)})
        case 7 if pattern.budget:
            pattern = replace(pattern, budget=max(1, pattern.budget + random.randint(-3, 3)))
    pattern = replace(pattern, terms=tuple(terms))
    return _changed(pattern, random) if random.random() < 0.5 else pattern
