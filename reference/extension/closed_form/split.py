"""The picks of `best_pairs` under a matroid, found on integer estimates. Exact gains decide wherever two are close."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from heapq import heapify, heappop, heappush
from typing import TYPE_CHECKING

from reference.extension.evaluator import Score
from reference.rationals import Q
from reference.sets import Mask

from .over_parts import GainsOverParts
from .weights import Entry

if TYPE_CHECKING:
    from .gains import PowerGains


class IntegerSplit:
    """As in `best_pairs`, an old score is an upper bound, and only the leader is scored again."""

    def __init__(
        self, gains: "PowerGains", parts: Sequence[Mask], fits: Callable[[int], bool], penalty: Mapping[int, Q]
    ) -> None:
        self._gains, self._index, self._weights = gains, gains.index, gains.weights
        self._parts, self._fits, self._penalty = parts, fits, penalty
        self._charge = {u: int(amount * gains.weights.scale) for u, amount in penalty.items()}
        self._window = 2 * (gains.weights.error + bool(penalty))  # estimates further apart are in the true order
        self._queue = gains.weights.ranking.copy()
        for u, charge in self._charge.items():
            if u < len(self._queue):
                self._queue[u] = self._queue[u][0] + charge, u, 0, 0
        heapify(self._queue)
        self._leaders: list[Entry] = []  # taken from the queue and in exact order, the best last
        self._floor = 0  # an entry beyond this is worse than all of them
        self._over_parts = GainsOverParts(gains.index, gains.weights, len(parts))

    def __iter__(self) -> Iterator[tuple[int, int]]:
        parts, window = self._parts, self._window
        while self._queue or self._leaders:
            old = self._pop()
            loss, u, j, S = old
            if -loss <= window and not self._exact(old) > 0:
                return
            if not self._fits(u):
                continue
            new = old if parts[j] == S else self._rescored(u)
            if new is None:
                continue
            if new is not old or not S:
                self._gains.announce(u, new[3], self._charge.get(u, 0) - new[0])
            if new is old or (new[0] <= loss + window and self._is_as_good(new, old)):
                self._over_parts.picks.append((u, new[2]))
                yield u, new[2]
            elif new[0] < window:
                self._push(new)

    def _pop(self) -> Entry:
        queue, leaders = self._queue, self._leaders
        if not leaders:
            leader = heappop(queue)
            if not (self._window and queue and queue[0][0] <= leader[0] + self._window):
                return leader
            leaders.append(leader)
            while queue and queue[0][0] <= leaders[-1][0] + self._window:
                leaders.append(heappop(queue))
            self._floor = leaders[-1][0] + self._window
            if not self._all_tie(leaders):
                leaders.sort(key=lambda entry: entry[1])
                leaders.sort(key=self._exact, reverse=True)
            leaders.reverse()
        return leaders.pop()

    def _push(self, entry: Entry) -> None:
        heappush(self._queue, entry)
        while self._leaders and entry[0] <= self._floor:  # it belongs among them
            heappush(self._queue, self._leaders.pop())

    def _all_tie(self, entries: Sequence[Entry]) -> bool:
        if entries[0][0] != entries[-1][0] or not self._penalty.keys().isdisjoint([entry[1] for entry in entries]):
            return False
        first, *others = [self._gains.polynomial(u, S) for _, u, _, S in entries]
        return others.count(first) == len(others)

    def _exact(self, entry: Entry) -> Score:
        loss, u, _, S = entry
        gain = self._gains.exact(u, S, self._charge.get(u, 0) - loss)
        return gain - self._penalty[u] if u in self._penalty else gain

    def _is_as_good(self, new: Entry, old: Entry) -> bool:
        return not (new[3] ^ old[3]) & self._index.neighbours[new[1]] or not self._exact(new) < self._exact(old)

    def _rescored(self, u: int) -> Entry | None:
        """u's best part, or None if every term of u is met in every part."""
        parts, charge, neighbours = self._parts, self._charge.get(u, 0), self._index.neighbours[u]
        for j, part in enumerate(parts):
            if not part & neighbours:
                return charge - self._weights.alone[u], u, j, part
        estimates = self._over_parts.estimates(u)
        j = estimates.index(best := max(estimates))
        if not best and self._over_parts.meet_every_term(u):
            return None
        least = best - self._window
        if self._window and sum([estimate >= least for estimate in estimates]) > 1:
            unlike = self._over_parts.unlike(u, j)
            if close := [k for k, estimate in enumerate(estimates) if estimate >= least and unlike >> k & 1]:
                j = self._exactly_best(u, sorted([j, *close]), estimates)
        return charge - estimates[j], u, j, parts[j]

    def _exactly_best(self, u: int, close: Sequence[int], estimates: Sequence[int]) -> int:
        first, *others = [self._gains.polynomial(u, self._parts[j]) for j in close]
        if others.count(first) == len(others):
            return close[0]
        return max(close, key=lambda j: self._gains.exact(u, self._parts[j], estimates[j]))
