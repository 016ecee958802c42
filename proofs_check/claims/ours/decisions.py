"""The proofs allow any best choice. We promise one run, ties included, whatever the evaluator."""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import compress, count, zip_longest

from proofs_check.proof import moments, plain
from proofs_check.proof.audited_run import EXHAUSTIVE_ELEMENTS, LONG, AuditedRun
from proofs_check.proof.claim import Claim
from proofs_check.proof.lines import Line, fact, line
from proofs_check.proof.trials import Specimen
from reference.algorithms.local_search import local_search
from reference.comparators.interlaced import exchange_parts
from reference.extension.evaluator import Score
from reference.model.events import Event, Move, Relaxed, Settled, Swap, silence
from reference.rationals import ONE, ZERO, Q
from reference.sets import Mask, members, union
from reference.solving.wiring import make_evaluator

OUR_DECISIONS = Claim(
    "our-decisions",
    "Ties and near ties",
    "Under each evaluator, every pick, swap and trade is the one that the manual's rules give in exact arithmetic.",
    "$f$ is submodular.",
    "reference/algorithms/best_pairs.py",
)
LITERAL = "A literal restatement of the rule scores every choice."
HAIR = Q(1, 10**200)


def _agree(formula: str, made: Sequence[plain.Pair], due: Sequence[plain.Pair]) -> Iterator[Line]:
    for one, other in zip_longest(made, due):
        sets = {name: 1 << pair[0] for name, pair in (("made", one), ("due", other)) if pair}
        yield fact(formula, one == other, LITERAL, False, **sets).conclusion()


@OUR_DECISIONS.at(moments.Searched)
def start_and_swaps(at: moments.Searched) -> Iterator[Line]:
    run, f, M = at.run, at.run.f, at.run.M
    due = plain.picks(lambda u, S: f(S | 1 << u) - f(S), M.everything, 2, lambda twin, _: M.independent(twin))
    start = max(plain.parts_of(due, 2), key=f)
    if at.twin_picks is None:
        start = _interlaced(run, start)
    else:
        yield from _agree("each pick of TwinGreedy is the best pair", at.twin_picks, due)
    yield fact("S_0 is the set that the start gives", at.start == start, LITERAL, not start, S_0=at.start, due=start)
    due, basis = plain.search(f, M.independent, run.n, M.rank, at.start, run.eta)
    yield from _agree("each swap is the best", [(swap.leaving, swap.entering) for swap in at.swaps], due)
    yield fact("Z is where the swaps lead", at.basis == basis, LITERAL, not basis, Z=at.basis, due=basis)


@OUR_DECISIONS.at(Specimen)
def swaps_from_any_start(at: Specimen) -> Iterator[Line]:
    """TwinGreedy leaves few swaps to make. A poor start leaves many, and ε can put the first on the threshold."""
    run, f, random = at.run, at.run.f, at.run.random("starts")
    for start in () if run.variant.is_knapsack else random.choices(list(compress(count(), at.plain.feasible)), k=3):
        due, _ = plain.search(f, run.M.independent, run.n, run.M.rank, start, ZERO)
        u, v = (1 << w & run.M.everything for w in due[0]) if due else (0, 0)
        edge = (f(start | v) + f(start ^ u) - 2 * f(start)) * run.M.rank / (f(start) or 1)
        for eps in HAIR, edge, edge + HAIR:
            heard: list[Event] = []
            local_search(run.M, f, start, eps, heard.append)
            made = [(event.leaving, event.entering) for event in heard if isinstance(event, Swap)]
            due, _ = plain.search(f, run.M.independent, run.n, run.M.rank, start, eps)
            yield from _agree("each swap is the best, from any start", made, due)


def _interlaced(run: AuditedRun, twin: Mask) -> Mask:
    """The best leaf of the tree. Which elements a part displaces is the solver's choice, if it is a lawful one."""
    f, M, level = run.f, run.M, [0]
    Z = plain.search(f, M.independent, run.n, M.rank, twin, run.eps)[1] & M.everything

    def children(G: Mask, among: Mask) -> list[Mask]:
        made = plain.picks(lambda u, S: f(G | S | 1 << u) - f(G | S), among, run.ell, lambda _, T: M.independent(T))
        parts = tuple(plain.parts_of(made, run.ell))
        sets = exchange_parts(M, G, parts)
        once = sum((G & ~S).bit_count() for S in sets) == union(G & ~S for S in sets).bit_count()
        spans = (S & ~G == T and S.bit_count() == M.rank_of(G | T) for S, T in zip(sets, parts, strict=True))
        return sets if once and all(spans) and all(map(M.independent, sets)) else []

    for depth in range(1, run.ell + 1):
        among = M.everything & ~(Z if 1000 * depth <= 559 * run.ell else 0)
        level = list(dict.fromkeys(child for G in level for child in children(G, among)))
    return max([Z, *level], key=f)


