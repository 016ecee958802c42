"""Every element's estimated gain over every part of a Split, kept up to date only once someone asks."""

from reference.model.miss_form import FormIndex

from .weights import Weights


class GainsOverParts:
    """A set of parts is a mask over their positions."""

    def __init__(self, index: FormIndex, weights: Weights, parts: int) -> None:
        self._index, self._weights, self._count = index, weights, parts
        self.picks: list[tuple[int, int]] = []  # (element, part), not yet taken into account
        self._gains: list[list[int]] = []  # [part][element]

    def estimates(self, u: int) -> list[int]:
        if not self._gains:
            self._gains = [list(self._weights.alone) for _ in range(self._count)]
            self._meeting = [0] * len(self._index.sets)  # term → the parts that meet it
            self._first_met = [[len(chain.sets) for chain in self._index.chains] for _ in range(self._count)]
        while self.picks:
            self._take(*self.picks.pop())
        return [gains[u] for gains in self._gains]

    def meet_every_term(self, u: int) -> bool:
        every = (1 << self._count) - 1
        return not self._index.links_of[u] and all(self._meeting[t] == every for t in self._index.terms_of[u])

    def unlike(self, u: int, j: int) -> int:
        """The parts that may meet other terms of u than part j does."""
        unlike = ~(1 << j) if self._index.links_of[u] else 0
        for parts in self._index.pick_terms[u](self._meeting):
            unlike |= ~parts if parts >> j & 1 else parts
        return unlike

    def _take(self, u: int, j: int) -> None:
        index, gains, meeting, first_met = self._index, self._gains[j], self._meeting, self._first_met[j]
        for t in index.terms_of[u]:
            if not meeting[t] >> j & 1:
                meeting[t] |= 1 << j
                worth = self._weights.terms[t]
                for v in index.elements[t]:
                    gains[v] -= worth
        for c, link in index.links_of[u].items():
            if link < (before := first_met[c]):
                first_met[c], rest = link, self._weights.rest_of_chain[c]
                for k, entering in enumerate(index.chains[c].entering[:before]):
                    lost = rest[k if k > link else link] - rest[before]
                    for v in entering:
                        gains[v] -= lost
