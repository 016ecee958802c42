"""Rigorous intervals, for the numbers that are irrational or too long to write out."""

from functools import cache
from typing import Any, TypeAlias

from mpmath.ctx_iv import MPIntervalContext

from .rationals import Q

Interval: TypeAlias = Any  # mpmath ships no annotations


@cache
def intervals(bits: int) -> Any:
    """mpmath.iv at a fixed precision. A copy of our own, since the shared one is global state."""
    context = MPIntervalContext()
    context.prec = bits
    return context


def endpoints(interval: Interval) -> tuple[Q, Q]:
    """The ends of an mpmath interval, exactly."""
    low, high = ((-1) ** sign * mantissa * Q(2) ** exponent for sign, mantissa, exponent, _ in interval._mpi_)
    return low, high


def enclosed(iv: Any, r: Q) -> Interval:
    """An interval of the context `iv` that holds r."""
    return iv.mpf(int(r.numerator)) / int(r.denominator)
