"""Problems from the objects of other libraries, none of which is imported here."""

from collections.abc import Iterable, Sequence
from typing import Any

from reference.errors import InputError, at, unknown
from reference.files.arrays import entries_of, shape_of
from reference.model.objectives import Cut, FacilityLocation
from reference.model.problem import Problem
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
    """A problem on the columns of a NumPy array, a SciPy sparse matrix, a DataFrame or a list of rows.

    For "facility_location" each row is a client. For "cut", entry (i, j) is an arc from i to j,
    so a symmetric matrix gives the undirected cut. A DataFrame keeps its labels, and for a cut its rows
    are matched to its columns by label. `elements` renames the columns, or reorders them if it lists their labels.

    >>> from_matrix([[0, 0.1], [0.1, 0]], objective="cut").value({0})
    Fraction(1, 10)
    """
    if objective not in ("facility_location", "cut"):
        raise unknown("objective", objective, ["facility_location", "cut"])
    height, width = shape_of(matrix)
    labelled = isinstance(getattr(matrix, "columns", None), Iterable)  # in Sage, `columns` is a method
    rows = list(getattr(matrix, "index", range(height)) if labelled else range(height))
    columns = list(matrix.columns if labelled else range(width))
    if objective == "cut" and columns == list(range(width)) and set(rows) != set(columns) and height == width:
        columns = rows  # only the rows have labels
    with at("elements"):
        labels = Ground(columns if elements is None else elements).labels
    if len(labels) != width or (objective == "cut" and height != width):
        raise InputError(f"a {height} × {width} matrix does not suit {len(labels)} elements and a {objective}")
    entries = entries_of(matrix, rows, columns)
    heads = columns if labelled and set(labels) == set(columns) else labels
    if objective == "cut":
        tails = [heads[j] for j in _aligned(rows, columns)]
        arcs = [(tails[i], heads[j], w) for i, row in entries.items() for j, w in row.items()]
        return Problem(labels, Cut(arcs, directed=True), constraint)
    clients = rows if len(set(rows)) == height else range(height)
    similarities = {clients[i]: {heads[j]: s for j, s in row.items()} for i, row in entries.items()}
    return Problem(labels, FacilityLocation(similarities), constraint)


def _aligned(rows: Sequence[Label], columns: Sequence[Label]) -> Sequence[int]:
    """The column that each row stands for."""
    if rows == list(range(len(rows))) and set(map(str, rows)) != set(map(str, columns)):  # the rows have no labels
        return range(len(rows))
    with at("the rows of a cut must have the labels of its columns"):
        ground = Ground(columns)
        ground.mask(rows)
    return list(map(ground.index, rows))
