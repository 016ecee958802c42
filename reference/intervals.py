"""Rigorous intervals, for the numbers that are irrational or too long to write out."""

from functools import cache
from typing import Any, TypeAlias

from .rationals import Q

Interval: TypeAlias = Any  # mpmath ships no annotations
GUARD_BITS = 32


@cache
def intervals(bits: int) -> Any:
    """mpmath.iv at a fixed precision, with a wider `exp`. It is a copy, since the shared one is global state."""
    context, finer = _context(bits), _context(bits + GUARD_BITS)
    margin = 1 + context.mpf([-1, 1]) / 2 ** (bits - 1)

    def exp(x: Interval) -> Interval:
        # mpmath rounds an approximation outwards, which can still miss by a unit in the last place.
        low, high = endpoints(context.convert(x))
        below, above = finer.exp(enclosed(finer, low)), finer.exp(enclosed(finer, high))
        return context.make_mpf((below._mpi_[0], above._mpi_[1])) * margin

    context.exp = exp
    return context


def endpoints(interval: Interval) -> tuple[Q, Q]:
    """The ends of an mpmath interval, exactly."""
    if any(exponent and not mantissa for _, mantissa, exponent, _ in interval._mpi_):
        raise ArithmeticError("an interval is unbounded")
    low, high = ((-1) ** sign * mantissa * Q(2) ** exponent for sign, mantissa, exponent, _ in interval._mpi_)
    return low, high


def enclosed(iv: Any, r: Q) -> Interval:
    """An interval of the context `iv` that holds r."""
    return iv.mpf(int(r.numerator)) / int(r.denominator)


def _context(bits: int) -> Any:
    from mpmath.ctx_iv import MPIntervalContext  # slow to import, and a small run needs none

    context = MPIntervalContext()
    context.prec = bits
    return context
