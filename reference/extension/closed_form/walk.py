"""The point of a continuous greedy. R(y) misses A with probability (1−δ)^k, where k counts the parts that met A.

Each term is kept as an integer close to its worth times that power, and each element's gain over ∅
as their sum. A step brings up to date only what its parts touched.
"""

from collections.abc import Sequence
from itertools import accumulate
from operator import mul

from reference.extension.evaluator import Walk
from reference.extension.vector import Vector
from reference.model.events import Emit
from reference.model.miss_form import FormIndex
from reference.rationals import Q
from reference.sets import Mask, members

from .coins import Coins, CoinVector
from .gains import PowerGains
from .weights import Polynomial, Weights


class PowerWalk(Walk):
    def __init__(self, index: FormIndex, base: Mask, delta: Q, emit: Emit, bits: int) -> None:
        super().__init__(delta)
        self._index, self._base, self._emit = index, base, emit
        self._tails = 1 - delta
        self._kept, self._out_of = int(self._tails.numerator), int(self._tails.denominator)
        exact_hits = bits // (self._out_of.bit_length() - 1 or 1)
        # Rounded up, so never to 0. None is rounded at first; old errors shrink by 1−δ, and stay under 1/δ.
        self._powers, self._exact_hits = [self._out_of**exact_hits], exact_hits
        self._hits = [0] * len(index.sets)
        self._chain_hits = [[0] * len(chain.sets) for chain in index.chains]
        self._rounded = [worth * self._powers[0] for worth in index.worth]
        self._rest_of_chain: list[Sequence[int]] = [()] * len(index.chains)
        self._alone = [0] * index.size
        self._ranking = [(0, u, 0, 0) for u in range(index.size)]
        self._polynomials: dict[int, Polynomial] = {}
        self._most_hits = 0
        self._touched: set[int] = set()
        self._touched_chains = set(range(len(index.chains)))
        self._stale = set(range(index.size))

    def _include(self, T: Mask) -> None:
        index, hits = self._index, self._hits
        elements = [u for u in members(T) if u < index.size]
        terms = set().union(*map(index.terms_of.__getitem__, elements))
        for t in terms:
            hits[t] += 1
        self._touched |= terms
        for c in set().union(*map(index.links_of.__getitem__, elements)):
            first, old = index.chains[c].first_meeting(T), self._chain_hits[c]
            self._chain_hits[c] = old[:first] + [k + 1 for k in old[first:]]
            self._touched_chains.add(c)

    def gain(self) -> PowerGains:
        self._refresh()
        error = 0 if self._most_hits <= self._exact_hits else self._index.heaviest * self._out_of
        weights = Weights(
            self._tails,
            self._hits.copy(),
            self._chain_hits.copy(),
            self._index.scale * self._powers[0],
            error,
            self._rounded,
            self._rest_of_chain,
            self._alone,
            self._ranking,
            self._polynomials,
        )
        return PowerGains(self._index, weights, self._base, self._emit)

    def vector(self) -> Vector:
        return CoinVector(Coins({self.delta: self._times.elements()}), {})

    def _refresh(self) -> None:
        index, hits, powers, rounded, stale = self._index, self._hits, self._powers, self._rounded, self._stale
        crowded = len(self._touched) > index.size  # then it is quicker to look at everything
        most = max(hits if crowded else map(hits.__getitem__, self._touched), default=0)
        self._most_hits = max([self._most_hits, most, *[self._chain_hits[c][-1] for c in self._touched_chains]])
        while len(powers) <= self._most_hits:
            powers.append(-(-powers[-1] * self._kept // self._out_of))
        worth = index.worth
        for t in self._touched:
            rounded[t] = worth[t] * powers[hits[t]]
        stale.update(*[range(index.size)] if crowded else map(index.elements.__getitem__, self._touched))
        for c in self._touched_chains:
            links = list(map(mul, index.chains[c].worth, map(powers.__getitem__, self._chain_hits[c])))
            self._rest_of_chain[c] = [*accumulate(reversed(links), initial=0)][::-1]
            stale.update(*index.chains[c].entering)
        rest, alone, ranking, pick_terms = self._rest_of_chain, self._alone, self._ranking, index.pick_terms
        for u in stale:
            gain = sum(pick_terms[u](rounded))
            if index.chains:
                gain += sum([rest[c][link] for c, link in index.links_of[u].items()])
            alone[u], ranking[u] = gain, (-gain, u, 0, 0)
        for u in stale & self._polynomials.keys():
            del self._polynomials[u]
        self._touched, self._touched_chains, self._stale = set(), set(), set()
