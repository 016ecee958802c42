"""Adjacency lists, as networkx writes them: each line is a node and its neighbours."""

import re

from reference.errors import InputError, quoted
from reference.rationals import ONE

from .edges import Edge, graph
from .reading import Evidence, Reading, Row
from .source import Source

_SIGNED = re.compile(r"\s*#.*\n+# GMT ")  # by networkx, which gives every node a line


def adjlist_evidence(source: Source) -> Evidence:
    signed, rows = _SIGNED.match(source.text), _rows(source)
    heads = {row.cells[0] for row in rows}
    if len(heads) < len(rows) or not all(heads.issuperset(row.cells) for row in rows):  # each node opens one line
        return Evidence.RESEMBLES if signed else Evidence.NONE
    widths = {len(row.cells) for row in rows}
    return Evidence.DECLARED if signed else Evidence.RESEMBLES if 1 in widths and len(widths) > 1 else Evidence.NONE


def read_adjlist(source: Source) -> Reading:
    rows = _rows(source)
    nodes: dict[str, int] = {}
    for row in rows:
        if row.cells[-1].endswith("}"):
            raise InputError(f"line {row.line}: an adjacency list has no attributes; write an edge list or GraphML")
        if (earlier := nodes.setdefault(row.cells[0], row.line)) != row.line:
            raise InputError(f"line {row.line}: line {earlier} has the same node; if names hold spaces, use tabs")
    edges = [Edge(row.line, row.cells[0], v, ONE) for row in rows for v in row.cells[1:]]
    for line, _, v, _ in edges if _SIGNED.match(source.text) else ():
        if v not in nodes:
            raise InputError(f"line {line}: {quoted(v)} has no line of its own; if names hold spaces, use tabs")
    return graph(edges, source.directed, [*nodes | {edge.v: edge.line for edge in edges}])


def _rows(source: Source) -> list[Row]:
    sheet = source.sheet
    return source.rows if sheet.separator == " " else sheet.rows
