"""Numbers Σ c_r·e^r with rational c_r and r, compared exactly.

Such a sum is zero only if every c_r is (Lindemann-Weierstrass). So equality is decided by the
coefficients, and any other comparison ends once the intervals are precise enough.
"""

from collections.abc import Mapping
from functools import lru_cache
from typing import TypeAlias

from reference.intervals import enclosed, endpoints, intervals
from reference.rationals import ONE, ZERO, Q


class ExpSum:
    """A finite sum, kept as {r: c_r}.

    >>> exp(Q(1, 2)) * exp(Q(-1, 2)) == 1, exp(Q(1)) < Q(2718282, 10**6)
    (True, True)
    """

    __slots__ = ("terms",)

    def __init__(self, terms: Mapping[Q, Q]) -> None:
        self.terms = {r: c for r, c in terms.items() if c}

    def __add__(self, other: "Real") -> "ExpSum":
        terms = dict(self.terms)
        for r, c in _terms(other).items():
            terms[r] = terms.get(r, ZERO) + c
        return ExpSum(terms)

    def __mul__(self, other: "Real") -> "ExpSum":
        if not isinstance(other, ExpSum):
            return ExpSum({r: c * other for r, c in self.terms.items()})
        shifted = (ExpSum({r + s: c * d for r, c in self.terms.items()}) for s, d in other.terms.items())
        return sum(shifted, ExpSum({}))

    __radd__, __rmul__ = __add__, __mul__

    def __sub__(self, other: "Real") -> "ExpSum":
        return self + other * -1

    def __rsub__(self, other: "Real") -> "ExpSum":
        return self * -1 + other

    def __eq__(self, other: object) -> bool:
        return isinstance(other, ExpSum | Q | int) and not (self - other).terms

    def __lt__(self, other: "Real") -> bool:
        return approximate(self - other) < 0

    def __gt__(self, other: "Real") -> bool:
        return approximate(self - other) > 0

    def __le__(self, other: "Real") -> bool:
        return not self > other

    def bounds(self, bits: int) -> tuple[Q, Q]:
        low = high = ZERO
        for r, c in self.terms.items():
            below, above = _exp_bounds(r, bits)
            # Coefficients can be long; cutting them outward keeps the sum short and the bounds true.
            low += (c * (below if c > 0 else above) * 2**bits) // 1
            high -= (-c * (above if c > 0 else below) * 2**bits) // 1
        return low / 2**bits, high / 2**bits


Real: TypeAlias = ExpSum | Q | int


def exp(r: Q | int) -> ExpSum:
    return ExpSum({Q(r): ONE})


def approximate(x: Real) -> Q:
    """A rational with the sign of x, equal to it if x is rational and within one part in 10^15 if not."""
    if not isinstance(x, ExpSum):
        return Q(x)
    if not any(x.terms):
        return x.terms.get(ZERO, ZERO)
    bits = 96
    while True:
        low, high = x.bounds(bits)
        if (high - low) * 10**15 < min(abs(low), abs(high)):
            return low
        bits *= 2


def _terms(x: Real) -> Mapping[Q, Q]:
    return x.terms if isinstance(x, ExpSum) else {ZERO: Q(x)}


@lru_cache(maxsize=10_000)
def _exp_bounds(r: Q, bits: int) -> tuple[Q, Q]:
    iv = intervals(bits)
    return endpoints(iv.exp(enclosed(iv, r)))
