"""The checkers' own g_y(S) = F(e_S ∨ y). It shares no arithmetic with the evaluators that it judges.

Everything follows from one rule: adding a coin that shows T with probability p turns g(S) into
(1−p)·g(S) + p·g(S ∪ T). Numerators are integers over one denominator.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from functools import reduce

from reference.model.miss_form import MissForm
from reference.model.problem import Problem
from reference.rationals import ZERO, Big, Q, common_denominator
from reference.sets import Mask, SetFunction

TABLE_ELEMENTS = 8


class ValueGivenY(ABC):
    def __init__(self) -> None:
        self._values: dict[Mask, Q] = {}
        self._gains: dict[tuple[int, Mask], Q] = {}

    def __call__(self, S: Mask) -> Q:
        if S not in self._values:
            self._values[S] = self._value(S)
        return self._values[S]

    def gain(self, u: int, S: Mask) -> Q:
        if (u, S) not in self._gains:
            self._gains[u, S] = ZERO if S >> u & 1 else self._gain(u, S)
        return self._gains[u, S]

    def plus(self, coordinates: Iterable[tuple[Mask, Q]]) -> "ValueGivenY":
        """The function of y ⊕ these coordinates."""
        return reduce(lambda g, c: g._toss(c[0], c[1].numerator, c[1].denominator), coordinates, self)

    def _gain(self, u: int, S: Mask) -> Q:
        return self(S | 1 << u) - self(S)

    @abstractmethod
    def _value(self, S: Mask) -> Q: ...

    @abstractmethod
    def _toss(self, T: Mask, heads: int, out_of: int) -> "ValueGivenY": ...


def value_at_zero(problem: Problem, f: SetFunction) -> ValueGivenY:
    """g_0, which is f."""
    if problem.ground.size <= TABLE_ELEMENTS:
        return _Table(*_over_one_denominator([f(S) for S in range(1 << problem.ground.size)]))
    if form := problem.form:
        numerators, denominator = _over_one_denominator(list(form.terms.values()))
        return _Terms(form, dict(zip(form.terms, numerators, strict=True)), denominator)
    return _Mixture(f, {0: Big(1)}, 1)


def _over_one_denominator(values: Sequence[Q]) -> tuple[list[int], int]:
    denominator = Big(common_denominator(values))
    return [(value * denominator).numerator for value in values], denominator


class _Table(ValueGivenY):
    def __init__(self, table: Sequence[int], denominator: int) -> None:
        super().__init__()
        self._table, self._denominator = table, denominator

    def _value(self, S: Mask) -> Q:
        return Q(self._table[S], self._denominator)

    def _toss(self, T: Mask, heads: int, out_of: int) -> ValueGivenY:
        tails, table = out_of - heads, self._table
        return _Table([tails * x + heads * table[S | T] for S, x in enumerate(table)], self._denominator * out_of)


class _Terms(ValueGivenY):
    def __init__(self, form: MissForm, terms: Mapping[Mask, int], denominator: int) -> None:
        super().__init__()
        self._form, self._terms, self._denominator = form, terms, denominator

    def _value(self, S: Mask) -> Q:
        return Q(sum(c for A, c in self._terms.items() if not A & S), self._denominator)

    def _gain(self, u: int, S: Mask) -> Q:
        return Q(-sum(self._terms[A] for A in self._form.holding[u] if not A & S), self._denominator)

    def _toss(self, T: Mask, heads: int, out_of: int) -> ValueGivenY:
        tails = out_of - heads
        terms = {A: c * (tails if A & T else out_of) for A, c in self._terms.items()}
        return _Terms(self._form, terms, self._denominator * out_of)


class _Mixture(ValueGivenY):
    def __init__(self, f: SetFunction, weights: Mapping[Mask, int], denominator: int) -> None:
        super().__init__()
        self._f, self._weights, self._denominator = f, weights, denominator

    def _value(self, S: Mask) -> Q:
        return sum((weight * self._f(R | S) for R, weight in self._weights.items()), ZERO) / self._denominator

    def _toss(self, T: Mask, heads: int, out_of: int) -> ValueGivenY:
        weights: dict[Mask, int] = {}
        for R, weight in self._weights.items():
            for outcome, share in (R, out_of - heads), (R | T, heads):
                if share:
                    weights[outcome] = weights.get(outcome, 0) + weight * share
        return _Mixture(self._f, weights, self._denominator * out_of)