@OUR_DECISIONS.at(moments.Gained)
def picks_of_a_step(at: moments.Gained) -> Iterator[Line]:
    run, budget = at.run, at.step.greedy.budget
    if isinstance(at, moments.MatroidSplit | moments.KnapsackSplit) == run.is_small:
        return  # in a small run every step is checked, and in another the chosen steps
    among = budget.allowed if budget else run.ground.everything & ~at.step.avoided
    fits = cache(budget.fits) if budget else run.M.independent
    due = plain.picks(at.g.gain, among, run.ell, lambda _, T: fits(T), budget.weights if budget else None)
    yield from _agree("each pick of a Split is the best pair", at.picks, due)
    yield fact("the parts are what was picked", list(at.step.parts) == plain.parts_of(due, run.ell), LITERAL, not due)


@OUR_DECISIONS.at(moments.Changed)
def ends_kept(at: moments.Changed) -> Iterator[Line]:
    if isinstance(at, moments.Traded):
        due = at.move.ends[at.along(ZERO) > at.along(ONE)]
        yield fact("a trade keeps the better end, and raises u in a tie", at.after == due, LITERAL).conclusion()
    elif isinstance(at, moments.MatroidSettled | moments.KnapsackSettled):
        without = at.before.updated({1 << at.u: ZERO})
        due = without.updated({1 << at.u: Q(int(at.run.g0.plus(without.items()).gain(at.u, at.base) > 0))})
        yield fact("a lone element is kept only if it gains", at.after == due, LITERAL, u=1 << at.u).conclusion()


@OUR_DECISIONS.at(moments.RoundingEnded)
def order_of_the_rounding(at: moments.RoundingEnded) -> Iterator[Line]:
    run, due = at.run, plain.Rounding(x := at.y.marginals())
    if run.variant.is_knapsack:
        changes = due.under_budget(run.K.weights)
    elif len(x) <= EXHAUSTIVE_ELEMENTS and run.steps <= LONG:
        changes = due.under_matroid(run.M.independent, list(x))
    else:
        return
    for event in *at.changes, None:
        agrees = next(changes, None) == (event and _as_change(event))
        formula = "a rounding takes the elements in their order, and goes as far as the polytope allows"
        yield fact(formula, agrees, LITERAL, not at.changes).conclusion()
        if not event or not agrees:
            return
        x.update({u: event.vector[1 << u] for u in _as_change(event).elements})


def _as_change(event: Relaxed | Move | Settled) -> plain.Change:
    if isinstance(event, Move):
        ends = tuple((end[1 << event.u], end[1 << event.v]) for end in event.ends)
        return plain.Change("trade", (event.u, event.v), ends)
    return plain.Change("relax" if isinstance(event, Relaxed) else "settle", (event.element,))


@OUR_DECISIONS.at(Specimen)
def scores_are_exact(at: Specimen) -> Iterator[Line]:
    """Far along a walk, where a closed form only encloses its gains, they still tell numbers a hair apart."""
    run, random = at.run, at.run.random("scores")
    delta, base = Q(1, random.choice([3, 64, 1000, 10**6])), 1 << random.randrange(run.n) & random.getrandbits(run.n)
    F = make_evaluator(run.problem, "closed-form" if run.problem.form else "law", silence)
    walk, g = F.given(base).walk(delta), run.g0.plus([(base, ONE)])
    for _ in range(4):
        for _ in range(random.randint(1, 24)):
            T, U = random.getrandbits(run.n), random.getrandbits(run.n)
            walk.advance(parts := (T & ~base, U & ~T & ~base))
            g = g.plus((part, delta) for part in parts)
        gain = walk.gain()
        for u in members(run.ground.everything & ~base):
            S, weight = random.getrandbits(run.n) & ~(1 << u | base), Q(random.randint(1, 99), random.randint(1, 99))
            for score, true in (gain(u, S), g.gain(u, S)), (gain(u, S) / weight, g.gain(u, S) / weight):
                signs = [_sign(score - (true + nudge)) for nudge in (-ONE, -HAIR, ZERO, HAIR, ONE)]
                why = "Where its bounds do not decide, a score is computed in full."
                yield fact("a score compares as its exact value does", signs == [1, 1, 0, -1, -1], why, u=1 << u, S=S)


def _sign(score: Score) -> int:
    return (score > 0) - (score < 0)


@OUR_DECISIONS.at(moments.Gained)
def logged_gains(at: moments.Gained) -> Iterator[Line]:
    if isinstance(at, moments.MatroidSplit | moments.KnapsackSplit) and at.run.is_small:
        for _, S, u, answer in at.answers:
            if not isinstance(answer, Q | int):
                answer = sum((c * answer.base**k for k, c in answer.coefficients.items()), ZERO)
            if u is not None:
                why = "The checkers have arithmetic of their own."
                yield line("a gain from the closed form = g(u | S)", answer, "=", at.g.gain(u, S), why, u=1 << u, S=S)
