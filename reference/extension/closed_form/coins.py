"""A vector kept as the coins that it is made of, so that rounding need not touch them all at every move."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from functools import cached_property
from math import prod

from reference.extension.vector import Vector
from reference.rationals import ONE, ZERO, Q
from reference.sets import Mask, members, transposed


def fixed(number: Q, bits: int) -> int:
    """⌊2^bits·number⌋."""
    return int((number.numerator << bits) // number.denominator)


class Coins:
    """Independent coins, each of which draws a set. A set of coins is a mask over their positions."""

    def __init__(self, sets_by_chance: Mapping[Q, Iterable[Mask]]) -> None:
        self.sets: list[Mask] = []
        self.tails: list[Q] = []  # the distinct chances of not being drawn
        self._alike: list[Mask] = []
        self._tails_of: list[Q] = []
        self._powers: dict[tuple[int, int, int], int] = {}
        for chance, sets in sets_by_chance.items():
            first = len(self.sets)
            self.sets += sets
            self.tails.append(1 - chance)
            self._tails_of += self.tails[-1:] * (len(self.sets) - first)
            self._alike.append((1 << len(self.sets)) - (1 << first))
        self.holding = transposed([members(S) for S in self.sets])

    def counts(self, coins: Mask) -> tuple[int, ...]:
        """How many of these coins have each of the `tails`."""
        return tuple((coins & alike).bit_count() for alike in self._alike)

    def rounded_power(self, kind: int, count: int, bits: int) -> int:
        """⌊2^bits·tails^count⌋."""
        if (key := (kind, count, bits)) not in self._powers:
            self._powers[key] = fixed(self.tails[kind] ** count, bits)
        return self._powers[key]

    def same_as(self, other: "Coins") -> bool:
        return self is other or (self.sets, self._tails_of) == (other.sets, other._tails_of)

    def merged(self, without: Mask) -> dict[Mask, Q]:
        """The coordinates, once these elements are taken out of every set."""
        missing: defaultdict[Mask, Q] = defaultdict(lambda: ONE)
        for S, tails in zip(self.sets, self._tails_of, strict=True):
            missing[S & ~without] *= tails
        return {S: 1 - chance for S, chance in missing.items()}


class CoinVector(Vector):
    """The coins, without the `relaxed` elements, and one more coin for each element of `singles`."""

    def __init__(self, coins: Coins, singles: Mapping[int, Q], relaxed: Mask = 0) -> None:
        self.coins, self.singles, self.relaxed = coins, singles, relaxed

    @staticmethod
    def of(y: Vector) -> "CoinVector":
        if isinstance(y, CoinVector):
            return y
        by_chance = defaultdict(list)
        for S, p in y.items():
            if S & S - 1:
                by_chance[p].append(S)
        return CoinVector(Coins(by_chance), {S.bit_length() - 1: p for S, p in y.items() if not S & S - 1})

    @cached_property
    def _coordinates(self) -> dict[Mask, Q]:  # type: ignore[override]
        singles = Vector({1 << u: p for u, p in self.singles.items()})
        return dict(Vector(self.coins.merged(self.relaxed)).oplus(singles).items())

    def __getitem__(self, S: Mask) -> Q:
        return self.singles[S.bit_length() - 1] if self._is_relaxed_single(S) else super().__getitem__(S)

    def marginal(self, u: int) -> Q:
        counts = self.coins.counts(0 if self.relaxed >> u & 1 else self.coins.holding.get(u, 0))
        return 1 - prod(map(pow, self.coins.tails, counts), start=1 - self.singles.get(u, ZERO))

    def marginals(self) -> dict[int, Q]:
        return {u: x for u in sorted({*self.coins.holding, *self.singles}) if (x := self.marginal(u))}

    def relax(self, u: int) -> Vector:
        return CoinVector(self.coins, {**self.singles, u: self.marginal(u)}, self.relaxed | 1 << u)

    def updated(self, changes: Mapping[Mask, Q]) -> Vector:
        if not all(map(self._is_relaxed_single, changes)):
            return super().updated(changes)
        singles = {S.bit_length() - 1: p for S, p in changes.items()}
        return CoinVector(self.coins, {**self.singles, **singles}, self.relaxed)

    def _is_relaxed_single(self, S: Mask) -> bool:
        return bool(S & self.relaxed) and not S & S - 1
