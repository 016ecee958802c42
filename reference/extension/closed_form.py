"""F in closed form, for f(S) = Σ c_A·[S ∩ A = ∅].

R(y) misses A with probability Π(1 − y_S) over the sets S that meet A, so F is the same sum with
these products in place of the brackets.
"""

from collections import defaultdict
from collections.abc import Iterable
from functools import cache
from math import prod
from typing import Self

from reference.model.events import ClosedFormAnswer, Emit, silence
from reference.model.miss_form import MissForm
from reference.rationals import ONE, ZERO, Q, common_denominator
from reference.sets import Mask, members, union

from .enclosure import Coefficients, PowerSum
from .evaluator import Evaluator, Gain, Walk
from .vector import Vector

PRECISION = 96  # bits after the point; it affects speed only


class ClosedForm(Evaluator):
    def __init__(self, form: MissForm, emit: Emit = silence) -> None:
        self._form = form
        self._emit = emit

    def __call__(self, y: Vector) -> Q:
        value = self._sum(self._form.terms, y)
        self._emit(ClosedFormAnswer("value", union(y), None, value))
        return value

    def given(self, E: Mask) -> Self:
        return type(self)(MissForm((A, c) for A, c in self._form.terms.items() if not A & E), self._emit)

    def walk(self, delta: Q) -> Walk:
        return _PowerWalk(self._form, delta, self._emit)

    def better(self, y: Vector, z: Vector) -> Vector:
        moved = union(S for S in {*y, *z} if y[S] != z[S])
        affected = {A for u in members(moved) for A in self._form.holding[u]}
        (low_y, high_y), (low_z, high_z) = self._bounds(affected, y), self._bounds(affected, z)
        z_wins = low_z > high_y or (high_z > low_y and self._sum(affected, z) > self._sum(affected, y))
        self._emit(ClosedFormAnswer("comparison", moved, None, int(z_wins)))
        return z if z_wins else y

    def _sum(self, sets: Iterable[Mask], y: Vector) -> Q:
        # Terms that meet the same coordinates share a product, and most terms do.
        shared: defaultdict[tuple[Mask, ...], Q] = defaultdict(Q)
        for A in sets:
            shared[tuple(S for S in y if S & A)] += self._form.terms[A]
        return sum((c * prod((1 - y[S] for S in met), start=ONE) for met, c in shared.items() if c), ZERO)

    def _bounds(self, sets: Iterable[Mask], y: Vector) -> tuple[Q, Q]:
        """Bounds on 2^PRECISION times the sum of these terms."""

        @cache
        def tails(S: Mask) -> int:
            return int((y[S].denominator - y[S].numerator << PRECISION) // y[S].denominator)

        centre = radius = ZERO
        for A in sets:
            missed, met = 1 << PRECISION, [S for S in y if S & A]
            for S in met:  # each round loses under two units: one in the factor, one in the product
                missed = missed * tails(S) >> PRECISION
            centre += self._form.terms[A] * missed
            radius += abs(self._form.terms[A]) * 2 * len(met)
        return centre - radius, centre + radius


class _PowerWalk(Walk):
    """R(y) misses A with probability (1−δ)^k, where k counts the parts so far that met A."""

    def __init__(self, form: MissForm, delta: Q, emit: Emit) -> None:
        super().__init__(delta)
        self._emit = emit
        self._base = 1 - delta
        self._kept, self._out_of = int(self._base.numerator), int(self._base.denominator)
        self._exact_hits = PRECISION // (self._out_of.bit_length() - 1 or 1)  # no rounding until then
        self._scale = common_denominator(form.terms.values()) * self._out_of**self._exact_hits
        self._sets = list(form.terms)
        self._worth = [-c for c in form.terms.values()]  # what meeting A adds to f
        self._hits = [0] * len(self._sets)
        # scale·worth·(1−δ)^hits, rounded down at each hit. Old errors shrink by 1−δ, so they stay under 1/δ.
        self._rounded = [int(c * self._scale) for c in self._worth]
        number = {A: t for t, A in enumerate(self._sets)}
        self._terms_of = defaultdict(list, {u: [number[A] for A in sets] for u, sets in form.holding.items()})
        self._neighbours = defaultdict(int, {u: union(sets) for u, sets in form.holding.items()})

    def _include(self, T: Mask) -> None:
        for t in {t for u in members(T) for t in self._terms_of[u]}:
            self._hits[t] += 1
            self._rounded[t] = self._rounded[t] * self._kept // self._out_of

    def gain(self) -> Gain:
        hits, sets, neighbours = self._hits.copy(), self._sets, self._neighbours
        unrounded = max(hits, default=0) <= self._exact_hits

        @cache
        def answer(u: int, S: Mask) -> PowerSum | Q:
            terms = [t for t in self._terms_of[u] if not sets[t] & S] if S else self._terms_of[u]

            def expand() -> Coefficients:
                coefficients: dict[int, Q] = {}
                for t in terms:
                    coefficients[hits[t]] = coefficients.get(hits[t], ZERO) + self._worth[t]
                return coefficients

            low = sum(map(self._rounded.__getitem__, terms))
            high = low + len(terms) * self._out_of
            gain = Q(low, self._scale) if unrounded else PowerSum(low, high, self._scale, self._base, expand)
            self._emit(ClosedFormAnswer("gain", S, u, gain))
            return gain

        # Only elements that share a term with u change its gain.
        return lambda u, S: answer(u, S & neighbours[u])
