"""Weighted pairs of elements, as a cut and a diversity list them."""

from collections.abc import Iterable

from reference.errors import InputError, listed, quoted
from reference.rationals import ONE, Q, exact, rational, short
from reference.sets import Ground, Label


def read_pair(ground: Ground, entry: object, what: str) -> tuple[int, int, Q]:
    fields = listed(entry)
    if len(fields) not in (2, 3):
        raise InputError(f"expected [u, v] or [u, v, weight], found {quoted(entry)}")
    weight = rational(fields[2]) if len(fields) == 3 else ONE
    if weight < 0:
        raise negative_pair(what, fields[0], fields[1], weight)
    return ground.index(fields[0]), ground.index(fields[1]), weight


def negative_pair(what: str, u: Label, v: Label, weight: Q) -> InputError:
    return InputError(
        f"the {what} ({quoted(u)}, {quoted(v)}) has the negative weight {short(weight)}, "
        "so the objective is not submodular"
    )


def write_pairs(ground: Ground, pairs: Iterable[tuple[int, int, Q]]) -> list[list[str | int]]:
    return [[ground.written(u), ground.written(v), exact(w)] for u, v, w in pairs]
