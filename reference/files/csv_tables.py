"""CSV tables of edges and of items, and of the groups or costs that make a constraint."""

import re
from collections.abc import Sequence
from dataclasses import replace

from reference.errors import InputError, at, notify, option, quoted
from reference.model.constraints import Laminar, Partition
from reference.model.objectives import Modular
from reference.rationals import ONE, Q, is_number, non_negative, whole
from reference.sets import Ground, Label, mask_of

from .edges import Edge, doubts_on_columns, doubts_on_loops, doubts_on_title, graph
from .reading import Evidence, Reading, Row, counted, counts_up, looks_numeric
from .records import Roles
from .sheets import Sheet
from .source import Choice, Source

_NAME = "name", "element", "item", "node", "label", "id"
EDGES = Roles(
    source=("source", "from", "src", "u", "node1", "tail", "fromnodeid"),
    target=("target", "to", "dst", "v", "node2", "head", "tonodeid"),
    weight=("weight", "w", "value"),
)
ITEMS = Roles(name=_NAME, value=("value", "profit"), weight=("weight", "cost"))
GROUPS = Roles(name=_NAME, group=("group", "block", "category"), capacity=("capacity", "limit"))
COSTS = Roles(name=_NAME, cost=("cost", "weight", "price"))


def edges_evidence(source: Source) -> Evidence:
    position = EDGES.header_in(source)
    if position is not None and not _may_be_an_edge(source.sheet, position):
        return _headed(EDGES, source)
    if {"source", "target"} & {*source.columns.by_role} and source.sheet.is_table:
        return Evidence.HEADED
    return Evidence.RESEMBLES if _is_narrow_table(source) else Evidence.NONE


def _may_be_an_edge(sheet: Sheet, position: int) -> bool:
    """In a list of words, "u v" or a later "head tail" is no header if it has a weight, or if its words recur."""
    (_, cells), *below = sheet.rows[position:]
    recurs = any(row.cells != cells and not set(cells[:2]).isdisjoint(row.cells[:2]) for row in below)
    if sheet.is_table:
        return recurs and cells == ["u", "v"]
    return is_number(cells[-1]) or (recurs and len(cells) == 2 and (position > 0 or sorted(cells) == ["u", "v"]))


def read_edges(source: Source) -> Reading:
    records = EDGES.records(source)
    weights = source.sheet.numbers(records.rows, 2)
    edges = [
        Edge(row.line, row.cells[0], row.cells[1], w[0] if w else ONE)
        for row, w in zip(records.rows, weights, strict=True)
    ]
    directed, said = source.directed, records.said
    if directed is None and (kinds := _edge_kinds(source)):
        if len(kinds) > 1:
            either = f"{option('directed', True)} or {option('directed', False)}"
            raise InputError(f"the column 'type' mixes directed and undirected edges; pass {either}")
        directed, said = kinds == {"directed"}, [remark for remark in said if "'type'" not in remark.lower()]
    reading = graph(edges, directed)
    reading.said += said
    reading.doubts += records.doubts
    if records.unexplained:
        reading.doubts += doubts_on_columns(edges, weighted="weight" in records.roles)
    if EDGES.header_in(source) is None:
        reading.doubts += doubts_on_loops(edges)
    if "no header" in said and source.header is None:
        reading.doubts += doubts_on_title(edges)
    return reading


def _edge_kinds(source: Source) -> set[str]:
    """What a column "type" says of direction, as in Gephi's tables."""
    header, *body = source.sheet.rows[EDGES.header_in(source) or 0 :]
    columns = [k for k, cell in enumerate(header.cells) if cell.lower() == "type"]
    return {cell.lower() for k in columns for row in body for cell in row.cells[k : k + 1]} & {"directed", "undirected"}


