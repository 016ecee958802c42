"""The gains of g(S) = F(e_S ∨ y) at one point of a walk: estimated in integers, and exact on demand."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache, cached_property, lru_cache, partial

from reference.extension.enclosure import Coefficients, PowerSum
from reference.extension.evaluator import Score, SelfRankingGain
from reference.model.events import ClosedFormAnswer, Emit, silence
from reference.model.miss_form import FormIndex
from reference.rationals import Q
from reference.sets import Mask

from .split import IntegerSplit
from .weights import Polynomial, Weights


class PowerGains(SelfRankingGain):
    def __init__(self, index: FormIndex, weights: Weights, base: Mask, emit: Emit) -> None:
        self.index, self.weights, self._base, self._emit = index, weights, base, emit

    @cached_property
    def _remembered(self) -> Callable[[int, Mask], PowerSum | Q]:
        return cache(self.asked)

    @cached_property
    def _first_links(self) -> Callable[[Mask], list[int]]:
        return lru_cache(64)(lambda S: [chain.first_meeting(S) for chain in self.index.chains])

    def __call__(self, u: int, S: Mask) -> Score:
        return self._remembered(
            u, S if u >= self.index.size or self.index.links_of[u] else S & self.index.neighbours[u]
        )

    def asked(self, u: int, S: Mask, estimate: int | None = None) -> PowerSum | Q:
        """g(u | S), announced to the listeners."""
        gain = self.exact(u, S | self._base, estimate)
        self._emit(ClosedFormAnswer("gain", S, u, gain))
        return gain

    def announce(self, u: int, S: Mask, estimate: int) -> None:
        if self._emit is not silence:  # making the number costs more than ranking it did
            self.asked(u, S, estimate)

    def exact(self, u: int, S: Mask, estimate: int | None = None) -> PowerSum | Q:
        weights = self.weights
        estimate = self._estimate(u, S) if estimate is None else estimate
        if not weights.error:
            return Q(estimate, weights.scale)
        expand = partial(_coefficients, self.index, weights, u, S)
        return PowerSum(estimate - weights.error, estimate + weights.error, weights.scale, weights.tails, expand)

    def polynomial(self, u: int, S: Mask) -> Polynomial:
        """Equal polynomials show a tie without any long number."""
        if S & self.index.neighbours[u]:
            return _polynomial(self.index, self.weights, u, S)
        if u not in self.weights.polynomials:
            self.weights.polynomials[u] = _polynomial(self.index, self.weights, u, 0)
        return self.weights.polynomials[u]

    def best_pairs(
        self, parts: Sequence[Mask], fits: Callable[[int], bool], penalty: Mapping[int, Q]
    ) -> Iterator[tuple[int, int]] | None:
        if self._base or not self.weights.tails or not self.index.neighbours_always_cost:
            return None
        return iter(IntegerSplit(self, parts, fits, penalty))

    def _estimate(self, u: int, S: Mask) -> int:
        index, weights = self.index, self.weights
        if u >= index.size:
            return 0
        if not S & index.neighbours[u]:
            return weights.alone[u]
        sets, terms = index.sets, weights.terms
        total = sum([terms[t] for t in index.terms_of[u] if not sets[t] & S])
        if links := index.links_of[u]:
            met, rest = self._first_links(S), weights.rest_of_chain
            total += sum([rest[c][link] - rest[c][met[c]] for c, link in links.items() if link < met[c]])
        return total


def _polynomial(index: FormIndex, weights: Weights, u: int, S: Mask) -> Polynomial:
    worth: Polynomial = {}
    sets, hits = index.sets, weights.hits
    for t in index.terms_of[u]:
        if not sets[t] & S:
            worth[hits[t]] = worth.get(hits[t], 0) + index.worth[t]
    for c, link in index.links_of[u].items():
        chain, hits = index.chains[c], weights.chain_hits[c]
        for k in range(link, chain.first_meeting(S)):
            worth[hits[k]] = worth.get(hits[k], 0) + chain.worth[k]
    return worth


def _coefficients(index: FormIndex, weights: Weights, u: int, S: Mask) -> Coefficients:
    worth = _polynomial(index, weights, u, S) if u < index.size else {}
    return {k: Q(total, index.scale) for k, total in worth.items() if total}
