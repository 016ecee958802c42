"""Hold the answers that an independence oracle has given against the axioms of a matroid. It asks nothing new."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager

from reference.errors import BoundExceeded, InputError
from reference.sets import Ground, Mask, mask_of, members, transposed, union

from .events import Emit, Event, Query, silence
from .problem import Problem

MOST_ANSWERS = 50_000  # the first and the last of a run are kept
EFFORT = 2 * 10**9  # bits that the search for a fault may go through


@contextmanager
def watching_axioms(problem: Problem) -> Iterator[Emit]:
    """A listener for a run under a callable matroid. However the run ends, a broken axiom is what gets reported."""
    if problem.bound_constraint.document:
        yield silence
        return
    answers = _Answers()
    try:
        yield answers
    except (BoundExceeded, ArithmeticError, LookupError, StopIteration, ValueError) as error:
        if fault := answers.fault(problem.ground):
            raise not_a_matroid(fault) from None
        if isinstance(error, BoundExceeded):
            raise not_a_matroid(str(error)) from None
        raise
    if fault := answers.fault(problem.ground):
        raise not_a_matroid(fault)


def not_a_matroid(fault: str) -> InputError:
    return InputError(f"not a matroid: {fault}; for a budget, use Knapsack")


class _Answers:
    def __init__(self) -> None:
        self._first: dict[Mask, bool] = {}
        self._last: list[dict[Mask, bool]] = [{}, {}]

    def __call__(self, event: Event) -> None:
        if type(event) is Query and event.kind == "independence":
            if len(self._last[1]) >= MOST_ANSWERS // 4:
                self._last = [self._last[1], {}]
            kept = self._first if len(self._first) < MOST_ANSWERS // 2 else self._last[1]
            kept[event.set] = bool(event.answer)

    def fault(self, ground: Ground) -> str:
        answers = self._first | self._last[0] | self._last[1]
        accepted = _Family([S for S in answers if answers[S]], ground.size)
        refused = _Family([S for S in answers if not answers[S]], ground.size)

        def refused_subset(A: Mask) -> str:
            D = next(refused.named(refused.around(A)[0]), None)
            return "" if D is None else f"{ground.show(A)} is independent, but its subset {ground.show(D)} is not"

        for A in _spread(accepted.sets, EFFORT // (1 + ground.size * (len(answers) + 3000))):
            inside, one_outside = refused.around(A)
            if inside:
                return refused_subset(A)
            spanned = A | mask_of(u for u, holders in enumerate(refused.holding) if holders & one_outside)
            for B in accepted.named(accepted.around(spanned)[0] & accepted.larger_than(A.bit_count())):
                extended = (A | 1 << u for u in members(B & ~A) if answers.get(A | 1 << u))
                return refused_subset(next(extended, B)) or (
                    f"{ground.show(A)} is independent, but no element of the larger independent set "
                    f"{ground.show(B)} extends it"
                )
        return ""


class _Family:
    """Sets, indexed by element. Some of them are named by a mask over their positions."""

    def __init__(self, sets: Sequence[Mask], size: int) -> None:
        self.sets, self._everything = sets, (1 << size) - 1
        self.holding = _columns([members(S) for S in sets], size)
        self._of_size = _columns([[S.bit_count()] for S in sets], size + 1)

    def around(self, A: Mask) -> tuple[Mask, Mask]:
        """Those inside A, and those with just one element outside it."""
        once = twice = 0
        for u in members(self._everything & ~A):
            once, twice = once | self.holding[u], twice | once & self.holding[u]
        return (1 << len(self.sets)) - 1 & ~once, once & ~twice

    def larger_than(self, size: int) -> Mask:
        return union(self._of_size[size + 1 :])

    def named(self, positions: Mask) -> Iterator[Mask]:
        return map(self.sets.__getitem__, members(positions))


def _columns(rows: Sequence[Iterable[int]], width: int) -> list[Mask]:
    found = transposed(rows)
    return [found.get(column, 0) for column in range(width)]


def _spread(sets: Sequence[Mask], most: int) -> list[Mask]:
    """The first and the last, which come from scans of all elements, and others evenly between."""
    share = max(most // 3, 100)
    return list(dict.fromkeys([*sets[:share], *sets[-share:], *sets[:: len(sets) // share + 1]]))
