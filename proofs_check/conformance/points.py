"""The point y of someone else's greedy, with the parts of the step that is under way."""

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

from reference import Problem
from reference.extension.law import ByLaw
from reference.rationals import Q, common_denominator, rational
from reference.sets import Mask, members, union

from .reals import Polynomial, Real

BITS = 128  # after the point; it affects speed only
TABULATED_ELEMENTS = 10  # up to here, any objective is given a closed form


class Point(ABC):
    """With g(S) = F(e_S ∨ y). A Real that it gives must be used before the next advance."""

    def __init__(self, steps: int) -> None:
        self.q = 1 - Q(1, steps)
        self.parts: dict[int, Mask] = {}  # those that are not empty

    @abstractmethod
    def gain(self, u: int, part: int) -> Real:
        """g(u | T_part)."""

    @abstractmethod
    def value(self) -> Real:
        """F(y)."""

    def promising_parts(self, u: int) -> Iterable[int]:
        """Parts that are not empty, among them the one where u gains most."""
        return self.parts

    def add(self, u: int, part: int) -> None:
        self.parts[part] = self.parts.get(part, 0) | 1 << u

    def advance(self) -> None:
        """y ← y ⊕ δ·Σ e_T, and the parts are emptied."""
        self.parts = {}


def origin(problem: Problem, prefix: Mask, steps: int) -> Point:
    """y = 0, for f(· ∪ prefix)."""
    if not problem.form and problem.ground.size > TABULATED_ELEMENTS:
        return _ByOutcomes(ByLaw(problem.f).given(prefix), steps)
    terms = problem.form.terms if problem.form else _terms_of_table(problem)
    return _ByTerms({A: c for A, c in terms.items() if c and not A & prefix}, problem.ground.size, steps)


def _terms_of_table(problem: Problem) -> dict[Mask, Q]:
    """The c_A of f(S) = Σ c_A·[S ∩ A = ∅], by Möbius inversion over the complements."""
    everything = problem.ground.everything
    c = [problem.f(everything ^ A) for A in range(everything + 1)]
    for u in members(everything):
        c = [value - c[A ^ 1 << u] if A >> u & 1 else value for A, value in enumerate(c)]
    return dict(enumerate(c))


class _ByOutcomes(Point):
    def __init__(self, F: ByLaw, steps: int) -> None:
        super().__init__(steps)
        self._F, self._walk = F, F.walk(1 - self.q)
        self._gain = self._walk.gain()

    def gain(self, u: int, part: int) -> Real:
        return Real.of(rational(self._gain(u, self.parts.get(part, 0))), self.q)

    def value(self) -> Real:
        return Real.of(self._F(self._walk.vector()), self.q)

    def advance(self) -> None:
        self._walk.advance(self.parts.values())
        self._gain = self._walk.gain()
        super().advance()


class _ByTerms(Point):
    """R(y) misses A with probability q^k, where k counts the parts so far that met A.

    Meeting the set of term t is worth −c_t·q^k. Gains are kept as sums of integers near `scale` times that.
    """

    def __init__(self, terms: Mapping[Mask, Q], size: int, steps: int) -> None:
        super().__init__(steps)
        self._steps, self._denominator = steps, common_denominator(terms.values())
        self._scale = self._denominator << BITS
        self._sets, self._members = list(terms), [list(members(A)) for A in terms]
        self._worth = [int(-c * self._denominator) for c in terms.values()]
        self._hits = [0] * len(terms)
        self._powers = [1 << BITS]  # each is rounded down from the last. Old errors shrink by q, so all stay under N
        self._near = [worth << BITS for worth in self._worth]
        self._terms_of: list[list[int]] = [[] for _ in range(size)]
        for t, elements in enumerate(self._members):
            for u in elements:
                self._terms_of[u].append(t)
        self._neighbours = [union(self._sets[t] for t in own) for own in self._terms_of]
        self._errors = list(map(self._error, self._terms_of))
        self._begin_step()

    def _begin_step(self) -> None:
        self._alone = [sum(map(self._near.__getitem__, own)) for own in self._terms_of]
        self._beside: dict[int, list[int]] = defaultdict(self._alone.copy)  # part → u → gain
        self._met: list[int] = []
        self._known: dict[tuple[int, Mask], Real] = {}

    def gain(self, u: int, part: int) -> Real:
        S = self.parts.get(part, 0) & self._neighbours[u]
        if (u, S) not in self._known:
            near = self._beside[part][u] if S else self._alone[u]
            self._known[u, S] = self._real(near, self._errors[u], self._terms_of[u], S)
        return self._known[u, S]

    def value(self) -> Real:
        every = range(len(self._sets))
        return self._real(sum(self._near), self._error(every), every, 0, sign=-1)

    def promising_parts(self, u: int) -> Iterable[int]:
        least = max(gains[u] for gains in self._beside.values()) - 2 * self._errors[u]
        return [part for part, gains in self._beside.items() if gains[u] >= least]

    def add(self, u: int, part: int) -> None:
        gains, S, sets = self._beside[part], self.parts.get(part, 0), self._sets
        met = [t for t in self._terms_of[u] if not sets[t] & S]
        for t in met:
            lost = self._near[t]
            for v in self._members[t]:
                gains[v] -= lost
        self._met += met
        super().add(u, part)

    def advance(self) -> None:
        hits, powers = self._hits, self._powers
        for _ in self.parts:
            powers.append(powers[-1] * (self._steps - 1) // self._steps)
        for t in self._met:
            hits[t] += 1
            self._near[t] = self._worth[t] * powers[hits[t]]
        self._begin_step()
        super().advance()

    def _error(self, terms: Iterable[int]) -> int:
        return self._steps * sum(abs(self._worth[t]) for t in terms)

    def _real(self, near: int, error: int, terms: Sequence[int], S: Mask, sign: int = 1) -> Real:
        """The worth of those terms that S misses."""

        def expand() -> Polynomial:
            total: defaultdict[int, int] = defaultdict(int)
            for t in terms:
                if not self._sets[t] & S:
                    total[self._hits[t]] += self._worth[t]
            return {k: Q(sign * c, self._denominator) for k, c in total.items() if c}

        return Real(Q(sign * near - error, self._scale), Q(sign * near + error, self._scale), self.q, expand)
