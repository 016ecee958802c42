"""Values of F, and comparisons of two vectors, from the terms of the closed form."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from math import prod
from typing import Self, TypeAlias, cast

from reference.extension.enclosure import polynomial_at
from reference.extension.evaluator import Evaluator, Walk
from reference.extension.vector import Vector
from reference.model.events import ClosedFormAnswer, Emit, silence
from reference.model.miss_form import MissForm
from reference.rationals import ONE, ZERO, Q
from reference.sets import Mask, mask_of, members, union

from .coins import Coins, CoinVector, fixed
from .walk import PowerWalk

PRECISION = 96

# The worth of the terms that meet these singles, by how many coins of each chance they meet.
Gathered: TypeAlias = dict[Mask, Counter[tuple[int, ...]]]


class ClosedForm(Evaluator):
    """The extension of f(· ∪ base). Its estimates have `bits` after the point, which affects speed only."""

    def __init__(self, form: MissForm, emit: Emit = silence, base: Mask = 0, bits: int | None = None) -> None:
        self._form, self._index, self._emit, self._base = form, form.index, emit, base
        self._bits = PRECISION if bits is None else bits

    def __call__(self, y: Vector) -> Q:
        vector, index = CoinVector.of(y), self._index
        gathered = self._gather(vector, mask_of(vector.singles), self._base, range(index.size))
        missed = sum((_missing(vector, A) * _exactly(vector.coins, worth) for A, worth in gathered.items()), ZERO)
        value = (index.constant - missed) / index.scale
        self._emit(ClosedFormAnswer("value", union(y), None, value))
        return value

    def given(self, E: Mask) -> Self:
        return type(self)(self._form, self._emit, self._base | E, self._bits)

    def walk(self, delta: Q) -> Walk:
        return PowerWalk(self._index, self._base, delta, self._emit, self._bits)

    def gains_of_f(self) -> Callable[[int, Mask], Q]:
        """The gains at y = 0, which are those of f itself. Nothing is rounded there."""
        gains = PowerWalk(self._index, self._base, ONE, self._emit, self._bits).gain()
        return cast("Callable[[int, Mask], Q]", gains.asked)

    def for_rounding(self, y: Vector) -> Vector:
        return CoinVector.of(y)

    def better(self, y: Vector, z: Vector) -> Vector:
        first, second = CoinVector.of(y), CoinVector.of(z)
        if first.relaxed != second.relaxed or not first.coins.same_as(second.coins):
            return super().better(y, z)
        moved = [u for u in {*first.singles, *second.singles} if first.singles.get(u, 0) != second.singles.get(u, 0)]
        z_wins = self._rises(first, second, moved)
        self._emit(ClosedFormAnswer("comparison", mask_of(moved), None, int(z_wins)))
        return z if z_wins else y

    def _rises(self, y: CoinVector, z: CoinVector, moved: list[int]) -> bool:
        """Is F(z) > F(y)? They differ only in the singles that moved. Bounds decide, unless they hold 0."""
        still = {u: x for u, x in y.singles.items() if x and u not in moved}
        certain = mask_of(u for u in still if still[u] == 1)
        gathered = self._gather(y, mask_of([*still, *moved]), self._base | certain, moved)
        rise = {A: change for A in gathered if (change := _missing(y, A) - _missing(z, A))}
        centre = radius = 0
        for A, change in rise.items():
            estimate, error = _roughly(y.coins, gathered[A], self._bits)
            centre += estimate * fixed(change, self._bits)
            radius += (error << self._bits) + abs(estimate)  # |change| ≤ 1, and it was rounded by under a unit
        if abs(centre) > radius:
            return centre > 0
        return sum((change * _exactly(y.coins, gathered[A]) for A, change in rise.items()), ZERO) > 0

    def _gather(self, y: CoinVector, singles: Mask, certain: Mask, holding_one_of: Iterable[int]) -> Gathered:
        """Terms that meet a certain element are never missed, and are left out."""
        coins_of = {u: coins for u, coins in y.coins.holding.items() if not y.relaxed >> u & 1}
        by_coins: Counter[tuple[Mask, Mask]] = Counter()
        for chain in self._chains(holding_one_of):
            coins = 0
            for A, entering, worth in chain:
                if A & certain:
                    break
                for u in entering:
                    coins |= coins_of.get(u, 0)
                by_coins[A & singles, coins] += worth
        gathered: Gathered = defaultdict(Counter)
        for (A, coins), worth in by_coins.items():
            gathered[A][y.coins.counts(coins)] += worth
        return gathered

    def _chains(self, holding_one_of: Iterable[int]) -> Iterator[Iterable[tuple[Mask, tuple[int, ...], int]]]:
        """A loose term is a chain of one."""
        index = self._index
        elements = [u for u in holding_one_of if u < index.size]
        for t in {t for u in elements for t in index.terms_of[u]}:
            yield [(index.sets[t], index.elements[t], index.worth[t])]
        for c in {c for u in elements for c in index.links_of[u]}:
            yield zip(*index.chains[c], strict=True)


def _missing(y: CoinVector, A: Mask) -> Q:
    return prod((1 - y.singles.get(u, ZERO) for u in members(A)), start=ONE)


def _exactly(coins: Coins, worth: Counter[tuple[int, ...]]) -> Q:
    """Σ worth·Π tails^count."""
    if len(coins.tails) == 1:
        return polynomial_at({count: Q(total) for (count,), total in worth.items()}, coins.tails[0])
    return sum((total * prod(map(pow, coins.tails, counts), start=ONE) for counts, total in worth.items()), ZERO)


def _roughly(coins: Coins, worth: Counter[tuple[int, ...]], bits: int) -> tuple[int, int]:
    """2^bits times the same sum, and a bound on the error."""
    total = error = 0
    for counts, amount in worth.items():
        missed = 1 << bits
        for kind, count in enumerate(counts):
            if count:  # each round loses under two units: one in the factor, one in the product
                missed = missed * coins.rounded_power(kind, count, bits) >> bits
                error += 2 * abs(amount)
        total += amount * missed
    return total, error
