"""CSV tables of edges, items and similarities, and of the groups or costs that make a constraint."""

import re
from collections.abc import Sequence
from itertools import zip_longest

from reference.errors import InputError, at, quoted
from reference.model.constraints import Laminar, Partition
from reference.model.objectives import FacilityLocation, Modular
from reference.rationals import ONE, Q, non_negative, whole
from reference.sets import Ground, Label, mask_of

from .reading import Edge, Reading, Row, counted, graph, looks_numeric, numbered
from .sheets import HEADER_WITHIN, Columns, Sheet

_NAME = "name", "element", "item", "node", "label", "id"
EDGES: Columns = {
    "source": ("source", "from", "src", "u", "node1", "tail", "fromnodeid"),
    "target": ("target", "to", "dst", "v", "node2", "head", "tonodeid"),
    "weight": ("weight", "w", "value"),
}
ITEMS: Columns = {"name": _NAME, "value": ("value", "profit"), "weight": ("weight", "cost")}
GROUPS: Columns = {"name": _NAME, "group": ("group", "block", "category"), "capacity": ("capacity", "limit")}
COSTS: Columns = {"name": _NAME, "cost": ("cost", "weight", "price")}


def read_edges(text: str, directed: bool | None) -> Reading:
    sheet = Sheet.of(text)
    rows, _, remarks = sheet.records(EDGES, ["source", "target"])
    weights = sheet.numbers(rows, 2)
    edges = [
        Edge(row.line, row.cells[0], row.cells[1], w[0] if w else ONE) for row, w in zip(rows, weights, strict=True)
    ]
    if directed is None and (kinds := _edge_kinds(sheet)):
        if len(kinds) > 1:
            raise InputError("the column 'type' mixes directed and undirected edges; pass --directed or --no-directed")
        directed, remarks = kinds == {"directed"}, [remark for remark in remarks if "'type'" not in remark.lower()]
    reading = graph(edges, bool(directed))
    reading.said += remarks
    return reading


def _edge_kinds(sheet: Sheet) -> set[str]:
    """What a column "type" says of direction, as in Gephi's tables."""
    if not (found := sheet.header({"type": ["type"]}, ["type"])):
        return set()
    column = found[1]["type"]
    kinds = {cell.lower() for row in sheet.rows[found[0] + 1 :] for cell in row.cells[column : column + 1]}
    return kinds & {"directed", "undirected"}


def read_items(text: str, directed: bool | None = None) -> Reading:
    sheet = Sheet.of(text)
    rows, roles, remarks = sheet.records(ITEMS, ["name", "value"])
    names, table = _names(rows), _non_negative(sheet, rows, roles[1:])
    _refuse_total(rows[-1])
    values, *costs = (dict(zip(names, column, strict=True)) for column in zip(*table, strict=True))
    said = [counted(len(names), "item"), *["weights as costs"] * len(costs), *remarks]
    return Reading(names, Modular(values), said, costs=costs[0] if costs else None)


def similarity_header(sheet: Sheet) -> int | None:
    """The position of a row that heads a matrix: its corner is empty, or its names recur down the side."""
    for position, row in enumerate(sheet.rows[:HEADER_WITHIN]):
        side, (corner, *names) = [below.cells[0] for below in sheet.rows[position + 1 :]], row.cells
        # A symmetric matrix of bare numbers also recurs down its side, but its corner is a number.
        recurs = sorted(names) == sorted(side) and not looks_numeric(corner)
        if side and names and (not corner or (recurs and any(map(looks_numeric, sheet.rows[position + 1].cells[1:])))):
            return position
    return None


def names_first(sheet: Sheet) -> tuple[Sheet, list[str]]:
    """If one column holds the headings of the numeric ones, put it first and drop any other column of words."""
    widths = [len(row.cells) for row in sheet.rows]
    if not widths or not len(widths) <= max(widths) <= 2 * min(widths):  # not near square, so no such matrix
        return sheet, []
    columns = list(zip_longest(*(row.cells for row in sheet.rows), fillvalue=""))
    numeric = [k for k, column in enumerate(columns) if any(map(looks_numeric, column[1:]))]
    headings = sorted(columns[k][0] for k in numeric)
    side = [k for k, column in enumerate(columns) if k not in numeric and sorted(column[1:]) == headings]
    if len(numeric) < 2 or not side:
        return sheet, []
    kept = [side[0], *numeric]
    rows = [Row(row.line, [columns[k][i] for k in kept]) for i, row in enumerate(sheet.rows)]
    dropped = [f"column {quoted(column[0])} ignored" for k, column in enumerate(columns) if k not in kept]
    return Sheet(rows, sheet.separator), dropped


