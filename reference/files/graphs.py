"""Graphs as rudy (Gset), DIMACS and edge-list files."""

import re
from collections.abc import Sequence

from reference.errors import InputError, at, notify, quoted
from reference.rationals import ONE, non_negative, whole

from .reading import Edge, Reading, Row, graph, is_number, numbered, require_rows, split_rows

_SAYS_DIRECTED = re.compile(
    r"^\W*(?:directed\b(?!\W*(?:false|no|0)\b)|asym\b)|(?<!not )(?<!not a )(?<!-)\bdirected (?:graph|network)",
    re.IGNORECASE | re.MULTILINE,
)


def read_rudy(text: str, directed: bool | None) -> Reading:
    """`n m`, then m lines `i j w`."""
    header, *body = require_rows(split_rows(text))
    nodes, announced = _sizes(header, header.cells)
    edges = [_numbered_edge(row, row.cells, nodes) for row in body]
    _require_count(header.line, announced, len(edges))
    return graph(edges, bool(directed), nodes, add_repeats=True)


def read_dimacs(text: str, directed: bool | None) -> Reading:
    """`p edge n m`, then `e u v` lines, and `n v w` lines for vertex weights."""
    header, *body = require_rows([row for row in split_rows(text) if row.cells[0].lower() != "c"])
    if header.cells[0].lower() != "p" or len(header.cells) != 4:
        raise InputError(f"line {header.line}: expected 'p edge NODES EDGES'; a comment line starts with 'c'")
    nodes, announced = _sizes(header, header.cells[2:])
    edges, costs = [], {}
    for row in body:
        kind, *cells = row.cells
        if kind.lower() == "e":
            edges.append(_numbered_edge(row, cells, nodes))
            continue
        with at(f"line {row.line}"):
            if kind.lower() != "n" or len(cells) != 2:
                raise InputError(f"expected 'e U V' or 'n V WEIGHT', found {quoted(' '.join(row.cells))}")
            if (node := _node(cells[0], nodes)) in costs:
                raise InputError(f"node {node} has a weight already")
            costs[node] = non_negative(cells[1], "the vertex weight")
    reading = graph(edges, bool(directed), nodes)
    _require_count(header.line, announced, len(edges), len(reading.objective.edges))
    if costs:
        reading.costs = {node: costs.get(node, ONE) for node in nodes}
        reading.said.append("vertex weights as costs")
    return reading


def read_edgelist(text: str, directed: bool | None) -> Reading:
    """Lines `u v [w]`. Comments may say "Directed" and "Edges: m", as SNAP's do."""
    edges = []
    for row in _edge_rows(text):
        if len(row.cells) not in (2, 3):
            raise InputError(f"line {row.line}: expected 'U V' or 'U V WEIGHT', found {quoted(' '.join(row.cells))}")
        edges.append(Edge(row.line, row.cells[0], row.cells[1], row.number(2) if len(row.cells) == 3 else ONE))
    comments = "\n".join(line if line.lstrip()[:1] in "#%" else "" for line in text.split("\n")[: edges[0].line])
    if directed is None:
        directed = bool(_SAYS_DIRECTED.search(comments)) and "undirected" not in comments.lower()
    reading = graph(edges, directed)
    first, others = {edges[0].u, edges[0].v}, [node for edge in edges[1:] for node in (edge.u, edge.v)]
    if first.isdisjoint(others) and len(set(others)) < len(others) and not is_number(edges[0].u):
        notify(f"line {edges[0].line} is read as an edge that meets no other; if it is a title, start it with '#'")
    if stated := re.search(r"\bedges:\s*(\d{1,18})\b(?![,.]\d)", comments, re.IGNORECASE):
        line = comments.count("\n", 0, stated.start()) + 1
        _require_count(line, int(stated[1]), len(edges), len(reading.objective.edges))
    return reading


def _edge_rows(text: str) -> list[Row]:
    """Words, as a rule. Names may hold spaces if tabs divide them, and networkx ends a line with a dictionary."""

    def weight_of(attributes: re.Match[str]) -> str:
        weight = re.search(r"""['"]weight['"]: *(?:np\.\w+\()?([^,)}]*)""", attributes[0])
        return f"\t{weight[1]}" if weight else ""

    text = re.sub(r"[ \t]\{[^{}\n]*\}[ \t]*$", weight_of, text, flags=re.MULTILINE)
    rows, lines = require_rows(split_rows(text)), text.split("\n")
    if all(len(row.cells) == 2 or (len(row.cells) == 3 and is_number(row.cells[2])) for row in rows):
        return rows
    tabbed = [Row(row.line, [cell.strip() for cell in lines[row.line - 1].strip().split("\t")]) for row in rows]
    return tabbed if all(len(row.cells) > 1 and not is_number(row.cells[0].split()[-1]) for row in tabbed) else rows


def _sizes(header: Row, cells: Sequence[str]) -> tuple[list[str], int]:
    with at(f"line {header.line}"):
        if len(cells) != 2:
            raise InputError(f"expected the header 'NODES EDGES', found {quoted(' '.join(cells))}")
        return numbered(whole(cells[0], "the number of nodes")), whole(cells[1], "the number of edges")


def _node(cell: str, nodes: Sequence[str]) -> str:
    if not 1 <= (k := whole(cell, "a node")) <= len(nodes):
        raise InputError(f"the node {k} is not between 1 and {len(nodes)}, as the header says it should be")
    return nodes[k - 1]


def _numbered_edge(row: Row, cells: Sequence[str], nodes: Sequence[str]) -> Edge:
    with at(f"line {row.line}"):
        if len(cells) not in (2, 3):
            raise InputError(f"expected two nodes and perhaps a weight, found {quoted(' '.join(cells))}")
        u, v = _node(cells[0], nodes), _node(cells[1], nodes)
    return Edge(row.line, u, v, row.number(-1) if len(cells) == 3 else ONE)


def _require_count(line: int, announced: int, *found: int) -> None:
    if announced not in found:
        raise InputError(f"line {line}: the header announces {announced:,} edges, but {found[0]:,} follow")
