"""From a list of edges to a cut, whatever the format that listed them."""

import re
from collections.abc import Iterable, Sequence
from itertools import islice, pairwise
from typing import NamedTuple
from unicodedata import normalize

from reference.errors import InputError, option, quoted
from reference.model.objectives import Cut
from reference.model.objectives.pairs import negative_pair
from reference.rationals import Q, is_number, short

from .reading import Reading, counted, counts_up

_HEADS_TIMES = re.compile(
    r"(?im)^[#% ]+\w+[ \t]+\w+[ \t]+(time|date|unix|ts\b)\S*[ \t]*$"
)  # a comment that heads the columns
_WHOLE_FLOAT = re.compile(r"(-?\d+)\.0+")


class Edge(NamedTuple):
    line: int  # 0 where a library did the reading
    u: str
    v: str
    weight: Q


def graph(
    edges: Iterable[Edge],
    directed: bool | None,
    nodes: Sequence[str] | None = None,
    *,
    add_repeats: bool = False,
    remedy: str = "",
) -> Reading:
    """The cut of a graph. A repeated edge counts once, unless the format says that repeats add up.

    `directed` is None where neither the file nor the user says, and the graph is then undirected.
    """
    first: dict[tuple[str, str], Edge] = {}
    kept, repeats = [], []
    for edge in edges if nodes is not None else _with_equal_names_joined(list(edges)):
        line, u, v, weight = edge
        earlier = first.setdefault((u, v) if directed or u <= v else (v, u), edge)
        if weight < 0 or (earlier.weight != weight and not add_repeats):
            error = negative_pair("edge", u, v, weight) if weight < 0 else _conflict(edge, earlier, bool(directed))
            raise InputError(f"line {line}: " * bool(line) + f"{error}{remedy}")
        repeats += [edge] * (earlier is not edge)
        if earlier is edge or add_repeats:
            kept.append((u, v, weight))
    nodes = list(dict.fromkeys(node for edge in kept for node in edge[:2])) if nodes is None else nodes
    said = [
        f"the cut of {'a directed' if directed else 'an undirected'} graph",
        counted(len(nodes), "node"),
        counted(len(first), "edge"),
    ]
    if repeats:
        said.append(counted(len(repeats), "repeated edge") + (" added to the first" if add_repeats else " dropped"))
    if loops := sum(u == v for u, v in first):
        said.append(f"{counted(loops, 'loop')} that no cut crosses")
    doubts = _lookalikes(nodes) + ([] if add_repeats else _doubts_on_repeats(first.values(), repeats, directed))
    return Reading(nodes, Cut(kept, bool(directed)), said, doubts=doubts)


def _doubts_on_repeats(kept: Iterable[Edge], repeats: Sequence[Edge], directed: bool | None) -> list[str]:
    """A list that gives every edge both ways has the same cut, directed or not."""
    pairs = {edge[1:3] for edge in kept if edge.u != edge.v} if repeats else set()
    back = {edge[1:3]: edge.line for edge in repeats if (edge.v, edge.u) in pairs}
    if directed is None and 0 < len(back) < len(pairs):
        return [
            f"line {min(back.values())} gives an edge in reverse; if they are arcs, pass {option('directed', True)}"
        ]
    parallel = (edge for edge in repeats if edge[1:3] in pairs and edge.weight != 1 and edge.line)
    return [
        f"line {edge.line} repeats an edge, which counts once; merge parallel edges" for edge in islice(parallel, 1)
    ]


def _conflict(edge: Edge, earlier: Edge, directed: bool) -> InputError:
    where = f"on line {earlier.line}" if earlier.line else "before"
    opposite = not directed and edge.u != earlier.u
    return InputError(
        f"the edge ({quoted(edge.u)}, {quoted(edge.v)}) weighs {short(edge.weight)} here and {short(earlier.weight)} "
        f"{where}; merge the two" + f", or pass {option('directed', True)}" * opposite
    )


