"""Exact numbers: GMP rationals inside, Fraction at the surface, text in files."""

import numbers
import re
from collections.abc import Callable, Iterable
from decimal import Decimal
from fractions import Fraction
from operator import index
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

from .errors import InputError, LimitError, quoted

if TYPE_CHECKING:  # gmpy2 ships no annotations; its types behave as these do
    from math import lcm

    Q: TypeAlias = Fraction
    Big: TypeAlias = int
else:
    from gmpy2 import lcm
    from gmpy2 import mpq as Q
    from gmpy2 import mpz as Big

ZERO, ONE = Q(0), Q(1)

MAX_DIGITS = 20_000
MAX_COMPUTED_DIGITS = 20_000_000  # probabilities and values of F, which a run makes long
MAX_EXPONENT = 5_000

_PLAIN = re.compile(r"\d+(?:\.\d+)?", re.ASCII)
_DECIMAL = re.compile(r"([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:[eE]([+-]?\d+))?", re.ASCII)
_RATIO = re.compile(r"([+-]?\d+) */ *(\d+)", re.ASCII)


def rational(value: object, max_digits: int = MAX_DIGITS) -> Q:
    """Read a number exactly. A float stands for the shortest decimal that prints it.

    >>> print(rational(0.1), rational("2/6"), rational("7500."), rational("1e-3"))
    1/10 1/3 7500 1/1000
    """
    if type(value) is Q:
        return value
    if isinstance(value, str | float | Decimal):
        return _parse(str(value).strip(), max_digits)
    if type(value) is int:
        return Q(value)
    if (ratio := _as_ratio(value)) is not None:
        return ratio
    if isinstance(value, numbers.Number) and not isinstance(value, bool):
        return _parse(str(value).strip(), max_digits)
    raise InputError(f"expected a number, found {quoted(value)}")


def _as_ratio(value: Any) -> Q | None:
    """In Sage `numerator` is a method, and √2 has one too, which `index` refuses where `int` would cut it to 1."""
    integer: Callable[[Any], int] = int if isinstance(value, numbers.Rational) else index
    try:
        top, bottom = (integer(part() if callable(part) else part) for part in (value.numerator, value.denominator))
    except (AttributeError, TypeError):
        return None
    return None if isinstance(value, bool) else Q(top, bottom)


def _parse(text: str, max_digits: int) -> Q:
    if len(text) > max_digits:
        raise LimitError(f"a number of {len(text):,} digits is past the limit of {max_digits:,}")
    if _PLAIN.fullmatch(text):  # most numbers, and GMP reads them five times as fast
        return Q(text)
    if ratio := _RATIO.fullmatch(text):
        if not Big(ratio[2]):
            raise InputError(f"{quoted(text)} divides by zero")
        return Q(Big(ratio[1].lstrip("+")), Big(ratio[2]))
    decimal = _DECIMAL.fullmatch(text)
    if not decimal:
        raise InputError(f"{quoted(text)} is not a finite number; write it like 3, 0.25 or 1/4")
    sign, whole, places, power = decimal.groups("")
    exponent = Big(power.lstrip("+") or "0")
    if abs(exponent) > MAX_EXPONENT:
        raise LimitError(f"the exponent of {quoted(text)} is past the limit of ±{MAX_EXPONENT:,}")
    size = Big(whole + places) * Q(10) ** int(exponent - len(places))
    return -size if sign == "-" else size


def is_number(text: str) -> bool:
    return bool(_DECIMAL.fullmatch(text) or _RATIO.fullmatch(text))


def non_negative(value: object, what: str) -> Q:
    number = rational(value)
    if number < 0:
        raise InputError(f"{what} is negative ({short(number)})")
    return number


def whole(value: object, what: str) -> int:
    """Read a count: 0, 1, 2, ..."""
    number = non_negative(value, what)
    if number.denominator != 1:
        raise InputError(f"{what} must be a whole number, not {short(number)}")
    if number > 2**63:
        raise LimitError(f"{what} is past the limit of 2^63")
    return int(number)


def common_denominator(values: Iterable[Q]) -> int:
    denominator = Big(1)
    for other in {value.denominator for value in values}:
        denominator = lcm(denominator, other)
        if denominator.bit_length() > 10 * MAX_DIGITS:
            raise LimitError(f"the numbers' common denominator is past the limit of {10 * MAX_DIGITS:,} bits")
    return int(denominator)


class _LowestTerms(NamedTuple):
    numerator: int
    denominator: int


numbers.Rational.register(_LowestTerms)


def fraction(number: Q) -> Fraction:
    # Fraction(p, q) would take a gcd again, in quadratic time; a Rational it copies as it is.
    return Fraction(_LowestTerms(int(number.numerator), int(number.denominator)))  # type: ignore[call-overload,no-any-return]


def exact(number: Q | Fraction | int) -> str:
    """The text "p/q" or "p", at any length: Python's own conversion stops at 4,300 digits."""
    numerator, denominator = Big(number.numerator), Big(number.denominator)
    return f"{numerator!s}" if denominator == 1 else f"{numerator!s}/{denominator!s}"


def short(number: Q | Fraction | int, digits: int = 6) -> str:
    """A short decimal for people, cut towards zero so that a lower bound stays one.

    >>> short(Q(2, 3)), short(Q(-1, 8)), short(16777217), short(Q(1, 10**9))
    ('0.666666', '-0.125', '16777217', '1e-9')
    """
    top, bottom = abs(Big(number.numerator)), Big(number.denominator)
    if not top:
        return "0"
    shift = digits + 18 - (top.bit_length() - bottom.bit_length()) * 30103 // 100000
    figures = str(top * Big(10) ** shift // bottom if shift >= 0 else top // (bottom * Big(10) ** -shift))
    before_point = len(figures) - shift
    sign = "-" if number < 0 else ""
    if not -5 < before_point <= 15:
        return f"{sign}{(figures[0] + '.' + figures[1:digits]).rstrip('0').rstrip('.')}e{before_point - 1}"
    kept = figures[: max(digits, before_point + 2 * (before_point >= digits))]
    return sign + format(Decimal(f"{kept}e{before_point - len(kept)}"), "f").rstrip("0").rstrip(".")
