"""What the terms of a closed form are worth at one point of a walk."""

from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

from reference.rationals import Q
from reference.sets import Mask

Entry: TypeAlias = tuple[int, int, int, Mask]  # (−estimate, u, its best part, that part as it then was)
Polynomial: TypeAlias = dict[int, int]  # a gain is Σ worth·(1−δ)^k over these k → worth, divided by the index's scale


class Weights(NamedTuple):
    """The counts of hits last. The estimates hold only until the walk advances."""

    tails: Q  # 1 − δ
    hits: Sequence[int]
    chain_hits: Sequence[Sequence[int]]
    scale: int  # of the estimates below
    error: int  # of any one gain
    terms: list[int]
    rest_of_chain: Sequence[Sequence[int]]  # [chain][link]: the sum from that link on
    alone: Sequence[int]  # u → g(u | ∅)
    ranking: list[Entry]  # an entry for each element, over ∅
    polynomials: dict[int, Polynomial]  # those of g(u | ∅), kept from step to step
