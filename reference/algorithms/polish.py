"""Polishing an answer. This is ours, and no part of the paper: it never lowers f, so the guarantee stands."""

from reference.extension.evaluator import gains_of
from reference.model.rule import Rule
from reference.sets import Mask, SetFunction, members


def would_gain(rule: Rule, f: SetFunction, size: int, S: Mask) -> list[int]:
    """The elements that fit beside S and raise f, best first."""
    gain = gains_of(f)
    gains = {v: gain(v, S) for v in members((1 << size) - 1 & ~S)} if S.bit_count() < rule.most_elements else {}
    return sorted((v for v in gains if gains[v] > 0 and rule.fits(S | 1 << v)), key=lambda v: -gains[v])


def polish(rule: Rule, f: SetFunction, size: int, S: Mask) -> Mask:
    """Add the best element while one gains; else drop or swap the first for which that gains; and again."""
    while True:
        if additions := would_gain(rule, f, size, S):
            S |= 1 << additions[0]
        elif (better := _dropped_or_swapped(rule, f, size, S)) is not None:
            S = better
        else:
            return S


def _dropped_or_swapped(rule: Rule, f: SetFunction, size: int, S: Mask) -> Mask | None:
    gain = gains_of(f)
    for u in members(S):
        rest = S ^ 1 << u
        if (loss := gain(u, rest)) < 0:
            return rest
        gains = {v: gain(v, rest) for v in members((1 << size) - 1 & ~S)}
        for v in sorted((v for v in gains if gains[v] > loss), key=lambda v: -gains[v]):
            if rule.fits(rest | 1 << v):
                return rest | 1 << v
    return None
