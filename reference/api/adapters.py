"""Problems from the objects of other libraries, none of which is imported here."""

from collections.abc import Iterable, Iterator
from typing import Any

from reference.errors import InputError, at, unknown
from reference.model.objectives import Cut, FacilityLocation
from reference.model.problem import Problem
from reference.rationals import Q, rational
from reference.sets import Ground, Label


def from_networkx(graph: Any, constraint: Any = None, *, weight: str | None = "weight") -> Problem:
    """The cut of a graph, directed if the graph is. An edge without the attribute `weight` weighs 1.

    >>> import networkx as nx
    >>> from_networkx(nx.path_graph(3)).value({1})
    Fraction(2, 1)
    """
    attributes = {key for *_, data in graph.edges(data=True) for key in data}
    if weight not in (None, "weight", *attributes) and graph.number_of_edges():
        raise unknown("edge attribute", weight, sorted(map(str, attributes)))
    edges = graph.edges() if weight is None else graph.edges(data=weight, default=1)
    return Problem(graph.nodes, Cut(list(edges), graph.is_directed()), constraint)


def from_matrix(
    matrix: Any,
    constraint: Any = None,
    *,
    objective: str = "facility_location",
    elements: Iterable[Label] | None = None,
) -> Problem:
    """A problem on the columns of a NumPy array, a SciPy sparse matrix or a list of rows.

    For "facility_location" each row is a client. For "cut", entry (i, j) is an arc from i to j,
    so a symmetric matrix gives the undirected cut.

    >>> from_matrix([[0, 0.1], [0.1, 0]], objective="cut").value({0})
    Fraction(1, 10)
    """
    if objective not in ("facility_location", "cut"):
        raise unknown("objective", objective, ["facility_location", "cut"])
    height, width = _shape(matrix)
    labels = Ground(range(width) if elements is None else elements).labels
    if len(labels) != width or (objective == "cut" and height != width):
        raise InputError(f"a {height} × {width} matrix does not suit {len(labels)} elements and a {objective}")
    rows: dict[int, dict[Label, Q]] = {}
    for i, j, entry in _entries(matrix):
        with at(f"row {i}, column {j}"):
            if (value := rational(int(entry) if str(entry) in ("True", "False") else entry)) < 0:
                raise InputError(f"the entry {entry} is negative")
        if value:
            row = rows.setdefault(i, {})
            row[labels[j]] = row.get(labels[j], 0) + value  # a sparse matrix may store an entry in pieces
    if objective == "cut":
        arcs = [(labels[i], v, w) for i, row in rows.items() for v, w in row.items()]
        return Problem(labels, Cut(arcs, directed=True), constraint)
    return Problem(labels, FacilityLocation(rows), constraint)


def _shape(matrix: Any) -> tuple[int, int]:
    shape = getattr(matrix, "shape", None)
    if shape is None and all(hasattr(row, "__len__") for row in matrix):
        shape = (len(matrix), *({len(row) for row in matrix} or {0}))
    if shape is None or len(shape) != 2:
        raise InputError("expected a matrix, with rows of equal length")
    return shape[0], shape[1]


def _entries(matrix: Any) -> Iterator[tuple[int, int, Any]]:
    if hasattr(matrix, "tocoo"):
        stored = matrix.tocoo()
        return zip(map(int, stored.row), map(int, stored.col), stored.data, strict=True)
    rows = matrix.__array__() if hasattr(matrix, "__array__") else matrix
    return ((i, j, entry) for i, row in enumerate(rows) for j, entry in enumerate(row))
