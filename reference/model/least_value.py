"""Is a closed form ever negative? Its terms on two or more elements must be ≤ 0, as those of a file are.

Share each term's worth out among its elements. A set earns at least the shares of its members, so
f(S) ≥ f(∅) + the negative totals. The best sharing makes that exact, and is a maximum flow; a
rough one is usually enough, and far quicker.
"""

from collections.abc import Iterator
from heapq import heappush, heapreplace

from reference.sets import Mask, mask_of

from .miss_form import FormIndex, MissForm

BALANCING_ROUNDS = 6
FINE = 840 * 2**20  # small sets share evenly without a remainder


def suspects(form: MissForm) -> Iterator[Mask]:
    """Sets to try. If f is negative anywhere, it is on one of them."""
    index = form.index
    empty = index.constant + sum(-worth for worth in index.worth) - sum(sum(chain.worth) for chain in index.chains)
    for shares, scale in _sharings(index):
        if empty * scale + sum(min(0, share) for share in shares) >= 0:
            return
        yield from (mask_of(u for u, share in enumerate(shares) if share < 0), (1 << index.size) - 1)
    yield minimiser(form)


def _sharings(index: FormIndex) -> Iterator[tuple[list[int], int]]:
    yield _evenly(index), FINE
    yield from ((shares, 1) for shares in _to_the_poorest(index))


def _evenly(index: FormIndex) -> list[int]:
    shares = [0] * index.size
    for elements, worth in zip(index.elements, index.worth, strict=True):
        for u in elements:
            shares[u] += worth * FINE // len(elements)
    for chain in index.chains:
        each = 0
        for A, entering, worth in reversed(list(zip(*chain, strict=True))):
            each += worth * FINE // A.bit_count()
            for u in entering:
                shares[u] += each
    return shares


def _to_the_poorest(index: FormIndex) -> Iterator[list[int]]:
    """Hand each term whole to its poorest element, and then again in the light of the rest."""
    shares = [0] * index.size
    loose = ([term] for term in zip(index.elements, index.worth, strict=True))
    chains = [*loose, *(list(zip(chain.entering, chain.worth, strict=True)) for chain in index.chains)]
    holders: list[list[int]] = [[] for _ in chains]
    for _ in range(BALANCING_ROUNDS):
        for chain, held_by in zip(chains, holders, strict=True):
            for (_, worth), u in zip(chain, held_by, strict=False):
                shares[u] -= worth
            held_by.clear()
            poorest: list[tuple[int, int]] = []
            for entering, worth in chain:
                for u in entering:
                    heappush(poorest, (shares[u], u))
                held_by.append(u := poorest[0][1])
                shares[u] += worth
                heapreplace(poorest, (shares[u], u))
        yield shares


def minimiser(form: MissForm) -> Mask:
    """A set of least value, by a minimum cut."""
    import networkx as nx  # slow to import, and seldom needed

    index = form.index
    network: nx.DiGraph[object] = nx.DiGraph()
    network.add_nodes_from(["missed", "taken"])
    for t, (elements, worth) in enumerate(zip(index.elements, index.worth, strict=True)):
        if worth > 0:  # a loss, avoided only if all of the set is missed
            network.add_edge("missed", (t,), capacity=worth)
            network.add_edges_from(((t,), u) for u in elements)
        else:
            network.add_edge(elements[0], "taken", capacity=-worth)
    for c, chain in enumerate(index.chains):
        for link, (entering, worth) in enumerate(zip(chain.entering, chain.worth, strict=True)):
            network.add_edge("missed", (c, link), capacity=worth)
            network.add_edges_from(((c, link), head) for head in [*entering, *[(c, link - 1)] * bool(link)])
    _, (_, taken) = nx.minimum_cut(network, "missed", "taken")
    return mask_of(u for u in taken if isinstance(u, int))
