"""Every statement of the paper as a claim with checks, grouped as the paper groups them."""

from collections.abc import Iterable, Mapping

from proofs_check.proof.claim import DEFINED, Claim
from reference.errors import unknown

from . import (
    extension,
    greedy_shape,
    greedy_value,
    knapsack_greedy,
    knapsack_prefix,
    local_search,
    main_matroid,
    rounding,
    sharp,
    split,
)
from .ours import OURS


def _position(claim: Claim) -> tuple[int, str]:
    number = claim.id.rpartition("-")[2]
    return (int(number), "") if number.isdigit() else (100 - (number == "matroid"), number)


CLAIMS = {claim.id: claim for claim in sorted(DEFINED.values(), key=_position) if not claim.is_ours}
AUDITED = CLAIMS | OURS


def claims_named(ids: Iterable[str], among: Mapping[str, Claim] = CLAIMS) -> list[Claim]:
    """Look claims up by id. "Lemma 15" and "15" will do for "lemma-15"."""
    by_number = {key.rpartition("-")[2]: key for key in CLAIMS}
    keys = [by_number.get(given, given.lower().replace(" ", "-")) for given in ids]
    for key in keys:
        if key not in among:
            raise unknown("claim", key, among)
    return [among[key] for key in keys]


def is_about_knapsacks(claim: Claim) -> bool:
    """Does only the knapsack theorem need it?"""
    return "knapsack" in claim.code + claim.id or claim.code.endswith("constructions.py")


def cited_beneath(claim: Claim) -> list[str]:
    """The ids of the cited results that this claim rests on, itself included."""
    beneath = {key for used in claim.uses for key in cited_beneath(CLAIMS[used])}
    return [key for key in CLAIMS if key in beneath or (key == claim.id and claim.cited)]
