"""An objective as f(S) = Σ c_A·[S ∩ A = ∅]. The term A = ∅ is the constant.

Cut, coverage, facility location, diversity and modular objectives all have this form.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from functools import cached_property

from reference.errors import LimitError
from reference.rationals import ZERO, Q
from reference.sets import Mask, members

MAX_FORM_SIZE = 5_000_000


class MissForm:
    """The terms (A, c_A), with like terms gathered."""

    def __init__(self, terms: Iterable[tuple[Mask, Q]]) -> None:
        gathered: defaultdict[Mask, Q] = defaultdict(Q)
        self.size = 0  # Σ |A|, which bounds the work of one pass
        for A, c in terms:
            self.size += A.bit_count() * (A not in gathered)
            if self.size > MAX_FORM_SIZE:
                raise LimitError(f"the closed form names over {MAX_FORM_SIZE:,} elements in its terms")
            gathered[A] += c
        self.terms = {A: c for A, c in gathered.items() if c}

    def __call__(self, S: Mask) -> Q:
        return sum((c for A, c in self.terms.items() if not A & S), ZERO)

    @cached_property
    def holding(self) -> Mapping[int, list[Mask]]:
        """u → the sets A that hold u."""
        index = defaultdict(list)
        for A in self.terms:
            for u in members(A):
                index[u].append(A)
        return index