def items_evidence(source: Source) -> Evidence:
    if edges_evidence(source) is Evidence.HEADED:
        return Evidence.NONE
    if ITEMS.header_in(source) is not None:
        return _headed(ITEMS, source)
    if "value" in source.columns.by_role:
        return Evidence.HEADED
    body = [row.cells for row in source.rows[not any(map(is_number, source.rows[0].cells)) :]]
    indexed = counts_up(cells[0] for cells in body)
    words = {cells[indexed] for cells in body if [*map(is_number, cells[indexed:][:4])] == [False, True, True]}
    if len(words) == len(body) > 1 and not source.sheet.is_table:  # a word on each line, and two numbers after it
        return Evidence.FITS
    priced = any(map(looks_numeric, source.sheet.rows[-1].cells[1:]))
    return Evidence.RESEMBLES if _is_narrow_table(source) and priced else Evidence.NONE


def read_items(source: Source) -> Reading:
    records = ITEMS.records(source)
    names, table = names_in(records.rows), non_negative_table(source.sheet, records.rows, records.roles[1:])
    refuse_total(records.rows[-1])
    values, *costs = (dict(zip(names, column, strict=True)) for column in zip(*table, strict=True))
    said = [counted(len(names), "item"), *["weights as costs"] * len(costs), *records.said]
    return Reading(names, Modular(values), said, costs=costs[0] if costs else None, doubts=records.doubts)


def _headed(roles: Roles, source: Source) -> Evidence:
    """A bare list of columns fits any kind of table, unless the headings would show the kind without it."""
    if sorted(source.sheet.rows[0].cells[1:]) == sorted(source.sheet.side):  # a matrix, whatever its names
        return Evidence.RESEMBLES
    unaided = not source.columns.in_order or roles.header_in(replace(source, columns=Choice())) is not None
    return Evidence.HEADED if unaided else Evidence.COUNTED


def _is_narrow_table(source: Source) -> bool:
    last = source.sheet.rows[-1].cells
    return source.sheet.is_table and (len(last) <= 5 or not all(map(looks_numeric, last[1:])) or bool(source.columns))


def read_costs(source: Source, ground: Ground) -> dict[Label, Q]:
    rows = _side_rows(COSTS, source)
    costs = non_negative_table(source.sheet, rows, ["cost"])
    return {label: cost for label, (cost,) in zip(_elements(rows, ground), costs, strict=True)}


def read_groups(source: Source, ground: Ground, rank: int | None) -> Partition | Laminar:
    """A group's capacity is 1 unless a column gives it. `rank` caps the whole set as well."""
    rows = _side_rows(GROUPS, source)
    blocks: dict[str, tuple[list[Label], int]] = {}
    for label, row in zip(_elements(rows, ground), rows, strict=True):
        with at(f"line {row.line}"):
            capacity = whole(row.cells[2], "the capacity") if len(row.cells) > 2 else 1
            elements, earlier = blocks.setdefault(row.cells[1], ([], capacity))
            if earlier != capacity:
                raise InputError(f"the group {quoted(row.cells[1])} had the capacity {earlier} above")
        elements.append(label)
    return Partition(list(blocks.values())) if rank is None else Laminar([*blocks.values(), (ground.labels, rank)])


def _side_rows(roles: Roles, source: Source) -> list[Row]:
    records = roles.records(source)
    for doubt in records.doubts:
        notify(f"in the table of {roles.required[1]}s, {doubt}")
    return records.rows


def refuse_total(last: Row) -> None:
    if re.fullmatch(r"(grand |overall |sub-?)?(total[se]?|sum|summe|somme|gesamt):?", last.cells[0].casefold()):
        raise InputError(f"line {last.line}: {quoted(last.cells[0])} looks like a sum; remove or rename it")


def names_in(rows: Sequence[Row]) -> list[str]:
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
    for row, name in zip(rows, names_in(rows), strict=True):
        with at(f"line {row.line}"):
            positions.append(ground.index(name))
    if missing := ground.everything & ~mask_of(positions):
        raise InputError(f"no row for {ground.show(missing)}")
    return [ground.labels[u] for u in positions]


def non_negative_table(sheet: Sheet, rows: Sequence[Row], roles: Sequence[str]) -> list[list[Q]]:
    """The numbers after each row's name."""
    table = sheet.numbers(rows, 1)
    for row, numbers in zip(rows, table, strict=True):
        if min(numbers, default=ONE) < 0:
            with at(f"line {row.line}"):
                for role, number in zip(roles, numbers, strict=True):
                    non_negative(number, f"the {role}")
    return table
