"""The 0.305 − ε algorithm of Lemma 13 (Chen et al., NeurIPS 2024). A reconstruction from an outline."""

from collections.abc import Iterator

from reference.algorithms.local_search import local_search
from reference.algorithms.split import split
from reference.algorithms.twin_greedy import twin_greedy
from reference.extension.evaluator import gains_of
from reference.model.matroid import Matroid
from reference.rationals import ZERO, Q
from reference.sets import Mask, SetFunction, members

AVOID_UNTIL = Q(559, 1000)


def interlaced_start(M: Matroid, f: SetFunction, ell: int) -> Mask:
    """The best leaf of a tree of depth ℓ and degree ℓ, or the local optimum Z if that is better.

    Z is never worse than TwinGreedy's set, so f(O)/4 holds whatever the tree finds. No reported
    guarantee rests on more than that. The tree costs up to ℓ^ℓ Splits.
    """
    Z = local_search(M, f, twin_greedy(M, f), Q(1, ell))
    level = [0]
    for round_ in range(1, ell + 1):
        avoided = Z if round_ <= AVOID_UNTIL * ell else 0
        level = list(dict.fromkeys(child for G in level for child in _branches(M, f, G, avoided, ell)))
    return max([Z, *level], key=f)


def _branches(M: Matroid, f: SetFunction, G: Mask, avoided: Mask, ell: int) -> Iterator[Mask]:
    gain = gains_of(lambda S: f(S | G))
    parts = split(M, lambda u, S: ZERO if avoided >> u & 1 else gain(u, S), ell)
    yield from exchange_parts(M, G, parts)


def exchange_parts(M: Matroid, G: Mask, parts: tuple[Mask, ...]) -> list[Mask]:
    """For each part T_j, the set T_j ∪ G less what it displaces. No element of G is displaced twice.

    Such a choice exists by the Greene-Magnanti exchange theorem. It is a matroid partition of G
    into the removed sets, found by shortest augmenting paths in the duals of (M/T_j)|G.
    """
    needed = [G.bit_count() + T.bit_count() - M.rank_of(G | T) for T in parts]

    def removable(j: int, D: Mask) -> bool:  # independent in the dual: what is left still spans
        return M.rank_of(G & ~D | parts[j]) == G.bit_count() + parts[j].bit_count() - needed[j]

    removed = [0] * len(parts)
    for g in members(G):
        came_from: dict[int, tuple[int, int] | None] = {g: None}
        for u in (queue := [g]):
            others = [j for j in range(len(parts)) if needed[j] and not removed[j] >> u & 1]
            home = next((j for j in others if removable(j, removed[j] | 1 << u)), None)
            if home is not None:
                removed[home] |= 1 << u
                while step := came_from[u]:
                    removed[step[1]] ^= 1 << u | 1 << step[0]
                    u = step[0]
                break
            for j in others:
                for v in members(removed[j]):
                    if v not in came_from and removable(j, removed[j] ^ 1 << v | 1 << u):
                        came_from[v] = u, j
                        queue.append(v)
    return [G & ~D | T for D, T in zip(removed, parts, strict=True)]
