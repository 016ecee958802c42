"""Dummy elements (Lemma 12): worth nothing, they fill any independent set up to a basis."""

from reference.model.matroid import Matroid
from reference.sets import Mask, SetFunction


def with_dummies(M: Matroid, f: SetFunction) -> tuple[Matroid, SetFunction]:
    """(M̄, f̄), with rank(M) dummies numbered after the real elements."""
    real, rank = M.everything, M.rank
    padded = Matroid(M.size + rank, lambda S: S.bit_count() <= rank and M.independent(S & real))
    return padded, lambda S: f(S & real)


def pad(M: Matroid, S: Mask) -> Mask:
    """Fill the independent set S of real elements up to a basis, with the lowest dummies."""
    return S | ((1 << M.rank - S.bit_count()) - 1) << M.size
