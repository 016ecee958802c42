"""Linear forms in the objective, evaluated in floats on many terms at once.

The objective is a weighted sum of terms [S meets A]·[S misses K], where K has at most one element.
Each is non-negative and submodular, and equals [S misses K] − [S misses A ∪ K].
"""

from collections.abc import Iterable
from typing import Any, TypeAlias

import numpy as np

from reference.sets import Mask, members

from .script import Script, parts_of

Array: TypeAlias = Any  # of numpy
Terms: TypeAlias = Array  # one row (A, K) for each term
Summand: TypeAlias = tuple[float, int, Mask]  # c·F(e_S ∨ y^step), as (c, step, S)

_SET_BITS = 40  # a set and a step share one 64-bit key
_SET = (1 << _SET_BITS) - 1
_WIDTH = 6  # no form has more summands


class Forms:
    """Sums of c·F(e_S ∨ y^step) along a script. A value that many of them share is computed once."""

    def __init__(self, script: Script, coefficients: Array, keys: Array) -> None:
        self._script, self._coefficients, self._keys = script, coefficients, keys
        self._distinct, where = np.unique(keys, return_inverse=True)
        self._where = where.reshape(keys.shape)

    @classmethod
    def of(cls, script: Script, sums: Iterable[Iterable[Summand]]) -> "Forms":
        rows = [[*summands, *[(0.0, 0, 0)] * _WIDTH][:_WIDTH] for summands in sums]
        table = np.array(rows, dtype=float).reshape(-1, _WIDTH, 3)  # a float holds 53 bits exactly
        steps, sets = table[:, :, 1].astype(np.int64), table[:, :, 2].astype(np.int64)
        return cls(script, table[:, :, 0], steps << _SET_BITS | sets)

    def __len__(self) -> int:
        return len(self._keys)

    def __getitem__(self, rows: Array) -> "Forms":
        return Forms(self._script, self._coefficients[rows], self._keys[rows])

    def __add__(self, other: "Forms") -> "Forms":
        coefficients = np.vstack([self._coefficients, other._coefficients])
        return Forms(self._script, coefficients, np.vstack([self._keys, other._keys]))

    def matrix(self, terms: Terms) -> Array:
        """The value of each form on each term."""
        return np.einsum("rk,rkt->rt", self._coefficients, self._values(terms)[self._where])

    def at(self, terms: Terms, weights: Array) -> Array:
        """The value of each form on one objective."""
        return (self._coefficients * (self._values(terms) @ weights)[self._where]).sum(axis=1)

    def mixed(self, multipliers: Array, terms: Terms) -> Array:
        """The value of one combination of the forms on each term."""
        mix = np.bincount(self._where.ravel(), (multipliers[:, None] * self._coefficients).ravel())
        return mix @ self._values(terms)

    def _values(self, terms: Terms) -> Array:
        return self._missed(terms[:, 1]) - self._missed(terms[:, 0] | terms[:, 1])

    def _missed(self, sets: Array) -> Array:
        """The chance that S ∪ R(y^step) misses each set: 1 − δ for every part so far that meets it."""
        steps, which = np.unique(self._distinct >> _SET_BITS, return_inverse=True)
        hits, begin = np.zeros((len(steps), len(sets))), 0
        for end, picks in self._script.phases:
            met = (np.array(parts_of(picks), dtype=np.int64)[:, None] & sets != 0).sum(axis=0)
            hits += np.outer(steps.clip(begin, end) - begin, met)
            begin = end
        chance = (1 - 1 / self._script.schedule.steps) ** hits
        return chance[which] * ((self._distinct & _SET)[:, None] & sets == 0)


def best_roundings(script: Script, terms: Terms, weights: Array, count: int) -> list[Mask]:
    """The most valuable independent sets of elements that the greedy picks. Any rounding returns such a set."""
    halves: list[Array] = [np.zeros(1, np.int64), np.zeros(1, np.int64)]
    for block in script.blocks.values():
        halves.sort(key=len)
        halves[0] = (halves[0][:, None] | [0, *(1 << u for u in members(block & script.picked))]).ravel()
    # A set misses X if both its halves do, so one product of matrices values them all.
    missed = np.concatenate([terms[:, 1], terms[:, 0] | terms[:, 1]])
    left, right = ((half[:, None] & missed == 0).astype(float) for half in halves)
    values = (left * np.concatenate([weights, -weights])) @ right.T
    rows = np.argsort(-values.max(axis=1), kind="stable")[:count]
    return list(map(int, halves[0][rows] | halves[1][values[rows].argmax(axis=1)]))


def neighbours(terms: Terms, elements: list[int]) -> Terms:
    """The terms one change away from these, and all those whose A is a single element."""
    bits = np.array([0, *(1 << u for u in elements)])
    A, K = terms[:, :1], terms[:, 1:]
    keys = []
    for meets, misses in (A ^ bits, K), (A, bits), (A | K, bits), (bits[:, None], bits):
        keys.append(((meets & ~misses) << 6 | np.searchsorted(bits, misses)).ravel())
    distinct = np.unique(np.concatenate(keys))
    distinct = distinct[distinct >> 6 != 0]
    return np.stack([distinct >> 6, bits[distinct & 63]], axis=1)