def is_symmetric(rows: Sequence[Row]) -> bool:
    cells = [tuple(row.cells) for row in rows]
    return bool(cells) and looks_numeric(cells[0][0]) and cells == list(zip(*cells, strict=False))


def read_similarities(text: str, directed: bool | None = None) -> Reading:
    """Facility location: a column for each element, and a row for each client."""
    sheet, remarks = names_first(Sheet.of(text))
    if not (rows := sheet.rows):
        raise InputError("the table is empty")
    position = similarity_header(sheet)
    header, *body = rows[position or 0 :]
    if position is None and looks_numeric(header.cells[0]):  # no names at all
        header, body = Row(header.line, numbered(len(header.cells))), rows
    if position is None and (body is rows or is_symmetric(body)):  # no names down the side
        header = Row(header.line, ["", *header.cells])
        body = [Row(row.line, [str(k), *row.cells]) for k, row in enumerate(body, 1)]
    names = _names([Row(header.line, [cell]) for cell in header.cells[1:]])
    _refuse_total(rows[-1])
    _refuse_total(Row(header.line, header.cells[-1:]))
    for row in body:
        if len(row.cells) != len(names) + 1:
            raise InputError(f"line {row.line}: expected {len(names)} similarities, found {len(row.cells) - 1}")
    table = _non_negative(sheet, body, ["similarity"] * len(names))
    similarities = {client: dict(zip(names, row, strict=True)) for client, row in zip(_names(body), table, strict=True)}
    said = [
        f"facility location with {counted(len(names), 'element')} (columns) and {counted(len(body), 'client')} (rows)"
    ]
    return Reading(names, FacilityLocation(similarities), said + remarks)


def read_costs(text: str, ground: Ground) -> dict[Label, Q]:
    sheet = Sheet.of(text)
    rows, _, _ = sheet.records(COSTS, ["name", "cost"])
    return {
        label: cost
        for label, (cost,) in zip(_elements(rows, ground), _non_negative(sheet, rows, ["cost"]), strict=True)
    }


def read_groups(text: str, ground: Ground, rank: int | None) -> Partition | Laminar:
    """A group's capacity is 1 unless a column gives it. `rank` caps the whole set as well."""
    rows, _, _ = Sheet.of(text).records(GROUPS, ["name", "group"])
    blocks: dict[str, tuple[list[Label], int]] = {}
    for label, row in zip(_elements(rows, ground), rows, strict=True):
        with at(f"line {row.line}"):
            capacity = whole(row.cells[2], "the capacity") if len(row.cells) > 2 else 1
            elements, earlier = blocks.setdefault(row.cells[1], ([], capacity))
            if earlier != capacity:
                raise InputError(f"the group {quoted(row.cells[1])} had the capacity {earlier} above")
        elements.append(label)
    return Partition(list(blocks.values())) if rank is None else Laminar([*blocks.values(), (ground.labels, rank)])


def _refuse_total(last: Row) -> None:
    if re.fullmatch(r"(grand |overall |sub-?)?(total[se]?|sum|summe|somme|gesamt):?", last.cells[0].casefold()):
        raise InputError(f"line {last.line}: {quoted(last.cells[0])} looks like a sum; remove or rename it")


def _names(rows: Sequence[Row]) -> list[str]:
    first: dict[str, Row] = {}
    for row in rows:
        if not row.cells[0]:
            raise InputError(f"line {row.line}: a name is missing")
        if (earlier := first.setdefault(row.cells[0], row)) is not row:
            raise InputError(f"line {row.line}: {quoted(row.cells[0])} is already on line {earlier.line}")
    return list(first)


def _elements(rows: Sequence[Row], ground: Ground) -> list[Label]:
    """The element that each row names. Every element must have a row."""
    positions = []
    for row, name in zip(rows, _names(rows), strict=True):
        with at(f"line {row.line}"):
            positions.append(ground.index(name))
    if missing := ground.everything & ~mask_of(positions):
        raise InputError(f"no row for {ground.show(missing)}")
    return [ground.labels[u] for u in positions]


def _non_negative(sheet: Sheet, rows: Sequence[Row], roles: Sequence[str]) -> list[list[Q]]:
    table = sheet.numbers(rows, 1)
    for row, numbers in zip(rows, table, strict=True):
        with at(f"line {row.line}"):
            for role, number in zip(roles, numbers, strict=True):
                non_negative(number, f"the {role}")
    return table
