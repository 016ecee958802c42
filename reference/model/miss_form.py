"""An objective as f(S) = Σ c_A·[S ∩ A = ∅]. The term A = ∅ is the constant.

Cut, coverage, facility location, diversity and modular objectives all have this form.
"""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from functools import cache, cached_property
from itertools import pairwise
from operator import itemgetter
from typing import NamedTuple, TypeAlias

from reference.errors import LimitError
from reference.rationals import ZERO, Q, common_denominator
from reference.sets import Mask, members, union

MAX_FORM_SIZE = 5_000_000
SHORTEST_CHAIN = 3

Term: TypeAlias = tuple[Mask, Q]
Picker: TypeAlias = Callable[[list[int]], Sequence[int]]


def well_hashed(S: Mask) -> Hashable:
    """A key for S. Python hashes an integer modulo 2^61 − 1, so wide masks collide in droves."""
    return S if (width := S.bit_length()) <= 256 else S.to_bytes(width // 8 + 1, "little")


class MissForm:
    """The terms (A, c_A), with like terms gathered.

    A client of a facility location gives nested sets, one after another. Such a chain is held by
    what each set adds to the last, so that it costs its length and not the square of that.
    """

    def __init__(self, terms: Iterable[Term]) -> None:
        gathered: dict[Hashable, Term] = {}
        for A, c in terms:
            like = gathered.get(key := well_hashed(A))
            gathered[key] = (A, like[1] + c if like else c)
        self._given: tuple[Mask, MissForm] = 0, self  # the last one asked for
        self.listed = [term for term in gathered.values() if term[1]]
        self.loose = [(A, c) for A, c in self.listed if A and not (c < 0 and A & A - 1)]
        runs: list[list[Term]] = []
        for A, c in self.listed:
            if c < 0 and A & A - 1:
                if not runs or runs[-1][-1][0] & ~A:
                    runs.append([])
                runs[-1].append((A, c))
        self.chains = [run for run in runs if len(run) >= SHORTEST_CHAIN]
        self.loose += (term for run in runs if len(run) < SHORTEST_CHAIN for term in run)
        self.size = sum(A.bit_count() for A, _ in [*self.loose, *(run[-1] for run in self.chains)])  # one pass's work
        if self.size > MAX_FORM_SIZE:
            raise LimitError(f"the closed form names over {MAX_FORM_SIZE:,} elements in its terms")

    def __call__(self, S: Mask) -> Q:
        return sum((c for A, c in self.listed if not A & S), ZERO)

    def given(self, G: Mask) -> "MissForm":
        """The form of f(· ∪ G)."""
        if G and self._given[0] != G:
            self._given = G, MissForm((A, c) for A, c in self.listed if not A & G)
        return self._given[1] if G else self

    @cached_property
    def terms(self) -> dict[Mask, Q]:
        return dict(self.listed)

    @cached_property
    def holding(self) -> Mapping[int, list[Mask]]:
        """u → the sets A that hold u, with every chain spelled out."""
        index = defaultdict(list)
        for A in self.terms:
            for u in members(A):
                index[u].append(A)
        return index

    @cached_property
    def index(self) -> "FormIndex":
        return FormIndex(self)


class Chain(NamedTuple):
    """Nested sets, smallest first."""

    sets: Sequence[Mask]
    entering: Sequence[tuple[int, ...]]  # what each set adds to the one before
    worth: Sequence[int]

    def first_meeting(self, S: Mask) -> int:
        """The position of the smallest set that meets S, or the length if none does."""
        return bisect_left(self.sets, True, key=lambda A: bool(A & S))


class FormIndex:
    """The form in integers, by element. The worth of a set is scale·(−c_A): what meeting it adds to f."""

    def __init__(self, form: MissForm) -> None:
        self.scale = common_denominator(c for _, c in form.listed)
        factor = cache(lambda denominator: self.scale // int(denominator))

        def unzipped(terms: Sequence[Term]) -> tuple[list[Mask], list[int]]:
            return [A for A, _ in terms], [-int(c.numerator) * factor(c.denominator) for _, c in terms]

        self.constant = -sum(unzipped([term for term in form.listed if not term[0]])[1])
        self.sets, self.worth = unzipped(form.loose)
        self.elements = [tuple(members(A)) for A in self.sets]
        self.chains = [
            Chain(sets, [tuple(members(B ^ A)) for A, B in pairwise([0, *sets])], worth)
            for sets, worth in map(unzipped, form.chains)
        ]
        self.size = max((A.bit_length() for A, _ in form.listed), default=0)  # later elements are in no term
        self.terms_of: list[list[int]] = [[] for _ in range(self.size)]
        for t, elements in enumerate(self.elements):
            for u in elements:
                self.terms_of[u].append(t)
        self.links_of: list[dict[int, int]] = [{} for _ in range(self.size)]  # chain → its first set that holds u
        for c, chain in enumerate(self.chains):
            for link, elements in enumerate(chain.entering):
                for u in elements:
                    self.links_of[u][c] = link

    @cached_property
    def neighbours(self) -> list[Mask]:
        """u → the elements that share a term with u. Only they can change its gain."""
        return [
            union([*(self.sets[t] for t in terms), *(self.chains[c].sets[-1] for c in links)])
            for terms, links in zip(self.terms_of, self.links_of, strict=True)
        ]

    @cached_property
    def pick_terms(self) -> list[Picker]:
        """u → what picks u's entries from a list that has one for each loose term."""
        return list(map(_picker, self.terms_of))

    @cached_property
    def heaviest(self) -> int:
        """At least the sum of |worth| over the terms of any one element."""
        loose = max((sum(abs(self.worth[t]) for t in terms) for terms in self.terms_of), default=0)
        return loose + sum(sum(chain.worth) for chain in self.chains)

    @cached_property
    def neighbours_always_cost(self) -> bool:
        """Is every term on several elements worth something? All the objectives of a file have that."""
        return all(worth > 0 for worth, elements in zip(self.worth, self.elements, strict=True) if len(elements) > 1)


def _picker(positions: Sequence[int]) -> Picker:
    if len(positions) > 1:
        return itemgetter(*positions)
    return itemgetter(slice(positions[0], positions[0] + 1) if positions else slice(0))  # a lone position gives no list
