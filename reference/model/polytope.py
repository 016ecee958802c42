"""The matroid polytope P(M) = {x ≥ 0 : x(A) ≤ r(A) for every A}, exactly and in polynomial time."""

from collections.abc import Mapping
from functools import cache
from typing import Protocol, TypeAlias

from reference.errors import BoundExceeded
from reference.rationals import ONE, ZERO, Q
from reference.sets import Mask, mask_of, members, union

from .matroid import LaminarFamily, Matroid

Point: TypeAlias = Mapping[int, Q]  # element → coordinate; an absent element is at 0


def mass(x: Point, A: Mask) -> Q:
    return sum((value for u, value in x.items() if A >> u & 1), ZERO)


class Polytope(Protocol):
    def violated_set(self, x: Point) -> Mask:
        """A set with x(A) > r(A), or ∅ if x lies in the polytope."""

    def step(self, x: Point, u: int, v: int) -> Q:
        """The largest t for which x + t·(e_u − e_v) stays in the polytope."""

    def tight_set(self, x: Point, u: int) -> Mask:
        """The smallest set around u with x(A) = r(A), up to integral elements. One must exist."""


def polytope(M: Matroid, support: Mask) -> Polytope:
    """P(M), for points that are zero outside `support`."""
    return OraclePolytope(M, support) if M.family is None else LaminarPolytope(M.family)


class LaminarPolytope:
    """The direct route: the family lists every constraint."""

    def __init__(self, family: LaminarFamily) -> None:
        self._family = sorted(family, key=lambda entry: entry[0].bit_count())

    def violated_set(self, x: Point) -> Mask:
        return next((A for A, capacity in self._family if mass(x, A) > capacity), 0)

    def step(self, x: Point, u: int, v: int) -> Q:
        room = (capacity - mass(x, A) for A, capacity in self._family if A >> u & 1 and not A >> v & 1)
        return min(1 - x[u], x[v], *room)

    def tight_set(self, x: Point, u: int) -> Mask:
        return next(A for A, capacity in self._family if A >> u & 1 and mass(x, A) == capacity)


class OraclePolytope:
    """Any matroid, through its oracle: push and relabel over a convex combination of bases.

    x lies in P(M) exactly when some combination covers it. The combination is kept from one
    question to the next, so a small move costs a few pushes. docs/algorithms.md has the proof
    and the bound on the work.
    """

    def __init__(self, M: Matroid, support: Mask) -> None:
        self._independent = cache(M.independent)
        self._elements = list(members(support))
        basis = M.extend(0, self._elements)
        self._shares = {basis: ONE}
        self._covered = {u: ONE if basis >> u & 1 else ZERO for u in self._elements}

    def violated_set(self, x: Point) -> Mask:
        return self._reach(mask_of(self._cover(x)))

    def step(self, x: Point, u: int, v: int) -> Q:
        # A violated set holds u and not v, so going back by the worst violation mends them all.
        t = min(1 - x[u], x[v])
        return t - sum(self._cover({**x, u: x[u] + t, v: x[v] - t}).values(), ZERO)

    def tight_set(self, x: Point, u: int) -> Mask:
        self._cover(x)
        return self._reach(1 << u)

    def _can_replace(self, basis: Mask, leaving: int, entering: int) -> bool:
        return self._independent(basis ^ 1 << leaving | 1 << entering)

    def _reach(self, A: Mask) -> Mask:
        """Close A under exchanges. Every basis then spans A, so the combination is tight on it."""
        queue = list(members(A))
        for s in queue:
            for basis in self._shares:
                if not basis >> s & 1:
                    found = [t for t in members(basis & ~A) if self._can_replace(basis, t, s)]
                    A |= mask_of(found)
                    queue += found
        return A

    def _cover(self, x: Point) -> dict[int, Q]:
        """Cover as much of x as can be. What stays short sums to the largest x(A) − r(A)."""
        wanted = {u: x.get(u, ZERO) for u in self._elements}
        levels = [mask_of(self._elements)]  # an element with cover to spare stays on level 0
        while True:
            short = mask_of(u for u in self._elements if self._covered[u] < wanted[u])
            alive = levels[: levels.index(0)] if 0 in levels else levels  # nothing crosses an empty level
            if not short & union(alive):
                return {u: wanted[u] - self._covered[u] for u in members(short)}
            height = max(h for h, level in enumerate(alive) if level & short)
            s = next(members(levels[height] & short))
            if height:
                self._push(s, wanted, levels[height - 1])
            if self._covered[s] < wanted[s]:
                if height > len(self._elements):
                    raise BoundExceeded("the search of the polytope needs more levels than there are elements")
                if height + 1 == len(levels):
                    levels.append(0)
                levels[height] ^= 1 << s
                levels[height + 1] |= 1 << s

    def _push(self, s: int, wanted: Point, below: Mask) -> None:
        """Exchange s into one basis after another, for an element one level below it."""
        for basis in [basis for basis in self._shares if not basis >> s & 1]:
            donors = sorted(members(basis & below), key=lambda t: self._covered[t] <= wanted[t])
            t = next((t for t in donors if self._can_replace(basis, t, s)), None)
            if t is None:
                continue
            amount = min(self._shares[basis], wanted[s] - self._covered[s])
            exchanged = basis ^ 1 << t | 1 << s
            self._shares[exchanged] = self._shares.get(exchanged, ZERO) + amount
            self._shares[basis] -= amount
            if not self._shares[basis]:
                del self._shares[basis]
            self._covered[s] += amount
            self._covered[t] -= amount
            if self._covered[s] == wanted[s]:
                return
