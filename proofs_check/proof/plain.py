"""The rules of docs/algorithms.md, restated the slow and literal way. They share no code with the solver."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple, TypeAlias

from reference.rationals import ONE, ZERO, Q
from reference.sets import Mask, SetFunction, mask_of, members, subsets

Feasible: TypeAlias = Callable[[Mask], bool]
Pair: TypeAlias = tuple[int, int]


def picks(
    gain: Callable[[int, Mask], Q],
    among: Mask,
    parts: int,
    admits: Callable[[Mask, Mask], bool],
    weights: Sequence[Q] | None = None,
) -> list[Pair]:
    """The (element, part) pairs of a Split or of TwinGreedy. `admits` sees the part and the union, both grown."""
    grown, taken, made = [0] * parts, 0, list[Pair]()
    while True:
        ranked = [
            (not weight, rise / (weight or 1), -u, -j)
            for u in members(among & ~taken)
            for weight in [weights[u] if weights else ONE]
            for j, part in enumerate(grown)
            if part not in grown[:j] and admits(part | 1 << u, taken | 1 << u) and (rise := gain(u, part)) > 0
        ]
        if not ranked:
            return made
        u, j = (-index for index in max(ranked)[2:])
        grown[j], taken = grown[j] | 1 << u, taken | 1 << u
        made.append((u, j))


def parts_of(made: Sequence[Pair], count: int) -> list[Mask]:
    return [mask_of(u for u, j in made if j == part) for part in range(count)]


def search(f: SetFunction, independent: Feasible, n: int, rank: int, start: Mask, eps: Q) -> tuple[list[Pair], Mask]:
    """The swaps of local search, and the basis that they reach. The dummies are numbered from n."""
    real = (1 << n) - 1
    S, made = start | mask_of(range(n, n + rank - start.bit_count())), list[Pair]()
    while True:
        ranked = [
            (score, -u, -v)
            for u in members(S)
            for v in members((1 << n + rank) - 1 & ~S)
            if (score := f((S | 1 << v) & real) + f((S ^ 1 << u) & real) - 2 * f(S & real)) > 0
            and score * rank >= eps * f(start)
            and independent((S ^ 1 << u | 1 << v) & real)
        ]
        if not ranked:
            return made, S
        u, v = (-index for index in max(ranked)[1:])
        S ^= 1 << u | 1 << v
        made.append((u, v))


def room(x: Mapping[int, Q], independent: Feasible) -> dict[Mask, Q]:
    """A → rank(A) − x(A), for every set A of the elements of x."""
    basis, left = {0: 0}, {0: ZERO}
    for A in filter(None, subsets(mask_of(x))):
        u = A.bit_length() - 1
        smaller = A ^ 1 << u
        grows = independent(basis[smaller] | 1 << u)
        basis[A], left[A] = basis[smaller] | grows << u, left[smaller] + int(grows) - x[u]
    return left


class Change(NamedTuple):
    """What a rounding does next. The ends of a trade are values of (x_u, x_v): with u raised, and with v."""

    kind: str
    elements: tuple[int, ...]
    ends: tuple[tuple[Q, Q], ...] = ()


class Rounding:
    """The changes that a rounding must make. Whoever follows it keeps `x` up to date."""

    def __init__(self, x: dict[int, Q]) -> None:
        self.x, self._relaxed = x, set[int]()

    def under_budget(self, w: Sequence[Q]) -> Iterator[Change]:
        x = self.x
        yield from self._settled(u for u in x if not w[u])
        while len(block := self._fractional(x)) >= 2:
            u, v = self._pair(block)
            yield from self._relaxing(u, v)
            up, down = (min((1 - x[a]) * w[a], x[b] * w[b]) for a, b in ((u, v), (v, u)))
            yield Change("trade", (u, v), tuple((x[u] + t / w[u], x[v] - t / w[v]) for t in (up, -down)))
        yield from self._settled(x)

    def under_matroid(self, independent: Feasible, block: Iterable[int]) -> Iterator[Change]:
        x = self.x
        while len(block := self._fractional(block)) >= 2:
            u, v = self._pair(block)
            yield from self._relaxing(u, v)
            left = room(x, independent)
            up, down = (
                min(x[b], *(left[A] for A in left if A >> a & 1 and not A >> b & 1)) for a, b in ((u, v), (v, u))
            )
            ends = tuple((x[u] + t, x[v] - t) for t in (up, -down))
            yield Change("trade", (u, v), ends)
            if self._fractional([u, v]) == [u, v]:
                raised, left = u if (x[u], x[v]) == ends[0] else v, room(x, independent)
                tight = min((A for A in left if A >> raised & 1 and not left[A]), key=int.bit_count)
                first, block = sorted(([a for a in block if tight >> a & 1 == side] for side in (1, 0)), key=len)
                yield from self.under_matroid(independent, first)
        yield from self._settled(block)

    def _fractional(self, among: Iterable[int]) -> list[int]:
        return sorted(u for u in among if 0 < self.x[u] < 1)

    def _pair(self, block: Sequence[int]) -> list[int]:
        return sorted(sorted(block, key=lambda u: (u not in self._relaxed, u))[:2])

    def _relaxing(self, *elements: int) -> Iterator[Change]:
        yield from (Change("relax", (u,)) for u in elements if u not in self._relaxed)
        self._relaxed.update(elements)

    def _settled(self, among: Iterable[int]) -> Iterator[Change]:
        for u in self._fractional(among):
            yield from self._relaxing(u)
            yield Change("settle", (u,))


def best_independent(worth: Mapping[int, Q], independent: Feasible) -> Q:
    S = 0
    for u in sorted(worth, key=worth.__getitem__, reverse=True):
        S |= (worth[u] > 0 and independent(S | 1 << u)) << u
    return sum((worth[u] for u in members(S)), ZERO)


def best_fractional(worth: Mapping[int, Q], w: Sequence[Q], budget: Q) -> tuple[Q, Q]:
    """The fractional knapsack by its dual: the least value, and the lowest price of weight that attains it."""
    prices = {ZERO, *(worth[u] / w[u] for u in worth if w[u] and worth[u] > 0)}
    values = {p: p * budget + sum((max(ZERO, worth[u] - p * w[u]) for u in worth), ZERO) for p in prices}
    price = min(prices, key=lambda p: (values[p], p))
    return values[price], price