def _with_equal_names_joined(edges: list[Edge]) -> list[Edge]:
    """pandas writes 2 as 2.0 in a column that once had a gap."""
    nodes = {node for edge in edges for node in edge[1:3]}
    same = {node: whole[1] for node in nodes if (whole := _WHOLE_FLOAT.fullmatch(node))}
    if not same or not any(node.lstrip("-").isdecimal() for node in nodes):
        return edges
    return [Edge(line, same.get(u, u), same.get(v, v), weight) for line, u, v, weight in edges]


def _lookalikes(nodes: Iterable[str]) -> list[str]:
    spellings: dict[str, str] = {}
    for node in nodes:
        if (other := spellings.setdefault(normalize("NFKC", node).casefold().rstrip(".").lstrip("0"), node)) != node:
            return [f"{other!a} and {node!a} are read as two nodes; if they are one, spell them alike"]
    return []


def doubts_on_columns(edges: Sequence[Edge], weighted: bool, comments: str = "") -> list[str]:
    """What else the columns of an edge list could be, when nothing says what they are."""
    doubts = []
    if weighted and (_HEADS_TIMES.search(comments) or _like_times([edge.weight for edge in edges])):
        doubts.append(f"column 3 is read as weights, but looks like times; {option('columns', '1,2')} leaves it out")
    if weighted and len(edges) > 2 and has_index([edge[1:3] for edge in edges]):
        doubts.append(f"column 1 is read as nodes, but looks like an index; {option('columns', '2,3')} leaves it out")
    return doubts


def doubts_on_loops(edges: Sequence[Edge]) -> list[str]:
    """Few graphs open with a loop or have many, but two numberings side by side do, and so does a matrix."""
    loops = [edge for edge in edges if edge.u == edge.v and is_number(edge.u)]
    if not loops or (loops[0] is not edges[0] and 3 * len(loops) < len(edges)):
        return []
    others = f"{option('format', 'bipartite')} or {option('format', 'csv-similarity')}"
    return [f"line {loops[0].line} is read as a loop; for two sides or for a matrix, pass {others}"]


def has_index(rows: Sequence[Sequence[str]]) -> bool:
    """The first column counts the rows, and not because they are the edges of a path or a cycle."""
    if len(rows) < 2 or min(map(len, rows)) < 2 or not counts_up(row[0] for row in rows):
        return False
    return 2 * sum(row[1] == following[0] for row, following in pairwise(rows)) < len(rows)


def _like_times(weights: Sequence[Q]) -> bool:
    """Unix times and dates such as 20261220 are large and close together, as years are; other clocks only go up."""
    least, most, distinct = min(weights), max(weights), len(set(weights))
    whole = all(weight.denominator == 1 for weight in weights)
    in_order = whole and distinct >= 10 and most > 1000 and all(a <= b for a, b in pairwise(weights))
    return in_order or (least >= 10**7 and most < 4 * least) or (whole and 1800 <= least <= most <= 2100)


def doubts_on_title(edges: Sequence[Edge]) -> list[str]:
    """The first edge may be words that meet no other edge, or the header "0 1" above nodes that count from 1."""
    (line, u, v, weight), others = edges[0], [node for edge in edges[1:] for node in edge[1:3]]
    if len(set(others)) == len(others):
        return []
    apart = {u, v}.isdisjoint(others) and not (is_number(u) and is_number(others[0]))
    numbers = (u, v) == ("0", "1") and weight in (1, 2) and u not in others and others.count(v) > 1
    return [f"line {line} is read as an edge; if it is a title, pass {option('header', True)}"] * (apart or numbers)


def ignored_attributes(names: Iterable[str]) -> list[str]:
    """For a graph none of whose edges has a weight, but which has other numbers on them."""
    remedies = {name: option("columns", f"weight={name}") for name in sorted(names)[:3]}
    return [f"the attribute {quoted(name)} is ignored; if it is the weight, pass {remedies[name]}" for name in remedies]
