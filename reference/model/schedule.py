"""The numbers that govern a run."""

from dataclasses import dataclass, replace
from math import floor

from reference.rationals import Q

SWITCH_TIME = Q(372, 1000)


@dataclass(frozen=True)
class Schedule:
    """The paper ties all of these to one ε. The proofs need no such tie (docs/guarantee.md).

    >>> schedule = Schedule.paper(4)
    >>> schedule.steps, schedule.avoided_steps, schedule.max_prefix
    (64, 23, 16)
    """

    parts: int  # ℓ, in each Split
    steps: int  # N, of the continuous greedy
    search_eps: Q  # η: a swap must score (η/r)·f(S₀)
    max_prefix: int  # K, the most elements that the enumeration guesses
    t_s: Q = SWITCH_TIME

    @staticmethod
    def paper(ell: int, t_s: Q = SWITCH_TIME) -> "Schedule":
        """The paper's own, for ε = 1/ℓ."""
        return Schedule(ell, ell**3, Q(1, ell), ell**2, t_s)

    @property
    def eps(self) -> Q:
        """1/ℓ. Under a knapsack it is also the share of the budget that is kept for the rounding."""
        return Q(1, self.parts)

    @property
    def delta(self) -> Q:
        return Q(1, self.steps)

    @property
    def avoided_steps(self) -> int:
        """s: Z is avoided in steps 1 to s."""
        return int(floor(self.t_s * self.steps))

    @property
    def is_papers(self) -> bool:
        """Is this the paper's schedule, up to another switch time or shorter prefixes?"""
        paper = Schedule.paper(self.parts, self.t_s)
        return self == replace(paper, max_prefix=min(self.max_prefix, paper.max_prefix))
