"""Numbers Σ c_k·(1−δ)^k, compared exactly but rarely computed in full.

At ε = 1/33 such a number has a million bits. Integer bounds decide nearly every comparison.
Where bounds overlap, equal coefficients show a tie at once, and only what is left is computed.
"""

from collections.abc import Callable, Mapping
from typing import TypeAlias

from reference.rationals import ZERO, Big, Q

Coefficients: TypeAlias = Mapping[int, Q]  # k → c_k


def polynomial_at(coefficients: Coefficients, base: Q) -> Q:
    """Σ c_k·base^k by Horner's rule, with one large gcd at the end."""
    if not coefficients:
        return ZERO
    exponents = sorted(coefficients, reverse=True)
    total, denominator, previous = ZERO, Big(1), exponents[0]
    for k in exponents:
        denominator *= base.denominator ** (previous - k)
        total = total * base.numerator ** (previous - k) + coefficients[k] * denominator
        previous = k
    return total / denominator * base**previous


class PowerSum:
    """low ≤ scale·Σ c_k·base^k ≤ high. Two of them compare only if base and scale agree."""

    __slots__ = ("_expand", "_expanded", "base", "high", "low", "scale")

    def __init__(self, low: int, high: int, scale: int, base: Q, expand: Callable[[], Coefficients]) -> None:
        self.low, self.high, self.scale, self.base = low, high, scale, base
        self._expand: Callable[[], Coefficients] | None = expand
        self._expanded: Coefficients = {}

    @property
    def coefficients(self) -> Coefficients:
        if self._expand:
            self._expanded, self._expand = self._expand(), None
        return self._expanded

    def __reduce__(self) -> tuple[object, ...]:
        return PowerSum, (self.low, self.high, self.scale, self.base, dict(self.coefficients).copy)

    def __sub__(self, amount: Q) -> "PowerSum":
        floor = int(amount.numerator * self.scale // amount.denominator)

        def expand() -> Coefficients:
            return {**self.coefficients, 0: self.coefficients.get(0, ZERO) - amount}

        return PowerSum(self.low - floor - 1, self.high - floor, self.scale, self.base, expand)

    def __truediv__(self, positive: Q) -> "PowerSum":
        top, bottom = int(positive.denominator), int(positive.numerator)

        def expand() -> Coefficients:
            return {k: c / positive for k, c in self.coefficients.items()}

        return PowerSum(self.low * top // bottom, -(-self.high * top // bottom), self.scale, self.base, expand)

    def __lt__(self, other: "PowerSum | int") -> bool:
        return self._compare(other) < 0

    def __gt__(self, other: "PowerSum | int") -> bool:
        return self._compare(other) > 0

    def __eq__(self, other: object) -> bool:
        return isinstance(other, PowerSum | int) and self._compare(other) == 0

    def _compare(self, other: "PowerSum | int") -> int:
        if isinstance(other, int):
            low = high = other * self.scale
        else:
            low, high = other.low, other.high
        if self.high < low:
            return -1
        if self.low > high:
            return 1
        mine = self.coefficients
        theirs = {0: Q(other)} if isinstance(other, int) else other.coefficients
        if mine == theirs:
            return 0
        gaps = {k: gap for k in {*mine, *theirs} if (gap := mine.get(k, ZERO) - theirs.get(k, ZERO))}
        lowest = min(gaps, default=0)
        difference = polynomial_at({k - lowest: gap for k, gap in gaps.items()}, self.base)
        return (difference > 0) - (difference < 0)
